// From a film's light to what a screen shows.
import { srgbFromLinear } from '../image/color.ts';
import type { Picture } from '../image/picture.ts';
import { mix, saturate } from '../scene/scalars.ts';
import type { Vec3 } from '../scene/vector.ts';
import type { Film } from './film.ts';
import { isFlat } from './matte.ts';
import type { Effects } from './parameters.ts';

type Display = Pick<Effects, 'toneMap' | 'gamma' | 'matte' | 'composite'>;

// Khronos PBR Neutral, as in the kernels' display.ts.
const TOE = 0.04;
const COMPRESSION_START = 0.76;
const DESATURATION = 0.15;
/** The curve's table is spaced by square roots, which is close to how the curve itself runs. */
const TABLE_STEPS = 4096;

function rollOff(rgb: Float64Array): void {
  const darkest = Math.min(rgb[0], rgb[1], rgb[2]);
  const offset = darkest < 2 * TOE ? darkest - (darkest * darkest) / (4 * TOE) : TOE;
  const peak = Math.max(rgb[0], rgb[1], rgb[2]) - offset;
  for (let lane = 0; lane < 3; lane++) rgb[lane] -= offset;
  if (peak < COMPRESSION_START) return;
  const room = 1 - COMPRESSION_START;
  const newPeak = 1 - (room * room) / (peak + room - COMPRESSION_START);
  const kept = 1 / (DESATURATION * (peak - newPeak) + 1);
  for (let lane = 0; lane < 3; lane++) rgb[lane] = mix(newPeak, (rgb[lane] * newPeak) / peak, kept);
}

/** What to add to each lane of an ink or a photograph, for the tone map's toe to take away again. */
export function toeOffset(darkest: number, { toneMap }: Display): number {
  if (toneMap === 'none' || darkest <= 0) return 0;
  return darkest < TOE ? Math.sqrt(4 * TOE * darkest) - darkest : TOE;
}

/** The light that shows as `color`, short of the highlights. */
export function lightShownAs([red, green, blue]: Vec3, display: Display): Vec3 {
  const offset = toeOffset(Math.min(red, green, blue), display);
  return [red + offset, green + offset, blue + offset];
}

function expose({ color }: Film, display: Display, into: Float32Array | Uint8ClampedArray, white: number): void {
  const { toneMap, gamma = 1 } = display;
  const curve = Float32Array.from(
    { length: TABLE_STEPS + 2 },
    (_, step) => white * srgbFromLinear(saturate(step / TABLE_STEPS) ** 2) ** gamma,
  );
  const flat = isFlat(display);
  const rgb = new Float64Array(3);
  for (let at = 0; at < color.length; at += 4) {
    const alpha = saturate(color[at + 3]);
    if (!(alpha > 0 || flat)) continue;
    const gain = flat ? 1 : 1 / alpha;
    for (let lane = 0; lane < 3; lane++) rgb[lane] = color[at + lane] > 0 ? color[at + lane] * gain : 0;
    if (toneMap !== 'none') rollOff(rgb);
    for (let lane = 0; lane < 3; lane++) {
      const place = Math.sqrt(saturate(rgb[lane])) * TABLE_STEPS;
      const step = place | 0;
      into[at + lane] = mix(curve[step], curve[step + 1], place - step);
    }
    into[at + 3] = alpha * white;
  }
}

/** Straight sRGB and alpha from 0 to 1, for formats deeper than a byte. */
export function displayedPixels(film: Film, display: Display): Float32Array {
  const pixels = new Float32Array(film.color.length);
  expose(film, display, pixels, 1);
  return pixels;
}

export function pictureFromFilm(film: Film, display: Display): Picture {
  const bytes = new Uint8ClampedArray(film.color.length);
  expose(film, display, bytes, 255);
  return { width: film.width, height: film.height, pixels: new Uint8Array(bytes.buffer) };
}
