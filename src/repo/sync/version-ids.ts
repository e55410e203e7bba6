// Which version lies under which number. Transfers go by ids.
import { join } from 'node:path';
import { exists, makeFolder, readLink, saveAtomically } from '../../fileio/index.ts';
import { type Asset, listVersions, recordFolder, trashOf, versionFolder } from '../asset.ts';
import { removeTemporaries } from '../integrity/tidy.ts';
import { linkedFiles } from '../records/version-files.ts';
import { derivedVersionId, ID_RECORD, idRecord, knownVersionId, recordedVersionId } from '../records/version-id.ts';
import { digestFile } from '../store/digest.ts';
import type { Task } from '../task.ts';
import { placeWithin } from './confine.ts';

/** A version's folder, in the asset or in its trash. */
export interface Placement {
  id: string;
  version: number;
  isTrashed: boolean;
}

export const placeOf = (asset: Asset, { isTrashed }: Pick<Placement, 'isTrashed'>): Asset =>
  isTrashed ? trashOf(asset) : asset;

export const holdsVersion = (place: Asset, version: number, id: string): boolean =>
  exists(versionFolder(place, version)) && recordedVersionId(place, version) === id;

/** Reads the content of a version that has neither a recorded id nor a manifest. */
export async function versionId(asset: Asset, version: number, task: Task = {}, place = asset): Promise<string> {
  const known = knownVersionId(place, version);
  if (known) return known;
  const files: { path: string; sha256: string }[] = [];
  for (const { path, location } of linkedFiles(asset, versionFolder(place, version), '.data')) {
    const isStored = placeWithin(asset, location) !== undefined;
    const content = isStored ? (await digestFile(location, { signal: task.signal })).sha256 : undefined;
    files.push({ path, sha256: content ?? readLink(join(versionFolder(place, version), path)) ?? '' });
  }
  return derivedVersionId(version, { files });
}

/** In rising order, those in the trash first. */
export async function placementsOf(asset: Asset, task: Task = {}): Promise<Placement[]> {
  const placements: Placement[] = [];
  for (const isTrashed of [true, false]) {
    const place = placeOf(asset, { isTrashed });
    for (const version of listVersions(place)) {
      placements.push({ id: await versionId(asset, version, task, place), version, isTrashed });
    }
  }
  return placements;
}

/** Needs the asset's lock. */
export function recordIds(asset: Asset, placements: readonly Placement[]): void {
  for (const { id, version, isTrashed } of placements) {
    const place = placeOf(asset, { isTrashed });
    if (recordedVersionId(place, version) === id) continue;
    makeFolder(recordFolder(place, version));
    removeTemporaries(asset, recordFolder(place, version));
    saveAtomically(join(recordFolder(place, version), ID_RECORD), idRecord(id, version));
  }
}
