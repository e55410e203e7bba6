// Draws one picture: shadow maps, then the visibility buffer, then tile by tile its fragments and their sum.
import { clearLayers, Layer } from './cutout';
import { encodePixel } from './display';
import { sampleBackdrop } from './environment';
import { Fragment, fragmentAt, MAX_LAYERS, present, shadeFragments, TILE_SIZE } from './fragments';
import { groundColor, groundDistance } from './ground';
import { cornersOf, instanceOf, owns } from './point';
import { drawScene } from './raster';
import { Frame, Instance, Light } from './records';
import { oneMinus, smoothstep, square } from './scalar';
import { drawShadowMaps } from './shadow';
import { add, addScaled, allY, div, mul, scale, splat, sub, sumLanes, transformVector, vector, wOf } from './simd';
import { FARTHEST, Keep, NO_PRIMITIVE, Target } from './target';
import { at, intAt, isSet, reserve, scratch, setInt, setVector, strideOf, vectorAt, workspace } from './workspace';

const ALL_SAMPLES = 15;
/** The ground fades out over this share of the picture, so that its border never cuts a shadow. */
const BORDER: f32 = 0.22;

const TARGET = reserve(strideOf<Target>());
/** For each pixel of the tile, where its fragments end. */
const ENDS = reserve(TILE_SIZE * TILE_SIZE * 4);

let fragmentCount = 0;
let latestInstance = changetype<Instance>(0);

function addFragment(frame: Frame, primitive: i32, samples: i32, x: i32, y: i32): Fragment {
  if (!owns(latestInstance, primitive)) latestInstance = instanceOf(frame.scene, primitive);
  const fragment = fragmentAt(fragmentCount++);
  fragment.instance = latestInstance;
  fragment.primitive = primitive;
  fragment.samples = samples;
  fragment.x = <f32>x;
  fragment.y = <f32>y;
  fragment.isLayer = false;
  fragment.isShaded = false;
  return fragment;
}

/** Triangles that share a vertex are one smooth surface, which a pixel need shade only once. Creases share none. */
function continues(fragment: Fragment, primitive: i32): bool {
  const instance = fragment.instance;
  if (!owns(instance, primitive) || !instance.mesh.indices) return false;
  const own = v128.load(cornersOf(instance, fragment.primitive));
  const other = cornersOf(instance, primitive);
  const shared = v128.or(
    v128.or(i32x4.eq(own, v128.load32_splat(other)), i32x4.eq(own, v128.load32_splat(other, 4))),
    i32x4.eq(own, v128.load32_splat(other, 8)),
  );
  return (i32x4.bitmask(shared) & 7) !== 0;
}

function gatherSolids(frame: Frame, pixel: i32, x: i32, y: i32): void {
  const primitives = vectorAt(workspace.primitives, pixel);
  const first = fragmentCount;
  for (let left = ~i32x4.bitmask(primitives) & ALL_SAMPLES; left; ) {
    const primitive = intAt(workspace.primitives, pixel * 4 + ctz(left));
    const samples = i32x4.bitmask(i32x4.eq(primitives, i32x4.splat(primitive)));
    left &= ~samples;
    let index = first;
    while (index < fragmentCount && !continues(fragmentAt(index), primitive)) index++;
    if (index < fragmentCount) fragmentAt(index).samples |= samples;
    else addFragment(frame, primitive, samples, x, y);
  }
}

/** Adds the pixel's visible layers, nearest first. */
function gatherLayers(frame: Frame, pixel: i32, x: i32, y: i32): void {
  const first = fragmentCount;
  for (let link = intAt(workspace.layerHeads, pixel); link; link = at<Layer>(workspace.layers, link).link) {
    const layer = at<Layer>(workspace.layers, link);
    const visible = f32x4.gt(layer.depths, vectorAt(workspace.depths, pixel));
    const samples = i32x4.bitmask(visible);
    if (!samples) continue;
    const depth = sumLanes(v128.and(layer.depths, visible)) / <f32>popcnt(samples);
    if (fragmentCount - first === MAX_LAYERS) {
      if (depth <= fragmentAt(fragmentCount - 1).depth) continue;
      fragmentCount--;
    }
    const end = fragmentCount;
    let place = end;
    while (place > first && fragmentAt(place - 1).depth < depth) place--;
    memory.copy(
      changetype<usize>(fragmentAt(place + 1)),
      changetype<usize>(fragmentAt(place)),
      <usize>(end - place) * strideOf<Fragment>(),
    );
    fragmentCount = place;
    const fragment = addFragment(frame, layer.primitive, samples, x, y);
    fragment.isLayer = true;
    fragment.depth = depth;
    fragmentCount = end + 1;
  }
}

function background(frame: Frame, x: f32, y: f32): v128 {
  const view = frame.view;
  const direction = addScaled(addScaled(view.direction, view.directionDx, x), view.directionDy, y);
  const origin = addScaled(addScaled(view.origin, view.originDx, x), view.originDy, y);
  let ground = splat(0);
  const distance = groundDistance(frame, origin, direction);
  if (distance > 0) {
    const alongX = addScaled(view.originDx, view.directionDx, distance);
    const alongY = addScaled(view.originDy, view.directionDy, distance);
    const slanted = sub(alongY, mul(direction, div(allY(alongY), allY(direction))));
    const width = scale(add(f32x4.abs(alongX), f32x4.abs(slanted)), <f32>1 / <f32>frame.supersampling);
    ground = groundColor(frame, addScaled(origin, direction, distance), width);
    if (wOf(ground) > 0) ground = scale(ground, borderFade(x / <f32>view.width, y / <f32>view.height));
  }
  if (!isSet(frame.backdrop)) return ground;
  const panorama = sampleBackdrop(frame.backdrop, transformVector(frame.environmentFromStage, direction));
  return present(frame, addScaled(ground, panorama, frame.exposure * oneMinus(wOf(ground))));
}

