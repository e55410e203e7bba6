import type { Film } from '../../image/film.ts';
import { mix, saturate } from '../../math/scalars.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { DepthBuffer } from '../depth-buffer.ts';

/** The pen touching the film. `radius` is in pixels down. */
export interface Dab {
  x: number;
  y: number;
  depth: number;
  radius: number;
  opacity: number;
}

/** Lets ink take only where the scene is farther than the line by `margin` times the line's radius. */
export interface DepthTest {
  buffer: DepthBuffer;
  margin: (depth: number) => number;
}

/** Coverage is blended as the eye sees it. In linear light, the edge of black ink would be pale and ropy. */
const blendAsSeen = (under: number, ink: number, fraction: number): number =>
  mix(Math.sqrt(Math.max(0, under)), Math.sqrt(ink), fraction) ** 2;

/** A sheet of ink. Where lines overlap it is no denser, so strokes of many small pieces stay even. */
export class Ink {
  readonly #film: Film;
  readonly #alphas: Float32Array;
  readonly #colors: Float32Array;
  /** The width of a pixel, in pixel heights. */
  readonly #aspect: number;

  constructor(film: Film) {
    this.#film = film;
    this.#alphas = new Float32Array(film.width * film.height);
    this.#colors = new Float32Array(this.#alphas.length * 3);
    this.#aspect = film.camera.zoom[1] / film.camera.zoom[0];
  }

  /** A line with round ends, anti-aliased by its distance from each pixel. The film's depth pass gains it too. */
  line(from: Dab, to: Dab, color: Vec3, depthTest?: DepthTest): void {
    const { width, height } = this.#film;
    const aspect = this.#aspect;
    const across = (to.x - from.x) * aspect;
    const down = to.y - from.y;
    const inverseSquare = 1 / (across * across + down * down || 1);
    const reach = Math.max(from.radius, to.radius) + 0.5;
    const bottom = Math.min(height, Math.max(from.y, to.y) + reach - 0.5);
    for (let y = Math.max(0, Math.ceil(Math.min(from.y, to.y) - reach - 0.5)); y < bottom; y++) {
      const dy = y + 0.5 - from.y;
      const enters = down === 0 ? from.x : mix(from.x, to.x, saturate((dy - reach) / down));
      const leaves = down === 0 ? to.x : mix(from.x, to.x, saturate((dy + reach) / down));
      const right = Math.min(width, Math.max(enters, leaves) + reach / aspect - 0.5);
      for (let x = Math.max(0, Math.ceil(Math.min(enters, leaves) - reach / aspect - 0.5)); x < right; x++) {
        const dx = (x + 0.5 - from.x) * aspect;
        const along = saturate((dx * across + dy * down) * inverseSquare);
        const distance = Math.sqrt((dx - along * across) ** 2 + (dy - along * down) ** 2);
        const radius = mix(from.radius, to.radius, along);
        const covered = Math.min(0.5, distance + radius) - Math.max(-0.5, distance - radius);
        const alpha = covered * mix(from.opacity, to.opacity, along);
        if (!(alpha > 0)) continue;
        const depth = mix(from.depth, to.depth, along);
        this.#stain(
          y * width + x,
          depthTest ? alpha * fractionFarther(depthTest.buffer, x, y, depth + radius * depthTest.margin(depth)) : alpha,
          color,
          depth,
        );
      }
    }
  }

  /** Lays the ink on the film. On a flat one, alpha is a matte beside the colour and not a factor of it. */
  print(isFlat = false): void {
    const { color } = this.#film;
    for (let pixel = 0; pixel < this.#alphas.length; pixel++) {
      const ink = this.#alphas[pixel];
      if (ink === 0) continue;
      const under = isFlat ? 1 : color[pixel * 4 + 3];
      const alpha = under + (1 - under) * ink;
      for (let lane = 0; lane < 3; lane++) {
        const straight = under > 0 ? color[pixel * 4 + lane] / under : 0;
        color[pixel * 4 + lane] = alpha * blendAsSeen(straight, this.#colors[pixel * 3 + lane], ink / alpha);
      }
      color[pixel * 4 + 3] += (1 - color[pixel * 4 + 3]) * ink;
    }
  }

  #stain(pixel: number, alpha: number, color: Vec3, depth: number): void {
    if (alpha === 0) return;
    const depths = this.#film.passes.depth;
    if (depths && alpha >= 0.5) depths[pixel] = Math.min(depths[pixel], depth);
    this.#alphas[pixel] = Math.max(this.#alphas[pixel], Math.min(1, alpha));
    const fraction = saturate(alpha / this.#alphas[pixel]);
    for (let lane = 0; lane < 3; lane++)
      this.#colors[pixel * 3 + lane] = Math.max(0, mix(this.#colors[pixel * 3 + lane], color[lane], fraction));
  }
}

/** It reaches a pixel into what is near, whose anti-aliased rim would otherwise leave specks of the background. */
function fractionFarther(buffer: DepthBuffer, x: number, y: number, depth: number): number {
  const count = buffer.fineness ** 2;
  let farther = 0;
  for (let sample = 0; sample < count; sample++) {
    const at = buffer.sampleOf(x, y, sample);
    const isClear = (offset: number): boolean => buffer.depths[at + offset] > depth;
    const [across, down] = [buffer.fineness, buffer.fineness * buffer.columns];
    farther += Number(isClear(0) || isClear(across) || isClear(-across) || isClear(down) || isClear(-down));
  }
  return farther / count;
}
