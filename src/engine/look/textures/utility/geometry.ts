// What the utility texture can tell of the surface and of the ray that meets it.

import { invert } from '../../../math/matrix.ts';
import { column, type Mat4, normalize, type Vec3 } from '../../../math/vector.ts';
import { add, divide, multiply, subtract } from '../../../scene/graph-algebra.ts';
import { attribute, change, type Input, math } from '../../../scene/texture-graph.ts';
import type { Lookup } from '../lookup.ts';
import { dot, x, y, z } from '../shaping.ts';
import { mapDirection, mapPoint } from '../space-placement.ts';
import { cameraOf } from '../surroundings.ts';

export type Space = 'world' | 'local' | 'camera';

export function positionIn(space: Space, at: Lookup): Input {
  if (space === 'local') return at.position;
  return space === 'world' ? at.world.position : mapPoint(cameraFromWorld(at), at.world.position);
}

export function normalIn(space: Space, isGeometric: boolean, at: Lookup): Input {
  if (space === 'local') return isGeometric ? facetNormal(at.position, at.normal) : at.normal;
  const normal = isGeometric ? attribute('faceNormal') : at.world.normal;
  return space === 'world' ? normal : mapDirection(cameraFromWorld(at), normal);
}

const cameraFromWorld = (at: Lookup): Mat4 => invert(cameraOf({}, at).worldFromCamera);

function facetNormal(position: Input, smoothed: Input): Input {
  const across = math('normalize', pixelPatch(position));
  return multiply(across, math('sign', dot(across, smoothed)));
}

/** Square to the surface, and as long as the area that one pixel covers. */
export const pixelPatch = (position: Input): Input => math('cross', change('x', position), change('y', position));

/** The derivative along u or v, by the chain rule from the changes across a pixel. */
export function derivative(input: Input, along: 'u' | 'v', { world: { uv } }: Pick<Lookup, 'world'>): Input {
  const [stepX, stepY] = [change('x', uv), change('y', uv)];
  const area = subtract(multiply(x(stepX), y(stepY)), multiply(y(stepX), x(stepY)));
  const other = along === 'u' ? y : x;
  const mixed = subtract(multiply(change('x', input), other(stepY)), multiply(change('y', input), other(stepX)));
  return divide(mixed, multiply(area, along === 'u' ? 1 : -1));
}

export const depthOf = (at: Lookup): Input => multiply(z(positionIn('camera', at)), -1);

export function eyeOf(at: Lookup): Input {
  const { worldFromCamera, isOrthographic } = cameraOf({}, at);
  if (!isOrthographic) return column(worldFromCamera, 3);
  return add(at.world.position, multiply(normalize(column(worldFromCamera, 2)), depthOf(at)));
}

/** Degrees about X, then Y, then Z. */
export function rotationOf(matrix: Mat4): Input {
  const [right, up, back] = [0, 1, 2].map((axis) => normalize(column(matrix, axis)));
  const angles: Vec3 = [
    Math.atan2(up[2], back[2]),
    Math.atan2(-right[2], Math.hypot(right[0], right[1])),
    Math.atan2(right[1], right[0]),
  ];
  return multiply(angles, 180 / Math.PI);
}
