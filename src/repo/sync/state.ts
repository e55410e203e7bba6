// What an asset remembers between transfers. No other command keeps it up to date: a transfer compares it with the
// plain files, and takes each difference for an edit. So edits by hand and by Squirrel travel too.
import { join } from 'node:path';
import { ignoring, MISSING, makeFolder, readText, remove, saveAtomically, writeFile } from '../../fileio/index.ts';
import { type Asset, metadataFolder } from '../asset.ts';
import { standInId } from '../asset-ids.ts';
import { ensureIdentity } from '../ensure-identity.ts';
import { readIdentity, updateIdentity } from '../records/identity.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from '../records/json-file.ts';
import type { Repository } from '../repository.ts';
import { sha256Of } from '../store/digest.ts';
import { nextVersion } from '../store/new-version.ts';
import type { Task } from '../task.ts';
import { checkRecords } from './confine.ts';
import { ownerOf, readValues } from './field-values.ts';
import { EMPTY, edited } from './merge-field.ts';
import { highestOf } from './numbering.ts';
import { type Numbers, State } from './protocol.ts';
import { type Placement, placementsOf, recordIds } from './version-ids.ts';

export interface Observed {
  state: State;
  placements: Placement[];
  /** The folder of each version outside the trash. */
  versions: Numbers;
  highest: number;
  /** `state` is what the disk holds. */
  isRecorded: boolean;
  /** Every version has the number that `state` gives it. */
  isSettled: boolean;
}

const stateFile = (asset: Asset): string => join(metadataFolder(asset), 'sync.json');

export const syncFolder = (repository: Repository): string => join(repository.root, '.sync');

const markerOf = (repository: Repository, id: string): string =>
  join(syncFolder(repository), 'assets', sha256Of(id).slice(0, 32));

/** The id under which this repository holds, or once held, the asset that another knows as `id`. */
export function localIdOf(repository: Repository, id: string): string | undefined {
  return ignoring(MISSING, () => readText(markerOf(repository, id)).trim()) || undefined;
}

/** A damaged one counts as none. That loses no file: deleted versions come back, and differences count as conflicts. */
export function readState(asset: Asset): State | undefined {
  return unlessDamaged(() => readJsonFile<State>(stateFile(asset), (state) => State.safeParse(state).success));
}

/** The asset as it is now. Writes nothing. */
export async function observe(asset: Asset, task: Task = {}): Promise<Observed> {
  checkRecords(asset);
  const saved = readState(asset);
  const id = readIdentity(asset)?.id ?? standInId(asset);
  const placements = await placementsOf(asset, task);
  const live = placements.filter(({ isTrashed }) => !isTrashed);
  const versions = Object.fromEntries(live.map(({ id, version }) => [id, version]));
  const numbers = currentNumbers(saved?.numbers ?? {}, placements);
  const state = {
    format: FORMAT,
    // `sq copy` gives a new id, and the copy must not answer to the original's others.
    ids: saved?.ids[0] === id ? saved.ids : [id],
    numbers,
    held: [...new Set([...(saved?.held ?? []), ...placements.map(({ id }) => id)])],
    fields: currentFields(saved?.fields ?? {}, readValues(asset, live, numbers), placements, versions),
  };
  const isRecorded = JSON.stringify(saved) === JSON.stringify(state);
  const isSettled = placements.every(({ id, version }) => numbers[id] === version);
  return { state, placements, versions, highest: highestOf(numbers, nextVersion(asset) - 1), isRecorded, isSettled };
}

/** Observes the asset and records what it finds, giving the asset an id if it had none. Needs the asset's lock. */
export async function record(asset: Asset, task: Task = {}): Promise<Observed> {
  ensureIdentity(asset);
  const observed = await observe(asset, task);
  recordIds(asset, observed.placements);
  if (!observed.isRecorded) saveState(asset, observed.state, observed.highest);
  return { ...observed, isRecorded: true };
}

/** The highest number goes first, so that no publish can take one that is promised. Needs the asset's lock. */
export function saveState(asset: Asset, state: State, highest: number): void {
  if (readIdentity(asset)?.highestVersion !== highest) updateIdentity(asset, { highestVersion: highest });
  saveAtomically(stateFile(asset), formatJson(state));
  markHeld(asset, state.ids);
}

/** The mark outlasts the asset's folder, so that an asset deleted by hand does not come back. */
function markHeld({ repository }: Asset, ids: readonly string[]): void {
  for (const id of ids.filter((id) => localIdOf(repository, id) !== ids[0])) {
    makeFolder(join(syncFolder(repository), 'assets'));
    remove(markerOf(repository, id));
    // Not flushed: at worst, a power cut lets a deleted asset come back.
    writeFile(markerOf(repository, id), `${ids[0]}\n`);
  }
}

function currentNumbers(saved: Numbers, placements: readonly Placement[]): Numbers {
  const numbers = { ...saved };
  const claimants = new Map(Object.entries(saved).map(([id, number]) => [number, id]));
  let top = placements.reduce((top, { version }) => Math.max(top, version), highestOf(saved, 0));
  for (const { id, version } of placements) {
    if (numbers[id] >= version) continue;
    // Squirrel knows nothing of promised numbers, and may have taken one.
    numbers[id] = claimants.has(version) ? ++top : version;
    claimants.set(numbers[id], id);
  }
  return numbers;
}

function currentFields(
  saved: State['fields'],
  values: ReadonlyMap<string, string>,
  placements: readonly Placement[],
  versions: Numbers,
): State['fields'] {
  const placed = new Set(placements.map(({ id }) => id));
  const fields: State['fields'] = {};
  for (const name of new Set([...Object.keys(saved), ...values.keys()])) {
    const [field, value, owner] = [saved[name] ?? EMPTY, values.get(name) ?? null, ownerOf(name)];
    // Deleting a version is no edit of its notes.
    if (owner !== undefined && !placed.has(owner)) continue;
    const isInTrash = owner !== undefined && versions[owner] === undefined;
    fields[name] = isInTrash || field.value === value ? field : edited(field, value);
  }
  return fields;
}
