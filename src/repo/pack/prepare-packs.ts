// The long part of packing, which takes no lock and changes nothing in the asset.

import { join } from 'node:path';
import { isSameEntry } from '../../fileio/paths.ts';
import { isForbiddenHere } from '../../fileio/portable-names.ts';
import { text } from '../../messages/text.ts';
import { type Asset, versionFolder } from '../asset.ts';
import { wrongLinks } from '../integrity/relink.ts';
import { addedFiles } from '../integrity/unstored.ts';
import type { Manifest, ManifestFile } from '../records/manifest.ts';
import { locateFiles, type VersionFile } from '../records/version-files.ts';
import { digestFile } from '../store/digest.ts';
import { isPackIntact, unlessUnreadable } from './content.ts';
import { listPacks, packsFolder } from './pack-file.ts';
import { isPacked } from './packed-state.ts';
import { Packer } from './packer.ts';
import { look, SeenFiles } from './seen-files.ts';

export type StoredFile = ManifestFile & VersionFile;

export interface Candidate {
  version: number;
  manifest: Manifest;
}

export interface Preparation {
  /** Each of their files is in a proven pack, or is an intact plain file that stays. */
  versions: Candidate[];
  packer: Packer;
  /** The contents whose packs, old or new, were read back. */
  proven: Set<string>;
  seen: SeenFiles;
  /** If nothing changes before the commit. */
  bytesSaved: number;
  warnings: string[];
}

export interface Circumstances {
  /** Whether a version that stays plain, or one in the trash, uses an object. */
  isShared(location: string): boolean;
  /** Every version that is packed or about to be, oldest first. */
  history: readonly Candidate[];
  /** Where new packs wait. Without it they are only measured. */
  folder?: string;
  onBytes(count: number): void;
  signal?: AbortSignal;
}

export async function preparePacks(
  asset: Asset,
  candidates: readonly Candidate[],
  circumstances: Circumstances,
): Promise<Preparation> {
  const { isShared, history, signal } = circumstances;
  const [seen, warnings, packer] = [new SeenFiles(), [] as string[], new Packer(asset, circumstances)];
  const tidy: Candidate[] = [];
  for (const candidate of candidates) {
    const [saved] = await savedByHand(asset, candidate, seen);
    // Whoever saved it expects to find it beside the version's files.
    if (saved === undefined || isPacked(asset, candidate.version)) tidy.push(candidate);
    else warnings.push(text.packing.holdsSavedFile(`${asset.uri}@${candidate.version}`, saved));
  }
  const objects = objectsOf(asset, tidy);
  for (const { location } of objects) seen.see(location);
  // By hash, the contents that had a pack before, and those whose pack was read back.
  const [packed, proven] = [new Set(listPacks(packsFolder(asset))), new Set<string>()];
  // By location, the objects that were found right while they were packed, and those that no version may rely on.
  const [hashed, lost] = [new Set<string>(), new Set<string>()];

  /** Packs those of `files` that have no pack yet, each after the versions before it. */
  async function pack(files: readonly StoredFile[]): Promise<void> {
    const due = new Set(files.filter(({ sha256 }) => !packed.has(sha256)).map(({ location }) => location));
    for (const file of due.size > 0 ? history.flatMap(({ manifest }) => locateFiles(asset, manifest)) : []) {
      if (due.has(file.location) && packer.sizeOf(file.sha256) === undefined) {
        if (await packer.add(file)) hashed.add(file.location);
        else lost.add(file.location);
      }
      due.delete(file.location);
      packer.bases.see(file.sha256, file.path);
    }
  }
  const own = objects.filter(({ location }) => !isShared(location));
  await pack(own);
  // Dropping our name for a file frees nothing while another asset has one too. If both pack, they must still gain.
  const elsewhere = linkedElsewhere(asset, tidy, own);
  packer.drop((sha256, bytes) => bytes > (elsewhere.get(sha256) ?? Number.POSITIVE_INFINITY) / 2);

  const savings = (versions: readonly Candidate[]): number => {
    const isFreed = ({ location, sha256 }: StoredFile): boolean =>
      !isShared(location) && !elsewhere.has(sha256) && (packed.has(sha256) || packer.sizeOf(sha256) !== undefined);
    const freed = objectsOf(asset, versions).filter(isFreed);
    const copies = versions.flatMap((each) => copiesIn(asset, each));
    return (
      sum([...freed.map(({ location }) => location), ...copies], (path) => look(path)?.size ?? 0) -
      sum(packer.added, (sha256) => packer.sizeOf(sha256) ?? 0)
    );
  };
  // A packed copy of a file that stays plain costs space, but no application can save over it.
  const shared = objects.filter(({ location, sha256 }) => isShared(location) && !packed.has(sha256));
  await pack(smallestWithin(shared, savings(tidy) / 2));
  await packer.prove();

  for (const sha256 of packer.added) proven.add(sha256);
  for (const { location, sha256 } of objects) {
    if (packed.has(sha256) && (proven.has(sha256) || (await isPackIntact(packsFolder(asset), sha256, { signal }))))
      proven.add(sha256);
    else if (packed.has(sha256)) lost.add(location);
    if (hashed.has(location) || lost.has(location) || (proven.has(sha256) && isShared(location))) continue;
    if ((await unlessUnreadable(() => digestFile(location, { signal })))?.sha256 === sha256) continue;
    // With a proven pack nothing is lost, but what is in the plain file may be somebody's work.
    if (proven.has(sha256)) seen.forget(location);
    else lost.add(location);
  }
  const versions = tidy.filter(({ version, manifest }) => {
    const damaged = locateFiles(asset, manifest).find(({ location }) => lost.has(location));
    if (damaged) warnings.push(text.storage.contentDamaged(damaged.path, `${asset.uri}@${version}`));
    return !damaged;
  });
  return { versions, packer, proven, seen, bytesSaved: savings(versions), warnings };
}

