import type { Task } from '../repo/task.ts';
import type {
  CheckoutOptions,
  CommentOptions,
  ExportOptions,
  GetOptions,
  InboxOptions,
  IngestOptions,
  LockOptions,
  PackOptions,
  PinOptions,
  PublishOptions,
  RenderOptions,
  RepositoryOptions,
  SearchOptions,
  StatusOptions,
  UpdateOptions,
} from './options.ts';
import type {
  AssetDetails,
  CheckedOut,
  Copied,
  Exported,
  FolderStatus,
  Inbox,
  Ingested,
  LockChange,
  Packed,
  Pinned,
  Posted,
  Previewed,
  Published,
  Redrawn,
  Rendered,
  Repository,
  Resolved,
  Review,
  SearchResult,
  Status,
  Unpacked,
  Updated,
} from './results.ts';
import type { Tidying } from './tidying-types.ts';

/**
 * One user's view of their repositories. A URI is written as on the command line: `studio:/prop#crate@previs`, or just
 * `crate`. Every failure that a user can act on is an `SqError`. There is nothing to close.
 */
export interface Workspace extends Tidying {
  /** The registered repositories that can be reached. */
  repositories(): Promise<Repository[]>;

  /**
   * Registers the repository in a folder, so that URIs and searches find it from now on. It runs none of its hooks.
   *
   * @example
   * const { name } = await sq.openRepository('/mnt/studio', { create: true });
   */
  openRepository(folder: string, options?: RepositoryOptions): Promise<Repository>;

  /**
   * Stores files and folders as the next version of an asset, then renders its previews. A folder's contents become the
   * root of the version. Once it is stored, trouble with previews or hooks, and an abort, come back as warnings.
   *
   * @throws {RuleError} if the repository's rules or hooks refuse it.
   * @example
   * const { uri, version } = await sq.publish('crate', { keywords: ['wood'] });
   */
  publish(paths: string | readonly string[], options?: PublishOptions): Promise<Published>;

  /**
   * Works out which assets some folders, files and zips hold, stores those that the library lacks, and renders their
   * previews. One that fails does not stop the rest: look at `failures`. With the option `plan`, pass no paths.
   *
   * @example
   * const { assets, skipped, failures } = await sq.ingest('Downloads', { uri: 'studio:/bought' });
   */
  ingest(paths: string | readonly string[], options?: IngestOptions): Promise<Ingested>;

  /**
   * Points a pin at the version that the URI names, by default the latest.
   *
   * @throws {RuleError} if the repository's rules or hooks refuse it.
   * @example
   * await sq.pin('crate@2', 'previs', { lock: true });
   */
  pin(uri: string, name: string, options?: PinOptions): Promise<Pinned>;

  /**
   * The version that a URI means now, and its folder. A packed version is unpacked.
   *
   * @example
   * const { path } = await sq.resolve('crate@previs');
   */
  resolve(uri: string): Promise<Resolved>;

  /**
   * An asset's keywords, metadata and pins, and the files and pictures of one version.
   *
   * @example
   * const { files, poster } = await sq.describe('crate@previs');
   */
  describe(uri: string): Promise<AssetDetails>;

  /**
   * Copies a version out as real, writable files.
   *
   * @example
   * await sq.get('crate@previs', 'delivery', { withDependencies: true, relink: true });
   */
  get(uri: string, folder: string, options?: GetOptions): Promise<Copied>;

  /**
   * Makes a folder a working copy. `publish` then needs no URI, deletes what was deleted, and is refused with the code
   * `conflict` if a colleague has published in between.
   *
   * @example
   * const { path } = await sq.checkout('crate', 'work', { lock: true });
   */
  checkout(uri: string, folder: string, options?: CheckoutOptions): Promise<CheckedOut>;

  /**
   * What has changed in a folder, and for a working copy also what colleagues have changed.
   *
   * @example
   * const { modified, workingCopy } = await sq.status('work');
   */
  status(paths: string | readonly string[], options?: Task): Promise<FolderStatus>;

  /**
   * Takes newer versions into a working copy, file by file. Conflicts are returned, not thrown.
   *
   * @example
   * const { conflicts } = await sq.update('work');
   */
  update(paths: string | readonly string[], options?: UpdateOptions): Promise<Updated>;

  /** Claims an asset, so that colleagues cannot publish to it. In a clone, the origin is told. */
  lock(uri: string, options?: LockOptions): Promise<LockChange>;

  /** Gives up the claim on an asset. */
  unlock(uri: string, options?: Omit<LockOptions, 'note'>): Promise<LockChange>;

  /**
   * Ranked search, in the language of `sq search`.
   *
   * @example
   * const { hits } = await sq.search('oak kind:model triangles<5000', { limit: 10 });
   */
  search(query: string, options?: SearchOptions): Promise<SearchResult>;

  /**
   * A version's status, and its comments in threads.
   *
   * @example
   * const { status, threads } = await sq.review('crate@2');
   */
  review(uri: string): Promise<Review>;

  /**
   * Comments on a version, or answers a comment.
   *
   * @example
   * await sq.comment('crate@2', 'The lid is too thin', { frame: 7 });
   */
  comment(uri: string, text: string, options?: CommentOptions): Promise<Posted>;

  /**
   * Sets a version's status, and runs the repository's `after_status` hooks.
   *
   * @example
   * await sq.setStatus('crate@2', 'in-review', { reviewers: ['maria'] });
   */
  setStatus(uri: string, status: Status, options?: StatusOptions): Promise<Posted>;

  /**
   * The reviews and comments that wait for somebody, and what has changed.
   *
   * @example
   * const { waiting } = await sq.inbox({ user: 'maria' });
   */
  inbox(options?: InboxOptions): Promise<Inbox>;

  /**
   * Compresses the versions under a URI that are not the latest, pinned or referenced. `resolve` and `pin` unpack one.
   *
   * @example
   * const { bytesSaved } = await sq.pack('crate', { keep: 3, olderThan: '30d' });
   */
  pack(uri: string, options?: PackOptions): Promise<Packed>;

  /**
   * Makes the version that a URI names a plain folder again, or all versions under it.
   *
   * @example
   * await sq.unpack('crate@1');
   */
  unpack(uri: string, options?: Task): Promise<Unpacked>;

  /**
   * Renders a version's previews again, with the poster taken as `--view` says. The asset remembers the view for later
   * versions, until it is set to `auto`. It refuses to replace pictures that a user added.
   *
   * @example
   * const { preview } = await sq.setPosterView('crate', '120,20');
   */
  setPosterView(uri: string, view: string, options?: Task): Promise<Previewed>;

  /**
   * Renders anew the previews under a URI that an older release drew. Users' own pictures stay.
   *
   * @example
   * const { previews, failures } = await sq.redrawOutdated('studio:');
   */
  redrawOutdated(uri: string, options?: Task): Promise<Redrawn>;

  /**
   * Renders an asset, a file or a folder to pictures or a movie. The extension of `output` chooses the format, and frame
   * numbers go in place of `####`, or before the extension.
   *
   * @example
   * const { files } = await sq.render('crate@previs', 'turn/crate.####.png', { turntable: true, frames: 48 });
   */
  render(source: string, output: string, options?: RenderOptions): Promise<Rendered>;

  /**
   * Writes a model, scene or material as one binary glTF file.
   *
   * @example
   * const { path } = await sq.export('crate@previs', 'crate.glb', { textureSize: 1024 });
   */
  export(source: string, output: string, options?: ExportOptions): Promise<Exported>;
}
