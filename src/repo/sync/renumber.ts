// Moving versions to the numbers that were agreed. Nothing ever points at the wrong content, wherever a kill falls:
//   1. the version is committed a second time, under its new number;
//   2. references follow, each under its own asset's lock;
//   3. pins follow, and the old folders go.
// Only then may another version take the old number. In between, the version merely has two numbers, and the next
// transfer carries on from there.

import { join } from 'node:path';
import {
  exists,
  flushAll,
  flushFolder,
  type Lock,
  makeFolder,
  move,
  readLink,
  trySymlink,
  walk,
  writeFile,
} from '../../fileio/index.ts';
import { shareOrCopy } from '../../fileio/links.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listRecords, recordFolder, trashOf, versionFolder, versionName } from '../asset.ts';
import { requireSqlite } from '../cache/sqlite.ts';
import { changeAsset } from '../change.ts';
import { discard } from '../integrity/discard.ts';
import { setAside } from '../integrity/found.ts';
import { tidyAsset } from '../integrity/tidy.ts';
import { formatJson } from '../records/json-file.ts';
import { writeLog } from '../records/log.ts';
import { MANIFEST_NAME, readManifest } from '../records/manifest.ts';
import { LATEST, readPinLinks, writePin } from '../records/pin-links.ts';
import { ID_RECORD, idRecord, recordedVersionId } from '../records/version-id.ts';
import { placeVersion } from '../store/commit-version.ts';
import { checksumFile } from '../store/digest.ts';
import { Staging } from '../store/staging.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { followReferences } from './follow-references.ts';
import type { Move } from './protocol.ts';
import { record } from './state.ts';
import { holdsVersion, type Placement, placeOf } from './version-ids.ts';

interface Step {
  old: Placement;
  fresh: Placement;
}

/** The files of a record that say its number. */
const NUMBERED = [MANIFEST_NAME, ID_RECORD];

/** Gives every version the number that the asset's state has for it. */
export async function settleNumbers(workspace: Workspace, asset: Asset, task: Task): Promise<Move[]> {
  // References must follow, and only the cache knows them.
  requireSqlite();
  const moves: Move[] = [];
  for (;;) {
    const steps = await changeAsset(asset, (lock) => commitAgain(asset, lock, task), task);
    if (steps.length === 0) return moves.sort((a, b) => a.from - b.from);
    const moved = steps.map(({ old, fresh }) => ({ id: old.id, from: old.version, to: fresh.version }));
    await followReferences(workspace, asset, moved, task);
    for (const step of steps) await changeAsset(asset, () => retire(asset, step), task);
    // A publish may have begun to use the old number in the meantime.
    await followReferences(workspace, asset, moved, task);
    moves.push(...moved.filter((_, index) => !steps[index].old.isTrashed).map(({ from, to }) => ({ from, to })));
  }
}

/** Moves the record of a version whose folder was deleted by hand out of a newcomer's way. Needs the asset's lock. */
export function clearNumber(asset: Asset, version: number): void {
  if (exists(recordFolder(asset, version))) setAside(asset, recordFolder(asset, version));
}

/** Step 1, for every version whose new number is free by now. */
async function commitAgain(asset: Asset, lock: Lock, task: Task): Promise<Step[]> {
  const { state, placements } = await record(asset, task);
  removeStrayRecords(asset, placements);
  const occupants = new Map(placements.map((placement) => [placement.version, placement]));
  const steps: Step[] = [];
  for (const old of placements.toReversed()) {
    const version = state.numbers[old.id];
    if (old.version === version) continue;
    const fresh = occupants.get(version) ?? { ...old, version };
    if (fresh.id !== old.id) continue;
    if (!occupants.has(version)) await copyVersion(asset, { old, fresh }, lock, task);
    occupants.set(version, fresh);
    steps.push({ old, fresh });
  }
  tidyAsset(asset);
  return steps;
}

