// Finding a working copy, and its asset and base as they are today.
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { acquireLock, type Lock } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listVersions } from '../../repo/asset.ts';
import { checkedOutAsset, findAsset } from '../../repo/locate.ts';
import { unlessDamaged } from '../../repo/records/json-file.ts';
import { agreedNumbers, numberOf } from '../../repo/records/lineage.ts';
import { knownVersionId } from '../../repo/records/version-id.ts';
import { foldersAbove } from '../../repo/store/merge-files.ts';
import type { Task } from '../../repo/task.ts';
import { parseUri } from '../../repo/uri.ts';
import {
  type CheckoutRecord,
  checkoutAround,
  checkoutFolder,
  isCheckout,
  readCheckout,
} from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';

export interface WorkingCopy {
  /** Absolute, with links resolved. */
  root: string;
  asset: Asset;
  record: CheckoutRecord;
  /** The files and folders in it that the user named, as `keyOf` gives them. The empty path is all of it. */
  chosen: ReadonlySet<string>;
}

/** Paths are compared in this form: macOS saves accents decomposed. */
export const keyOf = (path: string): string => path.normalize('NFC');

export const byKey = <File extends { path: string }>(files: readonly File[]): Map<string, File> =>
  new Map(files.map((file) => [keyOf(file.path), file]));

export const isChosen = ({ chosen }: Pick<WorkingCopy, 'chosen'>, path: string): boolean =>
  chosen.has('') || [path, ...foldersAbove(path)].some((each) => chosen.has(keyOf(each)));

/** The working copy that holds one of these paths, whatever its asset. */
export function rootAround(workspace: Workspace, paths: readonly string[]): string | undefined {
  const places = paths.filter((path) => path !== '').map((path) => placeOf(workspace, path));
  const roots = [...new Set(places.map((place) => (isCheckout(place) ? place : dirname(place))))].map(checkoutAround);
  return roots.find((root) => root !== undefined);
}

/**
 * The working copy that holds these paths, or with none the workspace's directory. `undefined` if there is none, or if
 * `uri` names another asset than its own.
 */
export async function findWorkingCopy(
  workspace: Workspace,
  given: readonly string[] = [],
  uri?: string,
): Promise<WorkingCopy | undefined> {
  const root = rootAround(workspace, given.length > 0 ? given : ['.']);
  if (root === undefined) return undefined;
  const record = readCheckout(root);
  const asset = await checkedOutAsset(workspace, root, record).catch((error) => {
    // The files can still go to an asset that is named.
    if (uri === undefined || !(error instanceof SqError)) throw error;
  });
  if (!asset || (uri !== undefined && !(await namesAsset(workspace, uri, asset)))) return undefined;
  const places = given.length > 0 ? given.map((path) => placeOf(workspace, path)) : [root];
  const stray = places.find((place) => checkoutAround(place) !== root);
  if (stray !== undefined) throw new SqError('usage', text.checkout.notInside(stray, root));
  const chosen = new Set(places.map((place) => keyOf(relative(root, place).replaceAll(sep, '/'))));
  return { root, asset, record, chosen };
}

/** A link to a working copy stands for it. A link inside one stands for itself. */
function placeOf({ directory }: Workspace, path: string): string {
  const given = resolve(directory, path);
  const [own, real] = [join(realLocation(dirname(given)), basename(given)), realLocation(given)];
  return own === real || (!isCheckout(real) && checkoutAround(dirname(own))) ? own : real;
}

async function namesAsset(workspace: Workspace, uri: string, asset: Asset): Promise<boolean> {
  const parsed = parseUri(uri);
  const { repository = asset.repository.name, segments, bare, version } = parsed;
  if (version !== undefined || foldName(repository) !== foldName(asset.repository.name)) return false;
  if (segments.length === 0) return true;
  if (bare) return foldName(segments[0]) === foldName(asset.name);
  return (await findAsset(workspace, parsed))?.folder === asset.folder;
}

/** Keeps a second update or publish out. Read the record again afterwards. */
export function lockWorkingCopy(root: string, { signal, onNotice }: Task): Promise<Lock> {
  return acquireLock(join(checkoutFolder(root), 'lock'), {
    signal,
    onWait: (holder) => onNotice?.(text.storage.waitingFor(root, holder)),
  });
}

/** The number that the base has today. `undefined` if it was deleted, or this clone never had it. */
export function baseVersion(
  { asset, record }: Pick<WorkingCopy, 'asset' | 'record'>,
  versions = listVersions(asset),
): number | undefined {
  const { version, versionId: id } = record;
  const isBase = (number: number): boolean =>
    versions.includes(number) && (unlessDamaged(() => knownVersionId(asset, number)) ?? id) === id;
  return [numberOf({ version, id }, agreedNumbers(asset)), version].find(isBase);
}
