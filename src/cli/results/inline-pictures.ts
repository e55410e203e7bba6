// The three ways to put a picture on a terminal. Each takes the lines that stand to the right of it.
import type { Image } from '../../engine/types.ts';

export type Protocol = 'kitty' | 'iterm' | 'blocks';

/** In character cells, which are about twice as high as wide. */
export const PICTURE_COLUMNS = { kitty: 10, iterm: 10, blocks: 20 } satisfies Record<Protocol, number>;
export const MARGIN = 2;

/** The most that kitty takes in one escape sequence. */
const KITTY_CHUNK = 4096;
const OPAQUE_FROM = 128;
const [SAVE_CURSOR, RESTORE_CURSOR, RESET] = ['\x1b7', '\x1b8', '\x1b[0m'];

/** By the environment, since asking the terminal would delay every search. tmux and screen pass no pictures on. */
export function protocolOf(env: NodeJS.ProcessEnv): Protocol | undefined {
  if (env.TMUX || /^(screen|tmux|dumb)/.test(env.TERM ?? '')) return undefined;
  if (/kitty|ghostty/.test(env.TERM ?? '')) return 'kitty';
  return env.LC_TERMINAL === 'iTerm2' || /^(iTerm\.app|WezTerm)$/.test(env.TERM_PROGRAM ?? '') ? 'iterm' : undefined;
}

/** The text goes first, so that any scrolling is over before the picture is placed. */
export function withPng(protocol: 'kitty' | 'iterm', png: Buffer | undefined, lines: readonly string[]): string {
  const across = PICTURE_COLUMNS[protocol];
  const down = across / 2;
  const beside = Array.from(
    { length: down },
    (_, row) => `${' '.repeat(across + MARGIN)}${lines[row - 1] ?? ''}\n`,
  ).join('');
  if (!png) return beside;
  const data = png.toString('base64');
  const picture =
    protocol === 'kitty'
      ? kittySequences(data, `a=T,f=100,c=${across},r=${down},C=1,q=2`)
      : `\x1b]1337;File=inline=1;size=${png.length};width=${across};height=${down}:${data}\x07`;
  return `${beside}${SAVE_CURSOR}\x1b[${down}A${picture}${RESTORE_CURSOR}`;
}

/** Two pixels to a cell: the upper half in the text's colour, and the lower in the background's. */
export function withBlocks(picture: Image<8> | undefined, lines: readonly string[]): string {
  const side = PICTURE_COLUMNS.blocks;
  const colorAt = (x: number, y: number): string | undefined => {
    const pixel = picture?.pixels.subarray((y * side + x) * 4, (y * side + x + 1) * 4);
    return pixel && pixel[3] >= OPAQUE_FROM ? `2;${pixel.subarray(0, 3).join(';')}m` : undefined;
  };
  const cell = (x: number, row: number): string => {
    const [upper, lower] = [colorAt(x, 2 * row), colorAt(x, 2 * row + 1)];
    if (!upper) return lower ? `\x1b[38;${lower}▄${RESET}` : ' ';
    return `\x1b[38;${upper}${lower ? `\x1b[48;${lower}` : ''}▀${RESET}`;
  };
  const firstLine = Math.floor((side / 2 - lines.length) / 2);
  return Array.from({ length: side / 2 }, (_, row) => {
    const cells = Array.from({ length: side }, (_, x) => cell(x, row)).join('');
    return `${`${cells}${' '.repeat(MARGIN)}${lines[row - firstLine] ?? ''}`.trimEnd()}\n`;
  }).join('');
}

function kittySequences(data: string, controls: string): string {
  let sequences = '';
  for (let at = 0; at < data.length; at += KITTY_CHUNK) {
    const more = at + KITTY_CHUNK < data.length ? 1 : 0;
    sequences += `\x1b_G${at === 0 ? controls : 'q=2'},m=${more};${data.slice(at, at + KITTY_CHUNK)}\x1b\\`;
  }
  return sequences;
}
