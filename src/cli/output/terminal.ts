// Everything that is printed passes through here, so that no name or note can send commands to the terminal.
import { mayBeTerminal, outputStream, writeOutput } from './standard-output.ts';

const STYLE_CODES = { reset: 0, bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
type StyleName = keyof typeof STYLE_CODES;
const STYLE_NAMES = Object.keys(STYLE_CODES) as StyleName[];

/** Styles travel as Unicode's noncharacters, which are set aside for such use, and become escapes only when printed. */
const FIRST_MARK = 0xfdd0;
const MARKS = /[\ufdd0-\ufdd6]/g;
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3ffff}]/gu;

const markOf = (name: StyleName): string => String.fromCharCode(FIRST_MARK + STYLE_NAMES.indexOf(name));

/** Styles do not nest. */
export function styled(name: Exclude<StyleName, 'reset'>, words: string): string {
  return markOf(name) + words + markOf('reset');
}

export function usesColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** One line as it can be sent to a terminal. */
export function printable(line: string, colour: boolean): string {
  const escapeOf = (mark: string): string => `\x1b[${STYLE_CODES[STYLE_NAMES[mark.charCodeAt(0) - FIRST_MARK]]}m`;
  return line.replace(UNPRINTABLE, spelledOut).replace(MARKS, (mark) => (colour ? escapeOf(mark) : ''));
}

export function printLines(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  const colour = usesColour(stream);
  if (lines.length > 0) stream.write(lines.map((line) => `${printable(line, colour)}\n`).join(''));
}

/** As `printLines` to standard output. */
export function printResult(lines: readonly string[]): void {
  const colour = mayBeTerminal() && usesColour(outputStream());
  writeOutput(lines.map((line) => `${printable(line, colour)}\n`).join(''));
}

/** A file or a pipe gets every character, so that a table can be read back. A terminal gets them spelled out. */
export function printRaw(content: string): void {
  const isTerminal = mayBeTerminal() && outputStream().isTTY === true;
  writeOutput(
    isTerminal
      ? content
          .split(/\r?\n/)
          .map((line) => printable(line, false))
          .join('\n')
      : content,
  );
}

export function printJson(value: unknown): void {
  const escaped = JSON.stringify(value, null, 2).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, unicodeEscape);
  writeOutput(`${escaped}\n`);
}

/** How many columns a line takes once printed. */
export function widthOf(line: string): number {
  return [...printable(line, false).replace(/\p{M}/gu, '').replace(DOUBLE_WIDTH, '  ')].length;
}

/** Rows as lines with their cells lined up. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.slice(0, -1).entries()) widths[at] = Math.max(widths[at] ?? 0, widthOf(cell));
  }
  const padded = (cell: string, at: number): string =>
    cell + ' '.repeat(Math.max(0, (widths[at] ?? 0) - widthOf(cell)));
  return rows.map((row) => (indent + row.map(padded).join('  ')).trimEnd());
}

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

function spelledOut(character: string): string {
  return { '\t': '\t', '\n': '\\n', '\r': '\\r' }[character] ?? unicodeEscape(character);
}
