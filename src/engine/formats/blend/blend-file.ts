import { constants, gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import type { Image } from '../../image/image.ts';

const GZIP_MAGIC = '1f8b';
const ZSTD_MAGIC = '28b52ffd';
const ZSTD_STEP_BYTES = 4096;
/** The pointer size and the byte order. Blender 5 writes the longer header, and blocks with 64-bit lengths. */
const HEADER = /^BLENDER(?:([_-])([vV])\d{3}|17-01v\d{4})/;
/** An absolute path, or Blender's `//relative`, in a fixed field of zeros. */
const LIBRARY_PATH = /(?:[A-Za-z]:)?[\\/][^\0]{3,1023}(?=\0)/g;
const LARGEST_THUMBNAIL = 2048;

/** The plain bytes of a plain, gzip or zstd file, of which `bytes` may be only the start. */
export function unpackBlend(bytes: Buffer, path: string): Buffer {
  const magic = bytes.toString('hex', 0, 4);
  let plain = bytes;
  try {
    if (magic === ZSTD_MAGIC) plain = unpackZstd(bytes, path);
    if (magic.startsWith(GZIP_MAGIC)) {
      plain = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: LIMITS.bytes });
    }
  } catch (error) {
    throw error instanceof SqError ? error : new SqError('bad-file', text.previews.notBlend, { cause: error });
  }
  if (!HEADER.test(plain.toString('latin1', 0, 17))) throw new SqError('bad-file', text.previews.notBlend);
  return plain;
}

/** The picture that Blender saves for file browsers, if it did. */
export function blendThumbnail(plain: Buffer): Image<8> | undefined {
  for (const { code, body, readInt } of blocksOf(plain)) {
    if (code !== 'TEST' || body.length < 8) continue;
    const [width, height] = [readInt(body, 0), readInt(body, 4)];
    const rowBytes = width * 4;
    if (width * height === 0 || Math.max(width, height) > LARGEST_THUMBNAIL || body.length < 8 + rowBytes * height)
      break;
    const rows = Array.from({ length: height }, (_, y) => body.subarray(8 + y * rowBytes, 8 + (y + 1) * rowBytes));
    return { width, height, pixels: Buffer.concat(rows.reverse()) };
  }
  return undefined;
}

/** Changes, in place, the path of every linked library: Blender opens those as it loads, before any script can object. */
export function redirectLibraries(plain: Buffer, redirect: (written: string) => string): void {
  for (const { code, body } of blocksOf(plain)) {
    if (code !== 'LI\0\0') continue;
    // A stray pointer can look like a short path, but is not followed by the rest of a long, empty field.
    const spans = [...body.toString('latin1').matchAll(LIBRARY_PATH)]
      .map(({ 0: found, index }) => ({ found, start: index, end: index + found.length }))
      .filter(({ found, end }) => /\.blend/i.test(found) || !body.subarray(end, end + 64).some(Boolean));
    if (spans.length === 0) continue;
    // The first is the path itself. The others are its absolute form and the remains of earlier paths.
    const written = body.toString('utf8', spans[0].start, spans[0].end);
    for (const { start, end } of spans) body.fill(0, start, end);
    body.write(`${redirect(written)}\0`, spans[0].start);
  }
}

interface Block {
  code: string;
  body: Buffer;
  readInt(bytes: Buffer, at: number): number;
}

function* blocksOf(plain: Buffer): Generator<Block> {
  const [header = '', pointer, order] = HEADER.exec(plain.toString('latin1', 0, 17)) ?? [];
  const readInt = (bytes: Buffer, at: number): number =>
    order === 'V' ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
  const [headBytes, lengthAt] = pointer ? [pointer === '_' ? 20 : 24, 4] : [32, 16];
  for (let at = header.length; at + headBytes <= plain.length; ) {
    const end = at + headBytes + readInt(plain, at + lengthAt);
    yield { code: plain.toString('latin1', at, at + 4), body: plain.subarray(at + headBytes, end), readInt };
    at = end;
  }
}

function unpackZstd(bytes: Buffer, path: string): Buffer {
  const parts: Uint8Array[] = [];
  let total = 0;
  const stream = new Decompress((part) => {
    total += part.length;
    checkLimit('bytes', total, path);
    parts.push(part);
  });
  for (let at = 0; at < bytes.length; at += ZSTD_STEP_BYTES) stream.push(bytes.subarray(at, at + ZSTD_STEP_BYTES));
  return Buffer.concat(parts);
}
