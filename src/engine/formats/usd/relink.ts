// Writes a layer again with other asset paths. Rendering does not use it.
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { splitAssetPath } from './asset-paths.ts';
import { CONTENTS_POINTER, type CrateSection, readCrateTables, SECTION_NAME_BYTES } from './crate-tables.ts';
import { storeLz4 } from './lz4.ts';
import { asBuffer, isCrate, isPackage, layerText } from './parse-layer.ts';
import { Tokenizer } from './text-tokenizer.ts';

type Replace = (written: string) => string;

/**
 * A copy of a text or binary layer with asset paths replaced. The keys are paths as `usdAssetPaths` gives them.
 * All else stays as it is, except that changed text is always UTF-8, the one encoding that other USD programs read.
 * Throws `SqError` when the bytes are not a sound layer.
 */
export function relinkUsd(bytes: Uint8Array, replacements: ReadonlyMap<string, string>): Uint8Array {
  const replace: Replace = (written) => {
    const { file, suffix } = splitAssetPath(written);
    return (replacements.get(file) ?? file) + suffix;
  };
  if (isPackage(bytes)) return Buffer.from(bytes);
  const relinked = isCrate(bytes) ? relinkCrate(asBuffer(bytes), replace) : relinkText(layerText(bytes), replace);
  return relinked ?? Buffer.from(bytes);
}

function relinkText(bytes: Buffer, replace: Replace): Buffer | undefined {
  const pieces: Buffer[] = [];
  let copied = 0;
  for (const tokens = new Tokenizer(bytes); !tokens.is('end'); tokens.advance()) {
    if (tokens.at('[') && /[-(\d]/.test(String.fromCharCode(bytes[tokens.end]))) tokens.skipNumberArray();
    const path = tokens.is('asset') ? replace(tokens.token) : tokens.token;
    if (path === tokens.token) continue;
    const quoted = path.includes('@') ? `@@@${path.replaceAll('@@@', '\\@@@')}@@@` : `@${path}@`;
    pieces.push(bytes.subarray(copied, tokens.start), Buffer.from(quoted));
    copied = tokens.end;
  }
  return pieces.length > 0 ? Buffer.concat([...pieces, bytes.subarray(copied)]) : undefined;
}

/**
 * All text of a binary layer is in its table of tokens, and values point to it by row. So a new table and new contents
 * go at the end, and no value moves.
 */
function relinkCrate(bytes: Buffer, replace: Replace): Buffer | undefined {
  const { tokens, paths, sections } = readCrateTables(bytes);
  const replaced = tokens.map(replace);
  if (replaced.every((token, index) => token === tokens[index])) return undefined;
  for (const { name } of paths.values()) {
    if (replace(name) !== name) throw new SqError('conflict', text.usd.pathIsAlsoName(name));
  }
  const joined = Buffer.from(replaced.map((token) => `${token}\0`).join(''));
  const packed = Buffer.concat([Buffer.of(0), storeLz4(joined)]);
  const table = Buffer.concat([int64s(tokens.length, joined.length, packed.length), packed]);
  const moved = new Map(sections).set('TOKENS', { start: bytes.length, size: table.length });
  const relinked = Buffer.concat([bytes, table, int64s(moved.size), ...[...moved].map(contentsEntry)]);
  int64s(bytes.length + table.length).copy(relinked, CONTENTS_POINTER);
  return relinked;
}

function contentsEntry([name, { start, size }]: [string, CrateSection]): Buffer {
  return Buffer.concat([Buffer.from(name.padEnd(SECTION_NAME_BYTES, '\0'), 'latin1'), int64s(start, size)]);
}

function int64s(...numbers: number[]): Buffer {
  return Buffer.from(BigInt64Array.from(numbers, BigInt).buffer);
}
