// Toon outlines: strokes found on the geometry, and inked over the film.
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Film } from '../../image/film.ts';
import { ramp } from '../../math/scalars.ts';
import type { Effects } from '../../scene/effects.ts';
import type { Instance } from '../../scene/scene.ts';
import type { LineKind, ToonOutlines } from '../../scene/toon-outlines.ts';
import type { DepthBuffer } from '../depth-buffer.ts';
import { chain } from '../lines/chain.ts';
import { profileSegments } from '../lines/contours.ts';
import { drawStrokes } from '../lines/draw-strokes.ts';
import { findBorders, findCreases } from '../lines/feature-edges.ts';
import { Ink } from '../lines/ink.ts';
import { findIntersections, MAX_OVERLAPPING } from '../lines/intersections.ts';
import type { Segment, Stroke } from '../lines/line.ts';
import { isFlat } from '../matte.ts';
import { toonPen } from './toon-pen.ts';

type FixedKind = Exclude<LineKind, 'profile'>;

/** From the bottom up. Profiles come last, over them all. */
const FIXED_KINDS: readonly FixedKind[] = ['intersection', 'crease', 'border'];

function findFixed(instances: readonly Instance[], toon: ToonOutlines, kind: FixedKind): Segment[][] {
  if (kind === 'border') {
    const { borderLines } = toon;
    if (borderLines === 'off') return [];
    return findBorders(instances, {
      open: borderLines !== 'shaderBoundary',
      betweenShaders: borderLines !== 'openEdge',
    });
  }
  if (!toon[`${kind}Lines`]) return [];
  const weightOf = (angle: number): number => ramp(toon[`${kind}AngleMin`], toon[`${kind}AngleMax`], angle);
  if (kind === 'crease') return findCreases(instances, toon.hardCreasesOnly, weightOf);
  const lines = findIntersections(instances, toon.selfIntersect, weightOf);
  if (!lines) throw new SqError('limit', text.render.tooManyToIntersect(MAX_OVERLAPPING / 1e6));
  return lines;
}

const known = new WeakMap<ToonOutlines, { instances: readonly Instance[]; strokes: Stroke[][] }>();

/** The strokes of each fixed kind. They do not depend on the view, so a turntable finds them once. */
function fixedStrokes(instances: readonly Instance[], chosen: readonly Instance[], toon: ToonOutlines): Stroke[][] {
  const last = known.get(toon);
  if (last?.instances === instances) return last.strokes;
  const strokes = FIXED_KINDS.map((kind) =>
    findFixed(chosen, toon, kind).flatMap((segments) => chain(segments, toon[`${kind}BreakAngle`])),
  );
  known.set(toon, { instances, strokes });
  return strokes;
}

export function drawOutlines(film: Film, effects: Effects, instances: readonly Instance[], buffer: DepthBuffer): void {
  const sheet = { view: film, buffer, ink: new Ink(film) };
  for (const toon of effects.outlines ?? []) {
    const names = toon.objects && new Set(toon.objects);
    const chosen = names ? instances.filter(({ name }) => names.has(name)) : instances;
    for (const [index, strokes] of fixedStrokes(instances, chosen, toon).entries())
      drawStrokes(sheet, strokes, toonPen(film, toon, FIXED_KINDS[index], effects));
    if (toon.profileLines === 'off') continue;
    const pen = toonPen(film, toon, 'profile', effects);
    for (const instance of chosen) {
      const segments = profileSegments(instance, film.camera, toon.smoothProfile && instance.smoothShading !== false);
      drawStrokes(sheet, chain(segments, toon.profileBreakAngle), pen);
    }
  }
  sheet.ink.print(isFlat(effects));
}
