// Supersampling is wasted where a picture is even. A pixel is uniform if the first pass shows one instance in it, in
// nearly the colour of its neighbours. Later passes shade it only if they find something else there.

import { NO_PRIMITIVE, paddedWidth } from '../raster/target';
import { Frame, Instance } from '../records';
import { scale, sub, upper } from '../simd';
import { instanceOf, owns } from '../surface/point';
import { at, intAt, setInt, vectorAt, workspace } from '../workspace';

/** In square roots of light, which are roughly even steps from black to white: about three of 255. */
const CONTRAST: f32 = 0.012;

export function skipsUniformPixels(frame: Frame): bool {
  return frame.skipsUniformPixels !== 0 && frame.supersampling > 1 && !frame.scene.hasLayers;
}

function showsOnly(instance: Instance, cell: i32): bool {
  const numbers = i32x4.sub(vectorAt(workspace.primitives, cell), i32x4.splat(instance.firstPrimitive));
  return i32x4.all_true(i32x4.lt_u(numbers, i32x4.splat(instance.mesh.primitiveCount)));
}

/** Compares squares, since the step between two square roots is about their difference over twice either. */
function isEven(frame: Frame, pixel: i32): bool {
  const film = frame.film;
  const width = frame.view.width;
  const own = vectorAt(film, pixel);
  const across = upper(f32x4.abs(sub(vectorAt(film, pixel - 1), own)), f32x4.abs(sub(vectorAt(film, pixel + 1), own)));
  const down = upper(
    f32x4.abs(sub(vectorAt(film, pixel - width), own)),
    f32x4.abs(sub(vectorAt(film, pixel + width), own)),
  );
  const step = upper(across, down);
  // So far, the film holds one pass's share of the light.
  const limit = (CONTRAST * 2) / <f32>frame.supersampling;
  return i32x4.all_true(f32x4.le(f32x4.mul(step, step), scale(own, limit * limit)));
}

/** Call after the first pass. A pixel on the border lacks a neighbour, and is never uniform. */
export function findUniformPixels(frame: Frame): void {
  const width = frame.view.width;
  const height = frame.view.height;
  memory.fill(workspace.uniformInstances, 0, (<usize>(width * height)) << 2);
  let instance = at<Instance>(frame.scene.instances, 0);
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const cell = y * paddedWidth(width) + x;
      const primitive = intAt(workspace.primitives, cell * 4);
      if (primitive === NO_PRIMITIVE) continue;
      if (!owns(instance, primitive)) instance = instanceOf(frame.scene, primitive);
      if (showsOnly(instance, cell) && isEven(frame, y * width + x))
        setInt(workspace.uniformInstances, y * width + x, changetype<i32>(instance));
    }
  }
}

/** Whether this pass can repeat what the passes before it found. */
export function isStillUniform(frame: Frame, x: i32, y: i32): bool {
  const instance = intAt(workspace.uniformInstances, y * frame.view.width + x);
  return instance !== 0 && showsOnly(changetype<Instance>(instance), y * paddedWidth(frame.view.width) + x);
}

/** The mean of the passes before this one. */
export function colorSoFar(frame: Frame, pixel: i32, pass: i32): v128 {
  return scale(vectorAt(frame.film, pixel), <f32>(frame.supersampling * frame.supersampling) / <f32>pass);
}
