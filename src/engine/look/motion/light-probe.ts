// How much of a light reaches a point, and which way it travels there. Forces, warps and gas ask this.

import { invert } from '../../math/matrix.ts';
import { addTo, lengthOf, normalizeAt, transformInto } from '../../math/packed-vectors.ts';
import { saturate, TURN } from '../../math/scalars.ts';
import { column, type Mat4, normalize, radians, type Vec3 } from '../../math/vector.ts';
import { beamAt, decayAt } from '../../post/optics/beam.ts';
import type { Light, LightOf } from '../../scene/light.ts';
import { addSwirl } from './swirl.ts';

const NOISE = new Float64Array(3);

/** From 1 at `start` to 0 at 1. A negative exponent fades inwards. */
function fade(place: number, start: number, exponent: number): number {
  const fraction = saturate((place - start) / Math.max(1 - start, 1e-6));
  return exponent === 0 ? 1 : (exponent > 0 ? 1 - fraction : fraction) ** Math.abs(exponent);
}

export class LightProbe {
  /** After `measure`: the unit direction of travel, and the point in the light's own space. */
  readonly direction = new Float64Array(3);
  readonly local = new Float64Array(3);
  readonly #lightFromWorld: Mat4;
  readonly #origin: Vec3;
  readonly #backward: Vec3;

  constructor(readonly light: Light) {
    this.#lightFromWorld = invert(light.worldFromLight);
    this.#origin = column(light.worldFromLight, 3);
    this.#backward = normalize(column(light.worldFromLight, 2));
  }

  /** The fraction of the light's intensity at a point, without its colour and without shadows. */
  measure(x: number, y: number, z: number): number {
    const { light, direction, local } = this;
    transformInto(this.#lightFromWorld, x, y, z, local);
    if (light.type === 'volume') return this.#inVolume(light);
    if (light.type === 'directional') {
      for (let lane = 0; lane < 3; lane++) direction[lane] = -this.#backward[lane];
      return 1;
    }
    direction[0] = x - this.#origin[0];
    direction[1] = y - this.#origin[1];
    direction[2] = z - this.#origin[2];
    const distance = normalizeAt(direction);
    if (light.type === 'ambient') return 1;
    const fraction = decayAt(distance, light.decay);
    if (light.type === 'point' || light.type === 'linear') return fraction;
    const back = this.#backward;
    const ahead = Math.max(0, -(direction[0] * back[0] + direction[1] * back[1] + direction[2] * back[2]));
    return fraction * (light.type === 'spot' ? beamAt(ahead, light) : ahead);
  }

  #inVolume(light: LightOf<'volume'>): number {
    const { direction, local } = this;
    const x = local[0];
    const y = local[1];
    const z = local[2];
    const level = lengthOf(x, y, 0);
    const hasAxis = light.shape === 'cylinder' || light.shape === 'cone';
    const fromCore = light.shape === 'torus' ? 1 - 1 / (level || 1) : 1;
    direction[0] = x * fromCore;
    direction[1] = y * fromCore;
    direction[2] = hasAxis ? 0 : z;
    const reach = normalizeAt(direction);
    for (let lane = 0; lane < 3; lane++) direction[lane] *= light.concentric;
    addTo(direction, 0, -y, x, 0, light.radial / (level || 1));
    transformInto(light.worldFromLight, direction[0], direction[1], direction[2] - light.directional, direction, 0, 0);
    normalizeAt(direction);

    const outward = light.shape === 'box' ? Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) : reach;
    const fraction = hasAxis ? alongAxis(light, reach, (1 - z) / 2) : fromMiddle(light, outward);
    if (fraction === 0 || (light.arc < 360 && (Math.atan2(y, x) + TURN) % TURN > radians(light.arc))) return 0;
    if (light.turbulence === 0) return fraction;
    const { turbulenceFrequency: frequency, turbulenceTime: time } = light;
    addSwirl(
      x * frequency + 0.31 * time,
      y * frequency + 0.57 * time,
      z * frequency + 0.76 * time,
      1,
      NOISE.fill(0),
      0,
    );
    return fraction * Math.max(0, 1 + NOISE[0] * light.turbulence);
  }
}

function fromMiddle(light: LightOf<'volume'>, reach: number): number {
  const outward = light.shape === 'torus' ? reach / light.torusRadius : reach;
  return outward < 1 ? fade(outward, light.decayStart, 2 * light.decay) : 0;
}

function alongAxis(light: LightOf<'volume'>, reach: number, along: number): number {
  const outward = light.shape === 'cone' ? reach / (light.coneEndRadius + (1 - light.coneEndRadius) * along) : reach;
  if (!(along >= 0 && along < 1 && outward < 1)) return 0;
  return fade(along, light.decayStart, 2 * light.decay) * fade(outward, light.dropoffStart, light.dropoff);
}
