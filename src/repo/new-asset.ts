import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exists, flushFolder, listFolder, makeFolder } from '../fileio/index.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, assetAt, metadataFolder } from './asset.ts';
import { createAssetFolder } from './journal.ts';
import { checkName } from './names.ts';
import { isAssetFolder, isCategory, isRepository, markCategories, type Repository } from './repository.ts';

const MAX_CATEGORY_DEPTH = 32;

/** The folder that these names lead to, in whichever form their accents were saved. It need not exist. */
export function spelledPath(repository: Repository, segments: readonly string[]): string {
  let path = '';
  for (const segment of segments) {
    const forms = [segment, segment.normalize('NFC'), segment.normalize('NFD')].map((form) => path + form);
    path = `${forms.find((form) => exists(join(repository.root, form))) ?? forms[1]}/`;
  }
  return path.slice(0, -1);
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
