import type { Hash } from 'node:crypto';
import { extname } from 'node:path';
import type { XXHashAPI } from 'xxhash-wasm';
import { type TransferOptions, transfer } from '../../fileio/index.ts';
import type { Digest } from '../records/manifest.ts';

/** Loading it takes a quick command such as `sq pin` a sixth of its time, so that waits until something is hashed. */
const crypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto');

/** So much stays in the processor's cache from one hash to the other, and so does the copy that WebAssembly needs. */
const SLICE_BYTES = 1 << 17;

let xxhash: Promise<XXHashAPI> | undefined;

function loadXxhash(): Promise<XXHashAPI> {
  xxhash ??= import('xxhash-wasm').then((module) => module.default());
  return xxhash;
}

const sixteenDigits = (xxh64: bigint): string => xxh64.toString(16).padStart(16, '0');

export async function digestBytes(bytes: Uint8Array): Promise<Digest> {
  return { size: bytes.length, sha256: sha256Of(bytes), xxh64: sixteenDigits((await loadXxhash()).h64Raw(bytes)) };
}

/** Passes all of some content to `hash`, in order. */
type Feed = (hash: (chunk: Uint8Array) => void) => Promise<unknown>;

/** Both hashes of a file in one pass, which can also copy it. */
export function digestFile(path: string, options: TransferOptions = {}): Promise<Digest> {
  return digestFrom(feedOf(path, options));
}

export async function digestFrom(feed: Feed): Promise<Digest> {
  const sha256 = crypto().createHash('sha256');
  const { size, xxh64 } = await hashAll(feed, sha256);
  return { size, sha256: sha256.digest('hex'), xxh64 };
}

/** The quick hash alone: good for noticing damage, too short for naming content. */
export function checksumFile(path: string, options: TransferOptions = {}): Promise<Omit<Digest, 'sha256'>> {
  return hashAll(feedOf(path, options));
}

function feedOf(path: string, options: TransferOptions): Feed {
  return (hash) =>
    transfer(path, {
      ...options,
      onChunk(chunk) {
        hash(chunk);
        options.onChunk?.(chunk);
      },
    });
}

async function hashAll(feed: Feed, sha256?: Hash): Promise<Omit<Digest, 'sha256'>> {
  const xxh64 = (await loadXxhash()).create64();
  let size = 0;
  await feed((chunk) => {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const slice = chunk.subarray(at, at + SLICE_BYTES);
      sha256?.update(slice);
      xxh64.update(slice);
    }
    size += chunk.length;
  });
  return { size, xxh64: sixteenDigits(xxh64.digest()) };
}

export function sha256Of(data: string | Uint8Array): string {
  return crypto().hash('sha256', data);
}

/** `<sha256>.<ext>`. The extension is for programs that follow a link and then go by the name. */
export function objectName(sha256: string, path: string): string {
  const extension = extname(path).toLowerCase();
  return /^\.[a-z0-9]{1,16}$/.test(extension) ? sha256 + extension : sha256;
}

/** The hash in an object's name; `undefined` for Squirrel's names. */
export function sha256InName(object: string): string | undefined {
  return /^[0-9a-f]{64}(?=$|\.[a-z0-9]+$)/.exec(object)?.[0];
}
