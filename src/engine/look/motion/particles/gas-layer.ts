// The gas of one emitter, as soft puffs that fade where they sink into a surface.
import type { Film } from '../../../image/film.ts';
import { invert } from '../../../math/matrix.ts';
import { transformInto } from '../../../math/packed-vectors.ts';
import { tilingNoise } from '../../../math/random.ts';
import type { Vec3 } from '../../../math/vector.ts';
import type { Emitter } from './particle-schema.ts';

const NOISE_SIDE = 128;
/** The noise has this many rags across, and at a `noiseFreq` of 0.1 one is as large as a puff's radius. */
const NOISE_RAGS = 8;

let noiseTile: Float32Array | undefined;
let spare = new Float32Array(0);

const buildNoise = (): Float32Array =>
  new Float32Array(NOISE_SIDE ** 2).map((_, at) => {
    const [u, v] = [(at % NOISE_SIDE) / NOISE_SIDE, Math.floor(at / NOISE_SIDE) / NOISE_SIDE];
    const rough =
      0.55 * tilingNoise(u, v, NOISE_RAGS) +
      0.3 * tilingNoise(u, v, 2 * NOISE_RAGS) +
      0.15 * tilingNoise(u, v, 4 * NOISE_RAGS);
    return Math.max(-1, 6 * (rough - 0.5));
  });

export class GasLayer {
  /** The puff that `stamp` draws. */
  x = 0.5;
  y = 0.5;
  depth = 0.5;
  /** In pixels, and in units. */
  radius = 0.5;
  thickness = 0.5;
  opacity = 0.5;
  red = 0.5;
  green = 0.5;
  blue = 0.5;
  serial = 0;
  readonly #lanes: Float32Array;
  readonly #depths: Float32Array;
  readonly #isThin: boolean;
  readonly #isPlain: boolean;
  readonly #aspect: number;
  readonly #toLight = new Float64Array(3);

  /** `travel` is the way that the light goes, where puffs are shaded as balls. */
  constructor(
    private readonly film: Film,
    private readonly emitter: Emitter,
    travel: Vec3 | undefined,
  ) {
    if (spare.length !== film.color.length) spare = new Float32Array(film.color.length);
    this.#lanes = spare.fill(0);
    this.#depths = film.passes.depth as Float32Array;
    this.#isThin = emitter.renderType === 'thinGas';
    this.#isPlain = emitter.blobNoise === 0 && !travel;
    this.#aspect = film.camera.zoom[0] / film.camera.zoom[1];
    if (travel)
      transformInto(invert(film.camera.worldFromCamera), -travel[0], -travel[1], -travel[2], this.#toLight, 0, 0);
    if (emitter.blobNoise > 0) noiseTile ??= buildNoise();
  }

  stamp(): void {
    const { x, y, depth, radius, opacity, red, green, blue } = this;
    const { width, height } = this.film;
    const lanes = this.#lanes;
    const depths = this.#depths;
    const isThin = this.#isThin;
    const isPlain = this.#isPlain;
    const wide = radius * this.#aspect;
    const left = Math.min(width, Math.max(0, Math.ceil(x - wide - 0.5))) | 0;
    const right = Math.max(-1, Math.min(width - 1, Math.floor(x + wide - 0.5))) | 0;
    const top = Math.min(height, Math.max(0, Math.ceil(y - radius - 0.5))) | 0;
    const bottom = Math.max(-1, Math.min(height - 1, Math.floor(y + radius - 0.5))) | 0;
    const perUnit = 0.5 / this.thickness;
    const perColumn = 1 / wide;
    for (let row = top; row <= bottom; row++) {
      const v = (row + 0.5 - y) / radius;
      for (let column = left, pixel = row * width + left; column <= right; column++, pixel++) {
        const u = (column + 0.5 - x) * perColumn;
        const inside = 1 - u * u - v * v;
        const clear = 0.5 + (depths[pixel] - depth) * perUnit;
        if (inside <= 0 || clear <= 0) continue;
        let alpha = opacity * inside * inside * Math.min(clear, 1);
        let shade = 1;
        if (!isPlain) {
          alpha = Math.min(1, alpha * this.#rag(u, v));
          shade = this.#shade(u, v, inside);
        }
        const at = 4 * pixel;
        const kept = isThin ? 1 : 1 - alpha;
        lanes[at] = lanes[at] * kept + red * alpha * shade;
        lanes[at + 1] = lanes[at + 1] * kept + green * alpha * shade;
        lanes[at + 2] = lanes[at + 2] * kept + blue * alpha * shade;
        lanes[at + 3] = lanes[at + 3] * kept + alpha;
      }
    }
  }

  /** Thin gas has added up its optical depth, and shows its mean colour. */
  layOver(): void {
    const lanes = this.#lanes;
    const {
      color,
      passes: { glow },
    } = this.film;
    const { glowIntensity } = this.emitter;
    for (let at = 0; at < lanes.length; at += 4) {
      const sum = lanes[at + 3];
      if (sum === 0) continue;
      const alpha = this.#isThin ? 1 - Math.exp(-sum) : sum;
      const gain = alpha / sum;
      for (let lane = at; lane < at + 4; lane++) {
        color[lane] = color[lane] * (1 - alpha) + lanes[lane] * gain;
        if (glow) glow[lane] = glow[lane] * (1 - alpha) + lanes[lane] * gain * glowIntensity;
      }
    }
  }

  #rag(u: number, v: number): number {
    const { blobNoise, noiseFreq } = this.emitter;
    if (blobNoise === 0 || !noiseTile) return 1;
    const reach = (10 * noiseFreq * NOISE_SIDE) / NOISE_RAGS;
    const serial = this.serial & 0xffff;
    const column = ((u + 1) * reach + serial * 37) & (NOISE_SIDE - 1);
    const row = ((v + 1) * reach + serial * 91 + (serial >> 7)) & (NOISE_SIDE - 1);
    return 1 + blobNoise * noiseTile[row * NOISE_SIDE + column];
  }

  #shade(u: number, v: number, inside: number): number {
    const { surfaceShading } = this.emitter;
    if (surfaceShading === 0) return 1;
    const toLight = this.#toLight;
    return 1 + (surfaceShading * (u * toLight[0] - v * toLight[1] + Math.sqrt(inside) * toLight[2] - 1)) / 2;
  }
}
