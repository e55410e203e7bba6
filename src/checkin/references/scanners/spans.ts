// A text format only has to say where its paths stand. Listing and rewriting them both follow from that.
import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../../fileio/index.ts';
import { type Edit, edited } from './edits.ts';
import type { Mention, ScannedFile, Scanner } from './scanner.ts';
import { lineBlocks, textChunks } from './text-chunks.ts';

/** A mention, and the bytes of the text that it takes up. */
export interface Span extends Mention {
  start: number;
  end: number;
  /** What must stand there to name another path. */
  spell(path: string): string;
}

/** `find` gives spans in order, as offsets into `textChunks`. */
export function textScanner(find: (file: ScannedFile) => AsyncIterable<Span>): Scanner {
  return { mentions: find, relink: (file, paths) => splice(textChunks(file), find(file), paths) };
}

/**
 * For formats in which a path lies within a line. `find` gets whole lines, one character to a byte. Lines are passed
 * over in bulk unless one of `hints` is among them, which makes a mesh's numbers cost no more than reading them.
 */
export function lineScanner(
  hints: readonly string[],
  find: (lines: string) => Iterable<Span>,
  blocksOf = lineBlocks,
): Scanner {
  return textScanner(async function* (file) {
    let offset = 0;
    for await (const block of blocksOf(file)) {
      const spans = hints.some((hint) => block.includes(hint)) ? find(block.toString('latin1')) : [];
      for (const span of spans) yield { ...span, start: offset + span.start, end: offset + span.end };
      offset += block.length;
    }
  });
}

/** What some bytes, given one to a character, say. */
export function mentionIn(raw: string, legacy?: string): Mention {
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? { written: bytes.toString() } : { written: decodeText(bytes, { legacy }), isLegacy: true };
}

/** The text with those spans respelled whose `written` is a key of `paths`. */
export async function* splice(
  chunks: AsyncIterable<Buffer>,
  spans: AsyncIterable<Span>,
  paths: ReadonlyMap<string, string>,
): AsyncGenerator<Uint8Array> {
  const edits: Edit[] = [];
  for await (const { written, start, end, spell } of spans) {
    const path = paths.get(written);
    if (path !== undefined) edits.push({ start, end, bytes: Buffer.from(spell(path)) });
  }
  yield* edited(chunks, edits);
}
