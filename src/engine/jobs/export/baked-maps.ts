// From a texture graph to an image that glTF can hold.
import { evaluateGraph, type GraphPoints } from '../../backend/shading/evaluate-graph.ts';
import { srgbByte } from '../../image/develop.ts';
import { blankImage, type Image } from '../../image/image.ts';
import type { ImageNode, Input } from '../../scene/texture-graph.ts';
import { unplaced } from './graph-survey.ts';
import { type Atlas, atlasPoints } from './surface-points.ts';

export interface Encoding {
  isColor: boolean;
  /** Values above 1 are scaled into range. Otherwise they are cut off. */
  isUnbounded?: boolean;
}

export interface BakedMap {
  image: Image<8>;
  /** What its colours are to be multiplied by. */
  gain: number;
}

/** For a graph that varies by the texels of these images. It is as fine as the finest of them. */
export function bakeTexels(graph: Input, images: readonly ImageNode[], encoding: Encoding): BakedMap {
  const width = Math.max(...images.map(({ image }) => image.width));
  const height = Math.max(...images.map(({ image }) => image.height));
  const count = width * height;
  const uv0 = new Float32Array(2 * count);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      uv0[at++] = (x + 0.5) / width;
      uv0[at++] = 1 - (y + 0.5) / height;
    }
  }
  const values = evaluateGraph(unplaced(graph), {
    count,
    attributes: { uv0, isFacing: new Uint8Array(count).fill(1) },
  });
  return quantized(values, blankImage(width, height, 8), encoding);
}

export function bakeAtlas(graph: Input, atlas: Atlas, corners: GraphPoints, encoding: Encoding): BakedMap {
  const points = atlasPoints(atlas, corners);
  const image = blankImage(atlas.side, atlas.side, 8);
  image.pixels.fill(255);
  const baked = quantized(evaluateGraph(graph, points), image, encoding, points.texels);
  mirrorCells(new Uint32Array(image.pixels.buffer), atlas);
  return baked;
}

/** Fills the unused half of each cell with the used one, for programs that make mip maps of every texture. */
function mirrorCells(texels: Uint32Array, { side, cells }: Atlas): void {
  for (let at = 0; at < cells.length; at += 3) {
    const [corner, reach] = [cells[at + 1] * side + cells[at], cells[at + 2] - 1];
    for (let y = 2; y <= reach; y++) {
      for (let x = reach + 2 - y; x <= reach; x++)
        texels[corner + y * side + x] = texels[corner + (reach - x) * side + reach - y];
    }
  }
}

function quantized(
  values: Float32Array,
  image: Image<8>,
  { isColor, isUnbounded }: Encoding,
  texels?: Uint32Array,
): BakedMap {
  const gain = isUnbounded ? values.reduce((most, value, at) => (at % 4 < 3 && value > most ? value : most), 1) : 1;
  const bytes = new Uint8ClampedArray(image.pixels.buffer);
  for (let point = 0; point < values.length / 4; point++) {
    const [from, to] = [4 * point, 4 * (texels ? texels[point] : point)];
    for (let lane = 0; lane < 3; lane++)
      bytes[to + lane] = isColor ? srgbByte(values[from + lane] / gain) : 255 * values[from + lane];
    bytes[to + 3] = 255 * values[from + 3];
  }
  return { image, gain };
}
