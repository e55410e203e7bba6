// Draws gas onto a film.
import { axisOnFilm, type Film } from '../../../image/film.ts';
import { invert } from '../../../math/matrix.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { GasLayer } from './gas-layer.ts';
import type { Emitter } from './particle-schema.ts';
import type { Sprites } from './sprites.ts';

/** A smaller puff is drawn this large and fainter, so that it does not twinkle between pixels. */
const LEAST_RADIUS = 1.15;
const MOST_STREAK_PUFFS = 96;
const DEPTH_BINS = 4096;
/** For each sprite on the film: across, down, depth, and pixels to a unit. */
const SEEN = 4;

/** What is behind the camera, or beyond its clipping planes, gets no pixels to a unit. */
function projected(film: Film, { count, positions }: Sprites, offsets?: Float32Array): Float32Array {
  const { worldFromCamera, perspective, zoom, near = 0, far = Number.POSITIVE_INFINITY } = film.camera;
  const [a, b, c, , d, e, f, , g, h, i, , tx, ty, tz] = invert(worldFromCamera);
  const [[left, top], [across, down]] = [axisOnFilm(film), zoom];
  const seen = new Float32Array(SEEN * count);
  for (let at = 0, to = 0; to < seen.length; at += 3, to += SEEN) {
    const x = positions[at] + (offsets ? offsets[at] : 0);
    const y = positions[at + 1] + (offsets ? offsets[at + 1] : 0);
    const z = positions[at + 2] + (offsets ? offsets[at + 2] : 0);
    const depth = -(c * x + f * y + i * z + tz);
    if (depth <= near || depth > far) continue;
    const shrink = perspective ? 1 / depth : 1;
    seen[to] = left + across * shrink * (a * x + d * y + g * z + tx);
    seen[to + 1] = top - down * shrink * (b * x + e * y + h * z + ty);
    seen[to + 2] = depth;
    seen[to + 3] = down * shrink;
  }
  return seen;
}

/** The sprites from far to near, by a counting sort. */
function farthestFirst(seen: Float32Array, count: number): Uint32Array {
  let [nearest, farthest] = [Number.POSITIVE_INFINITY, 0];
  for (let at = 2; at < seen.length; at += SEEN) {
    nearest = Math.min(nearest, seen[at]);
    farthest = Math.max(farthest, seen[at]);
  }
  const density = (DEPTH_BINS - 1) / (farthest - nearest || 1);
  const binOf = (index: number): number => ((farthest - seen[SEEN * index + 2]) * density) | 0;
  const starts = new Uint32Array(DEPTH_BINS + 1);
  for (let index = 0; index < count; index++) starts[binOf(index) + 1]++;
  for (let bin = 0; bin < DEPTH_BINS; bin++) starts[bin + 1] += starts[bin];
  const order = new Uint32Array(count);
  for (let index = 0; index < count; index++) order[starts[binOf(index)]++] = index;
  return order;
}

/** `travel` is the way that the light goes, where puffs are shaded as balls. */
export function splat(film: Film, sprites: Sprites, colors: Float32Array, emitter: Emitter, travel?: Vec3): void {
  const { count, radii, opacities, tails, serials } = sprites;
  const layer = new GasLayer(film, emitter, travel);
  const seen = projected(film, sprites);
  const ends = tails && projected(film, sprites, tails);
  const order = emitter.renderType === 'thinGas' ? undefined : farthestFirst(seen, count);
  for (let turn = 0; turn < count; turn++) {
    const index = order ? order[turn] : turn;
    const at = SEEN * index;
    const radius = radii[index] * seen[at + 3];
    if (radius === 0 || opacities[index] === 0) continue;
    const faint = Math.min(1, radius / LEAST_RADIUS);
    const end = ends && ends[at + 3] > 0 ? ends : seen;
    const dx = end[at] - seen[at];
    const dy = end[at + 1] - seen[at + 1];
    layer.radius = radius / faint;
    // The puffs of a streak lie a radius apart, and then add up to about one. A streak is thin one way only.
    const gaps = end === seen ? 0 : Math.sqrt(dx * dx + dy * dy) / layer.radius;
    const puffs = Math.min(MOST_STREAK_PUFFS, Math.ceil(gaps) || 1);
    layer.opacity = opacities[index] * faint * Math.max(faint, Math.min(1, gaps / puffs));
    layer.thickness = radii[index] / faint;
    layer.red = colors[3 * index];
    layer.green = colors[3 * index + 1];
    layer.blue = colors[3 * index + 2];
    layer.serial = serials[index];
    for (let puff = 0; puff < puffs; puff++) {
      layer.x = seen[at] + (dx * puff) / puffs;
      layer.y = seen[at + 1] + (dy * puff) / puffs;
      layer.depth = seen[at + 2] + ((end[at + 2] - seen[at + 2]) * puff) / puffs;
      layer.stamp();
    }
  }
  layer.layOver();
}
