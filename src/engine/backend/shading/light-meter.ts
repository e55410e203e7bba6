import type { Fields, Heap } from '../runtime/heap.ts';

/** Pixels across the small picture that is measured. */
export const METER_SIZE = 64;
/** Half of what is lit stays below middle grey, and nearly all of it below white. */
const TARGETS = [
  { fraction: 0.5, level: 0.25 },
  { fraction: 0.97, level: 1.1 },
];

/** The exposure a camera would choose for a frame's lights. */
export function meter(heap: Heap, frame: Fields<'Frame'>): number {
  const film = heap.allocate(METER_SIZE ** 2 * 16);
  const draw = (exposure: number): Float32Array => {
    heap.kernels.drawFrame(heap.record('Frame', { ...frame, exposure, supersampling: 1, film, ground: 0 }), 0);
    return heap.floats(film, METER_SIZE ** 2 * 4).slice();
  };
  // What glows by itself is not affected by exposure, so it must not count.
  const [glowing, lit] = [draw(0), draw(1)];
  const levels: number[] = [];
  for (let at = 0; at < lit.length; at += 4) {
    const level = Math.max(...[0, 1, 2].map((lane) => lit[at + lane] - glowing[at + lane]));
    if (level > 0) levels.push(level / lit[at + 3]);
  }
  if (levels.length === 0) return 1;
  levels.sort((a, b) => a - b);
  return Math.min(...TARGETS.map(({ fraction, level }) => level / levels[Math.floor(levels.length * fraction)]));
}
