export const HAIR_LIMITS = {
  follicles: 200_000,
  segments: 64,
  /** Of all hairs of one groom or stroke file together. */
  points: 20_000_000,
} as const;

/** Hairs as lines through points, each from its root to its tip. */
export interface Strands {
  /** The first point of each hair, and last the number of points. */
  starts: Uint32Array;
  positions: Float32Array;
  /** One to a point. */
  widths: Float32Array;
  /** Linear RGB, three to a point. */
  colors: Float32Array;
  /** One to a hair: what its highlight is multiplied by. Absent: 1. */
  shines?: Float32Array;
  /** Only stroke files have these two, which play no part in drawing. */
  normals?: Float32Array;
  params?: Float32Array;
}

/** The last point of each hair. */
export function tipsOf({ starts, positions }: Strands): Float32Array {
  const tips = new Float32Array(3 * (starts.length - 1));
  for (let at = 0; at < tips.length; at++) tips[at] = positions[3 * (starts[Math.floor(at / 3) + 1] - 1) + (at % 3)];
  return tips;
}