/** Follows a rounded square, whose corners do not catch the eye. */
function borderFade(x: f32, y: f32): f32 {
  return smoothstep(1, oneMinus(BORDER), sqrt(sqrt(square(square(x * 2 - 1)) + square(square(y * 2 - 1)))));
}

/** The pixel's solid fragments come first, then its layers from the front; each sample is composited by itself. */
function compositeLayers(first: i32, end: i32, behind: v128): v128 {
  let sum = splat(0);
  for (let sample = 1; sample <= ALL_SAMPLES; sample <<= 1) {
    let solid = behind;
    let color = splat(0);
    for (let index = first; index < end; index++) {
      const fragment = fragmentAt(index);
      if (!(fragment.samples & sample)) continue;
      if (fragment.isLayer) color = addScaled(color, fragment.color, oneMinus(wOf(color)));
      else solid = addScaled(fragment.color, behind, oneMinus(wOf(fragment.color)));
    }
    sum = add(sum, addScaled(color, solid, oneMinus(wOf(color))));
  }
  return scale(sum, 0.25);
}

function resolvePixel(frame: Frame, first: i32, end: i32, x: f32, y: f32): v128 {
  if (end > first && fragmentAt(end - 1).isLayer) return compositeLayers(first, end, background(frame, x, y));
  let sum = splat(0);
  for (let index = first; index < end; index++) {
    sum = addScaled(sum, fragmentAt(index).color, <f32>popcnt(fragmentAt(index).samples) * 0.25);
  }
  return wOf(sum) < 1 ? addScaled(sum, background(frame, x, y), oneMinus(wOf(sum))) : sum;
}

/** Passes add up on the film; the last one writes the picture. */
function expose(frame: Frame, pass: i32, pixel: i32, color: v128): void {
  const passes = frame.supersampling * frame.supersampling;
  let sum = color;
  if (passes > 1) sum = addScaled(pass > 0 ? vectorAt(workspace.film, pixel) : splat(0), color, <f32>1 / <f32>passes);
  if (pass < passes - 1 || frame.linear) setVector(workspace.film, pixel, sum);
  else setInt(workspace.picture, pixel, encodePixel(sum));
}

function drawTile(frame: Frame, target: Target, pass: i32, left: i32, top: i32): void {
  const width = frame.view.width;
  const right = min(left + TILE_SIZE, width);
  const bottom = min(top + TILE_SIZE, frame.view.height);
  const ends = scratch(ENDS);
  fragmentCount = 0;
  for (let y = top, index = 0; y < bottom; y++) {
    for (let x = left; x < right; x++, index++) {
      gatherSolids(frame, y * width + x, x, y);
      if (frame.scene.hasLayers) gatherLayers(frame, y * width + x, x, y);
      setInt(ends, index, fragmentCount);
    }
  }
  shadeFragments(frame, target, fragmentCount);
  const centerX = sumLanes(target.laneX) * 0.25;
  const centerY = sumLanes(target.laneY) * 0.25;
  for (let y = top, index = 0, first = 0; y < bottom; y++) {
    for (let x = left; x < right; x++, index++) {
      expose(
        frame,
        pass,
        y * width + x,
        resolvePixel(frame, first, intAt(ends, index), <f32>x + centerX, <f32>y + centerY),
      );
      first = intAt(ends, index);
    }
  }
}

/** Four samples on a rotated grid, within this pass's part of the pixel. */
function startPass(target: Target, frame: Frame, pass: i32): void {
  const size = <f32>1 / <f32>frame.supersampling;
  const x = <f32>(pass % frame.supersampling);
  const y = <f32>(pass / frame.supersampling);
  // Slightly off the eighths, where the edges of modelled things like to fall exactly.
  target.laneX = scale(add(vector(0.3751, 0.8751, 0.1251, 0.6251), splat(x)), size);
  target.laneY = scale(add(vector(0.1253, 0.3753, 0.6253, 0.8753), splat(y)), size);
  target.laneReach = scale(vector(x + 0.88, y + 0.88, -x - 0.12, -y - 0.12), size);
  target.scene = frame.scene;
  target.view = frame.view;
  target.keep = Keep.primitive;
  target.cellWidth = 1;
  target.columns = frame.view.width;
  target.depths = workspace.depths;
  target.extras = workspace.primitives;
  const pixelCount = frame.view.width * frame.view.height;
  memory.fill(target.depths, <u8>FARTHEST, (<usize>pixelCount) << 4);
  memory.fill(target.extras, <u8>NO_PRIMITIVE, (<usize>pixelCount) << 4);
  if (frame.scene.hasLayers) clearLayers(pixelCount);
}

export function drawFrame(frame: Frame): void {
  const target = changetype<Target>(scratch(TARGET));
  latestInstance = at<Instance>(frame.scene.instances, 0);
  if (isSet(frame.keyShadow)) drawShadowMaps(frame.scene, frame.keyShadow);
  for (let index = 0; index < frame.lightCount; index++) {
    const shadow = at<Light>(frame.lights, index).shadow;
    if (isSet(shadow)) drawShadowMaps(frame.scene, shadow);
  }
  for (let pass = 0; pass < frame.supersampling * frame.supersampling; pass++) {
    startPass(target, frame, pass);
    drawScene(target, true);
    for (let top = 0; top < frame.view.height; top += TILE_SIZE) {
      for (let left = 0; left < frame.view.width; left += TILE_SIZE) drawTile(frame, target, pass, left, top);
    }
  }
}
