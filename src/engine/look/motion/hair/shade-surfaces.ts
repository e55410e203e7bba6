// The shadow of hair on what is already on the film. A pixel goes towards its colour in full shadow by the fraction of
// the light that the hair keeps from it, so that what an object already shades gets no darker.
import { axisOnFilm, type Film } from '../../../image/film.ts';
import type { Vec2 } from '../../../math/vector.ts';
import type { HairLayer } from './hair-layer.ts';
import { brightnessOf, type HairLamp, type HairLighting, passing, seeping } from './hair-lighting.ts';

/** Under this much cover, a surface cannot be seen. */
const HIDDEN = 0.02;
/** Pixels whose depths differ by less than this fraction lie on one surface. */
const LEVEL = 0.01;
/** What is left of a colour in full shadow, if the film does not say. */
const USUAL_SHADE = 0.45;
/** The solid map is coarse, so a light that it says is blocked still counts a little. */
const DOUBT = 0.03;

class Cover {
  /** After `measure`: the fractions of the shadow-casting light, and of all other light, that get through the hair. */
  direct = 1;
  around = 1;
  readonly #axis: Vec2;
  readonly #pose: Float64Array;
  readonly #lamps: HairLamp[];

  constructor(
    private readonly film: Film,
    private readonly lighting: HairLighting,
  ) {
    this.#axis = axisOnFilm(film);
    this.#pose = Float64Array.from(film.camera.worldFromCamera);
    this.#lamps = lighting.lamps.filter(({ volume, probe }) => volume && !probe.light.exclusive);
  }

  measure(column: number, row: number, depth: number): void {
    const { perspective, zoom } = this.film.camera;
    const { depths } = this.lighting;
    const pose = this.#pose;
    const lamps = this.#lamps;
    const right = ((column + 0.5 - this.#axis[0]) * (perspective ? depth : 1)) / zoom[0];
    const up = ((this.#axis[1] - row - 0.5) * (perspective ? depth : 1)) / zoom[1];
    const x = pose[0] * right + pose[4] * up - pose[8] * depth + pose[12];
    const y = pose[1] * right + pose[5] * up - pose[9] * depth + pose[13];
    const z = pose[2] * right + pose[6] * up - pose[10] * depth + pose[14];
    this.around = depths.locate(x, y, z) ? seeping(depths.depthWithin()) : 1;
    let whole = 0;
    let kept = 0;
    for (let index = 0; index < lamps.length; index++) {
      const { probe, color, volume } = lamps[index];
      const isBehind = volume?.locate(x, y, z);
      const fraction = lamps.length === 1 ? 1 : probe.measure(x, y, z) * Math.abs(brightnessOf(color));
      const weight = volume && isBehind && lamps.length > 1 ? fraction * (DOUBT + volume.openness()) : fraction;
      whole += weight;
      kept += volume && isBehind ? weight * passing(volume.depth()) : weight;
    }
    this.direct = whole > 0 ? kept / whole : 1;
  }
}

function darken({ color, passes: { shade } }: Film, at: number, { direct, around }: Cover): void {
  for (let lane = at; lane < at + 3; lane++) {
    const lit = color[lane];
    const dark = shade ? Math.min(lit, shade[lane] + (1 - shade[at + 3]) * lit) : USUAL_SHADE * lit;
    color[lane] = dark * around + (lit - dark) * direct;
  }
}

/** The shadow is soft, so four pixels share one value. */
export function shadeSurfaces(film: Film, depth: Float32Array, hair: HairLayer, lighting: HairLighting): void {
  const { width, height } = film;
  const cover = new Cover(film, lighting);
  for (let top = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2) {
      let known = 0;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = y * width + x;
        if (x >= width || y >= height || depth[at] === Number.POSITIVE_INFINITY || hair.clearAt(x, y) < HIDDEN)
          continue;
        if (Math.abs(depth[at] - known) > LEVEL * known) {
          known = depth[at];
          cover.measure(x, y, known);
        }
        if (cover.direct < 1 || cover.around < 1) darken(film, 4 * at, cover);
      }
    }
  }
}
