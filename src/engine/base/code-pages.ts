// Most model formats do not say how their text is encoded, and Windows programs write it in the machine's code page.
import { decodeText } from '../../fileio/text.ts';

/** Those of Windows. UTF-8 is among them for a file that one stray byte made us read as Windows-1252. */
const CODE_PAGES = [
  ...['utf-8', 'gbk', 'shift_jis', 'euc-kr', 'big5', 'windows-874'],
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
];
const BEYOND_ASCII = /[^\0-\x7f]/;

/** Made when first needed: few assets have such names. */
let decoders: InstanceType<typeof TextDecoder>[] | undefined;
let windows1252: string | undefined;

/**
 * What else the bytes behind a written path could say, with forward slashes. Only a file of that name can show which
 * was meant. They were read as Windows-1252, or as UTF-8, which a short name in GBK often is by chance.
 */
export function otherReadings(written: string): string[] {
  if (!BEYOND_ASCII.test(written)) return [];
  // In Shift JIS, GBK and Big5, what was taken for a separator may be the second byte of a letter.
  const path = written.replaceAll('/', '\\');
  const spellings = [encodeWindows1252(path), Buffer.from(path)].filter((bytes) => bytes !== undefined);
  decoders ??= CODE_PAGES.map((page) => new TextDecoder(page));
  const readings = decoders.flatMap((decoder) => spellings.map((bytes) => decoder.decode(bytes)));
  return readings.filter((reading) => !reading.includes('\ufffd')).map((reading) => reading.replaceAll('\\', '/'));
}

function encodeWindows1252(letters: string): Uint8Array | undefined {
  windows1252 ??= decodeText(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const page = windows1252;
  const bytes = [...letters].map((letter) => page.indexOf(letter));
  return bytes.includes(-1) ? undefined : Uint8Array.from(bytes);
}
