// Maya's ramps: values at positions from 0 to 1, each with the way in which it leads to the next.
import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { hermite } from '../../math/tracks.ts';
import type { Vec3 } from '../../math/vector.ts';
import { COLOR } from '../values/forms.ts';
import { numberForm, parameter, type WrittenColor } from '../values/parameters.ts';

const INTERPOLATION = z.enum(['none', 'linear', 'smooth', 'spline']);
const POSITION = z.number().min(0).max(1);
const MOST_ENTRIES = 256;

export type Ramp<Value = number> = readonly (readonly [number, Value, z.output<typeof INTERPOLATION>?])[];

const formOf = <Value>(value: z.ZodType<Value>): z.ZodType<Ramp<Value>> =>
  z
    .array(
      z.tuple([POSITION, value, INTERPOLATION.optional()], {
        error: ({ code }) => (code === 'invalid_type' ? text.looks.shapes.rampEntry : undefined),
      }),
    )
    .min(1)
    .max(MOST_ENTRIES)
    .transform((entries) => entries.toSorted((a, b) => a[0] - b[0])) as z.ZodType<Ramp<Value>>;

/** A parameter written as `[[0, 1], [1, 0.2, "smooth"]]`. An entry is linear unless it says otherwise. */
export const ramp = (fallback: Ramp, description: string): z.ZodType<Ramp> =>
  parameter(formOf(numberForm({})), fallback, { description, takes: 'ramp' });

export const colorRamp = (fallback: Ramp<WrittenColor>, description: string): z.ZodType<Ramp<Vec3>> =>
  parameter(formOf(COLOR), fallback, { description, takes: 'colour ramp' });

export function rampAt(entries: Ramp, position: number): number {
  const last = entries.length - 1;
  let index = last;
  while (index > 0 && entries[index][0] > position) index--;
  const start = entries[index][0];
  const from = entries[index][1];
  const interpolation = entries[index][2];
  if (index === last || position <= start || interpolation === 'none') return from;
  const to = entries[index + 1][1];
  const t = (position - start) / (entries[index + 1][0] - start);
  if (interpolation === 'smooth') return from + (to - from) * t * t * (3 - 2 * t);
  if (interpolation !== 'spline') return from + (to - from) * t;
  // Catmull-Rom.
  const leaving = (to - entries[Math.max(0, index - 1)][1]) / 2;
  const arriving = (entries[Math.min(last, index + 2)][1] - from) / 2;
  return hermite(from, leaving, to, arriving, t);
}

export function colorRampAt(entries: Ramp<Vec3>, position: number): Vec3 {
  const lane = (index: number): number =>
    rampAt(
      entries.map(([at, color, interpolation]) => [at, color[index], interpolation]),
      position,
    );
  return [lane(0), lane(1), lane(2)];
}
