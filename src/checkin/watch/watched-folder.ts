import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import { isCheckout } from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type Published, type PublishOptions, publish } from '../publish/publish.ts';
import { scanSource } from '../publish/scan-source.ts';
import { isAsPublished, notePublished, type Watched } from './last-published.ts';
import { snapshotOf, withoutTemporaries } from './snapshot.ts';

export type WatchEvent =
  ({ event: 'published'; source: string } & Published) | { event: 'failed'; source: string; error: string };

export interface FolderOptions extends Omit<PublishOptions, 'paths' | 'clean' | 'ifChanged' | 'check'> {
  settleMs: number;
  /** Keep files in new versions that were deleted from the folder. */
  carryForward?: boolean;
  onEvent(event: WatchEvent): void;
}

/** A failure may pass with no change to the folder: a share comes back, a colleague unlocks the asset. */
const RETRY = { firstInSettlingTimes: 4, longestMs: 600_000 };

/** One folder that stands for one asset. It is published when two looks, a settling time apart, find it the same. */
export class WatchedFolder {
  #seen?: { snapshot: string; since: number };
  /** The snapshot that needs nothing more. */
  #done?: string;
  #failure?: { error: string; waitMs: number; retryAt: number };

  constructor(
    private readonly workspace: Workspace,
    private readonly watched: Watched,
    /** Gives the URI to publish to. */
    private readonly destination: () => Promise<string | undefined>,
    private readonly options: FolderOptions,
  ) {}

  /** Whether it has changed and is yet to settle. */
  get isSettling(): boolean {
    return this.#seen !== undefined && this.#seen.snapshot !== this.#done && !this.#failure;
  }

  get isRetryDue(): boolean {
    return this.#failure !== undefined && performance.now() >= this.#failure.retryAt;
  }

  look(): void {
    const snapshot = this.#snapshot();
    if (snapshot !== this.#seen?.snapshot) {
      this.#seen = { snapshot, since: performance.now() };
      this.#failure = undefined;
    }
  }

  /** Looks once more, and publishes if the time has come. Failures are reported, never thrown. */
  async publishIfSettled(): Promise<void> {
    const lookedAt = performance.now();
    this.look();
    const { snapshot = '', since = 0 } = this.#seen ?? {};
    if (!(this.isSettling || this.isRetryDue) || lookedAt - since < this.options.settleMs) return;
    try {
      await this.#publish(snapshot);
      [this.#done, this.#failure] = [snapshot, undefined];
    } catch (error) {
      // If the folder has moved on, so has whatever went wrong.
      if (this.options.signal?.aborted || this.#snapshot() !== snapshot) this.look();
      else this.#fail(causeOf(error));
    }
  }

  /** A folder that cannot be listed has the reason as its snapshot, and is reported if that lasts. */
  #snapshot(): string {
    try {
      return snapshotOf(this.workspace, this.watched.folder);
    } catch (error) {
      return causeOf(error);
    }
  }

  async #publish(snapshot: string): Promise<void> {
    const { watched, options } = this;
    const workspace = { ...withoutTemporaries(this.workspace), directory: watched.folder };
    if (isEmpty(workspace, watched.folder) || (await isAsPublished(workspace, watched, options))) return;
    const check = (): void => {
      if (this.#snapshot() !== snapshot) throw new SqError('source-changed', text.automation.watch.stillChanging);
    };
    // A working copy knows what was deleted, and which of the version's files it never held.
    const clean = !options.carryForward && !isCheckout(watched.folder);
    const request = { paths: [watched.folder], uri: await this.destination(), clean, check };
    const published = await publish(workspace, { ...options, ...request, ifChanged: true });
    if (!published.unchanged) options.onEvent({ event: 'published', source: watched.folder, ...published });
    notePublished(workspace, watched, published);
  }

  #fail(error: string): void {
    if (error !== this.#failure?.error) this.options.onEvent({ event: 'failed', source: this.watched.folder, error });
    const longer = this.#failure ? this.#failure.waitMs * 2 : this.options.settleMs * RETRY.firstInSettlingTimes;
    const waitMs = Math.min(longer, RETRY.longestMs);
    this.#failure = { error, waitMs, retryAt: performance.now() + waitMs };
  }
}

/** A folder that is new, or that was cleared to be filled again, is no failure. */
function isEmpty(workspace: Workspace, folder: string): boolean {
  try {
    return scanSource(workspace, [folder]).files.length === 0;
  } catch (error) {
    if (error instanceof SqError && error.code === 'not-found') return true;
    throw error;
  }
}
