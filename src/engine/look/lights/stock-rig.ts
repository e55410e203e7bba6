import type { Film } from '../../image/film.ts';
import { multiply } from '../../math/matrix.ts';
import { directionAt, facingAway } from '../../math/vector.ts';
import { DEFAULT_LIGHTS, type Light } from '../../scene/light.ts';

/** A fill, and a sun over the left shoulder of a camera that looks along -Z. */
export const STOCK_RIG: readonly Light[] = [
  { ...DEFAULT_LIGHTS.ambient, name: 'fill', intensity: 0.25, ambientShade: 0 },
  { ...DEFAULT_LIGHTS.directional, name: 'sun', worldFromLight: facingAway(directionAt(-40, 45)), shadows: true },
];

// What stands in for the studio's softboxes. Like them, these lights turn with the camera.

const KEY = { azimuth: -45, elevation: 25, color: [1, 0.97, 0.92], intensity: 1.4 } as const;
const RIM = { azimuth: 140, elevation: 15, color: [0.92, 0.96, 1], intensity: 0.8 } as const;
const FILL: Light = { ...DEFAULT_LIGHTS.ambient, intensity: 0.5 };

export const studioLights = ({ camera }: Film): Light[] => [
  FILL,
  ...[KEY, RIM].map(({ azimuth, elevation, ...light }) => ({
    ...DEFAULT_LIGHTS.directional,
    ...light,
    shadows: true,
    worldFromLight: multiply(camera.worldFromCamera, facingAway(directionAt(azimuth, elevation))),
  })),
];
