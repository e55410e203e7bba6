import { hermite, keyBefore } from '../../math/tracks.ts';
import { arrayIn, type FbxNode, type FbxNumbers } from './fbx-node.ts';

/** One number over time. */
export interface Curve {
  /** In seconds. */
  times: Float64Array;
  values: ArrayLike<number>;
  /** How each key leads to the next. */
  flags: Int32Array;
  /** Two to a key, in units a second: as it leaves the key, and as it reaches the next. */
  slopes: Float32Array;
}

const FLAG = { constant: 0x2, linear: 0x4, cubic: 0x8, takesNext: 0x100 };
/** After its two slopes, a set of attributes has tangent weights and velocities. */
const ATTRIBUTE_SIZE = 4;

/** The text form writes each float's bits as an integer. */
const floatsOf = (numbers: FbxNumbers): ArrayLike<number> =>
  numbers instanceof Float64Array && numbers.every(Number.isInteger)
    ? new Float32Array(Int32Array.from(numbers).buffer)
    : numbers;

/** Absent if it has no keys, or broken ones. */
export function readCurve(node: FbxNode, ticksPerSecond: number): Curve | undefined {
  const [ticks, values, kinds, data, counts] = [
    'KeyTime',
    'KeyValueFloat',
    'KeyAttrFlags',
    'KeyAttrDataFloat',
    'KeyAttrRefCount',
  ].map((name) => arrayIn(node, name));
  if (!ticks?.length || values?.length !== ticks.length) return undefined;
  const times = Float64Array.from(ticks, (tick) => tick / ticksPerSecond);
  if (!times.every((time, key) => Number.isFinite(time + values[key]))) return undefined;
  const { flags, slopes } = linearCurve(times, values);
  const attributes = data ? floatsOf(data) : [];
  // Runs of keys share one set of attributes.
  for (let set = 0, key = 0; counts && kinds && set < counts.length; set++) {
    for (const end = Math.min(times.length, key + counts[set]); key < end; key++) {
      flags[key] = kinds[set];
      slopes.set([attributes[ATTRIBUTE_SIZE * set] || 0, attributes[ATTRIBUTE_SIZE * set + 1] || 0], 2 * key);
    }
  }
  return { times, values, flags, slopes };
}

export const linearCurve = (times: Float64Array, values: ArrayLike<number>): Curve => ({
  times,
  values,
  flags: new Int32Array(times.length).fill(FLAG.linear),
  slopes: new Float32Array(2 * times.length),
});

export function curveAt({ times, values, flags, slopes }: Curve, time: number): number {
  const key = keyBefore(times, time);
  const span = times[key + 1] - times[key];
  if (!(span > 0) || time <= times[key]) return values[key];
  const t = (time - times[key]) / span;
  if (flags[key] & FLAG.constant) return values[flags[key] & FLAG.takesNext ? key + 1 : key];
  if (flags[key] & FLAG.cubic)
    return hermite(values[key], span * slopes[2 * key], values[key + 1], span * slopes[2 * key + 1], t);
  return values[key] + (values[key + 1] - values[key]) * t;
}
