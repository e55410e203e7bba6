import type { Shot } from '../scene/shot.ts';
import { RENDER_LIMITS } from './render-settings.ts';

/** One picture to render. */
export interface FrameRequest {
  frame: number;
  /** In degrees, if it is part of a turntable. */
  turn?: number;
  /** It is seen only in passing, and so may be sampled less finely than a poster. */
  isCoarse?: boolean;
  /** In place of the shot's own camera and lighting. */
  view?: Shot['poster'];
}

const RUN = /^(\d{1,9})(?:\s*(?:-|–|\.\.)\s*(\d{1,9})(?:\s*[x:]\s*(\d{1,9}))?)?$/;

export const countFrom = (first: number, length: number, step = 1): number[] =>
  Array.from({ length }, (_, index) => first + index * step);

/** One whole turn in the course of these frames. */
export const turntableOf = (frames: readonly number[]): FrameRequest[] =>
  frames.map((frame, index) => ({ frame, turn: (360 * index) / frames.length }));

/** `1-48`, `1-48x2` or `1,5,10-12`, ascending and each once. `undefined` if it is none of these, or past the limits. */
export function parseFrames(written: string): number[] | undefined {
  const frames = new Set<number>();
  for (const run of written.split(',')) {
    const match = RUN.exec(run.trim());
    if (!match) return undefined;
    const [first, last, step] = [match[1], match[2] ?? match[1], match[3] ?? 1].map(Number);
    const count = Math.floor((last - first) / step) + 1;
    if (step < 1 || last < first || last > RENDER_LIMITS.frameNumber) return undefined;
    if (frames.size + count > RENDER_LIMITS.frames) return undefined;
    for (const frame of countFrom(first, count, step)) frames.add(frame);
  }
  return [...frames].sort((a, b) => a - b);
}
