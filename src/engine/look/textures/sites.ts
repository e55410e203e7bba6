// Where textures are looked up on a surface that is being shaded.

import { multiply, subtract } from '../../scene/graph-algebra.ts';
import { attribute, change, type Input, math } from '../../scene/texture-graph.ts';
import type { Site } from './lookup.ts';

const [NORMAL, VIEW] = [attribute('worldNormal'), attribute('viewDirection')];
const MIRRORED_VIEW = subtract(multiply(NORMAL, multiply(math('dot', NORMAL, VIEW), 2)), VIEW);

/** The side of a pixel, from its diagonal. */
const spanOf = (vector: Input): Input => multiply(math('length', change('width', vector)), Math.SQRT1_2);

/** Parts of a site, each with the width that follows from how it changes across the picture. */
export const atUv = (uv: Input): Pick<Site, 'uv' | 'uvWidth'> => ({ uv, uvWidth: change('width', uv) });

const atPosition = (position: Input): Pick<Site, 'position' | 'positionWidth'> => ({
  position,
  positionWidth: spanOf(position),
});

export const along = (direction: Input): Pick<Site, 'direction' | 'directionWidth'> => ({
  direction,
  directionWidth: spanOf(direction),
});

/** The point being shaded, in the space of its object. */
export const SURFACE_SITE: Site = {
  ...atUv(attribute('uv0')),
  ...atPosition(attribute('objectPosition')),
  ...along(MIRRORED_VIEW),
  normal: attribute('objectNormal'),
  origin: attribute('worldPosition'),
  view: VIEW,
};

export const WORLD_SITE: Site = { ...SURFACE_SITE, ...atPosition(attribute('worldPosition')), normal: NORMAL };
