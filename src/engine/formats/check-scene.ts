import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';
import { column } from '../math/vector.ts';
import type { Clip, Geometry, Instance, Scene } from '../scene/scene.ts';
import { EmptyModelError } from './empty-model.ts';
import type { LoadContext } from './load-context.ts';
import { LAYER_NAMES, LAYER_WIDTHS } from './mesh/polygon-mesh.ts';
import { gather, VertexPool } from './mesh/vertex-pool.ts';

/** Triangles or points. */
function countPrimitives({ topology, positions, indices }: Geometry): number {
  return Math.floor((indices?.length ?? positions.length / 3) / (topology === 'triangles' ? 3 : 1));
}

/** Counts instances as they are placed, and refuses the first that passes a limit. */
export class Tally {
  readonly totals = { instances: 0, triangles: 0, points: 0 };

  constructor(private readonly path: string) {}

  add(geometry: Geometry, copies = 1): void {
    this.totals.instances += copies;
    this.totals[geometry.topology] += countPrimitives(geometry) * copies;
    checkLimit('instances', this.totals.instances, this.path);
    checkLimit(geometry.topology, this.totals[geometry.topology], this.path);
  }
}

/** Keeps the promises of `Geometry` for every loader: within the limits, every index in range, every vertex used, every number finite. */
export function checkScene(scene: Scene, path: string, context: LoadContext): Scene {
  const tally = new Tally(path);
  for (const { geometry } of scene.instances) tally.add(geometry);

  let dropped = 0;
  for (const geometry of new Set(scene.instances.map((instance) => instance.geometry))) {
    dropped += dropBrokenPrimitives(geometry);
    repairAttributes(geometry);
  }
  const instances = scene.instances.filter(({ geometry, worldFromObject }) => {
    const placed = worldFromObject.every(Number.isFinite);
    if (!placed) dropped += countPrimitives(geometry);
    return placed && countPrimitives(geometry) > 0;
  });
  if (dropped > 0) context.warn(text.models.brokenPrimitives(path, dropped));
  if (instances.length === 0) throw new EmptyModelError(path);
  return {
    instances,
    lights: scene.lights.filter((light) =>
      [light.intensity, ...light.color, ...light.worldFromLight].every(Number.isFinite),
    ),
    cameras: scene.cameras.filter((camera) => camera.worldFromCamera.every(Number.isFinite)),
    up: scene.up,
    ...(scene.outline && { outline: scene.outline }),
    ...(scene.clips?.length && { clips: scene.clips.map(checkedClip) }),
  };
}

/** The same promises for every pose. What is broken was warned of at rest, and what is scaled away is not drawn. */
function checkedClip(clip: Clip): Clip {
  const checked = new WeakSet<Geometry>();
  const isSound = ({ geometry, worldFromObject }: Instance): boolean => {
    if (!checked.has(geometry)) {
      dropBrokenPrimitives(geometry);
      repairAttributes(geometry);
      checked.add(geometry);
    }
    const axes = [0, 1, 2].filter((axis) => column(worldFromObject, axis).some((lane) => lane !== 0));
    return axes.length > 1 && worldFromObject.every(Number.isFinite) && countPrimitives(geometry) > 0;
  };
  return { ...clip, instancesAt: (seconds, filter) => clip.instancesAt(seconds, filter).filter(isSound) };
}

/** Leaves out the triangles, lines or points that use a missing or non-finite vertex, and counts them. */
function dropBrokenPrimitives(geometry: Geometry): number {
  const { positions, segments, indices = segments } = geometry;
  const width = segments ? 2 : geometry.topology === 'triangles' ? 3 : 1;
  const count = Math.floor((indices?.length ?? positions.length / 3) / width);
  const whole = (indices?.length ?? positions.length / 3) === count * width;
  if (whole && (!indices || usesExactly(indices, positions.length / 3)) && allFinite(positions)) return 0;

  const isSound = (vertex: number): boolean =>
    Number.isFinite(positions[3 * vertex] + positions[3 * vertex + 1] + positions[3 * vertex + 2]);
  const kept = new Uint32Array(count * width);
  let length = 0;
  for (let first = 0; first < kept.length; first += width) {
    let sound = true;
    for (let corner = 0; corner < width; corner++) {
      kept[length + corner] = indices ? indices[first + corner] : first + corner;
      sound &&= isSound(kept[length + corner]);
    }
    if (sound) length += width;
  }
  keepOnly(geometry, kept.subarray(0, length));
  return count - length / width;
}

/** Copies the used vertices, so that no broken or unused one is left to disturb the bounds. */
function keepOnly(geometry: Geometry, indices: Uint32Array): void {
  const pool = new VertexPool(Math.floor(geometry.positions.length / 3));
  geometry[geometry.segments ? 'segments' : 'indices'] = indices.map((vertex) => pool.vertex(vertex, 0));
  geometry.positions = gather(geometry.positions, 3, pool.positions.view());
  geometry.widths &&= gather(geometry.widths, 1, pool.positions.view());
  for (const name of LAYER_NAMES) geometry[name] &&= gather(geometry[name], LAYER_WIDTHS[name], pool.positions.view());
}

/** The renderer makes normals and tangents afresh, which looks better than patching broken ones. */
function repairAttributes(geometry: Geometry): void {
  for (const name of LAYER_NAMES) {
    const values = geometry[name];
    if (!values) continue;
    const isDirection = name === 'normals' || name === 'tangents';
    if (values.length / LAYER_WIDTHS[name] !== geometry.positions.length / 3) geometry[name] = undefined;
    else if (isDirection && (!allFinite(values) || mostlyZero(values, LAYER_WIDTHS[name]))) geometry[name] = undefined;
    else if (!isDirection && !allFinite(values))
      geometry[name] = values.map((value) => (Number.isFinite(value) ? value : 0));
  }
}

/** A double cannot overflow from a sum of floats, so the sum is finite exactly if they all are. */
function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return Number.isFinite(sum);
}

function usesExactly(indices: Uint32Array, vertexCount: number): boolean {
  if (indices.length < vertexCount) return false;
  const used = new Uint8Array(vertexCount);
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] >= vertexCount) return false;
    used[indices[at]] = 1;
  }
  return !used.includes(0);
}

function mostlyZero(directions: Float32Array, width: number): boolean {
  let zero = 0;
  for (let at = 0; at < directions.length; at += width) {
    if (directions[at] === 0 && directions[at + 1] === 0 && directions[at + 2] === 0) zero++;
  }
  return zero > directions.length / width / 2;
}
