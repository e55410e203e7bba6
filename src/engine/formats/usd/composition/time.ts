// Which of an attribute's values holds at a time, and what time it is in a layer.

import { getOrInsert } from '../../../base/memoize.ts';
import { isNumbers, type LayerOffset, type PrimSpec, type PropertySpec, type Value } from '../layer.ts';

/** From a time outside an arc or a sublayer to the time within. */
export type Retime = (time: number) => number;

const USUAL_RATE = 24;
const BLENDED_TYPE = /^(half|float|double|point|normal|vector|color|texCoord|quat|matrix|frame)/;

/** Prims that share an opinion must share its array too, or their meshes would be built twice. */
const blends = new WeakMap<PropertySpec, Map<number, Value>>();

const rateOf = ({ metadata }: PrimSpec): number =>
  Number(metadata.get('timeCodesPerSecond') ?? metadata.get('framesPerSecond')) || USUAL_RATE;

/** `outer` and `inner` are the roots of the two layers, and `before` leads to the time of the outer. */
export function retime(
  outer: PrimSpec,
  inner: PrimSpec,
  shift: LayerOffset | undefined,
  before?: Retime,
): Retime | undefined {
  const [offset, scale] = shift ?? [0, 1];
  const speed = rateOf(inner) / rateOf(outer) / (scale || 1);
  if (offset === 0 && speed === 1) return before;
  return (time) => ((before?.(time) ?? time) - offset) * speed;
}

/** At a time, samples outrank the default. With none, the default is taken, else the first sample. */
export function valueAt(property: PropertySpec, time: number | undefined): Value {
  const { values } = property;
  const times = time === undefined ? undefined : property.times?.();
  if (time === undefined || !times?.length || times.length > values.length) return values[0]() ?? values[1]?.() ?? null;
  const sample = (index: number): Value => values[values.length - times.length + index]();
  const next = times.findIndex((each) => each > time);
  if (next <= 0) return sample(next === 0 ? 0 : times.length - 1);
  const fraction = (time - times[next - 1]) / (times[next] - times[next - 1]);
  if (fraction === 0 || !BLENDED_TYPE.test(property.typeName)) return sample(next - 1);
  const known = blends.get(property) ?? new Map<number, Value>();
  blends.set(property, known);
  return getOrInsert(known, time, () => blend(sample(next - 1), sample(next), fraction, property.typeName));
}

function blend(from: Value, to: Value, fraction: number, typeName: string): Value {
  if (typeof from === 'number' && typeof to === 'number') return from + (to - from) * fraction;
  if (!isNumbers(from) || !isNumbers(to) || from.length !== to.length) return from;
  // A quaternion and its negative are one turn, and the nearer of the two is meant.
  const signAt = (at: number): number =>
    [0, 1, 2, 3].reduce((sum, lane) => sum + from[at + lane] * to[at + lane], 0) < 0 ? -1 : 1;
  const isTurn = typeName.startsWith('quat');
  return from.map((value, at) => value + (to[at] * (isTurn ? signAt(at - (at % 4)) : 1) - value) * fraction);
}
