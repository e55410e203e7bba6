import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { defer } from '../files/look-kind.ts';
import { hasKeys, shaped } from './forms.ts';

const EASINGS = {
  linear: (t: number): number => t,
  smooth: (t: number): number => t * t * (3 - 2 * t),
  step: (): number => 0,
};

interface Keyframes<T> {
  keys: [frame: number, value: T][];
  interpolation: keyof typeof EASINGS;
  repeat: boolean;
}

/** Numbers and lists of them blend. Anything else holds until the next key. */
function between<T>(from: T, to: T, t: number): T {
  if (Array.isArray(from)) return from.map((lane, index) => between(lane, (to as unknown[])[index], t)) as T;
  return typeof from === 'number' ? ((from + ((to as number) - from) * t) as T) : from;
}

function valueAt<T>({ keys, interpolation, repeat }: Keyframes<T>, frame: number): T {
  const [first, last] = [keys[0][0], keys[keys.length - 1][0]];
  const time = repeat && last > first ? frame - (last - first) * Math.floor((frame - first) / (last - first)) : frame;
  const index = keys.findLastIndex(([start]) => start <= time);
  if (index < 0 || index === keys.length - 1) return keys[Math.max(0, index)][1];
  const [[start, from], [end, to]] = [keys[index], keys[index + 1]];
  return between(from, to, EASINGS[interpolation]((time - start) / (end - start)));
}

/** The keyframes that a list of numbers came from. */
const SOURCES = new WeakMap<object, { keyframes: Keyframes<unknown>; frame: number }>();

export const isKeyframed = (value: object): boolean => SOURCES.has(value);

/** What `value` would be at its frame if its keys were changed. Absent if it has none. */
export function withKeys<T extends object>(value: T, change: (values: T[]) => T[]): T | undefined {
  const source = SOURCES.get(value);
  if (!source) return undefined;
  const keyframes = source.keyframes as Keyframes<T>;
  const changed = change(keyframes.keys.map(([, each]) => each));
  return valueAt({ ...keyframes, keys: keyframes.keys.map(([frame], index) => [frame, changed[index]]) }, source.frame);
}

const INTERPOLATION = z.enum(['linear', 'smooth', 'step']).default('linear');
const REPEAT = z.boolean().default(false);
const FRAME = z.number();
const OPTIONS = { interpolation: INTERPOLATION, repeat: REPEAT };

/** Editors get one description of keyframes, whatever their values. */
const { $schema: _, ...ANY_KEYFRAMES } = z.toJSONSchema(
  z.strictObject({ keys: z.array(z.tuple([FRAME, z.unknown()])).min(1), ...OPTIONS }),
  { io: 'input' },
);
const HAS_KEYS = shaped('keyframes', hasKeys).meta(ANY_KEYFRAMES);

/** `value`, or keyframes of it. `finish` corrects what lies between two keys. */
export function animated<T>(value: z.ZodType<T>, finish = (blended: T): T => blended): z.ZodType<T> {
  const keys = z
    .array(
      z.tuple([FRAME, value], { error: ({ code }) => (code === 'invalid_type' ? text.looks.shapes.key : undefined) }),
    )
    .min(1)
    .refine((list) => list.every(([frame], index) => index === 0 || frame > list[index - 1][0]), {
      error: () => text.looks.keysOutOfOrder,
    });
  const keyframes = z.strictObject({ keys, ...OPTIONS });
  const settled = HAS_KEYS.pipe(keyframes).transform((written) =>
    defer((reader) => {
      const frame = reader.frame();
      const now = finish(valueAt(written as Keyframes<T>, frame));
      if (Array.isArray(now)) SOURCES.set(now, { keyframes: written as Keyframes<T>, frame });
      return now;
    }),
  );
  return z.union([value, settled]);
}
