// What a version uses, and what that uses in turn.
import { AssetFiles, choosePreviewer } from '../../engine/client.ts';
import type { FileLink } from '../../engine/types.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import { type Manifest, type Reference, readManifest, unreadBlends } from '../../repo/records/manifest.ts';
import { type VersionFile, versionFiles } from '../../repo/records/version-files.ts';
import { ReferencedAssets } from '../../repo/referenced-assets.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { previewFileAmong } from '../previews/settings.ts';

/** One version in a graph of them. */
export interface Part extends AssetVersion {
  manifest?: Pick<Manifest, 'references' | 'links' | 'blends' | 'emptyFolders'> &
    Partial<Pick<Manifest, 'files' | 'sources'>>;
  files: VersionFile[];
  /** Its references, each with the version that it means, if that can be found. */
  uses: { reference: Reference; part?: Part }[];
}

export interface Graph {
  /** The version that was asked about, then all that it uses, each once, the nearest first. */
  parts: Part[];
  warnings: string[];
}

export const DEPENDENCY_LIMITS = { depth: 32, versions: 10_000 };

/**
 * Versions that use one another are each read once. What is missing, damaged or past a limit gives a warning.
 * A `Part` as the root stands for files that are not published.
 */
export async function dependencyGraph(workspace: Workspace, root: AssetVersion | Part): Promise<Graph> {
  const referenced = new ReferencedAssets(workspace);
  const parts = new Map([[keyOf(root), { part: 'uses' in root ? root : readPart(root), depth: 0 }]]);
  const warnings = new Set<string>();

  async function follow(reference: Reference, user: Part, depth: number): Promise<Part | undefined> {
    const name = `${reference.uri}@${reference.version}`;
    const target = await referenced.version(reference);
    const known = target && parts.get(keyOf(target));
    if (known) return known.part;
    if (!target) return void warnings.add(text.references.dependencyGone(`${user.asset.uri}@${user.version}`, name));
    if (depth > DEPENDENCY_LIMITS.depth || parts.size > DEPENDENCY_LIMITS.versions) {
      return void warnings.add(text.references.tooManyDependencies(DEPENDENCY_LIMITS));
    }
    try {
      const part = readPart(target);
      parts.set(keyOf(target), { part, depth });
      return part;
    } catch (error) {
      return void warnings.add(causeOf(error));
    }
  }

  for (const { part, depth } of parts.values()) {
    for (const reference of part === root ? (part.manifest?.references ?? []) : await referencesOf(workspace, part)) {
      part.uses.push({ reference, part: await follow(reference, part, depth + 1) });
    }
  }
  return { parts: [...parts.values()].map(({ part }) => part), warnings: [...warnings] };
}

/** Those of a stored version: from its manifest, and from any .blend file that was not read when it was published. */
async function referencesOf(workspace: Workspace, part: Part): Promise<Reference[]> {
  const recorded = part.manifest?.references ?? [];
  // The paths in a file from another machine must not open anything on this one to its preview.
  const wasReceived = part.manifest?.sources?.length === 0;
  if (wasReceived || unreadBlends(part.files, part.manifest).length === 0) return recorded;
  const { traceUnreadVersions } = await import('./unread-versions.ts');
  const [late] = await traceUnreadVersions(workspace, {}, [part]);
  return [...recorded, ...late.references];
}

/** Makes each file of these versions a real file at its `location`, also those of a packed version. */
export async function borrowParts(workspace: Workspace, parts: readonly Part[], signal?: AbortSignal): Promise<void> {
  for (const part of parts.filter(({ files }) => files.some(({ packed }) => packed))) {
    const { borrowFiles } = await import('../../repo/pack/borrowed-files.ts');
    part.files = await borrowFiles(workspace, part.asset, part.files, signal);
  }
}

/** All that is recorded about the paths in a version's files: each with the version that it leads into. */
export async function recordedLinks(part: Part): Promise<(FileLink & { into: Part })[]> {
  const links = (part.manifest?.links ?? []).map((link) => ({ ...link, into: part }));
  const mainFiles = new Map<Part, string | undefined>();
  for (const { reference, part: into } of part.uses) {
    if (!into) continue;
    if (reference.path === undefined && !mainFiles.has(into)) mainFiles.set(into, await mainFile(into));
    const path = reference.path ?? mainFiles.get(into);
    if (path !== undefined) links.push({ from: reference.from, written: reference.written, path, into });
  }
  return links;
}

/** A whole asset stands for the file that its preview shows. */
async function mainFile({ asset, files }: Part): Promise<string | undefined> {
  const listed = new AssetFiles(files);
  return (await choosePreviewer(listed, previewFileAmong(listed.paths, asset))).files[0];
}

const keyOf = ({ asset, version }: AssetVersion): string => `${asset.folder}\0${version}`;

/** With no use followed yet. */
export function readPart({ asset, version }: AssetVersion): Part {
  const manifest = readManifest(asset, version);
  return { asset, version, manifest, files: versionFiles(asset, version, manifest), uses: [] };
}
