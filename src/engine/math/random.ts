// Random numbers and noise that keep no state, so that any frame or pixel can be worked out by itself.

import { mix, smoothstep } from './scalars.ts';

/** From 0 to 1, and always the same for the same three integers. */
export function randomAt(x: number, y: number, seed: number): number {
  let bits = Math.imul(x, 0x9e3779b1) ^ Math.imul(y + 0x3c6ef372, 0x85ebca77) ^ Math.imul(seed + 1, 0xc2b2ae3d);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** Smooth noise from 0 to 1 that repeats at 1 both ways, with a whole number of `cells` to a repeat. */
export function tilingNoise(u: number, v: number, cells: number): number {
  const x = (u - Math.floor(u)) * cells;
  const y = (v - Math.floor(v)) * cells;
  const left = Math.floor(x);
  const top = Math.floor(y);
  const right = (left + 1) % cells;
  const bottom = (top + 1) % cells;
  const across = smoothstep(0, 1, x - left);
  return mix(
    mix(randomAt(left, top, cells), randomAt(right, top, cells), across),
    mix(randomAt(left, bottom, cells), randomAt(right, bottom, cells), across),
    smoothstep(0, 1, y - top),
  );
}
