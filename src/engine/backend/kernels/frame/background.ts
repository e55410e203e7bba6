// What shows where a pixel has no object: the ground and the panorama.
import { sampleBackdrop } from '../light/environment';
import { groundColor, groundDistance } from '../light/ground';
import { Frame, View } from '../records';
import { oneMinus, smoothstep, square } from '../scalar';
import { present } from '../shade/fragment-color';
import { add, addScaled, allY, div, mul, scale, splat, sub, transformVector, vector, wOf, xOf, yOf } from '../simd';
import { isSet } from '../workspace';

/** The ground fades out over this fraction of the picture, so that its border never cuts a shadow. */
const BORDER: f32 = 0.22;
const ALL_SIDES = 15;

/** From the top left of the whole image, in 0..1. */
export function placeInImage(view: View, x: f32, y: f32): v128 {
  const window = view.window;
  return div(add(window, vector(x, y, 0, 0)), v128.shuffle<f32>(window, window, 2, 3, 2, 3));
}

/** False only if `background` is transparent all over a square of pixels. */
export function showsBackground(frame: Frame, left: f32, top: f32, side: f32): bool {
  if (isSet(frame.backdrop)) return true;
  if (!isSet(frame.ground)) return false;
  // The corners' rays fence in the others, so it is enough that all four pass the ground's square on one side.
  const view = frame.view;
  let beyond = ALL_SIDES;
  let downward = 0;
  for (let corner = 0; corner < 4; corner++) {
    const x = left + <f32>(corner & 1) * side;
    const y = top + <f32>(corner >> 1) * side;
    const direction = addScaled(addScaled(view.direction, view.directionDx, x), view.directionDy, y);
    const origin = addScaled(addScaled(view.origin, view.originDx, x), view.originDy, y);
    const distance = groundDistance(frame, origin, direction);
    if (distance <= 0) continue;
    downward++;
    const place = addScaled(origin, direction, distance);
    const offsets = mul(v128.shuffle<f32>(place, place, 0, 2, 0, 2), vector(1, 1, -1, -1));
    beyond &= i32x4.bitmask(f32x4.gt(offsets, splat(frame.ground.radius)));
  }
  return downward > 0 && (downward < 4 || beyond === 0);
}

/** Premultiplied. */
export function background(frame: Frame, x: f32, y: f32): v128 {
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
    if (wOf(ground) > 0) ground = scale(ground, borderFade(placeInImage(view, x, y)));
  }
  if (!isSet(frame.backdrop)) return ground;
  const panorama = sampleBackdrop(frame.backdrop, transformVector(frame.environmentFromRender, direction));
  return present(frame, addScaled(ground, panorama, frame.exposure * oneMinus(wOf(ground))));
}

/** Follows a rounded square, whose corners do not catch the eye. */
export function borderFade(place: v128): f32 {
  const x = xOf(place);
  const y = yOf(place);
  return smoothstep(1, oneMinus(BORDER), sqrt(sqrt(square(square(x * 2 - 1)) + square(square(y * 2 - 1)))));
}
