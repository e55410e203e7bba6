import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { exists, ignoring, listFolder } from '../../fileio/index.ts';
import { ancestorsOf, LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset, AssetVersion } from '../../repo/asset.ts';
import { recordedId } from '../../repo/asset-ids.ts';
import { remoteClaimWarnings } from '../../repo/claim.ts';
import { refuseInRepository } from '../../repo/copying/copy-out.ts';
import { checkedOutAsset } from '../../repo/locate.ts';
import { FORMAT } from '../../repo/records/json-file.ts';
import { DigestMemo } from '../../repo/store/digest-memo.ts';
import { claim } from '../../repo/sync/claims.ts';
import {
  CHECKOUT_FOLDER,
  type CheckoutRecord,
  checkoutAround,
  isCheckout,
  makeCheckoutFolder,
  readCheckout,
} from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { isSkipped } from '../publish/scan-source.ts';
import { giveId } from '../references/record-references.ts';
import type { CheckedOut, CheckoutOptions } from './contract.ts';
import { LocalFiles } from './local-files.ts';
import { standingOf } from './newer-versions.ts';
import { withChanges } from './pending-changes.ts';
import { listStored } from './stored-files.ts';
import { Update } from './update.ts';
import { lockWorkingCopy } from './working-copy.ts';

/**
 * Makes a folder a working copy of a version. One that already is a working copy of this asset is updated, so a
 * checkout that was cut short goes on when it is run again.
 *
 * @example
 * await checkOut(workspace, await locateVersion(workspace, 'crate'), 'crate', { lock: true });
 */
export async function checkOut(
  workspace: Workspace,
  target: AssetVersion,
  folder: string,
  options: CheckoutOptions = {},
): Promise<CheckedOut> {
  const { asset, version } = target;
  const root = realLocation(resolve(workspace.directory, folder));
  await checkPlace(workspace, root, asset);
  if (!isCheckout(root) && !options.prefer) await refuseOtherFiles(workspace, root, target, options.signal);
  const lockWarnings = options.lock ? (await claim(workspace, asset, options)).warnings : remoteClaimWarnings(asset);
  const assetId = recordedId(asset) ?? (await giveId(asset, options));

  makeCheckoutFolder(root);
  using _lock = await lockWorkingCopy(root, options);
  await checkPlace(workspace, root, asset);
  const record = isCheckout(root) ? readCheckout(root) : emptyRecord(assetId, asset.uri);
  const copy = { root, asset, record, chosen: new Set(['']) };
  const updated = await new Update(workspace, copy, options).run(version);
  const { lacking } = standingOf(copy);
  const behind = lacking.length > 0 && updated.ok ? [text.checkout.notLatest(lacking)] : [];
  const warnings = [...lockWarnings, ...updated.warnings, ...behind];
  return { ...updated, files: copy.record.files.length, locked: options.lock === true, warnings };
}

function emptyRecord(assetId: string, uri: string): CheckoutRecord {
  return {
    format: FORMAT,
    assetId,
    uri,
    version: 0,
    versionId: '',
    files: [],
    emptyFolders: [],
    pending: [],
    merged: [],
  };
}

async function checkPlace(workspace: Workspace, root: string, asset: Asset): Promise<void> {
  refuseInRepository(root);
  const present = ancestorsOf(root).find(exists) ?? root;
  if (!ignoring(LEADS_NOWHERE, () => statSync(present).isDirectory())) {
    throw new SqError('conflict', text.storage.outputBlocked(present));
  }
  const around = checkoutAround(root);
  if (around === undefined) return;
  const record = readCheckout(around);
  if (around !== root || (await checkedOutAsset(workspace, root, record)).folder !== asset.folder) {
    throw new SqError('conflict', text.checkout.alreadyWorkingCopy(around, record.uri));
  }
}

/** A folder from `sq get`, or the one that was published, becomes a working copy as it is. Any other must be asked for. */
async function refuseOtherFiles(
  workspace: Workspace,
  root: string,
  target: AssetVersion,
  signal?: AbortSignal,
): Promise<void> {
  if (listFolder(root).every(({ name }) => name === CHECKOUT_FOLDER || isSkipped(workspace, name))) return;
  const [local, memo] = [new LocalFiles(root), new DigestMemo(workspace, target.asset)];
  const { files } = await listStored(target, memo, signal);
  const differing: string[] = [];
  let isRelated = false;
  for (const change of withChanges([], [[], files], () => ({ author: null, version: target.version }))) {
    const found = local.at(change.path);
    const verdict = await local.judge(change, found, memo, signal);
    if (verdict === 'changed' || 'obstacle' in found) differing.push(change.path);
    isRelated ||= verdict === 'done';
  }
  if (differing.length > 0) throw new SqError('conflict', text.checkout.filesDiffer(root, differing));
  if (!isRelated) throw new SqError('conflict', text.checkout.folderTaken(root));
}
