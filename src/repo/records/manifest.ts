import { join, win32 } from 'node:path';
import { isPlainName, isStoredPath } from '../../fileio/paths.ts';
import { type Asset, recordFolder } from '../asset.ts';
import { readJsonFile } from './json-file.ts';

export interface Digest {
  size: number;
  sha256: string;
  xxh64: string;
}

/** Has either `object` or `original`. */
export interface ManifestFile extends Digest {
  /** Within the version, with forward slashes, exactly as it was named. */
  path: string;
  executable: boolean;
  /** The name of its content in `.data`. */
  object?: string;
  /** For a file published with `--link-in-place`: where it is. The repository holds no copy. */
  original?: string;
  /** Through how many versions it has been carried forward since it was last published. Absent if none. */
  carried?: number;
}

/** A file of this version names something in another asset. */
export interface Reference {
  /** The file that does so, and what it says. */
  from: string;
  written: string;
  /** The other asset's stable id, and its URI at the time. */
  assetId: string;
  uri: string;
  /** The version that was meant at the time, and the pin if it was named by one. */
  version: number;
  pin?: string;
  /** The file within that version; absent when the whole asset is meant. */
  path?: string;
}

/** A file of this version names another of them without spelling out the way there, as after `--gather`. */
export interface Link {
  from: string;
  written: string;
  /** The file that is meant. It keeps a tile or frame token. */
  path: string;
}

/** Says that a .blend file was read when it was published, so that its references are recorded. */
export interface BlendRecord {
  from: string;
  /** What is marked as an asset in it. */
  assets: { name: string; tags: string[]; description: string }[];
}

/** `.vNNNN/manifest.json`: enough, with `.data`, to rebuild the version. Written once. */
export interface Manifest {
  format: number;
  version: number;
  /** model, scene, shader, texture, light or other. */
  kind: string;
  author: string;
  /** ISO 8601, UTC. */
  time: string;
  /** The absolute paths that were published. */
  sources: string[];
  files: ManifestFile[];
  emptyFolders: string[];
  references: Reference[];
  links?: Link[];
  blends?: BlendRecord[];
}

export const isBlend = ({ path }: { path: string }): boolean => /\.blend$/i.test(path);

/** Those .blend files of a version whose references may be missing from its manifest. */
export function unreadBlends<File extends { path: string }>(
  files: readonly File[],
  manifest?: Pick<Manifest, 'blends'>,
): File[] {
  const read = new Set(manifest?.blends?.map(({ from }) => from));
  return files.filter((file) => isBlend(file) && !read.has(file.path));
}

export const MANIFEST_NAME = 'manifest.json';

/** `undefined` for a version that Squirrel wrote. */
export function readManifest(asset: Asset, version: number): Manifest | undefined {
  return readJsonFile<Manifest>(
    join(recordFolder(asset, version), MANIFEST_NAME),
    (manifest) =>
      [manifest.kind, manifest.author, manifest.time, ...manifest.sources].every(
        (field) => typeof field === 'string',
      ) &&
      manifest.files.every(isValidFile) &&
      manifest.emptyFolders.every(isStoredPath) &&
      manifest.references.every(isValidReference) &&
      (manifest.links ?? []).every(isValidLink) &&
      (manifest.blends ?? []).every(isValidBlend),
  );
}

/** A file that was linked in place on another system is missing here, which does not make the manifest damaged. */
const isAbsoluteSomewhere = win32.isAbsolute;

function isValidFile({ path, size, sha256, xxh64, object, original }: ManifestFile): boolean {
  const hasPlace = object === undefined ? original !== undefined && isAbsoluteSomewhere(original) : isPlainName(object);
  const hasDigest = Number.isSafeInteger(size) && /^[0-9a-f]{64}$/.test(sha256) && /^[0-9a-f]{16}$/.test(xxh64);
  return typeof path === 'string' && isStoredPath(path) && hasPlace && hasDigest;
}

function isValidBlend({ from, assets }: BlendRecord): boolean {
  const texts = assets.flatMap(({ name, tags, description }) => [name, description, ...tags]);
  return [from, ...texts].every((field) => typeof field === 'string');
}

function isValidLink({ from, written, path }: Link): boolean {
  return [from, written, path].every((field) => typeof field === 'string') && isStoredPath(path);
}

function isValidReference({ from, written, assetId, uri, version, path }: Reference): boolean {
  const hasText = [from, written, assetId, uri].every((field) => typeof field === 'string');
  return hasText && Number.isSafeInteger(version) && (path === undefined || isStoredPath(path));
}
