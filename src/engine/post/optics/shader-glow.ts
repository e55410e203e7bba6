// The environment's glow and halo: every glowing pixel spreads its light in the same shape.

import type { Film } from '../../image/film.ts';
import { mix, saturate } from '../../math/scalars.ts';
import { scale, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_LENS_FLARE, type ShaderGlow } from '../../scene/effects.ts';
import { addLight } from '../blending.ts';
import { type CoarseGrid, createGrid, rowEnlarger } from '../coarse-grid.ts';
import { STAR_REACH, star, streaks } from './breakup.ts';
import { convolve, kernelSpectrum, type Spectrum } from './convolve.ts';
import { fadeAt, fadeTable } from './fades.ts';
import { drawLensFlare } from './lens-flare.ts';

/** One of the two spreads of light. `radius` is in pixels. */
interface Bloom extends Pick<ShaderGlow, 'eccentricity' | 'radialNoise' | 'starLevel' | 'starPoints' | 'rotation'> {
  type: Exclude<ShaderGlow['glowType'], 'off'>;
  radius: number;
}

/** Radii at a spread of 1, in image heights. */
const GLOW_RADIUS = 3;
const HALO_RADIUS = 1.5;
/** So that the default tint of 0.392 makes a glow about as bright as its source, and a halo a faint veil. */
const GLOW_GAIN = 2.2;
const HALO_GAIN = 0.3;
/** Film that is already white takes this much less. It keeps a large glowing surface from washing itself out. */
const SATURATION = 0.75;
/** Rays are thin, and would be lost beside the round glow of anything larger than a point. */
const STAR_GAIN = 3;
/** A smooth bloom needs few cells to its radius; rays and streaks need many. */
const CELLS_PER_RADIUS = { smooth: 28, detailed: 96 };
/** The side of the transform: the first, or about half the image's if that is more, up to the second. */
const TRANSFORM = { ample: 512, most: 2048 };
const KEPT_KERNELS = 4;

const kernels = new Map<string, Spectrum[]>();

/** One kernel for all colours, or one for each. Every frame of an animation asks for the same ones. */
function kernelsOf(bloom: Bloom, size: number, radius: number, squeeze: number): Spectrum[] {
  const key = JSON.stringify([bloom, size, radius, squeeze]);
  const known = kernels.get(key);
  if (known) return known;
  const fade = fadeTable(bloom.type, (value, r) =>
    mix(value, saturate(2 - 2 * r) ** 2, saturate(bloom.eccentricity) ** 2),
  );
  const [rays, gainAt] = [star(bloom, 0.6 / radius), streaks(bloom.radialNoise, 0.5)];
  const made = (bloom.type === 'spectral' ? [0, 1, 2] : [0]).map((lane) =>
    kernelSpectrum(size, (right, down) => {
      const x = (right * squeeze) / radius;
      const y = -down / radius;
      const r = Math.sqrt(x * x + y * y);
      if (r >= STAR_REACH) return 0;
      return fadeAt(fade, r, lane) * (gainAt?.(x, y) ?? 1) + STAR_GAIN * (rays?.(x, y) ?? 0);
    }),
  );
  if (kernels.size >= KEPT_KERNELS) kernels.clear();
  kernels.set(key, made);
  return made;
}

/** The mean colour of what glows, in each cell. */
function gatherSources({ width, height }: Film, source: Float32Array, threshold: number, cell: number): CoarseGrid {
  const grid = createGrid(width, height, cell, 3);
  const fraction = 1 / (cell * cell);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (!(Math.max(source[at], source[at + 1], source[at + 2]) > threshold)) continue;
      const out = (Math.floor(y / cell) * grid.columns + Math.floor(x / cell)) * 3;
      for (let lane = 0; lane < 3; lane++) grid.values[out + lane] += source[at + lane] * fraction;
    }
  }
  return grid;
}

