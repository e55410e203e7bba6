// Passes: data about the surface seen in each pixel, written beside the picture.

import { SqError } from '../../../messages/error.ts';
import { nearest } from '../../../messages/nearest.ts';
import { text } from '../../../messages/text.ts';
import type { Film } from '../../image/film.ts';
import type { Depth, Image } from '../../image/image.ts';
import { WORLD_SITE } from '../../look/textures/sites.ts';
import { derivative, pixelPatch } from '../../look/textures/utility/geometry.ts';
import type { Aov, FilmOptions, RenderedFilm } from '../../render/film-options.ts';
import { multiply } from '../../scene/graph-algebra.ts';
import { idColor } from '../../scene/graph-color.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';

interface Pass {
  /** Absent for the depth, which the film has anyway. */
  aov?: Aov;
  /** How its values are brought between 0 and 1, for formats that hold no others. */
  range: 'unit' | 'signed' | 'measured';
}

const graph = (input: Input, range: Pass['range']): Pass => ({ aov: () => input, range });
const SURFACE = { world: WORLD_SITE };

const PASSES: Record<string, Pass> = {
  normal: { aov: 'normal', range: 'signed' },
  depth: { range: 'measured' },
  objectId: { aov: 'objectId', range: 'unit' },
  position: graph(WORLD_SITE.position, 'measured'),
  uv: graph(WORLD_SITE.uv, 'unit'),
  albedo: { aov: ({ material }) => material.baseColor, range: 'unit' },
  geometricNormal: graph(attribute('faceNormal'), 'signed'),
  shadingGroupId: graph(idColor(attribute('materialId'), 0), 'unit'),
  primitiveId: graph(idColor(attribute('primitiveId'), 0), 'unit'),
  isFacing: graph(attribute('isFacing'), 'unit'),
  direction: graph(multiply(WORLD_SITE.view, -1), 'signed'),
  area: graph(math('length', pixelPatch(WORLD_SITE.position)), 'measured'),
  dPdu: graph(derivative(WORLD_SITE.position, 'u', SURFACE), 'measured'),
  dPdv: graph(derivative(WORLD_SITE.position, 'v', SURFACE), 'measured'),
  dNdu: graph(derivative(WORLD_SITE.normal, 'u', SURFACE), 'measured'),
  dNdv: graph(derivative(WORLD_SITE.normal, 'v', SURFACE), 'measured'),
};

/** The utility texture's own short names. */
const ALIASES = new Map(Object.entries({ N: 'normal', Z: 'depth', P: 'position', I: 'direction' }));

/** The farthest surface is this grey in a depth picture, to tell it from no surface. */
const FARTHEST_GREY = 0.1;

/** The names as they are spelled here, each once. */
export function passNames(written: readonly string[]): string[] {
  const names = Object.keys(PASSES);
  const spelled = written.map((wanted) => {
    const found =
      ALIASES.get(wanted.toUpperCase()) ?? names.find((name) => name.toLowerCase() === wanted.toLowerCase());
    if (!found) throw new SqError('usage', text.output.noSuch('--aov', wanted, nearest(wanted, names), names));
    return found;
  });
  return [...new Set(spelled)];
}

export function aovsOf(names: readonly string[]): FilmOptions['aovs'] {
  return Object.fromEntries(names.flatMap((name) => (PASSES[name].aov ? [[name, PASSES[name].aov]] : [])));
}

const grey = ({ width, height }: Film, valueAt: (pixel: number) => number): Image<Depth> => ({
  width,
  height,
  pixels: new Float32Array(width * height * 4).map((_, at) => (at % 4 === 3 ? 1 : valueAt(at >> 2))),
});

export const matteOf = (film: Film): Image<Depth> =>
  grey(film, (pixel) => Math.min(1, Math.max(0, film.color[4 * pixel + 3])));

/** With `isRaw`, the true values. Where there is no surface, all are 0. */
export function passOf(film: Film & Partial<RenderedFilm>, name: string, isRaw: boolean): Image<Depth> {
  const { width, height, passes, aovs = {} } = film;
  if (name === 'depth') return depthOf(film, passes.depth as Float32Array, isRaw);
  const pixels = aovs[name];
  if (isRaw || PASSES[name].range === 'unit') return { width, height, pixels };
  const isValue = (at: number): boolean => at % 4 < 3 && pixels[at | 3] > 0;
  const reach =
    PASSES[name].range === 'signed'
      ? 1
      : pixels.reduce((most, value, at) => (isValue(at) ? Math.max(most, Math.abs(value)) : most), 0) || 1;
  return { width, height, pixels: pixels.map((value, at) => (isValue(at) ? 0.5 + value / (2 * reach) : value)) };
}

function depthOf(film: Film, depths: Float32Array, isRaw: boolean): Image<Depth> {
  const seen = depths.filter(Number.isFinite);
  const near = seen.reduce((least, depth) => Math.min(least, depth), Number.POSITIVE_INFINITY);
  const span = seen.reduce((most, depth) => Math.max(most, depth), near) - near || 1;
  const shown = (depth: number): number => (isRaw ? depth : 1 - ((1 - FARTHEST_GREY) * (depth - near)) / span);
  return grey(film, (pixel) => (Number.isFinite(depths[pixel]) ? shown(depths[pixel]) : 0));
}
