// What the textures of far surroundings share: the horizon, and level planes above and below it.

import { text } from '../../../../messages/text.ts';
import { add, divide, lanes, multiply } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { refuse } from '../../files/place.ts';
import type { Transform } from '../../values/transform.ts';
import type { Lookup, Site } from '../lookup.ts';
import { abs, edge, max, sqrt, square, y } from '../shaping.ts';

/** For surroundings that lie at infinity. */
export function refuseTranslation(definition: Transform): void {
  if (definition.translate.some(Boolean)) throw refuse(definition, 'translate', text.looks.infinitelyFar);
}

/** Where the line of sight meets a level plane `distance` above or below, as u and v, and how wide a pixel is there. */
export function onLevel(at: Lookup, distance: Input): Pick<Site, 'uv' | 'uvWidth'> {
  const steepness = max(abs(y(at.direction)), 1e-4);
  const unit = divide(multiply(lanes(at.direction, 'rb'), [1, -1]), steepness);
  const uvWidth = multiply(sqrt(add(square(unit), 1)), divide(multiply(at.directionWidth, distance), steepness));
  return { uv: multiply(unit, distance), uvWidth };
}

/** 1 above the horizon and 0 below. */
export const aboveHorizon = (at: Lookup): Input => edge(y(at.direction), at.directionWidth);
