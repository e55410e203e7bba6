// Which asset each of the user's folders last published, so that `sq pin previs` needs no URI.
import { dirname, join } from 'node:path';
import { makeFolder, readText, saveAtomically } from '../../fileio/index.ts';
import { realLocation } from '../../fileio/paths.ts';
import type { Asset } from '../asset.ts';
import { readIdentity } from '../records/identity.ts';
import { fileKey } from './file-key.ts';
import type { Workspace } from './workspace.ts';

export interface RecentAsset {
  /** The repository's folder, and the asset's within it. */
  root: string;
  path: string;
  id?: string;
}

function recentFile(workspace: Workspace, directory: string): string {
  return join(workspace.configFolder, 'recent', `${fileKey(realLocation(directory))}.json`);
}

export function readRecent(workspace: Workspace, directory = workspace.directory): RecentAsset | undefined {
  try {
    return JSON.parse(readText(recentFile(workspace, directory))) as RecentAsset;
  } catch {
    return undefined;
  }
}

export function rememberRecent(workspace: Workspace, directories: readonly string[], asset: Asset): void {
  const recent = JSON.stringify({ root: asset.repository.root, path: asset.path, id: readIdentity(asset)?.id });
  for (const directory of new Set(directories)) {
    if (JSON.stringify(readRecent(workspace, directory)) === recent) continue;
    const file = recentFile(workspace, directory);
    makeFolder(dirname(file));
    saveAtomically(file, recent);
  }
}
