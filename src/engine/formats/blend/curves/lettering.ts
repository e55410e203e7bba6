// A text object as splines.
import type { Font, Glyph } from 'opentype.js';
import { text } from '../../../../messages/text.ts';
import { memoize } from '../../../base/memoize.ts';
import { findGlyph, parseFont } from '../../../image/fonts.ts';
import type { Vec3 } from '../../../math/vector.ts';
import type { LoadContext } from '../../load-context.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { type Libraries, packedBytes } from '../libraries.ts';
import { writtenPath } from '../survey/blend-paths.ts';
import { checkCurvePoints, onCubic, resolutionOf, type Spline, weightedSum, withoutRepeats } from './splines.ts';

const BUILT_IN = '<builtin>';
/** Gives our own font the height and width of the one that is built into Blender. */
const STAND_IN_SIZE = 0.9;
/** How much of a line lies left of its anchor: for left, centre and right. The others begin at the left. */
const ALIGNMENTS = [0, 0.5, 1];
const [TOP, CENTRE, LAST_BASELINE, BOTTOM] = [1, 2, 3, 4];

interface Letter {
  glyph: Glyph;
  /** From the font's units to those of the object at size 1. */
  unit: number;
  advance: number;
  /** How far its font reaches above and below the baseline. */
  reach: readonly [number, number];
  isSpace: boolean;
  material: number;
}

/** Returns a function from a text's `Curve` to its splines. A font that is not at hand is replaced, with a warning. */
export function createLettering(libraries: Libraries, context: LoadContext): (curve: BlendStruct) => Spline[] {
  const fontOf = memoize((stored: BlendStruct | undefined): Font | undefined => {
    const [written, from] = [
      stored?.string('name') ?? BUILT_IN,
      (stored ? libraries.fileOf(stored) : libraries.main).path,
    ];
    const packed = packedBytes(stored?.struct('packedfile'));
    const path = packed || written === BUILT_IN ? undefined : context.files.resolve(writtenPath(written), from);
    const bytes = packed ?? (path === undefined ? undefined : context.files.read(path));
    try {
      if (bytes) return parseFont(bytes);
    } catch {
      // Type 1, WOFF2 and collections are fonts to Blender, and the warning below is true of them too.
    }
    context.warn(
      written === BUILT_IN ? text.blendPreview.builtInFont(from) : text.blendPreview.otherFont(from, written),
    );
    return undefined;
  });

  return (curve) => {
    const characters = [...curve.string('str')];
    checkCurvePoints(characters.length * resolutionOf(curve, curve), curve);
    const [font, materials] = [fontOf(libraries.at(curve, 'vfont')), curve.array('strinfo')?.ints('mat_nr')];
    // Slots were counted from 1 in a text until 4.0.
    const firstSlot = libraries.fileOf(curve).version < 400 ? 1 : 0;
    const paragraphs: Letter[][] = [[]];
    for (const [at, character] of characters.entries()) {
      const material = Math.max(0, (materials?.[at] ?? 0) - firstSlot);
      if (character === '\n') paragraphs.push([]);
      else paragraphs[paragraphs.length - 1].push({ ...letterOf(character, font, curve), material });
    }
    return layOut(paragraphs, curve);
  };
}

function letterOf(character: string, own: Font | undefined, curve: BlendStruct): Omit<Letter, 'material'> {
  const isSpace = /\s/.test(character);
  const { glyph, font } = own?.charToGlyphIndex(character)
    ? { glyph: own.charToGlyph(character), font: own }
    : findGlyph(isSpace ? ' ' : character, 'regular');
  // Blender fits the box around all of a font's glyphs to the size.
  const { yMax, yMin } = font.tables.head;
  const unit = font === own ? 1 / (yMax - yMin || font.unitsPerEm) : STAND_IN_SIZE / font.unitsPerEm;
  const width = (glyph.advanceWidth ?? 0) * unit * (isSpace ? curve.number('wordspace', 1) : 1);
  return { glyph, unit, isSpace, advance: width + gapOf(curve), reach: [font.ascender * unit, -font.descender * unit] };
}

