import { type Asset, type AssetVersion, assetExists } from '../asset.ts';
import { type Cache, openCache } from '../cache/cache.ts';
import { requireSqlite } from '../cache/sqlite.ts';
import { placeAsset } from '../new-asset.ts';
import { isWithinPlaces, type Place } from '../places.ts';
import type { Manifest } from '../records/manifest.ts';
import type { Repository } from '../repository.ts';
import type { Remark } from '../review/remark.ts';
import type { SourceFile } from '../store/intake.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { checkPlace, existingAsset } from './confine.ts';
import type { Labels } from './protocol.ts';

/** A repository on this machine that answers the operations of a transfer. */
export interface Site {
  workspace: Workspace;
  repository: Repository;
  task: Task;
  /** For a caller with limits. No answer tells of an asset outside these places. */
  within?: readonly Place[];
  /** For a caller who may not move, unlock or delete a locked pin. */
  keepsLockedPins?: boolean;
  /** The name of the token that the request came with. */
  caller?: string;
  /** Only where it is pushed to. */
  gate?: PushGate;
}

/** A version that has arrived intact, and is about to be stored. */
export interface Arrival {
  version: number;
  kind: string;
  files: SourceFile[];
  recorded: Pick<Manifest, 'references' | 'links' | 'blends' | 'emptyFolders'>;
  labels?: Labels;
}

/** Runs the hooks that follow a change, and returns warnings. */
export type Announce = () => Promise<string[]>;

/** A repository's rules and hooks. Its methods throw to refuse. Call them without the asset's lock. */
export interface PushGate {
  admitVersion(asset: Asset, arrival: Arrival): Promise<Announce>;
  admitPin(target: AssetVersion, pin: string): Promise<Announce>;
  announceRemarks(target: AssetVersion, remarks: readonly Remark[]): Promise<string[]>;
}

export const isReached = ({ within }: Site, asset: Asset): boolean => isWithinPlaces(within, asset);

/** A transfer may renumber versions, and must then know who uses them. So without SQLite it does not begin. */
export async function cacheOf({ workspace, repository, task }: Site): Promise<Cache> {
  requireSqlite();
  return openCache(workspace, repository, task);
}

/** The asset at this path, after checking that one is there or could be made there. */
export function receivingAsset({ repository }: Site, path: string): Asset {
  const asset = placeAsset(repository, path.split('/'));
  checkPlace(repository, asset.path);
  return assetExists(asset) ? existingAsset(repository, asset.path) : asset;
}
