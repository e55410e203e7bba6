// The surface of a curve or text: a cross-section swept along its splines, and flat areas filled.
import earcut from 'earcut';
import { checkLimit } from '../../../base/limits.ts';
import { add, radians, scale, type Vec2 } from '../../../math/vector.ts';
import { hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { ModifierContext } from '../modifiers/modifier.ts';
import { type Frame, framesAlong } from './frames.ts';
import { shapesOf } from './outlines.ts';
import { SheetBuilder } from './sheet-builder.ts';
import { isFlat, readSplines, type Spline } from './splines.ts';

const FLAGS = { front: 2, back: 4, capsEnds: 1 << 14 };
const BEVELS = { object: 1, profile: 2 };
const CORNER_ANGLE = radians(40);

/** To the left of the spline and above it, from the bottom up. */
interface Section {
  points: Vec2[];
  isClosed: boolean;
}

export function sweep(splines: readonly Spline[], curve: BlendStruct, context: ModifierContext): Mesh {
  if (curve.address('taperobj') !== 0n) context.omit('Taper');
  if (curve.number('bevel_mode') === BEVELS.profile) context.omit('Bevel Profile');
  const sections = sectionsOf(curve, context);
  const count = (rows: readonly { points: unknown[] }[]): number =>
    rows.reduce((sum, row) => sum + row.points.length, 0);
  checkLimit('triangles', 2 * count(splines) * count(sections), context.file.path);

  const builder = new SheetBuilder();
  const offset = curve.number('width', 1) - 1;
  const place = ({ position, side, up, radius }: Frame, [left, above]: Vec2) =>
    add(position, add(scale(side, (offset + left) * radius), scale(up, above * radius)));
  const isFilled = (spline: Spline): boolean => isFlat(curve) && spline.isClosed && spline.points.length > 2;
  const shapes = shapesOf(splines.filter(isFilled));

  for (const spline of [
    ...splines.filter((one) => !isFilled(one)),
    ...shapes.flatMap(({ outline, holes }) => [outline, ...holes]),
  ]) {
    const frames = trimmed(framesAlong(spline, curve), spline, curve);
    for (const section of sections.filter(({ points }) => points.length > 1)) {
      const rows = frames.map((frame) => section.points.map((point) => place(frame, point)));
      builder.grid(rows, [spline.isClosed, section.isClosed], spline);
      if (!hasBits(curve, 'flag', FLAGS.capsEnds) || spline.isClosed || rows.length < 2 || section.points.length < 3)
        continue;
      builder.polygon(rows[0].toReversed(), spline);
      builder.polygon(rows[rows.length - 1], spline);
    }
  }

  for (const { outline, holes } of shapes) {
    const loops = [outline, ...holes].map((loop) => framesAlong(loop, curve));
    const holeStarts = holes.map((_, at) => loops.slice(0, at + 1).flat().length);
    const triangles = earcut(
      loops.flat().flatMap(({ position: [x, y] }) => [x, y]),
      holeStarts,
    );
    for (const { level, isBack } of sections.flatMap((section) => capsOf(section, curve))) {
      builder.triangles(
        loops.flat().map((frame) => place(frame, level)),
        isBack ? triangles.toReversed() : triangles,
        outline,
      );
    }
  }
  return { ...builder.finish(), smoothAngle: isFlat(curve) ? CORNER_ANGLE : undefined };
}

/** Where along a section the areas of a flat curve are filled. */
function capsOf({ points, isClosed }: Section, curve: BlendStruct): { level: Vec2; isBack: boolean }[] {
  const [front, back] = [FLAGS.front, FLAGS.back].map((flag) => hasBits(curve, 'flag', flag) && !isClosed);
  if (points.length === 1) return front || back ? [{ level: points[0], isBack: false }] : [];
  return [
    ...(back ? [{ level: points[0], isBack: true }] : []),
    ...(front ? [{ level: points[points.length - 1], isBack: false }] : []),
  ];
}

function trimmed(frames: Frame[], { isClosed }: Spline, curve: BlendStruct): Frame[] {
  const [from, to] = [curve.number('bevfac1', 0), curve.number('bevfac2', 1)].map(
    (share) => share * (frames.length - 1),
  );
  return isClosed ? frames : frames.slice(Math.floor(Math.min(from, to)), Math.ceil(Math.max(from, to)) + 1);
}

function sectionsOf(curve: BlendStruct, { libraries }: ModifierContext): Section[] {
  const guide = curve.number('bevel_mode', BEVELS.object) === BEVELS.object ? libraries.at(curve, 'bevobj') : undefined;
  const drawn = guide && libraries.at(guide, 'data');
  if (!drawn) return [roundSection(curve)];
  const [width, height] = vectorIn(guide, 'size', 1);
  return readSplines(drawn).map(({ points, isClosed }) => ({
    points: points.map(({ position: [x, y] }) => [-x * width, y * height] as const),
    isClosed,
  }));
}

/** Quarter circles of the bevel's depth, with the extrusion between those below and those above. */
function roundSection(curve: BlendStruct): Section {
  const [extrusion, depth, steps] = [
    curve.number('ext1'),
    curve.number('ext2'),
    Math.max(0, curve.number('bevresol')) + 1,
  ];
  if (depth === 0)
    return {
      points:
        extrusion === 0
          ? [[0, 0]]
          : [
              [0, -extrusion],
              [0, extrusion],
            ],
      isClosed: false,
    };
  const quarter = (first: number): Vec2[] =>
    Array.from({ length: steps + 1 }, (_, step) => {
      const angle = ((first + step / steps) * Math.PI) / 2;
      return [depth * Math.sin(angle), (first === 1 || first === 2 ? extrusion : -extrusion) - depth * Math.cos(angle)];
    });
  const [front, back] = [FLAGS.front, FLAGS.back].map((flag) => hasBits(curve, 'flag', flag));
  const isClosed = !front && !back;
  if (isClosed && extrusion === 0) {
    const angles = Array.from({ length: 2 * steps + 2 }, (_, step) => (Math.PI * step) / (steps + 1));
    return { points: angles.map((angle) => [depth * Math.cos(angle), depth * Math.sin(angle)]), isClosed };
  }
  const lower = back || isClosed ? quarter(0) : quarter(0).slice(-1);
  const upper = front || isClosed ? quarter(1) : quarter(1).slice(0, 1);
  const all = [...lower, ...upper, ...(isClosed ? [...quarter(2), ...quarter(3).slice(0, -1)] : [])];
  const isNew = ([left, above]: Vec2, at: number): boolean =>
    at === 0 || Math.hypot(left - all[at - 1][0], above - all[at - 1][1]) > 1e-9;
  return { points: all.filter(isNew), isClosed };
}
