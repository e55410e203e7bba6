// Interlacing. Lines count from 1 at the top of the whole image, and the odd ones are shown first.
import type { Film } from '../image/film.ts';
import type { Fields } from '../scene/effects.ts';

const TIMES: Record<Fields, readonly number[]> = { off: [0], both: [0, 0.5], odd: [0], even: [0.5] };

/** When each film of a frame is to be taken, in frames after the frame's own time. */
export const fieldTimes = (fields: Fields): readonly number[] => TIMES[fields];

/** One film from those taken at `fieldTimes`. A lone field has each of its lines twice, so the size stays. */
export function weaveFields(fields: Fields, films: readonly Film[]): Film {
  const [first] = films;
  if (fields === 'off') return first;
  const stride = first.width * 4;
  const color = new Float32Array(first.color.length);
  for (let y = 0; y < first.height; y++) {
    const field = (first.region.top + y) % 2;
    let row = y;
    if (fields === 'odd' && field === 1) row = y > 0 ? y - 1 : y + 1;
    if (fields === 'even' && field === 0) row = y + 1 < first.height ? y + 1 : y - 1;
    const start = Math.max(0, Math.min(first.height - 1, row)) * stride;
    color.set(films[fields === 'both' ? field : 0].color.subarray(start, start + stride), y * stride);
  }
  return { ...first, color };
}
