// Draws what can be seen of strokes. Only a stroke's middle is tested against depth, and the pen is then drawn whole,
// so that the surface under a line never eats into it.

import { type FilmView, pixelSizeAt, project } from '../../image/film.ts';
import { invert } from '../../math/matrix.ts';
import { mix, saturate } from '../../math/scalars.ts';
import { add, distanceBetween, normalize, scale, subtract, type Vec2, type Vec3 } from '../../math/vector.ts';
import type { DepthBuffer } from '../depth-buffer.ts';
import { viewClipper } from './clip-to-view.ts';
import type { Dab, DepthTest, Ink } from './ink.ts';
import { type LinePoint, pointBetween, pointMover, type Stroke } from './line.ts';

/** How a kind of line is drawn. Points are in camera space, and lengths in scene units. */
export interface Pen {
  color: Vec3;
  /** In pixels. */
  radiusAt: (point: LinePoint) => number;
  opacityAt?: (point: LinePoint) => number;
  /** Along the normal, in radii. */
  offset?: number;
  depthBias?: number;
  /** How far open ends taper, and how far they overshoot. */
  thinning?: number;
  extension?: number;
  /** Shows only outside the surface, as a shell around it would. */
  isShell?: boolean;
}

interface Sheet {
  view: FilmView;
  buffer: DepthBuffer;
  ink: Ink;
}

interface Sample extends Dab {
  isSeen: boolean;
  /** The distance from the start of the stroke, in scene units. */
  along: number;
}

/** In pixels. */
const SPACING = 1.5;
/** How far behind the depth buffer a line may be and still lie on the surface, in the size of its samples. */
const DEPTH_SLACK = 4;
/** Depths are kept in single precision. */
const DEPTH_PRECISION = 1e-6;
const SHELL_MARGIN = 1.5;
/** Widths are averaged over this many samples either way, so that a pen never jumps. */
const STEADYING = 3;

function extend({ points, closed }: Stroke, length: number): LinePoint[] {
  if (closed || length <= 0) return points;
  const beyond = (end: LinePoint, inner: LinePoint): LinePoint => ({
    ...end,
    position: add(end.position, scale(normalize(subtract(end.position, inner.position)), length)),
  });
  return [beyond(points[0], points[1]), ...points, beyond(points[points.length - 1], points[points.length - 2])];
}

function sampleAt({ view, buffer }: Sheet, pen: Pen, point: LinePoint, along: number): Sample {
  const { normal, lift } = point;
  const radius = Math.max(0, pen.radiusAt(point));
  const pixelSize = pixelSizeAt(view.camera, -point.position[2]);
  const position = pen.offset ? add(point.position, scale(normal, pen.offset * radius * pixelSize)) : point.position;
  const [x, y] = project(view, position);
  const isClear = (place: Vec3): boolean => {
    const slack = (DEPTH_SLACK * pixelSize) / buffer.fineness + (pen.depthBias ?? 0) - place[2] * DEPTH_PRECISION;
    return buffer.farthestNear(...project(view, place)) >= -place[2] - slack;
  };
  const isSeen = position[2] < 0 && (isClear(position) || (lift > 0 && isClear(add(position, scale(normal, lift)))));
  return { x, y, depth: -position[2], radius, opacity: pen.opacityAt?.(point) ?? 1, isSeen, along };
}

/** Thins a stroke towards its ends, and towards wherever it goes out of sight. */
function taper(samples: Sample[], length: number, total: number, closed: boolean): void {
  const hidden = samples.filter(({ isSeen }) => !isSeen).map(({ along }) => along);
  if (closed && hidden.length === 0) return;
  const ends = closed ? [hidden[hidden.length - 1] - total, ...hidden, hidden[0] + total] : [0, ...hidden, total];
  let next = 1;
  for (const sample of samples) {
    while (next < ends.length - 1 && ends[next] < sample.along) next++;
    const room = Math.min(length, (ends[next] - ends[next - 1]) / 2);
    const t = saturate(Math.min(sample.along - ends[next - 1], ends[next] - sample.along) / room);
    // Like a brush, it swells quickly and then levels off.
    sample.radius *= 1 - (1 - t) ** 2;
  }
}

