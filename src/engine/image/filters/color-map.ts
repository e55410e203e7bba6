// A palette as text: `cmap colors N`, then N lines of `R G B`.
import { dirname } from 'node:path';
import { exists, fileSize, makeFolder, readText, saveAtomically } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { formatBytes } from '../../../messages/wording.ts';
import { channelOf, packColor } from './palette.ts';

const MOST_COLORS = 2 ** 16;
const MOST_BYTES = 4e6;
const LONGEST_SHOWN = 60;

/** Blank lines and `#` comments are passed over, and a spreadsheet's commas or semicolons do for spaces. */
export function readColorMap(path: string): number[] {
  const words = text.filters.colorMap;
  if (!exists(path)) throw new SqError('not-found', text.filters.noSuchImage(path));
  if (fileSize(path) > MOST_BYTES) throw new SqError('limit', text.filters.fileTooLarge(path, formatBytes(MOST_BYTES)));
  const lines = readText(path)
    .split(/\r\n?|\n/)
    .map((line, index) => ({
      number: index + 1,
      content: line
        .split('#')[0]
        .replace(/[\s,;]+/g, ' ')
        .trim(),
    }))
    .filter(({ content }) => content !== '');
  const count = Number(/^cmap colors (\d+)$/i.exec(lines[0]?.content ?? '')?.[1]);
  if (!(count >= 1 && count <= MOST_COLORS)) throw new SqError('bad-file', words.badHeader(path, MOST_COLORS));
  const colors = lines.slice(1).map(({ number, content }) => {
    const [red, green, blue] = content.split(' ').map(Number);
    if (/^\d+ \d+ \d+$/.test(content) && Math.max(red, green, blue) <= 255) return packColor(red, green, blue);
    throw new SqError('bad-file', words.badLine(path, number, content.slice(0, LONGEST_SHOWN)));
  });
  if (colors.length !== count) throw new SqError('bad-file', words.wrongCount(path, count, colors.length));
  return colors;
}

export function writeColorMap(path: string, palette: readonly number[]): void {
  const lines = palette.map((color) => `${[0, 1, 2].map((axis) => channelOf(color, axis)).join(' ')}\n`);
  makeFolder(dirname(path));
  saveAtomically(path, `cmap colors ${palette.length}\n${lines.join('')}`);
}