const gapOf = (curve: BlendStruct): number => (curve.number('spacing', 1) - 1) / 2;
const widthOf = (line: readonly Letter[]): number => line.reduce((sum, { advance }) => sum + advance, 0);

/** Broken at spaces, into lines no wider than `most`. */
function wrapped(paragraph: readonly Letter[], most: number): Letter[][] {
  const lines: Letter[][] = [];
  let [start, space, width] = [0, -1, 0];
  for (const [at, letter] of paragraph.entries()) {
    width += letter.advance;
    if (letter.isSpace) space = at;
    if (width <= most || space < start) continue;
    lines.push(paragraph.slice(start, space));
    start = space + 1;
    width = widthOf(paragraph.slice(start, at + 1));
  }
  return [...lines, paragraph.slice(start)];
}

function layOut(paragraphs: readonly Letter[][], curve: BlendStruct): Spline[] {
  const [size, shear, leading] = [curve.number('fsize', 1), curve.number('shear'), curve.number('linedist', 1)];
  const box = curve.struct('tb');
  const [left, top, boxWidth] = ['x', 'y', 'w'].map((field) => (box?.number(field) ?? 0) / size);
  const lines = paragraphs.flatMap((paragraph) => wrapped(paragraph, boxWidth || Infinity));
  const drop = (lines.length - 1) * leading;
  const [ascent, descent] = lines.flat()[0]?.reach ?? [0, 0];
  const lifts = {
    [TOP]: -ascent,
    [CENTRE]: (drop - ascent + descent) / 2,
    [LAST_BASELINE]: drop,
    [BOTTOM]: drop + descent,
  };
  const lift = lifts[curve.number('align_y') as keyof typeof lifts] ?? 0;
  const splines: Spline[] = [];
  let total = 0;
  for (const [row, line] of lines.entries()) {
    let x =
      left +
      curve.number('xof') / size +
      (boxWidth - widthOf(line) + gapOf(curve)) * (ALIGNMENTS[curve.number('spacemode')] ?? 0);
    const y = top + curve.number('yof') / size + lift - row * leading;
    for (const { glyph, unit, advance, material } of line) {
      const group = splines.length;
      for (const contour of contoursOf(glyph, resolutionOf(curve, curve))) {
        const placed = contour.map(([u, v]) => ({
          position: [size * (x + unit * (u + shear * v)), size * (y + unit * v), 0] as const,
          tilt: 0,
          radius: 1,
        }));
        total += placed.length;
        checkCurvePoints(total, curve);
        splines.push({ points: withoutRepeats(placed, true), isClosed: true, isSmooth: true, material, group });
      }
      x += advance;
    }
  }
  return splines.filter(({ points }) => points.length > 2);
}

function contoursOf(glyph: Glyph, resolution: number): Vec3[][] {
  const contours: Vec3[][] = [];
  const shares = Array.from({ length: resolution }, (_, step) => (step + 1) / resolution);
  for (const command of glyph.path.commands) {
    if (command.type === 'Z') continue;
    const [contour, to]: [Vec3[] | undefined, Vec3] = [contours.at(-1), [command.x, command.y, 0]];
    if (command.type === 'M' || !contour) contours.push([to]);
    else if (command.type === 'L') contour.push(to);
    else {
      const [from, first]: Vec3[] = [contour[contour.length - 1], [command.x1, command.y1, 0]];
      const pointAt = (t: number): Vec3 =>
        command.type === 'C'
          ? onCubic([from, first, [command.x2, command.y2, 0], to], t)
          : weightedSum([from, first, to], [(1 - t) ** 2, 2 * t * (1 - t), t * t]);
      contour.push(...shares.map(pointAt));
    }
  }
  return contours;
}
