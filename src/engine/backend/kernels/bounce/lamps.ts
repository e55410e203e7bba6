// Glowing surfaces light the patches as a swarm of small lamps, since a patch's few rays would miss most of them.

import { transmittance } from '../rays/visibility';
import { Bounce } from '../records';
import { atLeast, fract } from '../scalar';
import { add, addScaled, dot, mul, normalize, PI, scale, sub, vector, withW, wOf } from '../simd';
import { buildEmitterTable, densityOnEmitters, emittedBy, sampleEmitter } from '../trace/emitters';
import { at, floatAt, reserve, scratch, setFloat, strideOf } from '../workspace';
import { Arrivals, brightness, patchAt, SPREAD_TO_SLOPE } from './patches';

/** Each patch weighs them all, and casts rays to a few of those that give it the most. */
const LAMP_COUNT = 192;
const NEGLIGIBLE: f32 = 5e-4;
const SHORT_OF_LAMP: f32 = 0.995;

@unmanaged
class Lamp {
  /** The fourth lane is the area that it stands for. */
  position: v128;
  normal: v128;
  /** Radiance times area. */
  power: v128;
}

const SHARES = reserve(LAMP_COUNT * 4);

export function lampBytes(): usize {
  return LAMP_COUNT * strideOf<Lamp>();
}

export function placeLamps(bounce: Bounce, _index: i32): void {
  const table = bounce.emitters;
  buildEmitterTable(table, 0);
  if (table.emitterCount === 0) return;
  for (let index = 0; index < LAMP_COUNT; index++) {
    const step = <f32>index + 0.5;
    const numbers = vector(fract(step * 0.618034), fract(step * 0.4142136), step / <f32>LAMP_COUNT, 0);
    const point = sampleEmitter(table, vector(3, 5, 7, 0), numbers);
    const area = <f32>1 / (densityOnEmitters(table, point) * <f32>LAMP_COUNT);
    if (!(area < 1e9)) continue;
    const lamp = at<Lamp>(bounce.lamps, index);
    lamp.position = withW(point.position, area);
    lamp.normal = point.faceNormal;
    // Light is exposed afterwards, and what glows is not.
    lamp.power = withW(scale(emittedBy(point), area / atLeast(table.frame.exposure, 1e-9)), 0);
  }
}

/** The form factor to a disc, over its area. */
function coupling(lamp: Lamp, position: v128, normal: v128): f32 {
  const offset = sub(lamp.position, position);
  const squared = dot(offset, offset) + 1e-12;
  const cosines = (atLeast(dot(offset, normal), 0) * abs(dot(offset, lamp.normal))) / squared;
  return cosines / (squared * PI + wOf(lamp.position));
}

export function addLampLight(bounce: Bounce, index: i32, origin: v128): void {
  if (bounce.emitters.emitterCount === 0) return;
  const normal = patchAt(bounce, index).normal;
  let total: f32 = 0;
  for (let candidate = 0; candidate < LAMP_COUNT; candidate++) {
    const lamp = at<Lamp>(bounce.lamps, candidate);
    total += brightness(lamp.power) * coupling(lamp, origin, normal);
    setFloat(scratch(SHARES), candidate, total);
  }
  if (!(total * bounce.emitters.frame.exposure > NEGLIGIBLE)) return;
  const arrivals = at<Arrivals>(bounce.arrivals, index);
  const rayCount = bounce.rayCount >> 1;
  const share = total / <f32>rayCount;
  for (let ray = 0, candidate = 0; ray < rayCount; ray++) {
    const target = (<f32>ray + fract(<f32>index * 0.618034) * 0.98 + 0.01) * share;
    while (candidate < LAMP_COUNT - 1 && floatAt(scratch(SHARES), candidate) < target) candidate++;
    const lamp = at<Lamp>(bounce.lamps, candidate);
    const offset = sub(lamp.position, origin);
    const toLamp = normalize(offset);
    const passed = transmittance(bounce.scene, origin, toLamp, dot(offset, toLamp) * SHORT_OF_LAMP);
    const light = withW(scale(mul(lamp.power, passed), share / atLeast(brightness(lamp.power), 1e-20)), 0);
    arrivals.emitted = add(arrivals.emitted, light);
    arrivals.emittedDirection = addScaled(
      arrivals.emittedDirection,
      withW(toLamp, 0),
      brightness(light) * SPREAD_TO_SLOPE,
    );
  }
}
