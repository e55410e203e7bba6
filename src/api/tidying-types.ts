import type { ErrorCode } from '../messages/error.ts';
import type { Task } from '../repo/task.ts';
import type { AssetSummary } from './results.ts';

export interface DeletedAsset {
  /** Tells apart assets that had the same URI. */
  id: string;
  /** Where it was. */
  uri: string;
  name: string;
  /** Its folder in the trash. */
  path: string;
  versions: number[];
  /** When it was deleted, in ISO 8601, and by whom. */
  time: string | null;
  user: string | null;
}

export interface DuplicateGroup {
  /**
   * `identical`: the same content, under any names. `contained`: the first has all the content of the others, and more.
   * `alike`: other content, but nearly the same poster.
   */
  likeness: 'identical' | 'contained' | 'alike';
  assets: (AssetSummary & { bytes: number })[];
}

export interface DuplicateOptions extends Task {
  /** Only assets that match this search, strictly, are compared. */
  query?: string;
  /** By name. Default: all that can be reached. */
  repositories?: readonly string[];
  /** Leave out near-duplicates. */
  exact?: boolean;
}

/** The part of a `Workspace` that keeps a library in order. */
export interface Tidying {
  /**
   * Adds and removes keywords, and gives those that the asset has now.
   *
   * @example
   * await sq.tag('crate', { add: ['wood'], remove: ['wip'] });
   */
  tag(
    uri: string,
    options: Task & { add?: readonly string[]; remove?: readonly string[] },
  ): Promise<{ uri: string; keywords: string[] }>;

  /**
   * Moves or renames an asset, as `sq move` does.
   *
   * @example
   * const { uri } = await sq.move('crate', 'studio:/prop/old/');
   */
  move(
    uri: string,
    to: string,
    options?: Task,
  ): Promise<{ from: string; uri: string; path: string; warnings: string[] }>;

  /**
   * Moves whole assets to the trash. One that is locked, has a locked pin, or is referenced by an asset that stays is
   * listed in `failures`, and does not stop the others.
   *
   * @example
   * const { done, failures } = await sq.deleteAssets(['crate', 'barrel']);
   */
  deleteAssets(
    uris: string | readonly string[],
    options?: Task,
  ): Promise<{ done: DeletedAsset[]; failures: { uri: string; code: ErrorCode; message: string }[] }>;

  /**
   * Brings a deleted asset back, to where it was or to another name or category.
   *
   * @example
   * await sq.restoreAsset('crate', { to: 'old_crate' });
   */
  restoreAsset(
    uriOrId: string,
    options?: Task & { to?: string },
  ): Promise<{ uri: string; version: number; warnings: string[] }>;

  /**
   * The deleted assets, the latest first. With a URI, those that lay there.
   *
   * @example
   * const deleted = await sq.listTrash('studio:/prop');
   */
  listTrash(uri?: string): Promise<DeletedAsset[]>;

  /**
   * Removes for good the deleted assets that lay at or below a URI. `warnings` says why any was kept.
   *
   * @example
   * const { bytesFreed } = await sq.emptyTrash('studio:');
   */
  emptyTrash(
    uriOrId: string,
    options?: Task & { dryRun?: boolean },
  ): Promise<{ removed: string[]; bytesFreed: number; dryRun: boolean; warnings: string[] }>;

  /**
   * Groups of assets whose latest versions are the same, or nearly so.
   *
   * @example
   * const groups = await sq.duplicates({ query: 'kind:texture' });
   */
  duplicates(options?: DuplicateOptions): Promise<DuplicateGroup[]>;
}
