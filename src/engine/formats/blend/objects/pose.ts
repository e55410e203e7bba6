import type { Mat4 } from '../../../math/vector.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';

const SHOWS_REST = 1;
const NEVER_DEFORMS = 1 << 12;

/** The matrices take a bone's own space to that of its armature. */
export interface PosedBone {
  rest: Mat4;
  posed: Mat4;
  length: number;
  deforms: boolean;
}

const known = new WeakMap<BlendStruct, Map<string, PosedBone>>();

/** An armature object's bones by name. Blender saves each as it stood, with all constraints and drivers applied. */
export function posedBones(rig: BlendStruct, libraries: Libraries): Map<string, PosedBone> {
  const bones = known.get(rig) ?? readBones(rig, libraries);
  known.set(rig, bones);
  return bones;
}

function readBones(rig: BlendStruct, libraries: Libraries): Map<string, PosedBone> {
  const armature = libraries.at(rig, 'data');
  // Until 3.1, a linked rig was posed through a proxy in the file that linked it.
  const proxy = libraries.main.all('OB').find((object) => libraries.at(object, 'proxy') === rig);
  const channels =
    armature && !hasBits(armature, 'flag', SHOWS_REST) ? (proxy ?? rig).struct('pose')?.list('chanbase') : [];
  const poses = new Map(channels?.map((channel) => [channel.string('name'), channel.numbers('pose_mat')]));
  const all = new Set(armature?.list('bonebase'));
  for (const bone of all) for (const child of bone.list('childbase')) all.add(child);
  return new Map(
    [...all].map((bone) => {
      const [name, rest] = [bone.string('name'), bone.numbers('arm_mat')];
      const pose = poses.get(name);
      const deforms = !hasBits(bone, 'flag', NEVER_DEFORMS);
      return [name, { rest, posed: pose?.[15] === 1 ? pose : rest, length: bone.number('length'), deforms }];
    }),
  );
}
