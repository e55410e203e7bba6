import { ApiError, apiUrl, call, failureOf } from '../api.ts';
import { text } from '../text.ts';
import type { Selection } from './selection.ts';

/** Of the browser's six connections, the rest stay free for the page. */
const AT_ONCE = 3;
const RATE_LIMIT_PAUSE_MS = 1_000;

/** Sends a selection to be published or ingested. After a failure, `finish` sends only what the server does not have yet. */
export class Transfer {
  #id?: string;
  readonly #sent = new Set<string>();
  readonly #cancelled = new AbortController();

  constructor(private readonly selection: Selection) {}

  get isCancelled(): boolean {
    return this.#cancelled.signal.aborted;
  }

  /** `onBytes` is told how much has been sent, and then `undefined` when the server has it all. */
  async finish<Result>(
    action: 'publish' | 'ingest',
    details: object,
    onBytes: (bytes: number | undefined) => void,
  ): Promise<Result> {
    try {
      this.#id ??= (await call<{ id: string }>('POST', apiUrl('/uploads'))).id;
      await this.#sendAll(onBytes);
      onBytes(undefined);
      const result = await call<Result>('POST', apiUrl(`/uploads/${this.#id}/${action}`), { body: details });
      this.#id = undefined;
      return result;
    } catch (error) {
      // The server may have been restarted, and have forgotten the upload.
      if (error instanceof ApiError && error.code === 'not-found') this.#discard();
      throw error;
    }
  }

  /** Too late once the server has begun to publish. */
  cancel(): void {
    this.#cancelled.abort();
    this.#discard();
  }

  #discard(): void {
    if (this.#id) call('DELETE', apiUrl(`/uploads/${this.#id}`)).catch(() => undefined);
    this.#id = undefined;
    this.#sent.clear();
  }

  async #sendAll(onBytes: (bytes: number) => void): Promise<void> {
    const { files } = this.selection;
    const waiting = files.filter(({ path }) => !this.#sent.has(path));
    let bytes = files.reduce((sum, { path, file }) => sum + (this.#sent.has(path) ? file.size : 0), 0);
    const failures: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (let next = waiting.pop(); next && failures.length === 0; next = waiting.pop()) {
        let counted = 0;
        await this.#send(next, (loaded) => {
          bytes += loaded - counted;
          counted = loaded;
          onBytes(bytes);
        }).catch((error) => failures.push(error));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
    if (failures.length > 0) throw failures[0];
  }

  /** `fetch` cannot report an upload's progress. */
  async #send(entry: Selection['files'][number], onLoaded: (bytes: number) => void): Promise<void> {
    const { signal } = this.#cancelled;
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    signal.addEventListener('abort', abort);
    request.open('PUT', apiUrl(`/uploads/${this.#id}/file`, { path: entry.path }));
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded }) => onLoaded(loaded);
    await new Promise((done) => {
      request.onloadend = done;
      request.send(entry.file);
    });
    signal.removeEventListener('abort', abort);

    if (request.status === 429) {
      await new Promise((resume) => setTimeout(resume, RATE_LIMIT_PAUSE_MS));
      return this.#send(entry, onLoaded);
    }
    if (request.status === 413 && !request.response?.error) throw new Error(text.proxyLimit(entry.path));
    if (request.status !== 200)
      throw request.response ? failureOf(request.response) : new Error(text.unreadable(entry.path));
    this.#sent.add(entry.path);
  }
}
