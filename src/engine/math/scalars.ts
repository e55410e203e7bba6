// Arithmetic on plain numbers. graph-algebra.ts has the same for texture graphs.

/** In radians. */
export const TURN = 2 * Math.PI;

export const saturate = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);
export const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

export function smoothstep(from: number, to: number, value: number): number {
  const share = saturate((value - from) / (to - from));
  return share * share * (3 - 2 * share);
}

/** Rises evenly from 0 to 1, or at once if `to` is not above `from`. */
export const ramp = (from: number, to: number, value: number): number =>
  to > from ? saturate((value - from) / (to - from)) : Number(value >= from);
