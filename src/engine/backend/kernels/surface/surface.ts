// Runs a compiled texture graph over a batch of points: one instruction at a time, each over the whole batch.

import { Attribute, Instance, Instruction, Operation, Program, Sampler, Scene, Shift, Surface } from '../records';
import {
  add,
  blend,
  length,
  normalize,
  scale,
  splat,
  sub,
  transformPoint,
  transformVector,
  vector,
  withW,
  xOf,
  yOf,
} from '../simd';
import { at, intAt, isSet, pairAt, setVector, strideOf, vectorAt } from '../workspace';
import { bumpedNormal, fromTangentSpace } from './normal-map';
import { interpolateTriples, Point } from './point';
import { addressOf, indexMask, runArithmetic } from './registers';
import { sampleBatch, sampleTexture } from './texture';

const UDIM_COLUMNS: f32 = 10;
const UDIM_ROWS: f32 = 100;

function interpolateUv(point: Point, name: i32, weights: v128): v128 {
  const mesh = point.instance.mesh;
  const uvs = name === Attribute.uv1 && mesh.uv1 ? mesh.uv1 : mesh.uv0;
  if (!uvs) return splat(0);
  return blend(pairAt(uvs, point.vertex0), pairAt(uvs, point.vertex1), pairAt(uvs, point.vertex2), weights);
}

function renderNormal(point: Point, shift: i32, weights: v128): v128 {
  if (shift === Shift.none) return point.normal;
  const own = interpolateTriples(point, point.instance.mesh.normals, weights);
  return scale(transformVector(point.instance.renderFromNormal, own), point.side);
}

function readAttribute(scene: Scene, point: Point, name: i32, shift: i32): v128 {
  const mesh = point.instance.mesh;
  const step = shift === Shift.none ? splat(0) : shift === Shift.x ? point.weightsDx : point.weightsDy;
  const weights = add(point.weights, step);
  switch (name) {
    case Attribute.color: {
      const colors = mesh.colors;
      if (!colors) return splat(1);
      return blend(
        vectorAt(colors, point.vertex0),
        vectorAt(colors, point.vertex1),
        vectorAt(colors, point.vertex2),
        weights,
      );
    }
    case Attribute.objectPosition:
      return withW(add(interpolateTriples(point, mesh.positions, weights), mesh.center), 1);
    case Attribute.worldPosition:
      return transformPoint(
        scene.worldFromRender,
        add(point.position, blend(splat(0), point.edge1, point.edge2, step)),
      );
    case Attribute.objectNormal:
      return withW(normalize(scale(interpolateTriples(point, mesh.normals, weights), point.side)), 1);
    case Attribute.worldNormal:
      return withW(normalize(transformVector(scene.worldFromRender, renderNormal(point, shift, weights))), 1);
    case Attribute.worldTangent:
    case Attribute.worldBitangent: {
      const axis = name === Attribute.worldTangent ? vector(1, 0, 0, 0) : vector(0, 1, 0, 0);
      return withW(normalize(transformVector(scene.worldFromRender, fromTangentSpace(point, axis))), 1);
    }
    case Attribute.objectX:
    case Attribute.objectY:
    case Attribute.objectZ:
      return transformVector(scene.worldFromRender, vectorAt(point.instance.renderFromMesh, name - Attribute.objectX));
    case Attribute.objectOrigin:
      return transformPoint(
        scene.worldFromRender,
        transformPoint(point.instance.renderFromMesh, f32x4.neg(mesh.center)),
      );
    case Attribute.faceNormal:
      return withW(normalize(transformVector(scene.worldFromRender, point.faceNormal)), 1);
    case Attribute.isFacing:
      return splat(point.side > 0 ? 1 : 0);
    case Attribute.uvSetCount:
      return splat(mesh.uv1 ? 2 : mesh.uv0 ? 1 : 0);
    case Attribute.instanceId:
      return splat(<f32>((changetype<usize>(point.instance) - scene.instances) / strideOf<Instance>()));
    case Attribute.materialId:
      return splat(<f32>point.instance.material.id);
    case Attribute.primitiveId:
      return splat(<f32>(point.primitive - point.instance.firstPrimitive));
    case Attribute.viewDirection:
      return withW(normalize(transformVector(scene.worldFromRender, point.view)), 1);
    default:
      return withW(interpolateUv(point, name, weights), 1);
  }
}

/** `tiles` holds a sampler, or 0, for each tile number from 1001. */
function sampleUdim(tiles: usize, uv: v128, footprint: v128, fallback: v128): v128 {
  const tile = f32x4.floor(uv);
  if (!(xOf(tile) >= 0 && xOf(tile) < UDIM_COLUMNS && yOf(tile) >= 0 && yOf(tile) < UDIM_ROWS)) return fallback;
  const sampler = changetype<Sampler>(intAt(tiles, <i32>(xOf(tile) + yOf(tile) * UDIM_COLUMNS)));
  return isSet(sampler) ? sampleTexture(sampler, sub(uv, tile), footprint) : fallback;
}

