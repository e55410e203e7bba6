import { memoizeWeakly } from '../../base/memoize.ts';
import type { Image } from '../../image/image.ts';
import { whiteOf } from '../../image/image.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { imagesOf, type MapNode, unpackNormal } from './map-inputs.ts';

/** How high white stands above black, as a fraction of the map's width. The formats leave it open. */
const RELIEF = 0.004;
/** A flat normal map's blue exceeds its red and green by 0.5, and a height map's by nothing. */
const BLUE_EXCESS = 0.2;
const SAMPLES = 1021;

/** The normal for a "bump" map. Exporters put both heights and normal maps there, so the pixels decide which it is. */
export function normalFromBump(map: MapNode, strength = 1): Input {
  if (imagesOf(map).some(isNormalMap)) return unpackNormal(map, strength);
  if (map.node === 'image') return unpackNormal({ ...map, image: normalsOfHeights(map.image) }, strength);
  const tiles = new Map([...map.tiles].map(([tile, image]) => [tile, normalsOfHeights(image)]));
  return unpackNormal({ ...map, tiles, fallback: [0.5, 0.5, 1, 1] }, strength);
}

function isNormalMap(image: Image): boolean {
  const { pixels } = image;
  let excess = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = 4 * Math.floor((sample / SAMPLES) * image.width * image.height);
    excess += pixels[at + 2] - (pixels[at] + pixels[at + 1]) / 2;
  }
  return excess / SAMPLES / whiteOf(image) > BLUE_EXCESS;
}

/** Central differences, wrapping at the edges. Rows run down the image and v runs up. */
const normalsOfHeights = memoizeWeakly((heights: Image): Image => {
  const { width, height, pixels } = heights;
  const gain = (RELIEF * width) / (2 * whiteOf(heights));
  const heightAt = (x: number, y: number): number =>
    pixels[4 * (((y + height) % height) * width + ((x + width) % width))];
  const normals = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const alongU = gain * (heightAt(x - 1, y) - heightAt(x + 1, y));
      const alongV = gain * (heightAt(x, y + 1) - heightAt(x, y - 1));
      const scale = 127 / Math.sqrt(alongU * alongU + alongV * alongV + 1);
      normals[at] = 128 + alongU * scale;
      normals[at + 1] = 128 + alongV * scale;
      normals[at + 2] = 128 + scale;
      normals[at + 3] = 255;
    }
  }
  return { width, height, pixels: normals, colorSpace: 'linear' };
});
