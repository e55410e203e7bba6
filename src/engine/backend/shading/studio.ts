// The photographer's rig. The camera stands at azimuth 0, and the rig turns with it.

import { column, directionAt, facingAway, scale, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { Fields, Heap } from '../runtime/heap.ts';

interface Softbox {
  azimuth: number;
  elevation: number;
  /** Half sizes, one unit away. */
  width: number;
  height: number;
  /** The fourth lane is the key light, which alone casts a shadow. */
  radiance: Vec4;
}

const KEY: Softbox = { azimuth: -48, elevation: 38, width: 0.42, height: 0.32, radiance: [0, 0, 0, 6.2] };
const KEY_COLOR: Vec3 = [1, 0.975, 0.94];

const SOFTBOXES: Softbox[] = [
  KEY,
  // A broad, cool fill on the other side.
  { azimuth: 70, elevation: 26, width: 0.26, height: 0.55, radiance: [1.0, 1.06, 1.18, 0] },
  // Two strips behind, which draw the outline.
  { azimuth: 142, elevation: 27, width: 0.16, height: 0.55, radiance: [3.2, 3.3, 3.5, 0] },
  { azimuth: -128, elevation: 27, width: 0.13, height: 0.55, radiance: [2.1, 2.1, 2.1, 0] },
  // A white card on the floor, which upright faces mirror.
  { azimuth: -38, elevation: -24, width: 0.5, height: 0.16, radiance: [0.55, 0.54, 0.52, 0] },
  // Overhead and a little behind, where flat tops mirror it.
  { azimuth: 180, elevation: 62, width: 0.55, height: 0.28, radiance: [0.9, 0.9, 0.92, 0] },
];

export const STUDIO_KEY_DIRECTION: Vec3 = directionAt(KEY.azimuth, KEY.elevation);

function packSoftbox({ azimuth, elevation, width, height, radiance }: Softbox): Fields<'Softbox'> {
  const frame = facingAway(directionAt(azimuth, elevation));
  return {
    direction: column(frame, 2),
    across: scale(column(frame, 0), 1 / width),
    upward: scale(column(frame, 1), 1 / height),
    radiance,
  };
}

/** Dim walls over a pale floor: a horizon that metal can mirror, and never a black side. */
export function studioEnvironment(heap: Heap): Fields<'Environment'> {
  return {
    zenith: [0.42, 0.43, 0.45],
    horizon: [0.12, 0.12, 0.13],
    floor: [0.62, 0.61, 0.6],
    nadir: [0.22, 0.215, 0.21],
    keyColor: KEY_COLOR,
    veil: 0.035,
    softboxes: heap.records('Softbox', SOFTBOXES.map(packSoftbox)),
    softboxCount: SOFTBOXES.length,
  };
}
