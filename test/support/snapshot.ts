import { lstatSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { walk } from '../../src/fileio/index.ts';

/** Every entry under a folder with its bytes, mode and mtime: equal only if nothing was written. */
export function snapshot(folder) {
  const entries = [{ path: '.', location: folder, type: 'folder' }, ...walk(folder)];
  return entries.map(({ path, location, type }) => {
    const { mode, mtimeMs } = lstatSync(location);
    const content = type === 'link' ? readlinkSync(location) : type === 'file' && readFileSync(location, 'hex');
    return { path, mode, mtimeMs, content };
  });
}

/** The text of each file under a folder, as a program that follows links would read it. */
export function contents(folder) {
  const files = [...walk(folder)].filter(({ location }) => statSync(location).isFile());
  return Object.fromEntries(files.map(({ path, location }) => [path, readFileSync(location, 'utf8')]));
}
