// Textures as images: linear floats, with the coverage in alpha.

import { type AttributeArrays, evaluateGraph } from '../../backend/shading/evaluate-graph.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import type { Image } from '../../image/image.ts';
import { TURN } from '../../math/scalars.ts';
import { add, apply, multiply, oneMinus, subtract, vector, withAlpha } from '../../scene/graph-algebra.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';
import type { Mapping } from '../values/mapped.ts';
import type { Site, Surroundings } from './lookup.ts';
import { dot, edge, latLongOf, length, max, product, sqrt, x, y, z } from './shaping.ts';
import { along, atUv } from './sites.ts';
import { sampleOf } from './texture-graphs.ts';

export interface BakeOptions {
  width: number;
  height: number;
  surroundings?: Surroundings;
}

const UV = attribute('uv0');
const ACROSS = add(multiply(UV, [2, 2, 0]), [-1, -1, 0, 0]);
const FRONT: Input = [0, 0, 1];

/** The unit square of UV space. A solid texture is cut along z = 0, from -1 to 1; an environment is unrolled. */
export function bakeFlat(map: Mapping, context: LoadContext, options: BakeOptions): Promise<Image> {
  const cut = { position: ACROSS, positionWidth: 2 / options.width, normal: FRONT, view: FRONT };
  return bake(map, context, options, { ...allAround(options), ...cut });
}

/** Latitude and longitude, with -Z in the middle. A solid texture is cut along the unit sphere. */
export function bakePanorama(map: Mapping, context: LoadContext, options: BakeOptions): Promise<Image> {
  return bake(map, context, options, allAround(options));
}

/** The unit ball from +Z, unlit, and clear around it. It mirrors an environment. */
export function bakeBall(map: Mapping, context: LoadContext, options: BakeOptions): Promise<Image> {
  const normal = math('normalize', vector(x(ACROSS), y(ACROSS), sqrt(oneMinus(dot(ACROSS, ACROSS)))));
  const mirrored = subtract(multiply(normal, multiply(z(normal), 2)), FRONT);
  const site = {
    ...atUv(latLongOf(multiply(normal, [1, 1, -1]))),
    ...along(mirrored),
    normal,
    origin: normal,
    view: FRONT,
  };
  const outline = edge(oneMinus(length(ACROSS)), 2 / options.width);
  return bake(map, context, options, { ...site, position: normal, positionWidth: 2 / options.width }, outline);
}

function allAround({ width, height }: BakeOptions): Site {
  const angles = multiply(subtract(UV, 0.5), [TURN, Math.PI]);
  const [sines, cosines] = [apply('sin', angles), apply('cos', angles)];
  const direction = vector(multiply(x(sines), y(cosines)), y(sines), product(x(cosines), y(cosines), -1));
  const step = Math.PI / height;
  const onSphere = { position: direction, positionWidth: step, normal: direction, view: multiply(direction, -1) };
  return { uv: UV, uvWidth: [1 / width, 1 / height], direction, directionWidth: step, origin: [0, 0, 0], ...onSphere };
}

async function bake(
  map: Mapping,
  context: LoadContext,
  options: BakeOptions,
  site: Site,
  outline: Input = 1,
): Promise<Image> {
  const { width, height, surroundings } = options;
  const { color, coverage } = await sampleOf(map, context, { site, world: site, surroundings });
  const centres = (right: number, down: number): AttributeArrays => {
    const uv0 = new Float32Array(width * height * 2);
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        uv0[at++] = (column + right + 0.5) / width;
        uv0[at++] = 1 - (row + down + 0.5) / height;
      }
    }
    return { uv0 };
  };
  const points = {
    count: width * height,
    attributes: centres(0, 0),
    neighbours: { x: centres(1, 0), y: centres(0, 1) },
  };
  const pixels = evaluateGraph(withAlpha(max(0, color), multiply(coverage, outline)), points);
  return { width, height, pixels };
}
