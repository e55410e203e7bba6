// A fragment is one surface within one pixel. A tile's fragments are gathered here and shaded material by material.

import { Target } from '../raster/target';
import { glossRayCount } from '../rays/gloss';
import { Frame, Instance, Material, Surface } from '../records';
import { clampUnit, fract, square } from '../scalar';
import { colorOf, prepareColors } from '../shade/fragment-color';
import { scale, splat, sumLanes, xOf, yOf } from '../simd';
import { aimRay, locatePlace, Point, Ray, setNormals, startRays } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, BATCH_SIZE, intAt, reserve, scratch, setInt, strideOf, vectorAt } from '../workspace';

export const TILE_SIZE = 16;
/** See-through layers kept in a pixel; the nearest win. */
export const MAX_LAYERS = 24;
/** How far outside its triangle a fragment may be shaded, in barycentric units. */
const MAX_OVERSHOOT: f32 = 0.5;
/** A normal that varies by more than this, plus a fraction of the squared roughness, makes a fragment restless. */
const RESTLESS_VARIANCE: f32 = 0.004;
const RESTLESS_ROUGHNESS: f32 = 1;
/** A normal that varies by less than this over a pixel cannot pass a softbox within a few. */
const CALM_VARIANCE: f32 = 0.0002;

@unmanaged
export class Fragment {
  /** Premultiplied, once shaded. */
  color: v128;
  instance: Instance;
  primitive: i32;
  x: f32;
  y: f32;
  /** A bit for each sample that it covers. */
  samples: i32;
  depth: f32;
  /** Its colour may change within the pixel faster than any filter knows: a traced ray, or a glossy rim. */
  isRestless: bool;
  /** Its colour holds for a few pixels around, as far as its normal and its reflection go. */
  isCalm: bool;
  isLayer: bool;
  isShaded: bool;
}

const FRAGMENTS = reserve(TILE_SIZE * TILE_SIZE * (4 + MAX_LAYERS) * strideOf<Fragment>());
const MEMBERS = reserve(BATCH_SIZE * 4);
const POINTS = reserve(BATCH_SIZE * strideOf<Point>());
const SURFACES = reserve(BATCH_SIZE * strideOf<Surface>());
const RAY = reserve(strideOf<Ray>());

export function fragmentAt(index: i32): Fragment {
  return at<Fragment>(scratch(FRAGMENTS), index);
}

function isTraced(material: Material): bool {
  return (material.transmits | material.mirrors) !== 0;
}

function sampleMask(samples: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(samples), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

/** Interleaved gradient noise (Jimenez 2014), shifted for each pass and sample. */
function ditherAt(target: Target, fragment: Fragment): f32 {
  const window = target.view.window;
  const ramp = (fragment.x + xOf(window)) * 0.06711056 + (fragment.y + yOf(window)) * 0.00583715;
  return fract(
    fract(ramp) * 52.982918 + xOf(target.laneX) * 0.5 + xOf(target.laneY) + <f32>ctz(fragment.samples) * 0.25,
  );
}

/** At the middle of its samples; or, should that be far off a tiny triangle, at the first of them. */
function locateFragment(frame: Frame, target: Target, fragment: Fragment, point: Point, ray: Ray): void {
  if (frame.lightCount) point.dither = ditherAt(target, fragment);
  const mask = sampleMask(fragment.samples);
  const fraction = <f32>1 / <f32>popcnt(fragment.samples);
  aimRay(
    ray,
    target.view,
    fragment.x + sumLanes(v128.and(target.laneX, mask)) * fraction,
    fragment.y + sumLanes(v128.and(target.laneY, mask)) * fraction,
  );
  // A ray must start on the surface itself, or it would hit the neighbouring triangle.
  const overshoot =
    isTraced(fragment.instance.material) || (frame.scene.bvh && frame.lightCount) ? <f32>0 : MAX_OVERSHOOT;
  if (locatePlace(point, fragment.instance, fragment.primitive, ray) >= -overshoot) return;
  const lanes = changetype<usize>(target) + ((<usize>ctz(fragment.samples)) << 2);
  aimRay(
    ray,
    target.view,
    fragment.x + load<f32>(lanes, offsetof<Target>('laneX')),
    fragment.y + load<f32>(lanes, offsetof<Target>('laneY')),
  );
  locatePlace(point, fragment.instance, fragment.primitive, ray);
}

function shadeBatch(frame: Frame, material: Material, count: i32, spacing: f32): void {
  for (let i = 0; i < count; i++) inline.always(setNormals(at<Point>(scratch(POINTS), i)));
  evaluateSurfaces(frame.scene, material.program, scratch(POINTS), scratch(SURFACES), count);
  prepareColors(frame, scratch(POINTS), count);
  for (let i = 0; i < count; i++) {
    const point = at<Point>(scratch(POINTS), i);
    const fragment = fragmentAt(intAt(scratch(MEMBERS), i));
    const behind = frame.behind
      ? vectorAt(frame.behind, <i32>fragment.y * frame.view.width + <i32>fragment.x)
      : splat(0);
    const raysBefore = glossRayCount;
    const color = colorOf(frame, point, i, behind);
    fragment.isCalm = glossRayCount === raysBefore && point.normalVariance < CALM_VARIANCE * square(spacing);
    fragment.isRestless =
      isTraced(material) ||
      point.normalVariance > square(point.surface.roughness) * RESTLESS_ROUGHNESS + RESTLESS_VARIANCE;
    fragment.color = fragment.isLayer ? scale(color, clampUnit(point.surface.opacity)) : color;
  }
}

/** `spacing` is the distance between shading points, in pixels. */
export function shadeFragments(frame: Frame, target: Target, count: i32, spacing: f32): void {
  const ray = changetype<Ray>(scratch(RAY));
  startRays(ray, target.view, spacing);
  for (let first = 0; first < count; first++) {
    if (fragmentAt(first).isShaded) continue;
    const material = fragmentAt(first).instance.material;
    let size = 0;
    for (let index = first; index < count && size < BATCH_SIZE; index++) {
      const fragment = fragmentAt(index);
      if (fragment.isShaded || fragment.instance.material !== material) continue;
      fragment.isShaded = true;
      locateFragment(frame, target, fragment, at<Point>(scratch(POINTS), size), ray);
      setInt(scratch(MEMBERS), size++, index);
    }
    shadeBatch(frame, material, size, spacing);
  }
}
