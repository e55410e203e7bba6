// Lays the child hairs along the guides as they are at one frame.
import { crossInto, normalizeAt, squareTo } from '../../../math/packed-vectors.ts';
import { hermite } from '../../../math/tracks.ts';
import { rampAt } from '../ramp.ts';
import type { ChildHairs } from './child-hairs.ts';
import { POSE } from './follicles.ts';
import type { Guides } from './guides.ts';
import type { Hair } from './hair-schema.ts';

/** A rib is a point of a rounded guide, and the two axes of the clump's cross-section there. */
const RIB = 9;
const HEADING = new Float64Array(3);
const AXES = new Float64Array(6);

/** Catmull-Rom through the guide's points. */
function roundOff(
  points: Float64Array,
  first: number,
  size: number,
  ribs: Float64Array,
  start: number,
  cuts: number,
): void {
  for (let rib = 0, at = start; rib <= (size - 1) * cuts; rib++, at += RIB) {
    const piece = Math.min(size - 2, Math.floor(rib / cuts));
    const fraction = rib / cuts - piece;
    for (let lane = 0, from = first + 3 * piece; lane < 3; lane++, from++) {
      const rise = points[from + 3] - points[from];
      const leaving = piece > 0 ? (points[from + 3] - points[from - 3]) / 2 : rise;
      const arriving = piece < size - 2 ? (points[from + 6] - points[from]) / 2 : rise;
      ribs[at + lane] = hermite(points[from], leaving, points[from + 3], arriving, fraction);
    }
  }
}

/** Carries the follicle's axes along the guide without twisting them. At the root they lie in the skin. */
function carryAxes(
  ribs: Float64Array,
  start: number,
  size: number,
  poses: Float64Array,
  pose: number,
  bendFollow: number,
): void {
  for (let lane = 0; lane < 6; lane++) AXES[lane] = poses[pose + POSE.across + lane];
  for (let rib = 0, at = start; rib < size; rib++, at += RIB) {
    if (rib > 0) {
      const ahead = rib < size - 1 ? at + RIB : at;
      for (let lane = 0; lane < 3; lane++) HEADING[lane] = ribs[ahead + lane] - ribs[at - RIB + lane];
      normalizeAt(HEADING);
      squareTo(AXES, 0, HEADING, 0);
      crossInto(HEADING, 0, AXES, 0, AXES, 3);
    }
    for (let lane = 0; lane < 6; lane++)
      ribs[at + 3 + lane] = bendFollow * AXES[lane] + (1 - bendFollow) * poses[pose + POSE.across + lane];
  }
}

/** Each guide is drawn towards the first one in its cell of the UV grid, and more so towards its tip. */
function gatherTips(ribs: Float64Array, size: number, hair: Hair, uvs: Float64Array): void {
  const leaders = new Map<string, number>();
  const pulls = Array.from(
    { length: size },
    (_, rib) => (hair.subClumping * rampAt(hair.displacementScale, rib / (size - 1)) * rib) / (size - 1),
  );
  for (let guide = 0; guide < hair.follicles; guide++) {
    const cell = `${Math.floor(uvs[2 * guide] * hair.numUClumps)} ${Math.floor(uvs[2 * guide + 1] * hair.numVClumps)}`;
    const leader = leaders.get(cell) ?? guide;
    leaders.set(cell, leader);
    const [own, other] = [guide * size * RIB, leader * size * RIB];
    // UVs may repeat, and a hair cannot reach across the whole object.
    if (Math.hypot(...[0, 1, 2].map((lane) => ribs[own + lane] - ribs[other + lane])) > hair.length) continue;
    for (let rib = 0; rib < size; rib++) {
      for (let at = rib * RIB; at < rib * RIB + 3; at++)
        ribs[own + at] += pulls[rib] * (ribs[other + at] - ribs[own + at]);
    }
  }
}

/** The points of all hairs, in world space. `points` are those of the guides. */
export function interpolateHairs(
  children: ChildHairs,
  guides: Guides,
  points: Float64Array,
  skin: { poses: Float64Array; uvs: Float64Array },
  hair: Hair,
): Float32Array {
  const { size } = children;
  const ribs = new Float64Array(guides.count * size * RIB);
  for (let guide = 0; guide < guides.count; guide++) {
    roundOff(points, 3 * guide * guides.size, guides.size, ribs, guide * size * RIB, hair.subSegments + 1);
    carryAxes(ribs, guide * size * RIB, size, skin.poses, guide * POSE.size, hair.bendFollow);
  }
  if (hair.subClumping > 0) gatherTips(ribs, size, hair, skin.uvs);
  const positions = new Float32Array(3 * children.widths.length);
  for (let index = 0; index < children.guides.length; index++) layHair(children, index, ribs, positions);
  return positions;
}

function layHair(
  { size, guides, partners, leanings, reaches, offsets }: ChildHairs,
  index: number,
  ribs: Float64Array,
  positions: Float32Array,
): void {
  const first = guides[index] * size * RIB;
  const toPartner = partners[index] * size * RIB - first;
  const leaning = leanings[index];
  const reach = reaches[index];
  for (let point = 0, at = index * size; point < size; point++, at++) {
    const whole = (point * reach) | 0;
    const fraction = point * reach - whole;
    const across = offsets[2 * at];
    const along = offsets[2 * at + 1];
    for (let lane = 0, rib = first + whole * RIB; lane < 3; lane++, rib++) {
      let place = ribs[rib] + across * ribs[rib + 3] + along * ribs[rib + 6];
      if (fraction > 0) place += fraction * (ribs[rib + RIB] - ribs[rib]);
      if (leaning > 0) place += leaning * (ribs[rib + toPartner] - ribs[rib]);
      positions[3 * at + lane] = place;
    }
  }
}