async function copyVersion(asset: Asset, { old, fresh }: Step, lock: Lock, task: Task): Promise<void> {
  const [place, { version }] = [placeOf(asset, old), fresh];
  const manifest = readManifest(place, old.version);
  const build = (tree: string, record: string): string[] => {
    const copied = [
      ...copyTree(versionFolder(place, old.version), tree),
      ...copyTree(recordFolder(place, old.version), record, NUMBERED),
    ];
    writeFile(join(record, ID_RECORD), idRecord(old.id, version));
    if (manifest) writeFile(join(record, MANIFEST_NAME), formatJson({ ...manifest, version }));
    return [...copied, ...NUMBERED.map((name) => join(record, name)).filter(exists)];
  };
  using staging = new Staging(asset);
  clearNumber(asset, version);
  if (!old.isTrashed) return await placeVersion({ asset, staging, lock, task }, version, build);
  const [tree, record] = [join(staging.folder, 'tree'), join(staging.folder, 'record')];
  await flushAll(build(tree, record));
  move(record, recordFolder(place, version));
  move(tree, versionFolder(place, version));
  flushFolder(place.folder);
}

/** Step 3. */
async function retire(asset: Asset, { old, fresh }: Step): Promise<void> {
  if (![old, fresh].every((each) => holdsVersion(placeOf(asset, each), each.version, each.id))) return;
  if (fresh.isTrashed && !old.isTrashed) {
    // The user has deleted the second copy, which looked like a duplicate. The next round makes it again.
    return dropOld(asset, { old: fresh, fresh: old });
  }
  for (const [pin, version] of readPinLinks(asset)) {
    if (pin !== LATEST && version === old.version && !old.isTrashed) writePin(asset, pin, fresh.version);
  }
  await dropOld(asset, { old, fresh });
  writeLog(asset, `Renumbered ${versionName(old.version)} as ${versionName(fresh.version)}`);
}

/** Removes the folders of `old`, or keeps them in `found/` if they are no longer like those of `fresh`. */
async function dropOld(asset: Asset, { old, fresh }: Step): Promise<void> {
  const [place, name] = [placeOf(asset, old), versionName(old.version)];
  const [tree, record] = [versionFolder(place, old.version), recordFolder(place, old.version)];
  const isUnchanged = (await signatureOf(asset, old)) === (await signatureOf(asset, fresh));
  using staging = new Staging(asset);
  if (isUnchanged) {
    // Under this name, the staging folder takes the record with it if we are killed.
    move(tree, join(staging.folder, name));
    flushFolder(place.folder);
    discard(asset, record);
  } else {
    for (const folder of [tree, record].filter(exists)) setAside(asset, folder);
  }
}

/** A kill can leave a second record in the trash, without its version. */
function removeStrayRecords(asset: Asset, placements: readonly Placement[]): void {
  const trash = trashOf(asset);
  for (const version of listRecords(trash).filter((version) => !exists(versionFolder(trash, version)))) {
    const id = recordedVersionId(trash, version);
    if (placements.some((placement) => placement.id === id)) discard(asset, recordFolder(trash, version));
  }
}

/** Links are copied as they are written, since both trees are equally deep. Returns what must be flushed. */
function copyTree(from: string, to: string, except: readonly string[] = []): string[] {
  const unflushed = [to];
  makeFolder(to);
  for (const { path, location, type } of walk(from)) {
    const copy = join(to, path);
    if (type === 'other' || except.includes(path)) continue;
    if (type === 'folder') makeFolder(copy);
    else if (type === 'file' && shareOrCopy(location, copy) === 'hardlink') continue;
    if (type !== 'link') unflushed.push(copy);
    else if (!trySymlink(readLink(location) ?? '', copy)) throw new SqError('io', text.housekeeping.linksRefused(path));
  }
  return unflushed;
}

async function signatureOf(asset: Asset, placement: Placement): Promise<string> {
  const place = placeOf(asset, placement);
  const record = [...walk(recordFolder(place, placement.version))].filter(({ path }) => !NUMBERED.includes(path));
  const parts: unknown[] = [];
  for (const { path, location, type } of [...walk(versionFolder(place, placement.version)), ...record]) {
    parts.push([path, type === 'file' ? await checksumFile(location) : readLink(location)]);
  }
  return JSON.stringify(parts);
}
