// A repository's trash for whole assets: `.deleted/<id>/` holds one asset's folder, as it was, and a record of its place.
import { join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import {
  flushFolder,
  listFolder,
  makeFolder,
  removeEmptyFolder,
  saveAtomically,
  uniqueToken,
} from '../../fileio/index.ts';
import { foldName, staysInside } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt, assetExists, listVersions } from '../asset.ts';
import { readable } from '../cache/asset-record.ts';
import { isRealFolder } from '../integrity/listing.ts';
import { FORMAT, formatJson, readJsonFile } from '../records/json-file.ts';
import type { Repository } from '../repository.ts';
import { parseUri } from '../uri.ts';
import { thisAuthor } from '../user/author.ts';
import { findRepository, listRepositories } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';

export interface TrashEntry {
  id: string;
  /** Its path and URI are those that it had, and its folder is in the trash. */
  asset: Asset;
  /** ISO 8601. `null` if the record is lost. */
  time: string | null;
  user: string | null;
}

/** An entry as programs see it. */
export interface DeletedAsset extends Omit<TrashEntry, 'asset'> {
  uri: string;
  name: string;
  /** Its folder in the trash. */
  path: string;
  versions: number[];
}

interface TrashRecord {
  format: number;
  path: string;
  time: string;
  user: string;
}

/** No asset has a name that begins with a dot. */
const RECORD = '.deleted.json';

export const trashFolder = ({ root }: Repository): string => join(root, '.deleted');

export function describeEntry({ id, asset, time, user }: TrashEntry): DeletedAsset {
  return { id, uri: asset.uri, name: asset.name, path: asset.folder, versions: listVersions(asset), time, user };
}

/** Makes, durably, a place in the trash. It counts for nothing until the asset's folder is renamed into it. */
export function prepareEntry(asset: Asset): TrashEntry {
  const trash = trashFolder(asset.repository);
  makeFolder(trash);
  if (!isRealFolder(trash)) throw new SqError('conflict', text.tidying.trashIsLink(trash));
  const [id, time, user] = [uniqueToken(), new Date().toISOString(), thisAuthor()];
  makeFolder(join(trash, id));
  saveAtomically(join(trash, id, RECORD), formatJson({ format: FORMAT, path: asset.path, time, user }));
  for (const folder of [trash, asset.repository.root]) flushFolder(folder);
  return { id, asset: { ...asset, folder: join(trash, id, asset.name) }, time, user };
}

/** Removes a place that holds nothing but its record. */
export function removeVacantEntry(repository: Repository, id: string): void {
  const folder = join(trashFolder(repository), id);
  if (listFolder(folder).some(({ name }) => name !== RECORD)) return;
  removeFile(join(folder, RECORD));
  removeEmptyFolder(folder);
}

export function entryIds(repository: Repository): string[] {
  const entries = isRealFolder(trashFolder(repository)) ? listFolder(trashFolder(repository)) : [];
  return entries.flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith('.') ? entry.name : []));
}

/** The most recently deleted first. */
export function listEntries(repositories: readonly Repository[]): TrashEntry[] {
  return repositories
    .flatMap((repository) => entryIds(repository).flatMap((id) => readEntry(repository, id) ?? []))
    .sort((a, b) => Date.parse(b.time ?? '0') - Date.parse(a.time ?? '0'));
}

/** The entry with this id, or those that lay at or below a URI or had this bare name. Without one, all. */
export function findEntries(workspace: Workspace, wanted?: string): TrashEntry[] {
  const repositories = listRepositories(workspace);
  const all = listEntries(repositories);
  if (wanted === undefined) return all;
  const withId = all.filter(({ id }) => id === wanted);
  if (withId.length > 0) return withId;
  const { repository, segments, bare, version } = parseUri(wanted);
  if (version !== undefined) throw new SqError('usage', text.housekeeping.wholeAssetOnly(wanted));
  const root = bare && repository === undefined ? undefined : findRepository(workspace, repository).root;
  const path = segments.join('/');
  return all.filter(({ asset }) => {
    if (root !== undefined && asset.repository.root !== root) return false;
    return bare ? foldName(asset.name) === foldName(path) : layWithin(asset, path);
  });
}

/** Whether an asset had this path, or lay in this category. The empty path is the whole repository. */
export const layWithin = (asset: Asset, path: string): boolean =>
  path === '' || foldName(`${asset.path}/`).startsWith(foldName(`${path}/`));

/** An asset whose record is lost is taken to have lain at the top. */
function readEntry(repository: Repository, id: string): TrashEntry | undefined {
  const place = join(trashFolder(repository), id);
  const name = readable(() => listFolder(place))?.find(
    (entry) => entry.isDirectory() && !entry.name.startsWith('.'),
  )?.name;
  if (name === undefined) return undefined;
  const isValid = ({ path, time, user }: TrashRecord): boolean =>
    staysInside(path) && !/(^|\/)\./.test(path) && !Number.isNaN(Date.parse(time)) && typeof user === 'string';
  const record = readable(() => readJsonFile(join(place, RECORD), isValid));
  const asset = { ...assetAt(repository, record?.path ?? name), folder: join(place, name) };
  return assetExists(asset) ? { id, asset, time: record?.time ?? null, user: record?.user ?? null } : undefined;
}
