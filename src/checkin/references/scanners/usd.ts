import { isCrate, isPackage, relinkUsd, splitAssetPath, usdAssetPaths } from '../../../engine/client.ts';
import { readBytes } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { isAssetFile, isAssetUri } from '../written-path.ts';
import { crateTokens } from './crate-tokens.ts';
import type { ScannedFile, Scanner } from './scanner.ts';
import { lineScanner, mentionIn } from './spans.ts';
import { bytesAt } from './text-chunks.ts';

/** Smaller layers are parsed. In larger ones, paths are known by their look, which takes no memory. */
const MOST_PARSED_BYTES = { text: 4 << 20, binary: 32 << 20 };
const MOST_RELINKED_BINARY_BYTES = 2_000_000_000;
/** Strings, comments and the identifier in `assetInfo` are matched only to be passed over. */
const TEXT_TOKEN = /"(?:[^"\\\r\n]|\\.){0,4096}"|#.*|\bidentifier\s*=.*|@@@(.{1,4096}?)@@@|@([^@\r\n]{0,4096})@/g;

export const usd: Scanner = {
  async *mentions(file) {
    const form = formOf(file);
    if (form === 'package') return;
    if (form === 'large-text') return yield* largeText.mentions(file);
    const paths = form === 'small' ? usdAssetPaths(readBytes(file.location)) : pathsAmong(crateTokens(file));
    // Backticks hold an expression, which only a composed stage can work out.
    for (const written of paths) if (!written.startsWith('`')) yield { written };
  },
  async *relink(file, paths) {
    // USD looks for a path with no leading dot along its search path too.
    const anchored = new Map([...paths].map(([written, path]) => [written, path.replace(/^(?!\.?\.?\/|\w:)/, './')]));
    if (formOf(file) === 'large-text') return yield* largeText.relink(file, anchored);
    if (file.size > MOST_RELINKED_BINARY_BYTES) {
      throw new SqError('limit', text.references.tooLarge(MOST_RELINKED_BINARY_BYTES));
    }
    yield relinkUsd(readBytes(file.location), anchored);
  },
};

function formOf(file: ScannedFile): 'package' | 'small' | 'large-text' | 'large-binary' {
  const head = bytesAt(file, 0, 8);
  if (isPackage(head)) return 'package';
  const encoding = isCrate(head) ? 'binary' : 'text';
  return file.size <= MOST_PARSED_BYTES[encoding] ? 'small' : `large-${encoding}`;
}

function pathsAmong(tokens: readonly string[]): string[] {
  return tokens.map((token) => splitAssetPath(token).file).filter((path) => isAssetFile(path) || isAssetUri(path));
}

const largeText = lineScanner(['@'], function* (lines) {
  for (const { 0: token, 1: tripled, 2: plain, index } of lines.matchAll(TEXT_TOKEN)) {
    const { file, suffix } = splitAssetPath(mentionIn(tripled ?? plain ?? '').written);
    const spell = (path: string): string => {
      const quote = (path + suffix).includes('@') ? '@@@' : '@';
      return quote + path + suffix + quote;
    };
    if (file && !file.startsWith('`')) yield { written: file, start: index, end: index + token.length, spell };
  }
});