function spreadLight(film: Film, source: Float32Array, threshold: number, bloom: Bloom): CoarseGrid {
  const squeeze = film.camera.zoom[1] / film.camera.zoom[0];
  const reach = (bloom.radius * (bloom.starLevel > 0 ? STAR_REACH : 1)) / Math.min(1, squeeze);
  const span = reach + Math.max(film.width, film.height, reach);
  const detail = CELLS_PER_RADIUS[bloom.starLevel > 0 || bloom.radialNoise > 0 ? 'detailed' : 'smooth'];
  const wanted = span / Math.max(1, bloom.radius / detail);
  const affordable = Math.min(TRANSFORM.most, Math.max(TRANSFORM.ample, Math.max(film.width, film.height) / 2));
  const size = 2 ** Math.max(3, Math.ceil(Math.log2(Math.min(wanted, affordable))));
  const cell = Math.ceil(span / (size - 2));
  const grid = gatherSources(film, source, threshold, cell);
  const spectra = kernelsOf(bloom, size, bloom.radius / cell, squeeze);
  if (spectra.length === 1) for (const lanes of [[0, 1], [2]]) convolve(grid, spectra[0], lanes);
  else for (const [lane, kernel] of spectra.entries()) convolve(grid, kernel, [lane]);
  return grid;
}

function brightest({ values }: CoarseGrid): number {
  let peak = 0;
  for (let at = 0; at < values.length; at++) peak = Math.max(peak, values[at]);
  return peak;
}

function addBloom(film: Film, grid: CoarseGrid, exposure: number, tint: Vec3, opacity: number): void {
  const { color } = film;
  const rowAt = rowEnlarger(grid, film.width);
  const [red, green, blue] = scale(tint, exposure);
  for (let y = 0, out = 0; y < film.height; y++) {
    const row = rowAt(y);
    for (let at = 0; at < row.length; at += 3, out += 4) {
      const hidden =
        opacity > 0 ? saturate(opacity * saturate(4 * exposure * Math.max(row[at], row[at + 1], row[at + 2]))) : 0;
      const fraction = 1 - SATURATION * (1 - hidden) * saturate(Math.max(color[out], color[out + 1], color[out + 2]));
      addLight(
        color,
        out,
        row[at] * red * fraction,
        row[at + 1] * green * fraction,
        row[at + 2] * blue * fraction,
        hidden,
      );
    }
  }
}

/** One flare, from the middle of the brightest light. Weighting, unlike picking, lets it move smoothly. */
function flareFrom(film: Film, grid: CoarseGrid, gain: number): void {
  const { values, columns, cell } = grid;
  const peak = brightest(grid);
  const sums = new Float64Array(6);
  for (let at = 0; at < values.length; at += 3) {
    const weight = (Math.max(values[at], values[at + 1], values[at + 2]) / peak) ** 8;
    for (let lane = 0; lane < 3; lane++) sums[lane] += values[at + lane] * weight;
    sums[3] += (((at / 3) % columns) + 0.5) * cell * weight;
    sums[4] += (Math.floor(at / 3 / columns) + 0.5) * cell * weight;
    sums[5] += weight;
  }
  const [red, green, blue, x, y] = sums.map((sum) => sum / sums[5]);
  drawLensFlare(film, [x, y], scale([red, green, blue], gain), { ...DEFAULT_LENS_FLARE, flareColor: [1, 0.8, 0.6] });
}

/** `source` is the film's glow pass. */
export function drawShaderGlow(film: Film, source: Float32Array, glow: ShaderGlow): void {
  const { eccentricity, radialNoise, starLevel, starPoints, rotation, threshold } = glow;
  const radiusOf = (spread: number): number => Math.max(1, spread * film.region.imageHeight);
  const exposureOf = (grid: CoarseGrid): number => (glow.autoExposure ? 1 / (brightest(grid) || 1) : 1);
  const shape = { eccentricity, radialNoise, starLevel, starPoints, rotation };
  if (glow.glowType !== 'off') {
    const grid = spreadLight(film, source, threshold, {
      ...shape,
      type: glow.glowType,
      radius: radiusOf(glow.glowSpread * GLOW_RADIUS),
    });
    addBloom(film, grid, exposureOf(grid), scale(glow.glowColor, glow.glowIntensity * GLOW_GAIN), glow.glowOpacity);
  }
  if (glow.haloType === 'off') return;
  const plain = { ...shape, eccentricity: 0, radialNoise: 0, starLevel: 0 };
  const grid = spreadLight(film, source, threshold, {
    ...plain,
    type: glow.haloType,
    radius: radiusOf(glow.haloSpread * HALO_RADIUS),
  });
  addBloom(film, grid, exposureOf(grid), scale(glow.haloColor, glow.haloIntensity * HALO_GAIN), 0);
  if (glow.haloLensFlare > 0 && brightest(grid) > 0) flareFrom(film, grid, 2 * glow.haloLensFlare * exposureOf(grid));
}
