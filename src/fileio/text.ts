import { isUtf8 } from 'node:buffer';

export interface DecodeOptions {
  /** The code page of text that is not Unicode, by its WHATWG label, such as `shift_jis`. Default `windows-1252`. */
  legacy?: string;
}

/** UTF-32's little-endian mark begins with UTF-16's, so it comes first. */
const BYTE_ORDER_MARKS: readonly [encoding: string, mark: readonly number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** By the byte order mark; else UTF-16 if its zero bytes say so; else UTF-8 if valid; else the legacy code page. */
export function detectEncoding(bytes: Uint8Array, { legacy = 'windows-1252' }: DecodeOptions = {}): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  return marked?.[0] ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : legacy);
}

/** Text as people save it, without its byte order mark. Line endings are left as they are. */
export function decodeText(bytes: Uint8Array, options?: DecodeOptions): string {
  const encoding = detectEncoding(bytes, options);
  if (encoding === 'utf-8') return new TextDecoder().decode(bytes);
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
  // Streaming avoids a shortcut in some Node releases that reads windows-1252 as Latin-1 and loses the euro sign.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** The same text as UTF-8 with no mark, for parsers that work on bytes. UTF-8 is not copied. */
export function toUtf8(bytes: Uint8Array, options?: DecodeOptions): Uint8Array {
  if (detectEncoding(bytes, options) !== 'utf-8') return Buffer.from(decodeText(bytes, options));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Latin letters, digits and spaces in UTF-16 have a zero in every other byte, which no 8-bit text has. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const units = Math.min(bytes.length >> 1, 512);
  let even = 0;
  let odd = 0;
  for (let unit = 0; unit < units; unit++) {
    if (bytes[2 * unit] === 0) even++;
    if (bytes[2 * unit + 1] === 0) odd++;
  }
  if (odd > units / 4 && even < odd / 4) return 'utf-16le';
  if (even > units / 4 && odd < even / 4) return 'utf-16be';
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let decoded = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    decoded += point <= 0x10ffff ? String.fromCodePoint(point) : '\ufffd';
  }
  return decoded;
}