/** Where a version's folder has its files. */
export function entriesOf(asset: Asset, { version, manifest }: Candidate): string[] {
  return manifest.files.map(({ path }) => join(versionFolder(asset, version), path));
}

/** Those that take space of their own. Over SMB a link looks like a copy, and only its number gives it away. */
export function copiesIn(asset: Asset, { version, manifest }: Candidate): string[] {
  return locateFiles(asset, manifest).flatMap(({ path, location }) => {
    const entry = join(versionFolder(asset, version), path);
    return look(entry)?.links === 1 && !isSameEntry(entry, location) ? entry : [];
  });
}

/** One file for each object. */
export function objectsOf(asset: Asset, versions: readonly Candidate[]): StoredFile[] {
  const files = versions.flatMap(({ manifest }) => locateFiles(asset, manifest));
  return [...new Map(files.map((file) => [file.location, file])).values()];
}

/** The paths in a version's folder that were added or saved over. `seen` is told of all the others. */
async function savedByHand(asset: Asset, { version, manifest }: Candidate, seen: SeenFiles): Promise<string[]> {
  const folder = versionFolder(asset, version);
  const present = manifest.files.filter(({ path }) => !isForbiddenHere(path) && seen.see(join(folder, path)));
  const changed = await wrongLinks(asset, version, { ...manifest, files: present });
  for (const path of changed) seen.forget(join(folder, path));
  const added = addedFiles(folder, manifest).map(({ path }) => path);
  return [...changed, ...added];
}

/** By hash, the sizes of the objects that have more hard links than these versions' folders account for. */
function linkedElsewhere(
  asset: Asset,
  versions: readonly Candidate[],
  objects: readonly StoredFile[],
): Map<string, number> {
  const ownLinks = new Map<string, number>();
  const count = (sha256: string): unknown => ownLinks.set(sha256, (ownLinks.get(sha256) ?? 0) + 1);
  for (const { sha256 } of objects) count(sha256);
  for (const candidate of versions) {
    for (const [at, path] of entriesOf(asset, candidate).entries()) {
      if ((look(path)?.links ?? 0) > 1) count(candidate.manifest.files[at].sha256);
    }
  }
  const linked = objects.filter(({ location, sha256 }) => (look(location)?.links ?? 0) > (ownLinks.get(sha256) ?? 0));
  return new Map(linked.map(({ sha256, size }) => [sha256, size]));
}

function smallestWithin(files: readonly StoredFile[], bytes: number): StoredFile[] {
  let total = 0;
  return files
    .toSorted((a, b) => a.size - b.size)
    .filter(({ size }) => {
      total += size;
      return total <= bytes;
    });
}

const sum = <T>(items: readonly T[], sizeOf: (item: T) => number): number =>
  items.reduce((total, item) => total + sizeOf(item), 0);