/** Samples a pixel or two apart, in runs that break wherever the stroke leaves the view. */
function sampleStroke(
  sheet: Sheet,
  pen: Pen,
  stroke: Stroke,
  clip: (from: Vec3, to: Vec3) => Vec2 | undefined,
): Sample[][] {
  const points = extend(stroke, pen.extension ?? 0);
  const lengths = points.slice(1).map((point, index) => distanceBetween(points[index].position, point.position));
  const runs: Sample[][] = [];
  let continues = false;
  for (let index = 0, along = 0; index < lengths.length; along += lengths[index++]) {
    const inView = clip(points[index].position, points[index + 1].position);
    if (inView) {
      const [from, to] = inView.map((t) => pointBetween(points[index], points[index + 1], t).position);
      const [start, end] = [project(sheet.view, from), project(sheet.view, to)];
      const steps =
        Math.min(
          4 * (sheet.view.width + sheet.view.height),
          Math.ceil(Math.hypot(end[0] - start[0], end[1] - start[1]) / SPACING),
        ) || 1;
      if (!continues) runs.push([]);
      for (let step = continues ? 1 : 0; step <= steps; step++) {
        const onFilm = step / steps;
        const inSpace = sheet.view.camera.perspective ? (onFilm * from[2]) / mix(to[2], from[2], onFilm) : onFilm;
        const t = mix(inView[0], inView[1], inSpace);
        const point = pointBetween(points[index], points[index + 1], t);
        runs[runs.length - 1].push(sampleAt(sheet, pen, point, along + t * lengths[index]));
      }
    }
    continues = inView?.[1] === 1;
  }
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (pen.thinning) taper(runs.flat(), pen.thinning, total, stroke.closed);
  return runs;
}

function steady(samples: Sample[]): void {
  const radii = samples.map(({ radius }) => radius);
  for (const [index, sample] of samples.entries()) {
    const reach = Math.min(STEADYING, index, radii.length - 1 - index);
    let sum = 0;
    for (let other = index - reach; other <= index + reach; other++) sum += radii[other];
    sample.radius = sum / (2 * reach + 1);
  }
}

/** Stops short of where a line goes behind something, by as much as its round end would stick out over it. */
function holdBack(samples: Sample[]): void {
  const wasSeen = samples.map(({ isSeen }) => isSeen);
  for (const heading of [1, -1]) {
    let clearance = Number.POSITIVE_INFINITY;
    for (let index = heading > 0 ? 1 : samples.length - 2; index >= 0 && index < samples.length; index += heading) {
      const [sample, last] = [samples[index], samples[index - heading]];
      clearance = (wasSeen[index - heading] ? clearance : 0) + Math.hypot(sample.x - last.x, sample.y - last.y);
      if (clearance < sample.radius - SPACING) sample.isSeen = false;
    }
  }
}

export function drawStrokes(sheet: Sheet, strokes: readonly Stroke[], pen: Pen): void {
  if (strokes.length === 0) return;
  const { view, buffer, ink } = sheet;
  const toCamera = pointMover(invert(view.camera.worldFromCamera));
  const clip = viewClipper(view);
  const depthTest: DepthTest | undefined = pen.isShell
    ? { buffer, margin: (depth) => SHELL_MARGIN * pixelSizeAt(view.camera, depth) }
    : undefined;
  for (const { points, closed } of strokes) {
    for (const samples of sampleStroke(sheet, pen, { points: points.map(toCamera), closed }, clip)) {
      steady(samples);
      holdBack(samples);
      let from = samples[0];
      for (let index = 1; index < samples.length; index++) {
        const to = samples[index];
        // A broad pen takes longer steps, or the time would grow with the square of its width.
        const canWait = samples[index + 1]?.isSeen && Math.hypot(to.x - from.x, to.y - from.y) < to.radius / 4;
        if (from.isSeen && to.isSeen && canWait) continue;
        if (from.isSeen && to.isSeen) ink.line(from, to, pen.color, depthTest);
        from = to;
      }
    }
  }
}
