import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring, listFolder, MISSING, move, removeEmptyFolder } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { placeAsset, spelledPath } from '../new-asset.ts';
import { isAssetFolder, type Repository } from '../repository.ts';
import { parseUri } from '../uri.ts';
import { findRepository } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';

/**
 * Where a move or copy goes. What `uri` leaves out stays as it is: `box` renames, `show:` changes the repository, and
 * a category (one that exists, or any that ends in a slash) keeps the name. Writes nothing.
 */
export function chooseDestination(workspace: Workspace, asset: Asset, uri: string): Asset {
  const { repository: name, segments, bare, version } = parseUri(uri);
  if (version !== undefined) throw new SqError('usage', text.housekeeping.wholeAssetOnly(uri));
  const repository = name === undefined ? asset.repository : findRepository(workspace, name);
  const present = asset.path.split('/');
  if (segments.length === 0) return placeAsset(repository, present);
  if (bare) return placeAsset(repository, [...present.slice(0, -1), ...segments]);
  const isCategory = /[/#]$/.test(uri) || (!uri.includes('#') && holdsAssets(repository, segments));
  return placeAsset(repository, isCategory ? [...segments, asset.name] : segments);
}

export const isTaken = (destination: Asset): boolean => listFolder(destination.folder).length > 0;

export function takenError(destination: Asset): SqError {
  return new SqError('conflict', text.housekeeping.destinationTaken(destination.uri));
}

/** Renames a whole asset into place. The system refuses if a colleague has put anything there first. */
export function occupy(destination: Asset, folder: string): void {
  removeEmptyFolder(destination.folder);
  const isMoved = ignoring(['ENOTEMPTY', 'EEXIST'], () => {
    move(folder, destination.folder);
    return true;
  });
  if (!isMoved) throw takenError(destination);
}

function holdsAssets(repository: Repository, segments: readonly string[]): boolean {
  const folder = join(repository.root, spelledPath(repository, segments));
  return ignoring(MISSING, () => statSync(folder).isDirectory()) === true && !isAssetFolder(folder);
}
