// A file as an HTTP answer: its type, caching and ranges.
import { extname, posix } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from '../messages/text.ts';
import type { Call } from './api.ts';
import { Refusal } from './failures.ts';
import type { StoredFile } from './stored-file.ts';

/** What a browser may show, because it cannot hold a script. Everything else, HTML and SVG too, is a download. */
const SHOWN_TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.avif', 'image/avif'],
  ['.bmp', 'image/bmp'],
  ['.mp4', 'video/mp4'],
  ['.m4v', 'video/mp4'],
  ['.mov', 'video/quicktime'],
  ['.webm', 'video/webm'],
  ['.mkv', 'video/x-matroska'],
  ['.ogv', 'video/ogg'],
]);

/** Sets the headers and returns the body. The answer is cached for good if `wantedHash` is the content's. */
export async function sendFile(
  { request, reply }: Pick<Call, 'request' | 'reply'>,
  { size, sha256, tag, stream, close }: StoredFile,
  { name, wantedHash }: { name: string; wantedHash?: string },
): Promise<Readable | undefined> {
  const etag = `"${tag}"`;
  const type = SHOWN_TYPES.get(extname(name).toLowerCase());
  const isImmutable = sha256 !== undefined && sha256 === wantedHash;
  reply.type(type ?? 'application/octet-stream').headers({
    etag,
    'accept-ranges': 'bytes',
    'cache-control': isImmutable ? 'private, max-age=31536000, immutable' : 'private, no-cache',
    'content-disposition': disposition(type ? 'inline' : 'attachment', posix.basename(name)),
  });

  const { 'if-none-match': known, 'if-range': rangeOf = etag, range: asked } = request.headers;
  const range = rangeOf === etag ? parseRange(asked, size) : undefined;
  if (known?.includes(etag)) {
    await close();
    return void reply.code(304).send();
  }
  if (range === 'outside') {
    await close();
    throw new Refusal('range', text.server.badRange, { 'content-range': `bytes */${size}` });
  }
  const { start, end } = range ?? { start: 0, end: size - 1 };
  if (range) reply.code(206).header('content-range', `bytes ${start}-${end}/${size}`);
  reply.header('content-length', end - start + 1);
  // For HEAD, fastify reads a stream to its end just to drop it.
  return stream({ start, end: request.method === 'HEAD' ? start : Math.max(start, end) });
}

/** RFC 6266: a plain name for old clients, and the real one in UTF-8. */
export function disposition(kind: 'inline' | 'attachment', name: string): string {
  const encoded = Buffer.from(name).toString('hex').replace(/../g, '%$&');
  const plain = name.replace(/[^\w .()+-]/g, '_');
  return `${kind}; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${encoded}`}`;
}

/** One range. RFC 9110 lets a server ignore several, or a malformed one, and send everything. */
function parseRange(header: string | undefined, size: number): { start: number; end: number } | 'outside' | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start < size ? { start, end } : 'outside';
}
