// A clip can only be asked for its instances at a time. This asks often enough, and keeps what glTF can play.
import { text } from '../../../messages/text.ts';
import { type Skinning, skinningOf } from '../../formats/mesh/deform.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { Clip, Geometry, Instance } from '../../scene/scene.ts';

/** An instance at one time. If it is skinned, `shape` is what its joints move. */
export interface Pose {
  shape: Geometry;
  worldFromObject: Mat4;
  skinning?: Skinning;
}

export interface SampledClip {
  name: string;
  times: Float32Array;
  /** For each instance, its pose at each time. */
  poses: Pose[][];
}

const SAMPLES = { perSecond: 30, least: 8, most: 900 };
/** Of all clips together: vertices that are posed, and poses that are kept. */
const BUDGET = { vertices: 40_000_000, poses: 2_000_000 };
/** Each shape that no joint explains is stored whole, as a morph target. Players manage a limited number of those. */
const MORPHS = { samples: 40, clips: 3, vertices: 3_000_000 };

export function poseOf({ geometry, worldFromObject }: Instance): Pose {
  const skinning = skinningOf(geometry);
  return { shape: skinning?.rest ?? geometry, worldFromObject, skinning };
}

const vertexCount = ({ positions }: Geometry): number => positions.length / 3;

export const morphs = (rest: Pose, poses: readonly Pose[]): boolean =>
  poses.some(({ shape }) => shape.positions !== rest.shape.positions);

/** The first clip is always taken, if need be with few samples. The others are taken while the budget lasts. */
export function sampleClips(
  rest: readonly Instance[],
  clips: readonly Clip[],
  warn: (text: string) => void,
): SampledClip[] {
  const sampled: SampledClip[] = [];
  const leftOut: string[] = [];
  const left = { ...BUDGET, morphingClips: MORPHS.clips };
  for (const [index, clip] of clips.entries()) {
    const name = clip.name || text.viewing.unnamedClip(index + 1);
    const cost = costOf(rest, clip);
    const wanted = Math.min(
      Math.ceil(clip.seconds * SAMPLES.perSecond) + 1,
      cost.morphed > 0 ? MORPHS.samples : SAMPLES.most,
    );
    const affordable = Math.floor(
      Math.min(left.vertices / (cost.posed || 1), left.poses / cost.poses, MORPHS.vertices / (cost.morphed || 1)),
    );
    const fits = affordable >= wanted && (cost.morphed === 0 || left.morphingClips > 0);
    const count = Math.min(wanted, Math.max(SAMPLES.least, affordable));
    const taken = fits || sampled.length === 0 ? sample(rest, clip, count) : undefined;
    if (!taken) {
      leftOut.push(name);
      continue;
    }
    sampled.push({ name, ...taken });
    left.vertices -= count * cost.posed;
    left.poses -= count * cost.poses;
    left.morphingClips -= Number(cost.morphed > 0);
  }
  if (leftOut.length > 0) warn(text.viewing.clipsLeftOut(leftOut));
  return sampled;
}

/** Of one sample. */
function costOf(rest: readonly Instance[], clip: Clip): { posed: number; morphed: number; poses: number } {
  const cost = { posed: 0, morphed: 0, poses: 1 };
  for (const [index, instance] of clip.instancesAt(clip.seconds * 0.382).entries()) {
    const pose = poseOf(instance);
    cost.poses += pose.skinning?.joints.length ?? 1;
    if (instance.geometry !== rest[index]?.geometry) cost.posed += vertexCount(instance.geometry);
    if (rest[index] && morphs(poseOf(rest[index]), [pose])) cost.morphed += vertexCount(instance.geometry);
  }
  return cost;
}

/** Absent if objects or vertices come and go, which glTF cannot show. */
function sample(rest: readonly Instance[], clip: Clip, count: number): Omit<SampledClip, 'name'> | undefined {
  const times = new Float32Array(count).map((_, at) => (clip.seconds * at) / (count - 1));
  const poses = rest.map((): Pose[] => []);
  for (const seconds of times) {
    const instances = clip.instancesAt(Math.min(seconds, clip.seconds));
    const isAlike = (instance: Instance, index: number): boolean =>
      vertexCount(instance.geometry) === vertexCount(rest[index].geometry);
    if (instances.length !== rest.length || !instances.every(isAlike)) return undefined;
    for (const [index, instance] of instances.entries()) poses[index].push(poseOf(instance));
  }
  return { times, poses };
}
