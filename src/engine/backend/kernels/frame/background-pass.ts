// What lies behind everything: a graph over the image and the view's directions, or a panorama, seen through the fog.

import { sampleBackdrop } from '../light/environment';
import { ENDLESS, throughFog } from '../light/fog';
import { Frame, PassValue, Surface } from '../records';
import {
  addScaled,
  dot,
  normalize,
  scale,
  splat,
  sub,
  transformVector,
  upper,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { aimRay, Point, Ray } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, BATCH_SIZE, isSet, reserve, scratch, setVector, strideOf, vectorAt } from '../workspace';
import { placeInImage } from './background';

const POINTS = reserve(BATCH_SIZE * strideOf<Point>());
const SURFACES = reserve(BATCH_SIZE * strideOf<Surface>());
const RAY = reserve(strideOf<Ray>());

/** The background's instance is one triangle whose second and third weights are the image's u and v. */
function locateOnImage(frame: Frame, point: Point, x: f32, y: f32): void {
  const view = frame.view;
  const ray = changetype<Ray>(scratch(RAY));
  aimRay(ray, view, x, y);
  const direction = normalize(ray.direction);
  const place = placeInImage(view, x, y);
  const step = <f32>1 / <f32>frame.supersampling;
  point.position = addScaled(ray.origin, direction, dot(sub(view.eye, ray.origin), direction));
  point.view = point.normal = point.faceNormal = f32x4.neg(direction);
  point.weights = vector(yOf(place) - xOf(place), xOf(place), <f32>1 - yOf(place), 0);
  point.weightsDx = scale(vector(-1, 1, 0, 0), step / zOf(view.window));
  point.weightsDy = scale(vector(1, 0, -1, 0), step / wOf(view.window));
  point.vertex1 = 1;
  point.vertex2 = 2;
  point.side = 1;
  if (frame.values) point.instance = at<PassValue>(frame.values, 0).instance;
}

function lightAt(frame: Frame, point: Point): v128 {
  const direction = f32x4.neg(point.view);
  let light = splat(0);
  if (frame.values) {
    const value = at<PassValue>(frame.values, 0);
    light = withW(upper(splat(0), isSet(value.program) ? point.surface.baseColor : value.constant), 1);
  } else if (isSet(frame.backdrop)) {
    const panorama = sampleBackdrop(frame.backdrop, transformVector(frame.environmentFromRender, direction));
    light = withW(scale(panorama, frame.exposure), 1);
  }
  return throughFog(frame, light, point.position, direction, ENDLESS);
}

/** Adds one sample to each of `count` pixels, from `first` on. */
function paintRun(frame: Frame, first: i32, count: i32, pass: i32): void {
  const side = frame.supersampling;
  const width = frame.view.width;
  for (let index = 0; index < count; index++) {
    const x = <f32>((first + index) % width) + (<f32>(pass % side) + 0.5) / <f32>side;
    const y = <f32>((first + index) / width) + (<f32>(pass / side) + 0.5) / <f32>side;
    locateOnImage(frame, at<Point>(scratch(POINTS), index), x, y);
  }
  const value = at<PassValue>(frame.values, 0);
  if (frame.values && isSet(value.program))
    evaluateSurfaces(frame.scene, value.program, scratch(POINTS), scratch(SURFACES), count);
  for (let index = 0; index < count; index++) {
    const light = lightAt(frame, at<Point>(scratch(POINTS), index));
    setVector(
      frame.film,
      first + index,
      addScaled(vectorAt(frame.film, first + index), light, <f32>1 / <f32>(side * side)),
    );
  }
}

export function paintBackground(frame: Frame): void {
  const end = frame.view.width * frame.view.height;
  memory.fill(frame.film, 0, (<usize>end) << 4);
  for (let first = 0; first < end; first += BATCH_SIZE) {
    for (let pass = 0; pass < frame.supersampling * frame.supersampling; pass++)
      paintRun(frame, first, min(BATCH_SIZE, end - first), pass);
  }
}
