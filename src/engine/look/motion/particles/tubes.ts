// A tube for each sprite. V is the fraction of its life.
import { text } from '../../../../messages/text.ts';
import { normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { failureOf } from '../../files/place.ts';
import { MOTION_LIMITS } from '../limits.ts';
import type { Emitter } from './particle-schema.ts';
import { LIFE_STEPS, type Sprites } from './sprites.ts';

const SIDES = 5;
/** A ring at each end, and a tip before the first. */
const VERTICES = 2 * SIDES + 1;
const CORNERS = Array.from({ length: SIDES }, (_, side) => {
  const next = (side + 1) % SIDES;
  return [side, SIDES + side, next, next, SIDES + side, SIDES + next, side, next, 2 * SIDES];
}).flat();
const [AXIS, OUT] = [new Float64Array(3), new Float64Array(3)];

/** A free particle's tube thins to nothing behind it, and a hair from its root to its tip. */
export function tubesOf(sprites: Sprites, emitter: Emitter): Geometry {
  const { count, radii, lives, tints, tails = new Float32Array(3 * count) } = sprites;
  if (count > MOTION_LIMITS.tubeSegments)
    throw failureOf(emitter, text.motion.tooManyTubes(MOTION_LIMITS.tubeSegments));
  const isHair = emitter.motionType === 'hair';
  const radiusOf = (index: number): number => radii[index] * (isHair ? 1 - lives[index] / LIFE_STEPS : 1);
  const [positions, normals] = [new Float32Array(3 * VERTICES * count), new Float32Array(3 * VERTICES * count)];
  const [uv0, colors] = [new Float32Array(2 * VERTICES * count), new Float32Array(4 * VERTICES * count).fill(1)];
  const indices = new Uint32Array(CORNERS.length * count);
  let tubes = 0;
  for (let index = 0; index < count; index++) {
    for (let lane = 0; lane < 3; lane++) AXIS[lane] = -tails[3 * index + lane];
    const length = normalizeAt(AXIS);
    if (length === 0 && isHair) continue;
    if (length === 0) AXIS[1] = 1;
    for (let corner = 0; corner < VERTICES; corner++) {
      const vertex = VERTICES * tubes + corner;
      const isTail = corner >= SIDES && corner < 2 * SIDES;
      const owner = isTail && isHair ? index - 1 : index;
      const radius = isTail && !isHair ? 0 : radiusOf(owner);
      OUT.set(AXIS);
      if (corner < 2 * SIDES) tilt(OUT, 0, corner / SIDES);
      for (let lane = 0; lane < 3; lane++) {
        const at = 3 * index + lane;
        positions[3 * vertex + lane] = sprites.positions[at] + (isTail ? tails[at] : 0) + OUT[lane] * radius;
        normals[3 * vertex + lane] = OUT[lane];
        if (tints) colors[4 * vertex + lane] = tints[at];
      }
      uv0[2 * vertex] = 0.5;
      uv0[2 * vertex + 1] = (lives[owner] + 0.5) / LIFE_STEPS;
    }
    for (let corner = 0; corner < CORNERS.length; corner++)
      indices[CORNERS.length * tubes + corner] = VERTICES * tubes + CORNERS[corner];
    tubes++;
  }
  const used = (lanes: Float32Array): Float32Array => lanes.subarray(0, (lanes.length / count) * tubes);
  return {
    topology: 'triangles',
    positions: used(positions),
    normals: used(normals),
    uv0: used(uv0),
    colors: used(colors),
    indices: indices.subarray(0, CORNERS.length * tubes),
  };
}
