// FBX's takes: the translation, rotation and scaling of models, and the weights of blend shapes.
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { type EulerFilter, filterEuler } from '../../math/euler-filter.ts';
import { spanOf, varies } from '../../math/tracks.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Clip, Instance } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import { type Curve, curveAt, linearCurve, readCurve } from './curves.ts';
import { type FbxDocument, type FbxObject, inputsOf } from './document.ts';
import { type PlacedModel, rotationOrderOf } from './models.ts';

/** The values that a take gives to properties at one moment. */
export type Pose = ReadonlyMap<FbxObject, Partial<Record<string, number[]>>>;

/** One property of one object. Each lane has a curve, or stays as it is. */
interface Track {
  owner: FbxObject;
  property: string;
  lanes: (Curve | number)[];
}

export const SHAPE_WEIGHT = 'DeformPercent';
const ROTATION = 'Lcl Rotation';
const VECTORS = ['Lcl Translation', ROTATION, 'Lcl Scaling'];

const curvesOf = ({ lanes }: Track): Curve[] => lanes.filter((lane) => typeof lane !== 'number');
const lanesAt = ({ lanes }: Track, time: number): number[] =>
  lanes.map((lane) => (typeof lane === 'number' ? lane : curveAt(lane, time)));

/** Takes that move nothing which is drawn are left out. */
export function readClips(
  document: FbxDocument,
  models: readonly PlacedModel[],
  pose: (pose: Pose) => Instance[],
  context: LoadContext,
): Clip[] {
  const { objects, path, ticksPerSecond } = document;
  const stacks = objects.filter(({ node }) => node.name === 'AnimationStack');
  if (stacks.length === 0) return [];
  const matters = objectsThatShow(objects, models);
  const targets = new Map(
    objects.flatMap((owner) =>
      owner.inputs.flatMap(({ object, property }) => (property ? [[object, { owner, property }] as const] : [])),
    ),
  );

  function readTrack(source: FbxObject): Track | undefined {
    const { owner, property = '' } = targets.get(source) ?? {};
    if (!owner || !matters.has(owner) || !(VECTORS.includes(property) || property === SHAPE_WEIGHT)) return undefined;
    const lanes = (property === SHAPE_WEIGHT ? [SHAPE_WEIGHT] : ['X', 'Y', 'Z']).map((lane, axis) => {
      const curve = source.inputs.find((input) => input.property === `d|${lane}`)?.object.node;
      const still =
        source.properties.number(`d|${lane}`) ??
        owner.properties.vector(property)?.[axis] ??
        Number(property === 'Lcl Scaling');
      return (curve && readCurve(curve, ticksPerSecond)) ?? still;
    });
    return { owner, property, lanes };
  }

  return stacks.flatMap((stack) => {
    const layers = inputsOf(stack, 'AnimationLayer').map((layer) =>
      inputsOf(layer, 'AnimationCurveNode').flatMap((source) => readTrack(source) ?? []),
    );
    const [tracks, ...others] = layers.filter((layer) =>
      layer.flatMap(curvesOf).some(({ values }) => varies(values, 1)),
    );
    if (!tracks) return [];
    if (others.length > 0) context.warn(text.animation.oneLayer(path, stack.name));
    const keyed = spanOf(tracks.flatMap(curvesOf));
    const [from, to] = ['LocalStart', 'LocalStop'].map((name) => (stack.properties.number(name) ?? 0) / ticksPerSecond);
    // A take often spans the whole timeline, with keys in a part of it.
    const [first, last] = [Math.max(from, keyed.start), Math.min(to, keyed.end)];
    const { start, end } = last > first ? { start: first, end: last } : keyed;
    const cleaned = memoize((filter: string) => tracks.map((track) => withoutFlips(track, JSON.parse(filter))));
    const instancesAt: Clip['instancesAt'] = (seconds, filter) => {
      const values = new Map<FbxObject, Record<string, number[]>>();
      for (const track of filter ? cleaned(JSON.stringify(filter)) : tracks) {
        values.set(track.owner, { ...values.get(track.owner), [track.property]: lanesAt(track, start + seconds) });
      }
      return pose(values);
    };
    return end > start ? { name: stack.name, seconds: end - start, hasEulerAngles: true, instancesAt } : [];
  });
}

/** Meshes, bones, their ancestors, and the channels of blend shapes. */
function objectsThatShow(objects: readonly FbxObject[], parentsFirst: readonly PlacedModel[]): Set<FbxObject> {
  const shown = new Set(
    objects.flatMap((object) =>
      object.subtype === 'Cluster' ? inputsOf(object, 'Model') : object.subtype === 'BlendShapeChannel' ? object : [],
    ),
  );
  for (const { model } of parentsFirst.toReversed()) {
    if (inputsOf(model, 'Geometry').length > 0 || inputsOf(model, 'Model').some((child) => shown.has(child)))
      shown.add(model);
  }
  return shown;
}

/** The filter needs all three angles at each key. A track that it changes is then linear between them. */
function withoutFlips(track: Track, filter: EulerFilter): Track {
  if (track.property !== ROTATION) return track;
  const times = Float64Array.from(new Set(curvesOf(track).flatMap((curve) => [...curve.times]))).sort();
  const samples = Array.from(times, (time) => lanesAt(track, time)).map(([x, y, z]): Vec3 => [x, y, z]);
  const order = rotationOrderOf(track.owner.properties).map((axis) => 'xyz'[axis]);
  const filtered = filterEuler(samples, filter, order.join(''));
  if (filtered.every((angles, key) => angles.every((angle, axis) => angle === samples[key][axis]))) return track;
  return {
    ...track,
    lanes: [0, 1, 2].map((axis) =>
      linearCurve(
        times,
        filtered.map((angles) => angles[axis]),
      ),
    ),
  };
}
