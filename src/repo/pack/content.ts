// The one way to the bytes of a version's file, packed or not. It takes no lock: content is packed before its plain
// file goes, and plain again before its pack goes, so a reader that looks in both places finds it.

import { basename, dirname, join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { errorCode, ignoringAsync, MISSING, openWrite, type TransferOptions } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import type { Digest } from '../records/manifest.ts';
import type { VersionFile } from '../records/version-files.ts';
import { digestFile, digestFrom, sha256InName } from '../store/digest.ts';
import { PART_SIZE } from './pack-file.ts';
import { type Content, openPack, openPlain } from './pack-reader.ts';

/** Where content is kept. Without `sha256`, the object's name has to say it. */
export type Stored = Pick<VersionFile, 'location' | 'sha256' | 'packed'>;

export function openContent(file: Stored): Promise<Content> {
  return fromEither(
    file,
    async () => openPlain(file.location),
    async (pack) => pack,
  );
}

/** As `digestFile`: both hashes in one pass, which can also make a plain copy. */
export function digestContent(file: Stored, options: TransferOptions = {}): Promise<Digest> {
  return fromEither(
    file,
    () => digestFile(file.location, options),
    async (pack) => {
      using content = pack;
      return await digestOpened(content, options);
    },
  );
}

export async function digestOpened(content: Content, { to, mode, onChunk, signal }: TransferOptions): Promise<Digest> {
  using copy = to === undefined ? undefined : openWrite(to, { mode });
  return await digestFrom(async (hash) => {
    for await (const chunk of chunksIn(content, { signal })) {
      hash(chunk);
      copy?.write(chunk);
      onChunk?.(chunk);
    }
  });
}

/** From `start` up to `end`, letting other work run in between. */
export async function* chunksIn(
  content: Content,
  { start = 0, end = content.size, signal }: { start?: number; end?: number; signal?: AbortSignal } = {},
): AsyncGenerator<Uint8Array> {
  for (let offset = start; offset < end; offset += PART_SIZE) {
    await breathe(undefined, { signal });
    yield content.read(offset, Math.min(PART_SIZE, end - offset));
  }
}

/** Whether the pack of this content, with its whole chain, gives exactly that content. */
export async function isPackIntact(folder: string, sha256: string, reading: TransferOptions): Promise<boolean> {
  const digest = await unlessUnreadable(async () => {
    using pack = await openPack([folder], sha256);
    return await digestOpened(pack, reading);
  });
  return digest?.sha256 === sha256;
}

/** `undefined` if the content is missing or damaged. */
export async function unlessUnreadable<T>(read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    const code = error instanceof SqError ? error.code : errorCode(error);
    if (['damaged', 'ENOENT', 'ENOTDIR', 'EISDIR', 'EIO'].includes(code ?? '')) return undefined;
    throw error;
  }
}

/** A packed version's pack comes first, because a plain file that it shares with another version can be saved over. */
async function fromEither<T>(
  { location, sha256 = sha256InName(basename(location)), packed }: Stored,
  fromPlain: () => Promise<T>,
  usePack: (pack: Content) => Promise<T>,
): Promise<T> {
  const store = dirname(location);
  if (sha256 === undefined || basename(store) !== '.data') return fromPlain();
  const fromPack = async (): Promise<T> => usePack(await openPack([join(store, 'packs')], sha256));
  const [first, second] = packed ? [fromPack, fromPlain] : [fromPlain, fromPack];
  return (await ignoringAsync(MISSING, first)) ?? (await ignoringAsync(MISSING, second)) ?? first();
}
