// Occlusion samples inside large triangles, and reading occlusion at any point.

import { Instance, Occlusion, Scene } from '../records';
import { atMost, clamp, clampUnit, oneMinus } from '../scalar';
import {
  add,
  addScaled,
  blend,
  cross,
  div,
  dots,
  flipBy,
  least,
  length,
  mix,
  mul,
  normalize,
  scale,
  splat,
  sub,
  sumLanes,
  upper,
  vector,
  widenBytes,
  withW,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { cornersOf, instanceOf, owns, Point, vertexNormal, vertexPosition } from '../surface/point';
import { at, floatAt, intAt, setInt } from '../workspace';
import { opennessAt, SAMPLE_BYTES, SampleVisitor, vertexSamplesOf } from './occlusion';

const LATTICE_TASKS = 32;
/** Within a room, neighbouring samples differ less in openness than this. */
const SEAM: f32 = 0.06;

/** Heads the samples of one triangle: rows from its apex to the shortest edge, columns along that edge. */
@unmanaged
class Lattice {
  rows: u16;
  columns: u16;
  apex: i32;
}

/** What `readOcclusion` found. */
@unmanaged
export class Openness {
  /** Added to the normal, it points where the light comes from. The fourth lane is the thinness. */
  lean: v128;
  /** Bytes 4 to 7 of a sample. */
  sides: v128;
  /** The addresses of the four samples around the point, and their weights. */
  samples: v128;
  weights: v128;
  fraction: f32;
  /** The fraction of the sky's light, if `Occlusion.skyWeights` is set. */
  sky: f32;
}

/** Counts the samples that lattices of this spacing need, and lays them out if there is room for them already. */
export function planLattices(scene: Scene, spacing: f32): f64 {
  const occlusion = scene.occlusion;
  let count: f64 = 1;
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (!instance.mesh.indices) continue;
    for (let primitive = instance.firstPrimitive; owns(instance, primitive); primitive++) {
      const corners = cornersOf(instance, primitive);
      const a = vertexPosition(instance, intAt(corners, 0));
      const b = vertexPosition(instance, intAt(corners, 1));
      const c = vertexPosition(instance, intAt(corners, 2));
      const facingA = length(sub(b, c)) / spacing;
      const facingB = length(sub(c, a)) / spacing;
      const facingC = length(sub(a, b)) / spacing;
      const longest = max(max(facingA, facingB), facingC);
      if (longest < 2) continue;
      const shortest = min(min(facingA, facingB), facingC);
      const rows = <i32>nearest(longest);
      const columns = max(1, <i32>nearest(shortest));
      if (occlusion.latticeSamples) {
        const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>count * SAMPLE_BYTES);
        lattice.rows = <u16>rows;
        lattice.columns = <u16>columns;
        lattice.apex = shortest === facingA ? 0 : shortest === facingB ? 1 : 2;
        setInt(occlusion.lattices, primitive, <i32>count);
      }
      count += 1 + (rows + 1) * (columns + 1);
    }
  }
  return count;
}

function visitLattice(instance: Instance, corners: usize, lattice: Lattice, visit: SampleVisitor): void {
  const apex = intAt(corners, lattice.apex);
  const left = intAt(corners, (lattice.apex + 1) % 3);
  const right = intAt(corners, (lattice.apex + 2) % 3);
  const a = vertexPosition(instance, apex);
  const b = vertexPosition(instance, left);
  const c = vertexPosition(instance, right);
  const face = normalize(cross(sub(b, a), sub(c, a)));
  let sample = changetype<usize>(lattice) + SAMPLE_BYTES;
  for (let row = 0; row <= <i32>lattice.rows; row++) {
    const down = <f32>row / <f32>lattice.rows;
    for (let column = 0; column <= <i32>lattice.columns; column++, sample += SAMPLE_BYTES) {
      const across = (down * <f32>column) / <f32>lattice.columns;
      const weights = vector(oneMinus(down), down - across, across, 0);
      const normal = normalize(
        blend(vertexNormal(instance, apex), vertexNormal(instance, left), vertexNormal(instance, right), weights),
      );
      visit(sample, blend(a, b, c, weights), normal, flipBy(face, dots(face, normal)), 0);
    }
  }
}

