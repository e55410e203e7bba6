import { dirname, join, relative } from 'node:path';
import { copyFile, linkOrCopy, makeFolder, readLink, tryHardLink, trySymlink, walk } from '../../fileio/index.ts';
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
}

/** Builds, in `folder`, a tree whose files are links into a store. Returns what must be flushed for it to be durable. */
export function buildLinkTree(folder: string, { files, emptyFolders = [], store, destination }: LinkTree): string[] {
  const folders = new Set<string>();
  const copies: string[] = [];
  const ensureFolder = (path: string): void => {
    if (folders.has(path)) return;
    makeFolder(path);
    for (let made = path; made.length >= folder.length; made = dirname(made)) folders.add(made);
  };
  // Every folder is made before any link, so that no path can lead through a link and out of the tree.
  ensureFolder(folder);
  for (const path of emptyFolders) ensureFolder(join(folder, path));
  for (const file of files) ensureFolder(dirname(join(folder, file.path)));

  const storeFromRoot = relative(destination, store);
  for (const { path, object, original = '' } of files) {
    const link = join(folder, path);
    if (object === undefined) {
      if (!trySymlink(original, link)) throw new SqError('io', text.storage.linkInPlaceRefused);
      continue;
    }
    const target = join('../'.repeat(path.split('/').length - 1), storeFromRoot, object);
    if (linkOrCopy(join(store, object), link, target) === 'copy') copies.push(link);
  }
  return [...copies, ...folders];
}

/** Makes `mirror` hold the same files as `folder`, as hard links or else copies. For disks without symlinks. */
export function mirrorTree(folder: string, mirror: string): void {
  makeFolder(mirror);
  for (const entry of walk(folder)) {
    const path = join(mirror, entry.path);
    if (entry.type === 'folder') makeFolder(path);
    else if (readLink(entry.location) !== undefined || !tryHardLink(entry.location, path))
      copyFile(entry.location, path);
  }
}
