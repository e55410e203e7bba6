import { multiply, subtract } from '../../scene/graph-algebra.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';
import type { Site } from './lookup.ts';

const [NORMAL, VIEW] = [attribute('worldNormal'), attribute('viewDirection')];
const MIRRORED_VIEW: Input = subtract(multiply(NORMAL, multiply(math('dot', NORMAL, VIEW), 2)), VIEW);

/** The point being shaded, in the space of its object. */
export const SURFACE_SITE: Site = {
  uv: attribute('uv0'),
  uvWidth: 0,
  position: attribute('objectPosition'),
  positionWidth: 0,
  normal: attribute('objectNormal'),
  direction: MIRRORED_VIEW,
  directionWidth: 0,
};

export const WORLD_SITE: Site = { ...SURFACE_SITE, position: attribute('worldPosition'), normal: NORMAL };
