import type { Vec3 } from '../math/vector.ts';

/** How an artist wants a model to be shown. */
export type PosterView =
  /** As `sq` sees fit; all that the file holds, from outside; or cut away. */
  | { type: 'auto' | 'whole' | 'inside' }
  /** In degrees, around the up axis from the front and above the horizon. The framing is automatic. */
  | { type: 'angles'; azimuth: number; elevation: number }
  /** One of the file's own, by name or number. */
  | { type: 'camera'; name: string }
  /** In the file's own units, turned Y-up. `field` is the lens's angle in degrees. */
  | { type: 'eye'; eye: Vec3; target: Vec3; field: number };

const SIDES = new Map([
  ['front', '0,0'],
  ['back', '180,0'],
  ['left', '-90,0'],
  ['right', '90,0'],
  ['top', '0,89'],
  ['bottom', '0,-89'],
]);
const LONGEST = 300;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/;

export const POSTER_VIEWS = [
  'auto',
  'whole',
  'inside',
  ...SIDES.keys(),
  'AZIMUTH,ELEVATION',
  'camera:NAME',
  'X,Y,Z,X,Y,Z,ANGLE',
];

/** `undefined` if it is none of `POSTER_VIEWS`. Letter case does not matter. */
export function parsePosterView(given: string): PosterView | undefined {
  const written = given.trim().toLowerCase();
  if (written.length > LONGEST) return undefined;
  if (written === 'auto' || written === 'whole' || written === 'inside') return { type: written };
  const name = /^camera:\s*(.+)$/.exec(written)?.[1];
  if (name) return { type: 'camera', name };
  const words = (SIDES.get(written) ?? written).split(',').map((word) => word.trim());
  const numbers = words.map((word) => (NUMBER.test(word) ? Number(word) : Number.NaN));
  if (!numbers.every(Number.isFinite)) return undefined;
  const [a, b, c, x, y, z, field] = numbers;
  if (numbers.length === 2) return Math.abs(b) <= 90 ? { type: 'angles', azimuth: a, elevation: b } : undefined;
  const isLens = numbers.length === 7 && field >= 1 && field <= 170;
  return isLens && (a !== x || b !== y || c !== z)
    ? { type: 'eye', eye: [a, b, c], target: [x, y, z], field }
    : undefined;
}
