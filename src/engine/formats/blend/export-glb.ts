import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { exists, writeFile } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { findProgram } from '../../base/find-program.ts';
import { FIRST_TILE } from '../../base/sequences.ts';
import type { LoadContext } from '../load-context.ts';
import { redirectLibraries, unpackBlend } from './blend-file.ts';
import { EXPORT_SCRIPT, MARKER } from './export-script.ts';

/** Short enough to leave time for the thumbnail within the renderer's own limit. */
const EXPORT_SECONDS = 240;

export const findBlender = (): string | undefined => findProgram('blender');

/** Has Blender export the file into the empty folder `scratch`, without its scripts. Returns the GLB's location. */
export async function exportGlb(blender: string, path: string, scratch: string, context: LoadContext): Promise<string> {
  const copies = copyWithLibraries(path, scratch, context);
  const glb = join(scratch, 'scene.glb');
  const flags = ['--background', '--factory-startup', '--disable-autoexec', '-noaudio', '--python-exit-code', '1'];
  const child = spawn(blender, [...flags, join(scratch, copyName(0)), '--python-expr', EXPORT_SCRIPT, '--', glb], {
    cwd: scratch,
    env: { ...process.env, TMPDIR: scratch },
    timeout: EXPORT_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  let lastError = '';
  const hear = (line: string): void => {
    if (/^\w*Error:/.test(line)) lastError = line.replaceAll(join(scratch, copyName(0)), path);
    if (!line.startsWith(MARKER)) return;
    const wanted = JSON.parse(line.slice(MARKER.length)) as [written: string, library: string | null][];
    const locations = wanted.map(([written, library]) =>
      locateImage(written, copies[Number.parseInt(library ?? '0', 10)] ?? path, context),
    );
    child.stdin.end(`${JSON.stringify(locations)}\n`);
  };
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', hear);
  // If Blender is gone before it reads, its exit says why.
  child.stdin.on('error', () => {});
  const ending = await new Promise((resolve, reject) =>
    child.on('close', (code, signal) => resolve(signal ?? code)).on('error', reject),
  );
  if (child.killed) throw new SqError('limit', text.previews.blenderTooSlow(EXPORT_SECONDS));
  if (ending !== 0 || !exists(glb))
    throw new SqError('bad-file', text.previews.blenderFailed(lastError || String(ending)));
  return glb;
}

const copyName = (index: number): string => `${index}.blend`;

const withoutBlenderPrefix = (written: string): string => written.replace(/^\/\//, '');

/** Blender gets copies that link only to each other. Returns the path that each copy was made from. */
function copyWithLibraries(main: string, scratch: string, { files, warn }: LoadContext): string[] {
  const paths = [main];
  for (const [index, path] of paths.entries()) {
    const plain = unpackBlend(files.read(path), path);
    redirectLibraries(plain, (written) => {
      const library = files.resolve(withoutBlenderPrefix(written), path);
      if (library === undefined) warn(text.previews.missingLibrary(written, path));
      else if (!paths.includes(library)) paths.push(library);
      return `//${copyName(library === undefined ? -1 : paths.indexOf(library))}`;
    });
    writeFile(join(scratch, copyName(index)), plain);
  }
  return paths;
}

/** glTF has no tiles, so the first stands for all. */
function locateImage(written: string, from: string, { files, warn }: LoadContext): string | null {
  const path = files.resolve(withoutBlenderPrefix(written).replace('<UDIM>', String(FIRST_TILE)), from);
  if (path === undefined) warn(text.images.missingTexture(written, from));
  return path === undefined ? null : files.location(path);
}
