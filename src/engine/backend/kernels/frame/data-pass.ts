// Passes that hold facts about the nearest surface, taken at the middle of each pixel and never averaged.

import { NO_PRIMITIVE, paddedWidth } from '../raster/target';
import { Frame, Instance, Output, PassValue, Surface, View } from '../records';
import { normalize, transformVector, withW } from '../simd';
import { applyNormalMap } from '../surface/normal-map';
import { aimRay, instanceOf, locatePlace, owns, Point, Ray, setNormals, startRays } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, BATCH_SIZE, intAt, isSet, reserve, scratch, setVector, strideOf, workspace } from '../workspace';

const POINTS = reserve(BATCH_SIZE * strideOf<Point>());
const SURFACES = reserve(BATCH_SIZE * strideOf<Surface>());
const RAY = reserve(strideOf<Ray>());

function shadingNormal(frame: Frame, point: Point): v128 {
  const normal = point.instance.material.hasNormalMap ? applyNormalMap(point, point.surface.normal) : point.normal;
  return normalize(transformVector(frame.scene.worldFromRender, normal));
}

/** Writes the `count` located points of one instance, from `pixel` on. */
function writeRun(frame: Frame, instance: Instance, pixel: i32, count: i32): void {
  const scene = frame.scene;
  const value = at<PassValue>(
    frame.values,
    <i32>((changetype<usize>(instance) - scene.instances) / strideOf<Instance>()),
  );
  const runsProgram = frame.output === Output.value && isSet(value.program);
  if (runsProgram) evaluateSurfaces(scene, value.program, scratch(POINTS), scratch(SURFACES), count);
  else if (frame.output === Output.normal && instance.material.hasNormalMap)
    evaluateSurfaces(scene, instance.material.program, scratch(POINTS), scratch(SURFACES), count);
  for (let index = 0; index < count; index++) {
    const point = at<Point>(scratch(POINTS), index);
    let result = point.position;
    if (frame.output === Output.normal) result = shadingNormal(frame, point);
    else if (frame.output === Output.value) result = runsProgram ? point.surface.baseColor : value.constant;
    setVector(frame.film, pixel + index, withW(result, 1));
  }
}

function primitiveAt(view: View, pixel: i32): i32 {
  const row = pixel / view.width;
  return intAt(workspace.primitives, (row * paddedWidth(view.width) + pixel - row * view.width) * 4);
}

/** Reads the visibility buffer. Pixels that show nothing are all zero. */
export function drawData(frame: Frame): void {
  const view = frame.view;
  const ray = changetype<Ray>(scratch(RAY));
  startRays(ray, view, 1);
  memory.fill(frame.film, 0, (<usize>(view.width * view.height)) << 4);
  for (let pixel = 0, end = view.width * view.height; pixel < end; ) {
    if (primitiveAt(view, pixel) === NO_PRIMITIVE) {
      pixel++;
      continue;
    }
    const instance = instanceOf(frame.scene, primitiveAt(view, pixel));
    let count = 0;
    for (; count < BATCH_SIZE && pixel < end && owns(instance, primitiveAt(view, pixel)); pixel++) {
      aimRay(ray, view, <f32>(pixel % view.width) + 0.5, <f32>(pixel / view.width) + 0.5);
      const point = at<Point>(scratch(POINTS), count++);
      locatePlace(point, instance, primitiveAt(view, pixel), ray);
      if (frame.output !== Output.position) setNormals(point);
    }
    writeRun(frame, instance, pixel - count, count);
  }
}
