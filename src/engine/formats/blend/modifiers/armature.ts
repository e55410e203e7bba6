import { invert, multiply } from '../../../math/matrix.ts';
import { add, IDENTITY, scale } from '../../../math/vector.ts';
import { InfluenceTable, skin } from '../../mesh/deform.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { deformed, type Mesh, tripleAt, valuesOf } from '../mesh/mesh.ts';
import { otherSide } from '../mesh/vertex-groups.ts';
import { posedBones } from '../objects/pose.ts';
import { type Modifier, type ModifierContext, weightsFor } from './modifier.ts';

const FLAGS = { byGroups: 1, byEnvelopes: 2, preservesVolume: 4, invertsGroup: 16 };

export const armature: Modifier = (mesh, settings, context) => {
  const rig = context.libraries.at(settings, 'object');
  if (!rig) return mesh;
  if (hasBits(settings, 'deformflag', FLAGS.byEnvelopes) && context.groups.names.length === 0)
    context.omit('Bone Envelopes');
  if (!hasBits(settings, 'deformflag', FLAGS.byGroups)) return mesh;
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'deformflag', FLAGS.invertsGroup));
  return posedBy(rig, mesh, context, weightAt, hasBits(settings, 'deformflag', FLAGS.preservesVolume));
};

/** The mesh in the saved pose of an armature object. */
export function posedBy(
  rig: BlendStruct,
  mesh: Mesh,
  { libraries, groups, localFrom }: ModifierContext,
  weightAt: (point: number) => number = () => 1,
  isDual = false,
): Mesh {
  const origins = valuesOf(mesh, 'origin');
  if (!origins) return mesh;
  const [bones, localFromRig] = [posedBones(rig, libraries), localFrom(rig)];
  // Joint 0 is for points that no bone moves.
  const joints = [IDENTITY];
  const jointOfGroups = groups.names.map((name) => {
    const bone = bones.get(name);
    if (!bone?.deforms) return 0;
    const inRig = multiply(bone.posed, invert(bone.rest));
    return joints.push(multiply(localFromRig, multiply(inRig, invert(localFromRig)))) - 1;
  });
  const mirroredJoints = groups.names.map(
    (name, own) => jointOfGroups[groups.names.indexOf(otherSide(name))] ?? jointOfGroups[own],
  );

  // Each vertex of the file has two rows: as it is, and with left and right swapped.
  const highest = origins.reduce((most, origin) => Math.max(most, Math.abs(origin)), 0);
  const table = new InfluenceTable(2 * highest + 2);
  groups.forEachWeight((vertex, group, weight) => {
    if (vertex >= highest) return;
    if (jointOfGroups[group]) table.add(2 * vertex + 2, jointOfGroups[group], weight);
    if (mirroredJoints[group]) table.add(2 * vertex + 3, mirroredJoints[group], weight);
  });
  const rows = Int32Array.from(origins, (origin) => 2 * Math.abs(origin) + Number(origin < 0));
  const { positions } = skin(
    { topology: 'points', positions: mesh.positions },
    [table.of(rows)],
    joints,
    isDual ? () => 1 : undefined,
  );
  return deformed(mesh, (rest, point) =>
    add(scale(rest, 1 - weightAt(point)), scale(tripleAt(positions, point), weightAt(point))),
  );
}
