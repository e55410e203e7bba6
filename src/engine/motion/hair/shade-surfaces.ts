// The shadow of hair on what is already on the film. A pixel loses the share of its light that the hair keeps from it.
import { axisOnFilm, type Film } from '../../effects/film.ts';
import { lengthOf } from '../points.ts';
import { brightnessOf, type HairLighting, passing, seeping } from './hair-lighting.ts';

/** Under this much cover, a surface cannot be seen. */
const HIDDEN = 0.02;
/** Pixels whose depths differ by less than this share lie on one surface. */
const LEVEL = 0.01;

class Surfaces {
  /** The pixel last placed, and two of its neighbours. */
  readonly #points = new Float64Array(9);
  readonly #normal = new Float64Array(3);
  readonly #axis: readonly [number, number];

  constructor(
    private readonly film: Film,
    private readonly depth: Float32Array,
    private readonly lighting: HairLighting,
  ) {
    this.#axis = axisOnFilm(film);
  }

  /** The share of its light that a pixel keeps. */
  keptAt(x: number, y: number): number {
    const { lamps, ambient, depths } = this.lighting;
    const points = this.#points;
    const normal = this.#normal;
    this.#place(x, y, 0);
    const buried = depths.locate(points[0], points[1], points[2]) ? depths.depthWithin() : 0;
    let isShaded = buried > 0;
    for (let index = 0; index < lamps.length && !isShaded; index++) {
      const { volume } = lamps[index];
      if (volume?.locate(points[0], points[1], points[2])) isShaded = volume.depth() > 0;
    }
    if (!isShaded) return 1;

    this.#findNormal(x, y);
    let whole = Math.abs(brightnessOf(ambient));
    let kept = whole * seeping(buried);
    for (let index = 0; index < lamps.length; index++) {
      const { probe, color, volume, leak } = lamps[index];
      const strength = probe.measure(points[0], points[1], points[2]) * Math.abs(brightnessOf(color));
      const { direction } = probe;
      const share =
        strength * Math.max(0, -(normal[0] * direction[0] + normal[1] * direction[1] + normal[2] * direction[2]));
      if (volume?.locate(points[0], points[1], points[2])) {
        const open = (1 - leak) * volume.openness();
        whole += share * (leak + open);
        kept += share * (leak + open * passing(volume.depth()));
      } else {
        whole += share;
        kept += volume ? share : share * seeping(buried);
      }
    }
    return whole > 0 ? kept / whole : 1;
  }

  #place(x: number, y: number, at: number): void {
    const { worldFromCamera: pose, perspective, zoom } = this.film.camera;
    const depth = this.depth[y * this.film.width + x];
    const right = ((x + 0.5 - this.#axis[0]) * (perspective ? depth : 1)) / zoom[0];
    const up = ((this.#axis[1] - y - 0.5) * (perspective ? depth : 1)) / zoom[1];
    for (let lane = 0; lane < 3; lane++)
      this.#points[at + lane] = pose[lane] * right + pose[4 + lane] * up - pose[8 + lane] * depth + pose[12 + lane];
  }

  /** From the neighbours that are nearest in depth, since the others may lie across an edge. */
  #findNormal(x: number, y: number): void {
    const { width, height } = this.film;
    const { depth } = this;
    const at = y * width + x;
    const across =
      x === 0 || (x < width - 1 && Math.abs(depth[at + 1] - depth[at]) < Math.abs(depth[at - 1] - depth[at])) ? 1 : -1;
    const down =
      y === 0 || (y < height - 1 && Math.abs(depth[at + width] - depth[at]) < Math.abs(depth[at - width] - depth[at]))
        ? 1
        : -1;
    this.#place(x, y + down, 3);
    this.#place(x + across, y, 6);
    const edges = this.#points;
    for (let lane = 3; lane < 9; lane++) edges[lane] -= edges[lane % 3];
    const nx = edges[4] * edges[8] - edges[5] * edges[7];
    const ny = edges[5] * edges[6] - edges[3] * edges[8];
    const nz = edges[3] * edges[7] - edges[4] * edges[6];
    const shrink = (across * down) / lengthOf(nx, ny, nz);
    this.#normal[0] = nx * shrink || 0;
    this.#normal[1] = ny * shrink || 0;
    this.#normal[2] = nz * shrink || 0;
  }
}

/** `clear` is how much of each pixel the hair leaves uncovered. The shadow is soft, so four pixels share one value. */
export function shadeSurfaces(film: Film, depth: Float32Array, clear: Float32Array, lighting: HairLighting): void {
  const { width, height, color } = film;
  const surfaces = new Surfaces(film, depth, lighting);
  for (let top = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2) {
      let known = 0;
      let kept = 1;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = y * width + x;
        if (x >= width || y >= height || depth[at] === Number.POSITIVE_INFINITY || clear[at] < HIDDEN) continue;
        if (Math.abs(depth[at] - known) > LEVEL * known) {
          known = depth[at];
          kept = surfaces.keptAt(x, y);
        }
        if (kept < 1) for (let lane = 4 * at; lane < 4 * at + 3; lane++) color[lane] *= kept;
      }
    }
  }
}
