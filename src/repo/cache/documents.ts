// The text of a version's licence and readme files, for the search index.
import { lstatSync } from 'node:fs';
import { posix } from 'node:path';
import { decodeText, ignoring, openRead } from '../../fileio/index.ts';
import type { VersionFile } from '../records/version-files.ts';
import { UNREADABLE } from './stamp.ts';

export interface DocumentText {
  file: string;
  text: string;
}

const LICENCE = /licen[cs]e|lizenz|copying|copyright|eula/i;
const README = /read[ _-]?me|lies[ _-]?mich|credits|attribution|^(about|info|description)\b/i;
const PLAIN_TEXT = /^(|\.(txt|text|md|markdown|rst|nfo|html?|rtf))$/i;
const MAX_DOCUMENTS = 4;
/** A licence says early which one it is, and the rest is the same in thousands of assets. */
const MAX_CHARACTERS = { licence: 2_000, readme: 10_000 };
const MAX_BYTES = 65_536;

/**
 * Those nearest the top of the version. It must be the latest, which is never packed. What was linked in place lies
 * outside the asset, and is not read.
 */
export function readDocuments(files: readonly VersionFile[]): DocumentText[] | undefined {
  const depthOf = ({ path }: VersionFile): number => path.split('/').length;
  const documents = files
    .filter(({ path, original }) => original === undefined && isDocument(posix.basename(path)))
    .sort((a, b) => depthOf(a) - depthOf(b))
    .slice(0, MAX_DOCUMENTS)
    .flatMap(({ path, location }) => {
      const whole = withoutMarkup(ignoring(UNREADABLE, () => beginningOf(location)) ?? '', path).replace(/\s+/g, ' ');
      const text = whole.trim().slice(0, MAX_CHARACTERS[LICENCE.test(posix.basename(path)) ? 'licence' : 'readme']);
      return text === '' || text.includes('\0') ? [] : { file: path, text };
    });
  return documents.length > 0 ? documents : undefined;
}

export const isDocument = (name: string): boolean =>
  (LICENCE.test(name) || README.test(name)) && PLAIN_TEXT.test(posix.extname(name));

function beginningOf(location: string): string {
  if (!lstatSync(location).isFile()) return '';
  using file = openRead(location);
  const bytes = Buffer.allocUnsafe(Math.min(MAX_BYTES, file.size()));
  let end = file.read(bytes);
  // Half a character at the end would make UTF-8 look like a legacy code page.
  if (end === MAX_BYTES) while (end > MAX_BYTES / 2 && bytes[end - 1] >= 0x80) end--;
  return decodeText(bytes.subarray(0, end));
}

function withoutMarkup(text: string, path: string): string {
  if (/\.html?$/i.test(path)) return text.replace(/<(style|script)\b[^<]*|<[^<>]*>|&#?\w{1,8};/gi, ' ');
  if (/\.rtf$/i.test(path)) return text.replace(/\{\\f\d[^{}]*\}|\\[a-z]+-?\d*|\\'..|[\\{}]/g, ' ');
  return text;
}