/** The operands are the height at the point, and one pixel along x and along y. */
function runBump(scene: Scene, instruction: Instruction, points: usize, count: i32): void {
  const renderUnit = length(scene.worldFromRender0);
  for (let i = 0; i < count; i++) {
    const height = xOf(vectorAt(addressOf(instruction.a), i));
    const riseX = (xOf(vectorAt(addressOf(instruction.b), i)) - height) / renderUnit;
    const riseY = (xOf(vectorAt(addressOf(instruction.c), i)) - height) / renderUnit;
    setVector(addressOf(instruction.target), i, bumpedNormal(at<Point>(points, i), riseX, riseY));
  }
}

function runAttribute(scene: Scene, instruction: Instruction, points: usize, count: i32): void {
  const target = addressOf(instruction.target);
  const name = <i32>instruction.detail;
  // Solid textures read this three times, so it gets a loop with neither a call nor a switch.
  if (name === Attribute.objectPosition) {
    const shift = <i32>instruction.a;
    for (let i = 0; i < count; i++) {
      setVector(target, i, inline.always(readAttribute(scene, at<Point>(points, i), Attribute.objectPosition, shift)));
    }
    return;
  }
  for (let i = 0; i < count; i++) {
    const point = at<Point>(points, i);
    if (instruction.operation === Operation.attribute) {
      setVector(target, i, readAttribute(scene, point, name, <i32>instruction.a));
    } else {
      const alongX = interpolateUv(point, name, point.weightsDx);
      setVector(target, i, v128.shuffle<f32>(alongX, interpolateUv(point, name, point.weightsDy), 0, 1, 4, 5));
    }
  }
}

function runLookup(instruction: Instruction, count: i32): void {
  const target = addressOf(instruction.target);
  const uvs = addressOf(instruction.a);
  const footprints = addressOf(instruction.b);
  const sampler = changetype<Sampler>(instruction.detail);
  if (instruction.operation === Operation.image && instruction.a & instruction.b & 1) {
    sampleBatch(sampler, uvs, footprints, target, count);
    return;
  }
  for (let i = 0; i < count; i++) {
    const uv = vectorAt(uvs, i & indexMask(instruction.a));
    const footprint = vectorAt(footprints, i & indexMask(instruction.b));
    if (instruction.operation === Operation.image) setVector(target, i, sampleTexture(sampler, uv, footprint));
    else setVector(target, i, sampleUdim(instruction.detail, uv, footprint, v128.load(instruction.c)));
  }
}

/** `detail` is the offset of a field of `Surface`. */
function runStore(instruction: Instruction, surfaces: usize, count: i32): void {
  const values = addressOf(instruction.a);
  const isVector = instruction.operation === Operation.storeVector;
  for (let i = 0, field = surfaces + instruction.detail; i < count; i++, field += strideOf<Surface>()) {
    if (isVector) v128.store(field, vectorAt(values, i));
    else store<f32>(field, xOf(vectorAt(values, i)));
  }
}

/** Gives `count` points of one material their `surface`. `surfaces` is room for as many. */
export function evaluateSurfaces(scene: Scene, program: Program, points: usize, surfaces: usize, count: i32): void {
  const material = at<Point>(points, 0).instance.material;
  const constants = material.constants;
  const bytes = material.surfaceBytes;
  if (program.length === 0) {
    for (let i = 0; i < count; i++) at<Point>(points, i).surface = constants;
    return;
  }
  for (let i = 0; i < count; i++) {
    const surface = at<Surface>(surfaces, i);
    for (let part = 0; part < <i32>(bytes >> 4); part++) {
      setVector(changetype<usize>(surface), part, vectorAt(changetype<usize>(constants), part));
    }
    at<Point>(points, i).surface = surface;
  }
  for (let step = 0; step < program.length; step++) {
    const instruction = at<Instruction>(program.instructions, step);
    if (instruction.operation < Operation.attribute) runArithmetic(instruction, count);
    else if (instruction.operation < Operation.bump) runAttribute(scene, instruction, points, count);
    else if (instruction.operation === Operation.bump) runBump(scene, instruction, points, count);
    else if (instruction.operation < Operation.storeVector) runLookup(instruction, count);
    else runStore(instruction, surfaces, count);
  }
}

/** Runs a program that needs no scene: it loads its attributes from arrays at `detail`, and unloads its result. */
export function runDetached(program: Program, count: i32): void {
  const bytes = <usize>count * 16;
  for (let step = 0; step < program.length; step++) {
    const instruction = at<Instruction>(program.instructions, step);
    if (instruction.operation < Operation.attribute) runArithmetic(instruction, count);
    else if (instruction.operation < Operation.storeVector) runLookup(instruction, count);
    else if (instruction.operation === Operation.load)
      memory.copy(addressOf(instruction.target), instruction.detail, bytes);
    else memory.copy(instruction.detail, addressOf(instruction.a), bytes);
  }
}
