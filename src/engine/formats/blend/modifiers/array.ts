import { checkLimit } from '../../../base/limits.ts';
import { invert, multiply, translation } from '../../../math/matrix.ts';
import { column, IDENTITY, type Mat4, type Vec3 } from '../../../math/vector.ts';
import { curveLength } from '../curves/splines.ts';
import { hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { boundsOf, type Mesh, pointCount, without } from '../mesh/mesh.ts';
import { withPlainNormals } from '../mesh/normals.ts';
import { joined, nearbyTargets, transformed, welded } from '../mesh/operations.ts';
import type { Modifier, ModifierContext } from './modifier.ts';

const OFFSETS = { constant: 1, relative: 2, object: 4 };
const FITS = { count: 0, curve: 2 };
const MERGES = { neighbours: 1, ends: 2 };

export const array: Modifier = (given, settings, context) => {
  const mesh = withPlainNormals(given);
  const step = stepOf(mesh, settings, context);
  const count = countOf(settings, Math.hypot(...column(step, 3)), context);
  checkLimit('instances', count, context.file.path);
  checkLimit(
    'triangles',
    count * Math.max(mesh.corners.length - 2 * mesh.sizes.length, pointCount(mesh)),
    context.file.path,
  );

  const copies: Mesh[] = [];
  let placement = IDENTITY;
  for (; copies.length < count; placement = multiply(placement, step)) copies.push(transformed(mesh, placement));
  const caps = Object.entries({ start_cap: invert(step), end_cap: placement }).flatMap(([field, matrix]) => {
    const cap = context.libraries.at(settings, field);
    return cap ? [transformed(without(context.meshOf(cap), 'origin', 'normal', 'packedNormal'), matrix)] : [];
  });
  const whole = joined([...copies.map((copy) => (caps.length > 0 ? without(copy, 'normal') : copy)), ...caps]);
  if (!hasBits(settings, 'flags', MERGES.neighbours)) return whole;

  const copyOf = (point: number): number => Math.min(count, Math.floor(point / pointCount(mesh)));
  const closesRing = hasBits(settings, 'flags', MERGES.ends);
  const mayMerge = (point: number, earlier: number): boolean => {
    const [own, other] = [copyOf(point), copyOf(earlier)];
    return own !== other && (closesRing || own !== count - 1 || other > 0 || count === 2);
  };
  return welded(whole, nearbyTargets(whole.positions, settings.number('merge_dist'), mayMerge));
};

function stepOf(mesh: Mesh, settings: BlendStruct, { libraries, localFrom }: ModifierContext): Mat4 {
  const uses = (offset: number): number => Number(hasBits(settings, 'offset_type', offset));
  const { low, high } = boundsOf(mesh.positions);
  const [constant, relative] = [vectorIn(settings, 'offset'), vectorIn(settings, 'scale')];
  const along = (axis: number): number =>
    uses(OFFSETS.constant) * constant[axis] + uses(OFFSETS.relative) * relative[axis] * (high[axis] - low[axis]);
  const shift: Vec3 = [along(0), along(1), along(2)];
  const guide = uses(OFFSETS.object) ? libraries.at(settings, 'offset_ob') : undefined;
  return multiply(translation(shift), guide ? localFrom(guide) : IDENTITY);
}

function countOf(settings: BlendStruct, stride: number, { libraries, localFrom }: ModifierContext): number {
  const fit = settings.number('fit_type');
  if (fit === FITS.count) return Math.max(1, settings.number('count'));
  const guide = fit === FITS.curve ? libraries.at(settings, 'curve_ob') : undefined;
  const curve = guide && libraries.at(guide, 'data');
  const length = curve ? curveLength(curve) * Math.hypot(...column(localFrom(guide), 0)) : settings.number('length');
  return stride > 1e-6 ? Math.max(1, Math.floor((length + 1e-6) / stride) + 1) : 1;
}
