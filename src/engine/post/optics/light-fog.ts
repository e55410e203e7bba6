// A light's fog: a glowing sphere or cone in the scene, which objects stand in and hide.

import { rigid } from '../../backend/raster/placement.ts';
import { axisOnFilm, type Film, pixelSizeAt, project } from '../../image/film.ts';
import { invert, multiply, transformPoint } from '../../math/matrix.ts';
import { saturate } from '../../math/scalars.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { LightFog, VisibleLight } from '../../scene/effects.ts';
import type { Instance } from '../../scene/scene.ts';
import { addLight } from '../blending.ts';
import type { DepthBuffer } from '../depth-buffer.ts';
import { tinted } from '../hue.ts';
import { type Pattern, unevenness } from './breakup.ts';
import { type FogVolume, fogCone, fogSphere } from './fog-volumes.ts';

/** What stands in the fog. */
interface FogSurroundings {
  depth: Float32Array;
  fineDepth: () => DepthBuffer;
  shadowCasters: readonly Instance[];
}

/** How much fog is before a depth, at a pixel. */
type FogReader = (x: number, y: number, depth: number, jitter: number) => number;

/** Neighbours whose depths differ by more than this fraction are taken for different surfaces. */
const DEPTH_JUMP = 0.06;
/** Beyond this difference in the fog of neighbours, the pixels between them are worked out and not interpolated. */
const CONTRAST = 0.02;

function fogReader(film: Film, lightFromCamera: Mat4, volume: FogVolume): FogReader {
  const { perspective, zoom } = film.camera;
  const [axisX, axisY] = axisOnFilm(film);
  const m = Float64Array.from(lightFromCamera);
  const ray = new Float64Array(6);
  return (column, row, depth, jitter) => {
    const x = (column + 0.5 - axisX) / zoom[0];
    const y = (axisY - row - 0.5) / zoom[1];
    const stretch = perspective ? Math.sqrt(x * x + y * y + 1) : 1;
    for (let lane = 0; lane < 3; lane++) {
      const aside = m[lane] * x + m[4 + lane] * y;
      ray[lane] = m[12 + lane] + (perspective ? 0 : aside);
      ray[3 + lane] = ((perspective ? aside : 0) - m[8 + lane]) / stretch;
    }
    return volume(ray, depth * stretch, jitter);
  };
}

const differ = (a: number, b: number): boolean => Math.abs(a - b) > DEPTH_JUMP * Math.min(a, b);

function isOnEdge({ width, height }: Film, depth: Float32Array, x: number, y: number): boolean {
  const at = y * width + x;
  return (
    (x > 0 && differ(depth[at], depth[at - 1])) ||
    (x < width - 1 && differ(depth[at], depth[at + 1])) ||
    (y > 0 && differ(depth[at], depth[at - width])) ||
    (y < height - 1 && differ(depth[at], depth[at + width]))
  );
}

/** One depth a pixel would leave steps on every outline, so there the fog is averaged over finer samples. */
function fogOnEdge(read: FogReader, buffer: DepthBuffer, x: number, y: number): number {
  const count = buffer.fineness ** 2;
  let [sum, lastDepth, lastFog] = [0, -1, 0];
  for (let sample = 0; sample < count; sample++) {
    const depth = buffer.depths[buffer.sampleOf(x, y, sample)];
    if (differ(depth, lastDepth)) [lastDepth, lastFog] = [depth, read(x, y, depth, 0.5)];
    sum += lastFog;
  }
  return sum / count;
}

/** Works out every other pixel of every other row, and those between only where the fog is changing fast. */
function measureFog(film: Film, read: FogReader, { depth, fineDepth }: FogSurroundings): Float32Array {
  const { width, height } = film;
  const amounts = new Float32Array(width * height);
  const measure = (x: number, y: number): number =>
    isOnEdge(film, depth, x, y) ? fogOnEdge(read, fineDepth(), x, y) : read(x, y, depth[y * width + x], 0.5);
  const between = (x: number, y: number, stride: number, isLast: boolean): number => {
    const at = y * width + x;
    if (isLast || isOnEdge(film, depth, x, y)) return measure(x, y);
    const mean = (amounts[at - stride] + amounts[at + stride]) / 2;
    return Math.abs(amounts[at - stride] - mean) > CONTRAST * Math.sqrt(mean) ? measure(x, y) : mean;
  };
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) amounts[y * width + x] = measure(x, y);
    for (let x = 1; x < width; x += 2) amounts[y * width + x] = between(x, y, 1, x === width - 1);
  }
  for (let y = 1; y < height; y += 2) {
    for (let x = 0; x < width; x++) amounts[y * width + x] = between(x, y, width, y === height - 1);
  }
  return amounts;
}

/** The fog's streaks and smoke by pixel. They lie flat on the film, about the light. */
function patternOnFilm(film: Film, light: VisibleLight, fog: LightFog, cameraFromLight: Mat4): Pattern | undefined {
  const gainAt = unevenness(fog);
  if (!gainAt) return undefined;
  const position = transformPoint(cameraFromLight, [0, 0, 0]);
  const isAhead = position[2] < 0;
  const [middleX, middleY] = isAhead ? project(film, position) : axisOnFilm(film);
  const radius =
    isAhead && !light.cone ? fog.spread / pixelSizeAt(film.camera, -position[2]) : film.region.imageHeight / 2;
  return (x, y) => gainAt((x + 0.5 - middleX) / radius, (middleY - y - 0.5) / radius);
}

export function drawLightFog(film: Film, light: VisibleLight, fog: LightFog, surroundings: FogSurroundings): void {
  if (fog.spread <= 0) return;
  const pose = rigid(light.worldFromLight);
  const lightFromCamera = multiply(invert(pose), film.camera.worldFromCamera);
  const volume = light.cone ? fogCone(light, light.cone, fog, pose, surroundings.shadowCasters) : fogSphere(light, fog);
  const amounts = measureFog(film, fogReader(film, lightFromCamera, volume), surroundings);
  const gainAt = patternOnFilm(film, light, fog, invert(lightFromCamera));
  const [red, green, blue] = tinted(light.color, fog.color, light.intensity * fog.intensity);
  for (let pixel = 0; pixel < amounts.length; pixel++) {
    if (amounts[pixel] === 0) continue;
    const amount = amounts[pixel] * (gainAt ? gainAt(pixel % film.width, Math.floor(pixel / film.width)) : 1);
    addLight(
      film.color,
      pixel * 4,
      red * amount,
      green * amount,
      blue * amount,
      saturate(2 * fog.opacity * saturate(4 * amount)),
    );
  }
}
