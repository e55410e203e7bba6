// What a working copy knows of itself. It lies in the user's own folder, so it travels with that, and anybody can have
// written it: it names paths only within the working copy, and repositories only by their registered names.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import {
  exists,
  flushFolder,
  ignoring,
  listFolder,
  MISSING,
  makeFolder,
  saveAtomically,
  writeFile,
} from '../../fileio/index.ts';
import { ancestorsOf, isStoredPath } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from '../records/json-file.ts';

export const CHECKOUT_FOLDER = '.sq-checkout';

export interface FileState {
  size: number;
  sha256: string;
  executable: boolean;
}

export interface BaseFile extends FileState {
  path: string;
  /** It was never put in the folder, so its absence is no deletion: it was gathered, or the disk refuses its name. */
  absent?: boolean;
}

/** A colleague's change that the folder has yet to take. `null` stands for no file. */
export interface PendingChange {
  path: string;
  /** What the user's file started from. If it is still that, it can be replaced. */
  had: FileState | null;
  wants: FileState | null;
  /** Who made the change, and in which version. */
  author: string | null;
  version: number;
}

/** `.sq-checkout/checkout.json`. */
export interface CheckoutRecord {
  format: number;
  assetId: string;
  uri: string;
  /** The base. Its id decides, since a transfer can change its number. */
  version: number;
  versionId: string;
  files: BaseFile[];
  emptyFolders: string[];
  pending: PendingChange[];
  /** The ids of the versions that the base was made without, and whose changes have been taken in since. */
  merged: string[];
}

const recordFile = (root: string): string => join(root, CHECKOUT_FOLDER, 'checkout.json');

export const isCheckout = (folder: string): boolean => exists(recordFile(folder));

/** The working copy that holds this real path. */
export const checkoutAround = (path: string): string | undefined => ancestorsOf(path).find(isCheckout);

export function readCheckout(root: string): CheckoutRecord {
  checkoutFolder(root);
  const record = unlessDamaged(() => readJsonFile<CheckoutRecord>(recordFile(root), isValid));
  if (!record) throw new SqError('damaged', text.checkout.recordDamaged(join(root, CHECKOUT_FOLDER)));
  return record;
}

export function saveCheckout(root: string, record: CheckoutRecord): void {
  saveAtomically(recordFile(root), formatJson({ ...record, format: FORMAT }));
}

/** The folder of the record. Throws if a link there could lead a write elsewhere. */
export function checkoutFolder(root: string): string {
  const folder = join(root, CHECKOUT_FOLDER);
  const isPlain = ignoring(MISSING, () => lstatSync(folder).isDirectory()) ?? true;
  if (isPlain && !listFolder(folder).some((entry) => entry.isSymbolicLink())) return folder;
  throw new SqError('damaged', text.checkout.recordDamaged(folder));
}

/** Older releases do not know the folder, so it tells them to publish nothing of it. */
export function makeCheckoutFolder(root: string): void {
  const folder = checkoutFolder(root);
  makeFolder(folder);
  if (!isCheckout(root)) writeFile(join(folder, '.sqignore'), '*\n');
  flushFolder(root);
}

function isValid({ assetId, uri, version, versionId, files, emptyFolders, pending, merged }: CheckoutRecord): boolean {
  const isState = (state: FileState | null): boolean =>
    state === null || (Number.isSafeInteger(state.size) && /^[0-9a-f]{64}$/.test(state.sha256));
  return (
    [assetId, uri, versionId, ...merged].every((field) => typeof field === 'string') &&
    Number.isSafeInteger(version) &&
    files.every((file) => isStoredPath(file.path) && isState(file)) &&
    emptyFolders.every(isStoredPath) &&
    pending.every(({ path, had, wants }) => isStoredPath(path) && isState(had) && isState(wants))
  );
}
