import { directionAt, facingAway } from '../../math/vector.ts';
import { DEFAULT_LIGHTS, type Light } from '../../scene/light.ts';

/** A fill, and a sun over the left shoulder of a camera that looks along -Z. */
export const STOCK_RIG: readonly Light[] = [
  { ...DEFAULT_LIGHTS.ambient, name: 'fill', intensity: 0.25, ambientShade: 0 },
  { ...DEFAULT_LIGHTS.directional, name: 'sun', worldFromLight: facingAway(directionAt(-40, 45)), shadows: true },
];
