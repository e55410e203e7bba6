// Draws pieces of hair from front to back. Each covers exactly its own area of a pixel, however thin it is.

/** The numbers of a point as it is drawn. Its width is in pixels. */
export const DOT = { size: 8, y: 1, depth: 2, width: 3, color: 4, opacity: 7 } as const;

/** Once a pixel lets this little through, nothing more is drawn on it. */
const FULL = 0.015;

export class HairLayer {
  /** Premultiplied RGB. */
  readonly color: Float32Array;
  /** How much of each pixel is still uncovered. */
  readonly clear: Float32Array;
  /** The depth at which each pixel became half covered. */
  readonly front: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
    /** Of the surfaces. Hair behind them is hidden. */
    private readonly depth: Float32Array,
  ) {
    this.color = new Float32Array(3 * width * height);
    this.clear = new Float32Array(width * height).fill(1);
    this.front = new Float32Array(width * height);
  }

  /** The piece from the dot at `at` to the next. It steps along whichever axis it runs further on. */
  draw(dots: Float32Array, at: number): void {
    const { width, height, color, clear, front, depth } = this;
    const major = Math.abs(dots[at + DOT.size] - dots[at]) >= Math.abs(dots[at + DOT.size + 1] - dots[at + 1]) ? 0 : 1;
    const from = dots[at + major] <= dots[at + DOT.size + major] ? at : at + DOT.size;
    const to = 2 * at + DOT.size - from;
    const start = dots[from + major];
    const run = dots[to + major] - start;
    const first = Math.max(0, Math.ceil(start - 0.5)) | 0;
    const end = Math.min(major === 0 ? width : height, Math.ceil(dots[to + major] - 0.5)) | 0;
    if (first >= end) return;

    const perStep = 1 / run;
    const across = dots[from + 1 - major];
    const rise = dots[to + 1 - major] - across;
    const widening = Math.sqrt(1 + rise * rise * perStep * perStep) / 2;
    const halfWidth = dots[from + DOT.width] * widening;
    const taper = dots[to + DOT.width] * widening - halfWidth;
    const near = dots[from + DOT.depth];
    const recession = dots[to + DOT.depth] - near;
    const red = dots[from + DOT.color];
    const green = dots[from + DOT.color + 1];
    const blue = dots[from + DOT.color + 2];
    const redder = dots[to + DOT.color] - red;
    const greener = dots[to + DOT.color + 1] - green;
    const bluer = dots[to + DOT.color + 2] - blue;
    const opacity = dots[at + DOT.opacity];
    const stride = major === 0 ? 1 : width;
    const sideStride = major === 0 ? width : 1;
    const sideEnd = major === 0 ? height : width;

    for (let step = first, share = (first + 0.5 - start) * perStep; step < end; step++, share += perStep) {
      // A hair thinner than a pixel is drawn a pixel wide, and fainter.
      const half = halfWidth + taper * share;
      const reach = Math.max(half, 0.5);
      const strength = half > 0.5 ? opacity : 2 * half * opacity;
      const middle = across + rise * share;
      const low = middle > reach ? middle - reach : 0;
      const high = Math.min(middle + reach, sideEnd);
      if (low >= high) continue;
      const z = near + recession * share;
      for (let side = low | 0, pixel = step * stride + side * sideStride; side < high; side++, pixel += sideStride) {
        const left = clear[pixel];
        if (left < FULL || z > depth[pixel]) continue;
        const covered = left * strength * (Math.min(high, side + 1) - Math.max(low, side));
        clear[pixel] = left - covered;
        if (left > 0.5) front[pixel] = z;
        color[3 * pixel] += covered * (red + redder * share);
        color[3 * pixel + 1] += covered * (green + greener * share);
        color[3 * pixel + 2] += covered * (blue + bluer * share);
      }
    }
  }

  /** Lays the hair over RGBA pixels. Where it covers half a pixel, it becomes the nearest surface. */
  layOver(pixels: Float32Array): void {
    const { color, clear, front, depth } = this;
    for (let pixel = 0; pixel < clear.length; pixel++) {
      if (clear[pixel] === 1) continue;
      const left = clear[pixel] < FULL ? 0 : clear[pixel];
      const gain = (1 - left) / (1 - clear[pixel]);
      for (let lane = 0; lane < 3; lane++)
        pixels[4 * pixel + lane] = gain * color[3 * pixel + lane] + left * pixels[4 * pixel + lane];
      pixels[4 * pixel + 3] = 1 - left * (1 - pixels[4 * pixel + 3]);
      if (left <= 0.5) depth[pixel] = front[pixel];
    }
  }
}
