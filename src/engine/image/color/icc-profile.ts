import { linearFromSrgb } from '../../math/color.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { ColorSpace } from './color-space.ts';
import { primariesFromXyz } from './primaries.ts';

type Curve = (value: number) => number;

const TAG_TABLE = 128;
const MOST_TAGS = 256;
/** The white under which every profile states its colours. */
const D50: Vec3 = [0.9642, 1, 0.8249];
/** How many parameters each type of parametric curve has. */
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];
const PROBES = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9];

/**
 * The space of an ICC profile that is made of curves and a matrix, as those of screens and working spaces are.
 * Nothing for one made of tables, such as a printer's, or for a damaged one.
 */
export function readIccProfile(profile: Buffer): ColorSpace | undefined {
  try {
    const tags = tagsOf(profile);
    const model = profile.toString('latin1', 16, 20);
    const curves = (model === 'GRAY' ? [...'kkk'] : [...'rgb']).flatMap(
      (lane) => curveOf(tags.get(`${lane}TRC`)) ?? [],
    );
    if (curves.length < 3 || !curves.every((curve) => curve(1) > curve(0))) return undefined;
    if (model === 'GRAY') return { curve: simplest(curves) };
    const columns = [...'rgb'].flatMap((lane): Vec3[] => {
      const tag = tags.get(`${lane}XYZ`);
      return tag ? [[fixed(tag, 8), fixed(tag, 12), fixed(tag, 16)]] : [];
    });
    return columns.length < 3 ? undefined : { curve: simplest(curves), primaries: primariesFromXyz(columns, D50) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const fixed = (bytes: Buffer, at: number): number => bytes.readInt32BE(at) / 65_536;

function tagsOf(profile: Buffer): Map<string, Buffer> {
  const tags = new Map<string, Buffer>();
  const count = Math.min(profile.readUInt32BE(TAG_TABLE), MOST_TAGS);
  for (let at = TAG_TABLE + 4; at < TAG_TABLE + 4 + 12 * count; at += 12) {
    const start = profile.readUInt32BE(at + 4);
    tags.set(profile.toString('latin1', at, at + 4), profile.subarray(start, start + profile.readUInt32BE(at + 8)));
  }
  return tags;
}

function curveOf(tag: Buffer | undefined): Curve | undefined {
  const type = tag?.toString('latin1', 0, 4);
  if (tag && type === 'para') return parametricCurve(tag);
  if (!tag || type !== 'curv') return undefined;
  const count = tag.readUInt32BE(8);
  const entry = (index: number): number => tag.readUInt16BE(12 + 2 * Math.min(index, count - 1));
  if (count < 2) return (value) => value ** (count === 0 ? 1 : entry(0) / 256);
  return (value) => {
    const place = Math.min(value, 1) * (count - 1);
    const below = Math.floor(place);
    return (entry(below) + (entry(below + 1) - entry(below)) * (place - below)) / 65_535;
  };
}

function parametricCurve(tag: Buffer): Curve | undefined {
  const type = tag.readUInt16BE(8);
  if (!PARAMETER_COUNTS[type]) return undefined;
  const parameters = Array.from({ length: PARAMETER_COUNTS[type] }, (_, index) => fixed(tag, 12 + 4 * index));
  const [gamma, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = parameters;
  const power: Curve = (value) => Math.max(0, a * value + b) ** gamma;
  return type < 3 ? (value) => power(value) + c : (value) => (value >= d ? power(value) + e : c * value + f);
}

/** Most profiles only spell out sRGB's curve, and an image in it needs no work. */
function simplest(curves: Curve[]): ColorSpace['curve'] {
  const follows = (model: Curve): boolean =>
    curves.every((curve) => PROBES.every((value) => Math.abs(curve(value) - model(value)) < 5e-4));
  if (follows(linearFromSrgb)) return 'srgb';
  return follows((value) => value) ? 1 : (value, lane) => curves[lane](value);
}
