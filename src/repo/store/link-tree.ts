import { dirname, join, relative } from 'node:path';
import { flushFile } from '../../fileio/flush.ts';
import { makeNewFolder } from '../../fileio/folders.ts';
import { copyFile, flushFolder, trySymlink, walk } from '../../fileio/index.ts';
import { shareOrCopy } from '../../fileio/links.ts';
import { collidingPaths, refusedPaths } from '../../fileio/portable-names.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { ManifestFile } from '../records/manifest.ts';

export interface LinkTree {
  files: readonly Pick<ManifestFile, 'path' | 'object' | 'original'>[];
  emptyFolders?: readonly string[];
  /** The store that holds the objects. */
  store: string;
  /** Where the tree is going to be renamed to; the links are relative to that. */
  destination: string;
  /** Hears of the files whose names the disk refuses. They are left out, and only the manifest and the store have them. */
  onRefused?: (paths: string[]) => void;
}

/** Builds, in `folder`, a tree whose files are links into a store. Returns what must be flushed for it to be durable. */
export function buildLinkTree(folder: string, tree: LinkTree): string[] {
  const { store, destination } = tree;
  const folders = new Set<string>();
  const copies: string[] = [];
  const ensureFolder = (path: string): void => {
    if (folders.has(path)) return;
    makeNewFolder(path);
    for (let made = path; made.length >= folder.length; made = dirname(made)) folders.add(made);
  };
  ensureFolder(folder);
  const { files, emptyFolders } = whatFits(folder, tree);
  // Every folder is made before any link, so that no path can lead through a link and out of the tree.
  for (const path of emptyFolders) ensureFolder(join(folder, path));
  for (const file of files) ensureFolder(dirname(join(folder, file.path)));

  // A disk that refuses one link refuses the next.
  let takesSymlinks = true;
  const storeFromRoot = relative(destination, store);
  for (const { path, object, original = '' } of files) {
    const link = join(folder, path);
    if (object === undefined) {
      if (!trySymlink(original, link)) throw new SqError('io', text.storage.linkInPlaceRefused);
      continue;
    }
    const target = join('../'.repeat(path.split('/').length - 1), storeFromRoot, object);
    takesSymlinks &&= trySymlink(target, link);
    if (!takesSymlinks && shareOrCopy(join(store, object), link) === 'copy') copies.push(link);
  }
  return [...copies, ...folders];
}

function whatFits(
  folder: string,
  { files, emptyFolders = [], onRefused }: LinkTree,
): Required<Pick<LinkTree, 'files' | 'emptyFolders'>> {
  const refused = refusedPaths(folder, [...files.map(({ path }) => path), ...emptyFolders]);
  const fitting = files.filter(({ path }) => !refused.has(path));
  refuseCollisions(
    folder,
    fitting.map(({ path }) => path),
  );
  if (refused.size > 0) onRefused?.([...refused]);
  return { files: fitting, emptyFolders: emptyFolders.filter((path) => !refused.has(path)) };
}

/** Throws if the disk that `folder` is on would take two of these files for one. */
export function refuseCollisions(folder: string, paths: readonly string[]): void {
  const pair = collidingPaths(folder, paths);
  if (pair) throw new SqError('conflict', text.storage.namesCollide(...pair));
}

/** Durably makes `mirror` hold the same files as `folder`, sharing their space if it can. For disks without symlinks. */
export function mirrorTree(folder: string, mirror: string): void {
  const folders = [mirror];
  makeNewFolder(mirror);
  for (const { path, location, type } of walk(folder)) {
    const twin = join(mirror, path);
    if (type === 'folder') {
      makeNewFolder(twin);
      folders.push(twin);
    } else if (type === 'link') {
      // A hard link would be one to the symlink itself.
      copyFile(location, twin);
      flushFile(twin);
    } else if (shareOrCopy(location, twin) === 'copy') flushFile(twin);
  }
  for (const made of folders) flushFolder(made);
}
