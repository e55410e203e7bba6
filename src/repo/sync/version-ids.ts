// A version's number can differ between clones. Its id cannot.
import { join } from 'node:path';
import { exists, makeFolder, readLink, saveAtomically } from '../../fileio/index.ts';
import { type Asset, listVersions, recordFolder, trashOf, versionFolder } from '../asset.ts';
import { removeTemporaries } from '../integrity/tidy.ts';
import { FORMAT, formatJson, readJsonFile } from '../records/json-file.ts';
import { readManifest } from '../records/manifest.ts';
import { linkedFiles } from '../records/version-files.ts';
import { digestFile, sha256Of } from '../store/digest.ts';
import type { Task } from '../task.ts';
import { placeWithin } from './confine.ts';

export const ID_RECORD = 'id.json';

/** A version's folder, in the asset or in its trash. */
export interface Placement {
  id: string;
  version: number;
  isTrashed: boolean;
}

export const placeOf = (asset: Asset, { isTrashed }: Pick<Placement, 'isTrashed'>): Asset =>
  isTrashed ? trashOf(asset) : asset;

export const idRecord = (id: string, version: number): string => formatJson({ format: FORMAT, id, version });

/** A record that was copied by hand to another number is that of another version. */
export function recordedVersionId(place: Asset, version: number): string | undefined {
  const record = readJsonFile<{ format: number; id: string; version: number }>(
    join(recordFolder(place, version), ID_RECORD),
    ({ id }) => /^[0-9a-f]{32}$/.test(id),
  );
  return record?.version === version ? record.id : undefined;
}

export const holdsVersion = (place: Asset, version: number, id: string): boolean =>
  exists(versionFolder(place, version)) && recordedVersionId(place, version) === id;

/** Until it is recorded, the id follows from the version itself, so copies made with `cp` agree on it. */
export async function versionId(asset: Asset, version: number, task: Task = {}, place = asset): Promise<string> {
  const recorded = recordedVersionId(place, version);
  if (recorded) return recorded;
  const manifest = readManifest(place, version);
  const files = manifest?.files.map(({ path, sha256 }) => [path, sha256]) ?? [];
  for (const file of manifest ? [] : linkedFiles(asset, versionFolder(place, version), '.data')) {
    const isStored = placeWithin(asset, file.location) !== undefined;
    const content = isStored ? (await digestFile(file.location, { signal: task.signal })).sha256 : undefined;
    files.push([file.path, content ?? readLink(join(versionFolder(place, version), file.path)) ?? '']);
  }
  return sha256Of(JSON.stringify([version, manifest?.author, manifest?.time, files])).slice(0, 32);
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
