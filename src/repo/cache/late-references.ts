// The references of .blend files that were stored without being read. A manifest is written once, so each user keeps
// these in their cache. checkin/references/unread-versions.ts finds them.
import { dirname, join } from 'node:path';
import { makeFolder, readText, saveAtomically } from '../../fileio/index.ts';
import { type AssetVersion, assetAt, listVersions } from '../asset.ts';
import type { Reference } from '../records/manifest.ts';
import { listRepositories } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';

export interface LateReferences {
  /** The repository's folder, and the asset's path in it. */
  root: string;
  path: string;
  version: number;
  /** Changes when the answer could: when a sync renumbers the version, and with the repositories that paths can lead into. */
  signature: string;
  references: Reference[];
}

const fileOf = ({ cacheFolder }: Workspace): string => join(cacheFolder, 'late-references.json');

/** What this process has found, which counts even if it could not be saved. */
const current = new WeakMap<Workspace, LateReferences[]>();

export function readLateReferences(workspace: Workspace): LateReferences[] {
  try {
    const known = current.get(workspace) ?? (JSON.parse(readText(fileOf(workspace))) as LateReferences[]);
    return known.filter(({ references }) => Array.isArray(references));
  } catch {
    return [];
  }
}

export function saveLateReferences(workspace: Workspace, all: LateReferences[]): void {
  current.set(workspace, all);
  try {
    makeFolder(dirname(fileOf(workspace)));
    saveAtomically(fileOf(workspace), JSON.stringify(all));
  } catch {
    // The next command will read the files again.
  }
}

/** As `usersOf`, among the versions that have been looked at. */
export function lateUsersOf(workspace: Workspace, ids: readonly string[]): (AssetVersion & { reference: Reference })[] {
  const repositories = listRepositories(workspace);
  return readLateReferences(workspace).flatMap(({ root, path, version, references }) => {
    const uses = references.filter(({ assetId }) => ids.includes(assetId));
    const repository = uses.length > 0 && repositories.find((each) => each.root === root);
    const asset = repository && assetAt(repository, path);
    return asset && listVersions(asset).includes(version)
      ? uses.map((reference) => ({ asset, version, reference }))
      : [];
  });
}
