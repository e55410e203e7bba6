import { asTiles, looksLikePath, withoutCopyNumber } from './maya-paths.ts';
import type { ScannedFile } from './scanner.ts';
import { lineScanner, mentionIn, type Span } from './spans.ts';
import { lineBlocks } from './text-chunks.ts';

/** The inside of a MEL string. */
const QUOTED = String.raw`((?:[^"\\\r\n]|\\.){1,4096})`;
/** A `file` command ends with the scene that it references. `-rdi` lines describe that scene's own references. */
const REFERENCE = String.raw`^file -r\s(?:[^";]|"(?:[^"\\\r\n]|\\.){0,4096}"){0,4096}?"${QUOTED}";`;
const ATTRIBUTE = String.raw`^[ \t]*setAttr[^";\r\n]{1,40}"[^"\r\n]{1,200}"[ \t]+-type "string"\s+"${QUOTED}";`;
const STATEMENT = new RegExp(`${REFERENCE}|${ATTRIBUTE}`, 'dgm');
const UDIM_MODE = /^(?:(?!createNode)[\s\S]){0,2000}?setAttr "\.uvt" 3;/;
/** A top-level command starts at the margin, and all that belongs to it is indented. */
const LAST_COMMAND = /^[\s\S]*[\r\n](?=[a-z])/;
/** Nodes that name files are far shorter. Meshes are longer, and may be cut anywhere. */
const LONGEST_NODE = 1 << 13;

export const maya = lineScanner(['string"', 'file -r'], spansIn, nodeBlocks);

/** `lineBlocks`, with each block's last command held back for the next, where the rest of it may be. */
async function* nodeBlocks(file: ScannedFile): AsyncGenerator<Buffer> {
  let held = Buffer.alloc(0);
  for await (const lines of lineBlocks(file)) {
    const block = held.length > 0 ? Buffer.concat([held, lines]) : lines;
    const tail = Math.max(0, block.length - LONGEST_NODE);
    const before = LAST_COMMAND.exec(block.toString('latin1', tail))?.[0].length;
    const end = before !== undefined ? tail + before : tail === 0 ? 0 : block.length;
    yield block.subarray(0, end);
    held = Buffer.from(block.subarray(end));
  }
  yield held;
}

function* spansIn(lines: string): Generator<Span> {
  for (const match of lines.matchAll(STATEMENT)) {
    const group = match[1] === undefined ? 2 : 1;
    const [start, end] = match.indices?.[group] ?? [0, 0];
    const span = spanOf(match[group], start, end);
    if (group === 2 && !looksLikePath(span.written)) continue;
    yield match[0].includes('".ftn"') && UDIM_MODE.test(lines.slice(end)) ? asTiles(span) : span;
  }
}

function spanOf(raw: string, start: number, end: number): Span {
  const { written, isLegacy } = mentionIn(raw);
  const spell = (path: string): string => path.replace(/["\\]/g, '\\$&');
  return withoutCopyNumber({ written: written.replace(/\\(["\\])/g, '$1'), isLegacy, start, end, spell });
}
