import type { PathCommand } from 'opentype.js';
import { fillShape } from './canvas.ts';
import type { Contour } from './fill-outline.ts';
import { type Face, findGlyph } from './fonts.ts';
import type { Image } from './image.ts';

export interface TextStyle {
  face: Face;
  /** The em, in pixels. */
  size: number;
  color: string;
  align?: 'left' | 'centre';
}

const ELLIPSIS = '…';
const CURVE_STEPS = 6;
/** More than any line can show, so that a huge name costs no more than a long one. */
const LONGEST_TEXT = 600;

export function textWidth(line: string, style: TextStyle): number {
  return charactersOf(line).reduce((width, character) => width + advanceOf(character, style), 0);
}

/** Draws one line on the baseline `y`, from or around `x`. */
export function drawText(target: Image<8>, line: string, x: number, y: number, style: TextStyle): void {
  let pen = style.align === 'centre' ? x - textWidth(line, style) / 2 : x;
  for (const character of charactersOf(line)) {
    const { glyph } = findGlyph(character, style.face);
    fillShape(target, toContours(glyph.getPath(pen, Math.round(y), style.size).commands), style.color);
    pen += advanceOf(character, style);
  }
}

/** Breaks after spaces and separators where it can, and ends in an ellipsis if `maxLines` are too few. */
export function wrapText(content: string, width: number, maxLines: number, style: TextStyle): string[] {
  const lines: string[] = [];
  let rest = charactersOf(content);
  while (rest.length > 0 && lines.length < maxLines) {
    let count = countFitting(rest, width, style);
    if (count < rest.length && lines.length === maxLines - 1) {
      const kept = rest.slice(0, countFitting(rest, width - advanceOf(ELLIPSIS, style), style));
      return [...lines, kept.join('').trimEnd() + ELLIPSIS];
    }
    if (count < rest.length) {
      const afterBreak = rest.slice(0, count).findLastIndex((character) => ' _-/'.includes(character)) + 1;
      if (afterBreak > count / 2) count = afterBreak;
    }
    lines.push(rest.slice(0, count).join('').trimEnd());
    rest = rest.slice(count);
  }
  return lines;
}

/** The text, cut short with an ellipsis if it is wider than `width`. */
export function fitText(content: string, width: number, style: TextStyle): string {
  return wrapText(content, width, 1, style)[0] ?? '';
}

function charactersOf(content: string): string[] {
  return [
    ...content
      .slice(0, LONGEST_TEXT)
      .normalize('NFC')
      .replace(/\p{Cf}/gu, '')
      .replace(/\p{Cc}/gu, ' '),
  ];
}

function advanceOf(character: string, { face, size }: TextStyle): number {
  const { glyph, font } = findGlyph(character, face);
  return ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm;
}

/** At least one, so that wrapping always moves on. */
function countFitting(characters: string[], width: number, style: TextStyle): number {
  let used = 0;
  const firstOver = characters.findIndex((character) => {
    used += advanceOf(character, style);
    return used > width;
  });
  return firstOver < 0 ? characters.length : Math.max(1, firstOver);
}

function toContours(commands: readonly PathCommand[]): Contour[] {
  const contours: number[][] = [];
  for (const command of commands) {
    if (command.type === 'Z') continue;
    if (command.type === 'M') contours.push([]);
    const points = contours[contours.length - 1];
    if (command.type === 'Q' || command.type === 'C') {
      const [x0, y0] = points.slice(-2);
      const xs = [x0, command.x1, ...(command.type === 'C' ? [command.x2] : []), command.x];
      const ys = [y0, command.y1, ...(command.type === 'C' ? [command.y2] : []), command.y];
      for (let step = 1; step < CURVE_STEPS; step++)
        points.push(bezier(xs, step / CURVE_STEPS), bezier(ys, step / CURVE_STEPS));
    }
    points.push(command.x, command.y);
  }
  return contours;
}

/** De Casteljau's construction. */
function bezier(controls: number[], t: number): number {
  if (controls.length === 1) return controls[0];
  return bezier(
    controls.slice(1).map((next, index) => controls[index] + (next - controls[index]) * t),
    t,
  );
}
