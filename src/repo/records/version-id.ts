// A version's number can differ between clones. Its id cannot.
import { join } from 'node:path';
import { type Asset, recordFolder } from '../asset.ts';
import { sha256Of } from '../store/digest.ts';
import { FORMAT, formatJson, readJsonFile } from './json-file.ts';
import { readManifest } from './manifest.ts';

export const ID_RECORD = 'id.json';

/** What a version's id follows from, beside the number that it was published under. */
export interface IdSource {
  author?: string;
  time?: string;
  files: readonly { path: string; sha256: string }[];
}

export const isVersionId = (id: unknown): boolean => typeof id === 'string' && /^[0-9a-f]{32}$/.test(id);

export const idRecord = (id: string, version: number): string => formatJson({ format: FORMAT, id, version });

/** A record that was copied by hand to another number is that of another version. */
export function recordedVersionId(place: Asset, version: number): string | undefined {
  const record = readJsonFile<{ format: number; id: string; version: number }>(
    join(recordFolder(place, version), ID_RECORD),
    ({ id }) => isVersionId(id),
  );
  return record?.version === version ? record.id : undefined;
}

/** Until it is recorded, the id follows from the version itself, so copies made with `cp` agree on it. */
export function derivedVersionId(version: number, { author, time, files }: IdSource): string {
  const contents = files.map(({ path, sha256 }) => [path, sha256]);
  return sha256Of(JSON.stringify([version, author, time, contents])).slice(0, 32);
}

/** Reads no content, so a version that only Squirrel knows has none. Such a version has never been renumbered. */
export function knownVersionId(place: Asset, version: number, source?: IdSource): string | undefined {
  const recorded = recordedVersionId(place, version);
  if (recorded) return recorded;
  const manifest = source ?? readManifest(place, version);
  return manifest && derivedVersionId(version, manifest);
}
