// The triangles that give light, chosen by their power. Any that the list leaves out are still found by bounces.

import { coverOf } from '../rays/visibility';
import { Instance, Instruction, Material, Operation, RayType, Surface, Tracing } from '../records';
import { oneMinus } from '../scalar';
import {
  blend,
  cross,
  dot,
  greatest,
  HUGE,
  length,
  mul,
  normalize,
  saturate,
  scale,
  splat,
  sub,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { cornersOf, instanceOf, isHiddenFrom, locate, owns, Point, Ray, vertexPosition } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, floatAt, intAt, isSet, reserve, scratch, setFloat, setInt, strideOf } from '../workspace';
import { BELOW_ONE, searchSums } from './sampler';

const MAX_EMITTERS = 1 << 20;

const RAY = reserve(strideOf<Ray>());
const POINT = reserve(strideOf<Point>());
const SURFACE = reserve(strideOf<Surface>());

export function emitterTableBytes(): i32 {
  return (MAX_EMITTERS + 1) * 4;
}

function mayEmit(material: Material): bool {
  if (material.unlit) return false;
  for (let step = 0; step < material.program.length; step++) {
    const instruction = at<Instruction>(material.program.instructions, step);
    if (instruction.operation === Operation.storeVector && instruction.detail === offsetof<Surface>('emission'))
      return true;
  }
  return greatest(material.constants.emission) > 0;
}

function areaOf(point: Point): f32 {
  return length(cross(point.edge1, point.edge2)) * 0.5;
}

/** Evaluates a triangle at these weights, as seen from `from`; or, if `isWhole`, head on and blurred over all of it. */
function evaluate(job: Tracing, instance: Instance, primitive: i32, weights: v128, from: v128, isWhole: bool): Point {
  const corners = cornersOf(instance, primitive);
  const a = vertexPosition(instance, intAt(corners, 0));
  const b = vertexPosition(instance, intAt(corners, 1));
  const c = vertexPosition(instance, intAt(corners, 2));
  const target = blend(a, b, c, weights);
  const ray = changetype<Ray>(scratch(RAY));
  const point = changetype<Point>(scratch(POINT));
  ray.origin = target;
  ray.direction = isWhole ? normalize(cross(sub(b, a), sub(c, a))) : sub(target, from);
  ray.originDx = isWhole ? sub(b, a) : splat(0);
  ray.originDy = isWhole ? sub(c, a) : splat(0);
  locate(point, instance, primitive, ray);
  evaluateSurfaces(job.frame.scene, instance.material.program, changetype<usize>(point), scratch(SURFACE), 1);
  return point;
}

export function buildEmitterTable(job: Tracing, _index: i32): void {
  const scene = job.frame.scene;
  let count = 0;
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (!instance.mesh.indices || isHiddenFrom(instance, RayType.bounce) || !mayEmit(instance.material)) continue;
    for (let primitive = instance.firstPrimitive; owns(instance, primitive) && count < MAX_EMITTERS; primitive++) {
      const point = evaluate(job, instance, primitive, splat(1.0 / 3), splat(0), true);
      const power = dot(upper(splat(0), point.surface.emission), splat(1)) * areaOf(point);
      if (!(power > 0 && power < HUGE)) continue;
      setInt(job.emitters, count, primitive);
      setFloat(job.emitterSums, count + 1, floatAt(job.emitterSums, count) + power);
      count++;
    }
  }
  job.emitterCount = count;
}

/** The density, over area, with which `sampleEmitter` finds this point. */
export function densityOnEmitters(job: Tracing, point: Point): f32 {
  let low = 0;
  for (let size = job.emitterCount; size > 1; size -= size >> 1)
    low = select(low + (size >> 1), low, intAt(job.emitters, low + (size >> 1)) <= point.primitive);
  if (job.emitterCount === 0 || intAt(job.emitters, low) !== point.primitive) return 0;
  const sums = job.emitterSums;
  const chance = (floatAt(sums, low + 1) - floatAt(sums, low)) / floatAt(sums, job.emitterCount);
  return chance / (areaOf(point) + 1e-20);
}

/** The same over directions from `from`. */
export function emitterDensity(job: Tracing, point: Point, from: v128): f32 {
  const offset = sub(point.position, from);
  return (densityOnEmitters(job, point) * dot(offset, offset)) / (abs(dot(point.faceNormal, point.view)) + 1e-9);
}

/** There must be emitters. The result is valid until the next call. */
export function sampleEmitter(job: Tracing, from: v128, numbers: v128): Point {
  const target = floatAt(job.emitterSums, job.emitterCount) * zOf(numbers) * BELOW_ONE;
  const primitive = intAt(job.emitters, searchSums(job.emitterSums, job.emitterCount, 1, target));
  const root = sqrt(xOf(numbers));
  const weights = vector(oneMinus(root), root * yOf(numbers), root * oneMinus(yOf(numbers)), 0);
  return evaluate(job, instanceOf(job.frame.scene, primitive), primitive, weights, from, false);
}

/** What a point that `sampleEmitter` chose gives off, less what its holes and its transparency take. */
export function emittedBy(point: Point): v128 {
  const emission = scale(upper(splat(0), point.surface.emission), coverOf(point));
  if (!isSet(point.instance.material.classic)) return emission;
  return mul(emission, sub(splat(1), saturate(point.surface.transparency)));
}