/** Task `task` of `LATTICE_TASKS`; runs of triangles are dealt out in turn, because a few may hold all the work. */
export function visitLattices(scene: Scene, task: i32, visit: SampleVisitor): void {
  const occlusion = scene.occlusion;
  const run = max(1, scene.primitiveCount >> 9);
  for (let start = task * run; start < scene.primitiveCount; start += LATTICE_TASKS * run) {
    for (let primitive = start, end = min(start + run, scene.primitiveCount); primitive < end; primitive++) {
      const index = intAt(occlusion.lattices, primitive);
      if (!index) continue;
      const instance = instanceOf(scene, primitive);
      const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>index * SAMPLE_BYTES);
      visitLattice(instance, cornersOf(instance, primitive), lattice, visit);
    }
  }
}

export function latticeTasks(): i32 {
  return LATTICE_TASKS;
}

function mixSamples(a: usize, b: usize, c: usize, d: usize, weights: v128): v128 {
  const three = blend(
    widenBytes(v128.load32_zero(a)),
    widenBytes(v128.load32_zero(b)),
    widenBytes(v128.load32_zero(c)),
    weights,
  );
  return scale(addScaled(three, widenBytes(v128.load32_zero(d)), f32x4.extract_lane(weights, 3)), 1.0 / 255);
}

/** Where a floor passes under a wall, the samples on one side are out of doors. This takes their weight away. */
function withoutOutdoors(weights: v128, opennesses: v128): v128 {
  const darkest = atMost(least(opennesses), wOf(opennesses));
  const excess = scale(sub(opennesses, splat(darkest)), <f32>1 / (darkest * 2 + SEAM));
  const squared = mul(excess, excess);
  const kept = div(upper(splat(1e-3), weights), add(mul(mul(squared, squared), squared), splat(1)));
  return scale(kept, <f32>1 / sumLanes(kept));
}

export function readOcclusion(occlusion: Occlusion, point: Point, result: Openness, isIndoors: bool = false): void {
  const index = intAt(occlusion.lattices, point.primitive);
  let a: usize;
  let b: usize;
  let c: usize;
  let d: usize;
  let weights: v128;
  if (index) {
    const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>index * SAMPLE_BYTES);
    const corners = changetype<usize>(point) + offsetof<Point>('weights');
    const down = clamp(oneMinus(floatAt(corners, lattice.apex)), 1e-6, 0.9999);
    const across = clamp(floatAt(corners, lattice.apex ? lattice.apex - 1 : 2) / down, 0, 0.9999);
    const row = down * <f32>lattice.rows;
    const column = across * <f32>lattice.columns;
    const stride = <usize>lattice.columns + 1;
    a = changetype<usize>(lattice) + (1 + <usize>(<i32>row) * stride + <usize>(<i32>column)) * SAMPLE_BYTES;
    b = a + SAMPLE_BYTES;
    c = a + stride * SAMPLE_BYTES;
    d = c + SAMPLE_BYTES;
    weights = mul(
      mix(vector(1, 0, 1, 0), vector(0, 1, 0, 1), column - floor(column)),
      mix(vector(1, 1, 0, 0), vector(0, 0, 1, 1), row - floor(row)),
    );
  } else {
    const samples = vertexSamplesOf(occlusion, point.instance);
    a = samples + <usize>point.vertex0 * SAMPLE_BYTES;
    b = samples + <usize>point.vertex1 * SAMPLE_BYTES;
    c = d = samples + <usize>point.vertex2 * SAMPLE_BYTES;
    weights = withW(point.weights, 0);
  }
  if (isIndoors) {
    const side = point.side;
    weights = withoutOutdoors(
      weights,
      vector(opennessAt(a, side), opennessAt(b, side), opennessAt(c, side), opennessAt(d, side)),
    );
  }
  const sides = mixSamples(a + 4, b + 4, c + 4, d + 4, weights);
  result.lean = sub(mixSamples(a, b, c, d, weights), vector(0.5, 0.5, 0.5, 0));
  result.fraction = clampUnit(point.side > 0 ? xOf(sides) : yOf(sides));
  result.sky = clampUnit(point.side > 0 ? zOf(sides) : wOf(sides));
  result.sides = sides;
  result.samples = i32x4(<i32>a, <i32>b, <i32>c, <i32>d);
  result.weights = weights;
}
