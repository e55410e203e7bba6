// The force of each type of field, given its strength at each point.
import { text } from '../../../../messages/text.ts';
import { addTo, lengthOf, normalizeAt, transformInto } from '../../../math/packed-vectors.ts';
import { column, type Mat4, radians, type Vec3 } from '../../../math/vector.ts';
import { refuse } from '../../files/place.ts';
import type { Step } from '../clock.ts';
import type { Points } from '../points.ts';
import { addEddies } from '../swirl.ts';
import type { FieldDefinition, FieldOf } from './field-schema.ts';
import type { Volume } from './volume.ts';

type ForceFunction = (points: Points, strengths: Float64Array, step: Step, forces: Float64Array) => void;

const WAY = new Float64Array(3);

export function forceFunctionOf(field: FieldDefinition, pose: Mat4, volume: Volume): ForceFunction {
  const origin = column(pose, 3);
  const turned = (name: 'direction' | 'axis'): Vec3 => {
    const [x, y, z] = Reflect.get(field, name) as Vec3;
    transformInto(pose, x, y, z, WAY, 0, 0);
    if (normalizeAt(WAY) === 0) throw refuse(field as FieldOf<'air'> & { axis: Vec3 }, name, text.motion.noDirection);
    return [WAY[0], WAY[1], WAY[2]];
  };
  switch (field.type) {
    case 'gravity':
    case 'uniform':
      return straight(turned('direction'), field.type === 'gravity');
    case 'air':
      return air(field, origin, turned('direction'));
    case 'drag':
      return drag(field.direction && turned('direction'));
    case 'newton':
      return central(origin, field.minDistance);
    case 'radial':
      return central(origin);
    case 'turbulence':
      return turbulence(field);
    case 'vortex':
      return vortex(origin, turned('axis'), field.pull);
    case 'volumeAxis':
      return volumeAxis(field, volume, turned('direction'));
  }
}

/**
 * The force, for each unit of velocity, that brakes over a whole step as much as a steady `drag` would. The plain
 * force would throw a light point backwards.
 */
export const brakingOf = (drag: number, mass: number, { seconds }: Step): number =>
  (mass * (1 - Math.exp((-drag * seconds) / mass))) / seconds;

function straight([x, y, z]: Vec3, byMass: boolean): ForceFunction {
  return ({ count, masses }, strengths, _, forces) => {
    for (let index = 0; index < count; index++) {
      addTo(forces, 3 * index, x, y, z, strengths[index] * (byMass ? masses[index] : 1));
    }
  };
}

function air({ speed, spread }: FieldOf<'air'>, [ox, oy, oz]: Vec3, [x, y, z]: Vec3): ForceFunction {
  const narrowest = Math.cos(radians(spread));
  return ({ count, positions, velocities, masses }, strengths, step, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const dx = positions[at] - ox;
      const dy = positions[at + 1] - oy;
      const dz = positions[at + 2] - oz;
      if (spread < 180 && dx * x + dy * y + dz * z < narrowest * lengthOf(dx, dy, dz)) continue;
      const wind = strengths[index] < 0 ? -speed : speed;
      const grip = brakingOf(Math.abs(strengths[index]), masses[index], step);
      addTo(forces, at, wind * x - velocities[at], wind * y - velocities[at + 1], wind * z - velocities[at + 2], grip);
    }
  };
}

function drag(only: Vec3 | undefined): ForceFunction {
  const [x, y, z] = only ?? [0, 0, 0];
  return ({ count, velocities, masses }, strengths, step, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const grip = -brakingOf(strengths[index], masses[index], step);
      if (only)
        addTo(forces, at, x, y, z, grip * (velocities[at] * x + velocities[at + 1] * y + velocities[at + 2] * z));
      else addTo(forces, at, velocities[at], velocities[at + 1], velocities[at + 2], grip);
    }
  };
}

/** An even push away; or with `minDistance`, Newton's attraction. */
function central([ox, oy, oz]: Vec3, minDistance?: number): ForceFunction {
  return ({ count, positions, masses }, strengths, _, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const x = positions[at] - ox;
      const y = positions[at + 1] - oy;
      const z = positions[at + 2] - oz;
      const distance = lengthOf(x, y, z);
      if (distance <= (minDistance ?? 0)) continue;
      const law = minDistance === undefined ? 1 : -masses[index] / (distance * distance);
      addTo(forces, at, x, y, z, (strengths[index] * law) / distance);
    }
  };
}

function turbulence({ frequency, phase, speed, noiseLevel, noiseRatio }: FieldOf<'turbulence'>): ForceFunction {
  return ({ count, positions }, strengths, { time }, forces) => {
    const eddies = { frequency, phase: phase + speed * time, levels: noiseLevel, ratio: noiseRatio };
    for (let index = 0; index < count; index++) {
      if (strengths[index] !== 0) addEddies(eddies, positions, 3 * index, strengths[index], forces);
    }
  };
}

function vortex([ox, oy, oz]: Vec3, [ax, ay, az]: Vec3, pull: number): ForceFunction {
  return ({ count, positions }, strengths, _, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const x = positions[at] - ox;
      const y = positions[at + 1] - oy;
      const z = positions[at + 2] - oz;
      const height = x * ax + y * ay + z * az;
      addTo(forces, at, ay * z - az * y, az * x - ax * z, ax * y - ay * x, strengths[index]);
      addTo(forces, at, height * ax - x, height * ay - y, height * az - z, pull * Math.abs(strengths[index]));
    }
  };
}

function volumeAxis(field: FieldOf<'volumeAxis'>, volume: Volume, direction: Vec3): ForceFunction {
  const { awayFromCenter, awayFromAxis, alongAxis, aroundAxis, directionalSpeed } = field;
  const { local, offset, axis, worldFromVolume } = volume;
  const add = (forces: Float64Array, at: number, x: number, y: number, z: number, gain: number): void => {
    if (gain === 0) return;
    transformInto(worldFromVolume, x, y, z, WAY, 0, 0);
    normalizeAt(WAY);
    addTo(forces, at, WAY[0], WAY[1], WAY[2], gain);
  };
  return ({ count, positions }, strengths, _, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const strength = strengths[index];
      if (strength === 0) continue;
      volume.measure(positions, at);
      add(forces, at, local[0], local[1], local[2], strength * awayFromCenter);
      add(forces, at, offset[0], offset[1], offset[2], strength * awayFromAxis);
      add(forces, at, axis[0], axis[1], axis[2], strength * alongAxis);
      const x = axis[1] * offset[2] - axis[2] * offset[1];
      const y = axis[2] * offset[0] - axis[0] * offset[2];
      add(forces, at, x, y, axis[0] * offset[1] - axis[1] * offset[0], strength * aroundAxis);
      addTo(forces, at, direction[0], direction[1], direction[2], strength * directionalSpeed);
    }
  };
}
