// Textures as images: linear floats, with the coverage in alpha.
import type { LoadContext } from '../../formats/load-context.ts';
import { add, apply, lanes, multiply, subtract, vector, withAlpha } from '../../scene/graph-algebra.ts';
import { attribute, type Input, type TextureImage } from '../../scene/texture-graph.ts';
import { evaluateGraph } from '../../shading/evaluate-graph.ts';
import type { Mapping } from '../values/mapped.ts';
import type { Site, Surroundings } from './lookup.ts';
import { sampleOf } from './texture-graphs.ts';

export interface BakeOptions {
  width: number;
  height: number;
  surroundings?: Surroundings;
}

const UV = attribute('uv0');

/** The unit square of UV space. A solid texture is cut along z = 0, from -1 to 1; an environment is unrolled. */
export function bakeFlat(map: Mapping, context: LoadContext, options: BakeOptions): Promise<TextureImage> {
  const position = add(multiply(UV, [2, 2, 0]), [-1, -1, 0, 0]);
  return bake(map, context, options, { position, positionWidth: 2 / options.width, normal: [0, 0, 1] });
}

/** Latitude and longitude, with -Z in the middle. A solid texture is cut along the unit sphere. */
export function bakePanorama(map: Mapping, context: LoadContext, options: BakeOptions): Promise<TextureImage> {
  const direction = panoramaDirection();
  return bake(map, context, options, {
    position: direction,
    positionWidth: Math.PI / options.height,
    normal: direction,
  });
}

function panoramaDirection(): Input {
  const angles = multiply(subtract(UV, 0.5), [2 * Math.PI, Math.PI]);
  const [sines, cosines] = [apply('sin', angles), apply('cos', angles)];
  const level = lanes(cosines, 'g');
  return vector(
    multiply(lanes(sines, 'r'), level),
    lanes(sines, 'g'),
    multiply(multiply(lanes(cosines, 'r'), level), -1),
  );
}

async function bake(
  map: Mapping,
  context: LoadContext,
  { width, height, surroundings }: BakeOptions,
  solid: Pick<Site, 'position' | 'positionWidth' | 'normal'>,
): Promise<TextureImage> {
  const around = { direction: panoramaDirection(), directionWidth: Math.PI / height };
  const site: Site = { uv: UV, uvWidth: [1 / width, 1 / height], ...solid, ...around };
  const { color, coverage } = await sampleOf(map, context, { site, world: site, surroundings });
  const uv0 = new Float32Array(width * height * 2);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      uv0[at++] = (x + 0.5) / width;
      uv0[at++] = 1 - (y + 0.5) / height;
    }
  }
  const graph = withAlpha(apply('max', 0, color), coverage);
  return {
    width,
    height,
    pixels: evaluateGraph(graph, { count: width * height, attributes: { uv0 } }),
    colorSpace: 'linear',
  };
}
