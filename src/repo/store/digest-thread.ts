// SHA-256 is slower than a good disk, so large files are shared out between this thread and a second one.
import { on, once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { MessagePort, Worker } from 'node:worker_threads';
import { builtFile } from '../../fileio/built-file.ts';
import type { TransferOptions } from '../../fileio/index.ts';
import type { Digest } from '../records/manifest.ts';
import { digestFile } from './digest.ts';

type CopyOptions = Pick<TransferOptions, 'to' | 'mode' | 'uncached'>;

export interface SharedDigestOptions extends CopyOptions {
  signal?: AbortSignal;
  onBytes: (count: number) => void;
}

/** Replies come back through `port`, and a message sent through it, or closing it, stops the work. */
export interface DigestRequest extends CopyOptions {
  path: string;
  port: MessagePort;
}

/** An error loses its `code` and the like on the way, so they travel beside it. */
export type DigestReply = { bytes: number } | { digest: Digest } | { error: Error; fields: object };

/** A smaller file is hashed before a thread has started. */
const SMALLEST_SHARED = 32 << 20;

const running = { here: 0, there: 0 };
let helper: Promise<Worker | undefined> | undefined;

/** Starts the second thread now if these files are going to need it, so that it is ready when they are read. */
export function prepareToDigest(files: readonly { size: number }[]): void {
  const large = files.filter(({ size }) => size >= SMALLEST_SHARED);
  if (large.length > 1 && availableParallelism() > 1) helper ??= startHelper();
}

/** As `digestFile`, on whichever thread has fewer large files in hand. */
export async function digestOnEitherThread(path: string, size: number, options: SharedDigestOptions): Promise<Digest> {
  const digestHere = (): Promise<Digest> =>
    digestFile(path, { ...options, onChunk: (chunk) => options.onBytes(chunk.length) });
  if (size < SMALLEST_SHARED) return digestHere();
  const place = running.there < running.here && availableParallelism() > 1 ? 'there' : 'here';
  running[place]++;
  try {
    if (place === 'there') helper ??= startHelper();
    const worker = place === 'there' ? await helper : undefined;
    return await (worker ? digestThere(worker, path, options) : digestHere());
  } finally {
    running[place]--;
  }
}

/** `undefined` where no thread can be had. An idle one does not keep the process alive. */
async function startHelper(): Promise<Worker | undefined> {
  try {
    const { Worker } = await import('node:worker_threads');
    const worker = new Worker(builtFile('digest-worker.cjs'), { execArgv: [] });
    await once(worker, 'message');
    // Its ports close with it, which fails the files that it had in hand.
    worker.on('error', () => undefined).on('exit', () => (helper = undefined));
    worker.unref();
    return worker;
  } catch {
    return undefined;
  }
}

/** After an abort or a failure of the disk, the other thread has closed the copy by the time this throws. */
async function digestThere(worker: Worker, path: string, options: SharedDigestOptions): Promise<Digest> {
  const { signal, onBytes, to, mode, uncached } = options;
  signal?.throwIfAborted();
  const { port1: ours, port2: port } = new (await import('node:worker_threads')).MessageChannel();
  const stop = (): void => ours.postMessage('stop');
  signal?.addEventListener('abort', stop);
  worker.postMessage({ path, port, to, mode, uncached } satisfies DigestRequest, [port]);
  try {
    for await (const [reply] of on(ours, 'message', { close: ['close'] }) as AsyncIterable<[DigestReply]>) {
      if (!('bytes' in reply)) signal?.throwIfAborted();
      if ('digest' in reply) return reply.digest;
      if ('error' in reply) throw Object.assign(reply.error, reply.fields);
      onBytes(reply.bytes);
    }
    throw new Error(`The thread that was hashing ${path} has ended`);
  } finally {
    signal?.removeEventListener('abort', stop);
    ours.close();
  }
}
