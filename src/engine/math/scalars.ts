// Arithmetic on plain numbers. graph-algebra.ts has the same for texture graphs.

/** In radians. */
export const TURN = 2 * Math.PI;

export const saturate = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);
export const mix = (from: number, to: number, t: number): number => from + (to - from) * t;

export function smoothstep(from: number, to: number, value: number): number {
  const t = saturate((value - from) / (to - from));
  return t * t * (3 - 2 * t);
}

/** Rises evenly from 0 to 1, or at once if `to` is not above `from`. */
export const ramp = (from: number, to: number, value: number): number =>
  to > from ? saturate((value - from) / (to - from)) : Number(value >= from);
