import { lstatSync } from 'node:fs';
import { isTemporaryName, type WalkEntry, walk } from '../../fileio/index.ts';
import { PACKED_NOTE } from '../pack/packed-state.ts';

/** What file browsers, network drives and NAS boxes leave wherever they look. */
const LITTER = /(^|\/)(\.DS_Store|\._[^/]*|(eh)?thumbs\.db|desktop\.ini|\.directory|\.nfs[0-9a-f]+|@eaDir\/.*)$/i;

export const isLitter = (path: string): boolean => LITTER.test(path) || isTemporaryName(path) || path === PACKED_NOTE;

export const isRealFolder = (path: string): boolean =>
  lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

/** The files and links under a folder, without litter. None if it is no real folder. */
export function filesUnder(folder: string): WalkEntry[] {
  const entries = isRealFolder(folder) ? [...walk(folder)] : [];
  return entries.filter(({ type, path }) => (type === 'file' || type === 'link') && !isLitter(path));
}
