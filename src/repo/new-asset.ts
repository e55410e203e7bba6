import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { exists, flushFolder, listFolder, makeFolder } from '../fileio/index.ts';
import { foldName, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, assetAt, metadataFolder } from './asset.ts';
import { createAssetFolder } from './journal.ts';
import { checkName } from './names.ts';
import { isAssetFolder, isCategory, isRepository, markCategories, type Repository } from './repository.ts';

const MAX_CATEGORY_DEPTH = 32;

/** The folder that these names lead to, spelled as it is on the disk. It need not exist. */
export function spelledPath(repository: Repository, segments: readonly string[]): string {
  let path = '';
  for (const segment of segments) {
    const parent = join(repository.root, path);
    const forms = [segment, segment.normalize('NFC'), segment.normalize('NFD')];
    const present = forms.find((form) => exists(join(parent, form)));
    path += `${present === undefined ? forms[1] : caseOnDisk(parent, present)}/`;
  }
  return path.slice(0, -1);
}

/** A disk that ignores letter case answers to any spelling, and one asset must not go by two. */
function caseOnDisk(parent: string, name: string): string {
  const other = name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase();
  if (other === name || !exists(join(parent, other))) return name;
  // Windows and macOS tell the true spelling, which spares listing a large category.
  const names =
    process.platform === 'linux'
      ? listFolder(parent).map((entry) => entry.name)
      : [basename(realLocation(join(parent, name)))];
  return names.includes(name) ? name : (names.find((each) => foldName(each) === foldName(name)) ?? name);
}

/** The asset at this place, after checking that one is there or could be made there. Writes nothing. */
export function placeAsset(repository: Repository, segments: readonly string[]): Asset {
  if (segments.length > MAX_CATEGORY_DEPTH + 1) throw new SqError('limit', text.storage.tooDeep(MAX_CATEGORY_DEPTH));
  const asset = assetAt(repository, spelledPath(repository, segments));
  for (const [depth, folder] of [...categoriesOf(asset), asset.folder].entries()) {
    if (!exists(folder)) checkName(segments[depth]);
    else if (!isFree(folder, folder === asset.folder)) {
      throw new SqError('conflict', text.storage.notAFreePlace(asset.uri, folder));
    }
  }
  return asset;
}

/** Makes the missing categories above an asset, durably. */
export function makeCategories(asset: Asset): void {
  for (const category of markCategories(categoriesOf(asset))) flushFolder(dirname(category));
}

/** Makes the folders that a first publish works in. They become an asset only at its commit. */
export function makeAssetFolder(asset: Asset): void {
  makeCategories(asset);
  if (!exists(asset.folder)) createAssetFolder(asset);
  makeFolder(metadataFolder(asset));
  flushFolder(dirname(asset.folder));
}

function isFree(folder: string, forAsset: boolean): boolean {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory() || isRepository(folder)) return false;
  if (!forAsset) return !isAssetFolder(folder);
  // Listed first: a colleague's first publish fills the folder only after it has made `.metadata`.
  return !isCategory(folder) && (listFolder(folder).length === 0 || isAssetFolder(folder));
}

/** Outermost first. */
function categoriesOf({ repository, path }: Asset): string[] {
  const names = path.split('/').slice(0, -1);
  return names.map((_, depth) => join(repository.root, ...names.slice(0, depth + 1)));
}
