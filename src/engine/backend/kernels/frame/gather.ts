// Turns the samples and layers of a pixel into fragments.
import { Layer } from '../raster/cutout';
import { NO_PRIMITIVE, paddedWidth } from '../raster/target';
import { Frame, Instance } from '../records';
import { sumLanes } from '../simd';
import { cornersOf, instanceOf, owns } from '../surface/point';
import { at, intAt, strideOf, vectorAt, workspace } from '../workspace';
import { Fragment, fragmentAt, MAX_LAYERS } from './fragments';

export const ALL_SAMPLES = 15;

export let fragmentCount = 0;
let latestInstance = changetype<Instance>(0);

export function clearFragments(frame: Frame): void {
  fragmentCount = 0;
  latestInstance = at<Instance>(frame.scene.instances, 0);
}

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

function gatherSolids(frame: Frame, cell: i32, x: i32, y: i32): void {
  const primitives = vectorAt(workspace.primitives, cell);
  const first = fragmentCount;
  for (let left = ~i32x4.bitmask(primitives) & ALL_SAMPLES; left; ) {
    const primitive = intAt(workspace.primitives, cell * 4 + ctz(left));
    const samples = i32x4.bitmask(i32x4.eq(primitives, i32x4.splat(primitive)));
    left &= ~samples;
    let index = first;
    while (index < fragmentCount && !continues(fragmentAt(index), primitive)) index++;
    if (index < fragmentCount) fragmentAt(index).samples |= samples;
    else addFragment(frame, primitive, samples, x, y);
  }
}

function gatherSamples(frame: Frame, cell: i32, x: i32, y: i32): void {
  for (let sample = 0; sample < 4; sample++) {
    const primitive = intAt(workspace.primitives, cell * 4 + sample);
    if (primitive !== NO_PRIMITIVE) addFragment(frame, primitive, 1 << sample, x, y);
  }
}

/** Adds the pixel's visible layers, nearest first. */
function gatherLayers(frame: Frame, cell: i32, x: i32, y: i32): void {
  const first = fragmentCount;
  for (let link = intAt(workspace.layerHeads, cell); link; link = at<Layer>(workspace.layers, link).link) {
    const layer = at<Layer>(workspace.layers, link);
    const visible = f32x4.gt(layer.depths, vectorAt(workspace.depths, cell));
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

/** Solid fragments first, then layers. If `bySample`, every sample is a fragment of its own. */
export function gatherPixel(frame: Frame, x: i32, y: i32, bySample: bool): void {
  const cell = y * paddedWidth(frame.view.width) + x;
  if (bySample) gatherSamples(frame, cell, x, y);
  else gatherSolids(frame, cell, x, y);
  if (frame.scene.hasLayers) gatherLayers(frame, cell, x, y);
}
