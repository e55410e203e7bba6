// What materials are, in the words that people search for.
import { type Image, whiteOf } from '../../../image/image.ts';
import type { Material } from '../../../scene/material.ts';
import type { Input, MathNode } from '../../../scene/texture-graph.ts';
import type { Facts } from '../previewer.ts';
import { tellingNames } from '../telling-names.ts';

const MAX_MATERIALS = 256;
/** Maps are looked at in a grid of so many points each way. */
const GRID = 32;
/** A deeper graph is a procedural texture, whose value only the kernels know. */
const MAX_DEPTH = 6;
const BRIGHT = 0.2;

/** `traits` and `materialnames`, where there are any. `more` adds traits of what wears the materials, or names of those not loaded. */
export function materialFacts(
  materials: readonly Material[],
  more: { traits?: string[]; names?: string[] } = {},
): Facts {
  const traits = [...new Set([...materials.slice(0, MAX_MATERIALS).flatMap(traitsOf).sort(), ...(more.traits ?? [])])];
  const materialnames = tellingNames([...materials.map(({ name }) => name), ...(more.names ?? [])]);
  return { ...(traits.length > 0 && { traits }), ...(materialnames.length > 0 && { materialnames }) };
}

function traitsOf(material: Material): string[] {
  const { metallic, roughness, emission, transmission, opacity, alphaMode, unlit, classic } = material;
  const isOver = (least: number) => (value: Lanes) => value[0] > least;
  // glTF's default material, which files get by saying nothing, is metal of the greatest roughness.
  const isUnstated = metallic === 1 && roughness === 1;
  const isSeeThrough = alphaMode === 'blend' && shareOf(opacity, ([value]) => value > 0.02 && value < 0.8) > 0.5;
  const isTrue = {
    metal: !unlit && !isUnstated && shareOf(metallic, isOver(0.6)) > 0.2,
    glass: shareOf(transmission, isOver(0.5)) > 0.2,
    transparent: isSeeThrough || shareOf(classic?.terms.transparency ?? 0, isOver(0.2)) > 0.5,
    glowing: !unlit && shareOf(emission, ([red, green, blue]) => Math.max(red, green, blue) > BRIGHT) > 0,
    shiny: !unlit && !classic && shareOf(roughness, ([value]) => value < 0.2) > 0.5,
  };
  return Object.entries(isTrue).flatMap(([trait, holds]) => (holds ? trait : []));
}

/** NaN where the value is not known, which then passes no test. */
type Lanes = readonly number[];
const UNKNOWN: Lanes = Array(4).fill(Number.NaN);

/** On how much of its maps a parameter passes a test, from 0 to 1. */
function shareOf(input: Input, test: (value: Lanes) => boolean): number {
  const grid = typeof input === 'object' && 'node' in input ? GRID : 1;
  let count = 0;
  for (let at = 0; at < grid * grid; at++) {
    if (test(valueAt(input, ((at % grid) + 0.5) / grid, (Math.floor(at / grid) + 0.5) / grid, MAX_DEPTH))) count++;
  }
  return count / (grid * grid);
}

/** What loaders put between a map and a parameter. */
const OPERATIONS: Partial<Record<MathNode['operation'], (a: number, b: number, c: number) => number>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  mix: (a, b, t) => a + (b - a) * t,
  clamp: (x, low, high) => Math.min(high, Math.max(low, x)),
};

function valueAt(input: Input, u: number, v: number, depth: number): Lanes {
  if (typeof input === 'number') return [input, input, input, input];
  if (!('node' in input)) return [input[0], input[1], input[2] ?? 0, input[3] ?? 1];
  if (input.node === 'image') return texelAt(input.image, u, v);
  if (input.node === 'udim') {
    const [first] = input.tiles.values();
    return first ? texelAt(first, u, v) : input.fallback;
  }
  if (input.node === 'swizzle' && depth > 0) {
    const value = valueAt(input.input, u, v, depth - 1);
    return UNKNOWN.map((_, lane) => value['rgba'.indexOf(input.lanes[lane] ?? input.lanes[0])]);
  }
  const operate = input.node === 'math' && depth > 0 && OPERATIONS[input.operation];
  if (!operate) return UNKNOWN;
  const [a, b, c = UNKNOWN] = input.inputs.map((each) => valueAt(each, u, v, depth - 1));
  return a.map((_, lane) => operate(a[lane], b[lane], c[lane]));
}

/** As it is stored. The thresholds are too coarse for the transfer curve to matter. */
function texelAt(image: Image, u: number, v: number): Lanes {
  const { width, height, pixels } = image;
  const [at, white] = [4 * (Math.floor(v * height) * width + Math.floor(u * width)), whiteOf(image)];
  return [pixels[at] / white, pixels[at + 1] / white, pixels[at + 2] / white, pixels[at + 3] / white];
}
