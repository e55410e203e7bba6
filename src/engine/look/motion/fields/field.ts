// What all fields share: the interface, and how strong one is at a point.
import { text } from '../../../../messages/text.ts';
import { multiply, translation } from '../../../math/matrix.ts';
import { addTo, lengthOf, normalizeAt, transformInto } from '../../../math/packed-vectors.ts';
import { column, type Mat4, type Vec3 } from '../../../math/vector.ts';
import { isWritten, refuse, refuseUnused } from '../../files/place.ts';
import { checkInvertible, matrixOf } from '../../values/transform.ts';
import type { Step } from '../clock.ts';
import { type Points, Scratch } from '../points.ts';
import { rampAt } from '../ramp.ts';
import type { FieldBasics, FieldDefinition } from './field-schema.ts';
import { forceFunctionOf } from './field-types.ts';
import { checkVolume, Volume } from './volume.ts';

/** Adds its force on each point to `forces`, three numbers to a point. It changes nothing else. */
export type Field = (points: Points, step: Step, forces: Float64Array) => void;

/** At `trapInside` 1, a stray is sped back by this many units a second each second, and its escape braked at this rate. */
const TRAP = { pull: 40, brake: 20 };
const STRENGTHS = new Scratch();
const WAY_BACK = new Float64Array(3);

export const sumOf =
  (fields: readonly Field[]): Field =>
  (points, step, forces) => {
    for (const field of fields) field(points, step, forces);
  };

export function checkField(field: FieldDefinition): void {
  checkInvertible(field);
  checkVolume(field);
  if (field.on === undefined) refuseUnused(field, ['applyPerVertex'], 'on');
  if (field.maxDistance === undefined) refuseUnused(field, ['useMaxDistance'], 'maxDistance');
  if (field.volumeShape === 'none') {
    if (field.type === 'volumeAxis') throw refuse(field, 'type', text.motion.needs('volumeShape'));
    if (field.maxDistance === undefined) refuseUnused(field, ['falloffCurve'], 'maxDistance, volumeShape');
    refuseUnused(field, ['scale'], 'volumeShape');
  }
  if (!isWritten(field, 'trapInside')) refuseUnused(field, ['trapRadius', 'trapEnds'], 'trapInside');
  if (field.type === 'turbulence' && !isWritten(field, 'noiseLevel')) refuseUnused(field, ['noiseRatio'], 'noiseLevel');
}

/** The field as it acts from `source`, with `fraction` of its magnitude. */
export function fieldOf(field: FieldDefinition, source: Vec3 = [0, 0, 0], fraction = 1): Field {
  const worldFromField = multiply(translation(source), matrixOf(field));
  const volume = new Volume(field, worldFromField);
  const push = forceFunctionOf(field, worldFromField, volume);
  return (points, step, forces) => {
    const strengths = STRENGTHS.filled(points.count, field.magnitude * fraction);
    weakenWithDistance(field, worldFromField, points, strengths);
    if (field.volumeShape !== 'none') confine(field, volume, points, strengths);
    push(points, strengths, step, forces);
    if (field.trapInside > 0) trap(field, volume, points, step, forces);
  };
}

const reachOf = ({ useMaxDistance, maxDistance }: FieldBasics): number | undefined =>
  useMaxDistance ? maxDistance : undefined;

function weakenWithDistance(
  field: FieldBasics,
  pose: Mat4,
  { count, positions }: Points,
  strengths: Float64Array,
): void {
  const { attenuation, falloffCurve } = field;
  const reach = reachOf(field);
  if (attenuation === 0 && reach === undefined) return;
  const [x, y, z] = column(pose, 3);
  for (let index = 0, at = 0; index < count; index++, at += 3) {
    const distance = lengthOf(positions[at] - x, positions[at + 1] - y, positions[at + 2] - z);
    if (reach !== undefined) strengths[index] *= distance > reach ? 0 : rampAt(falloffCurve, distance / reach);
    if (attenuation > 0) strengths[index] /= attenuation === 1 ? 1 + distance : (1 + distance) ** attenuation;
  }
}

function confine(field: FieldBasics, volume: Volume, { count, positions }: Points, strengths: Float64Array): void {
  const { volumeExclusion, axialMagnitude, falloffCurve } = field;
  const fades = reachOf(field) === undefined;
  for (let index = 0; index < count; index++) {
    if (volume.measure(positions, 3 * index) === volumeExclusion) strengths[index] = 0;
    else if (!volumeExclusion) {
      strengths[index] *= rampAt(axialMagnitude, volume.along) * (fades ? rampAt(falloffCurve, volume.outward) : 1);
    }
  }
}

function trap(field: FieldBasics, volume: Volume, points: Points, step: Step, forces: Float64Array): void {
  const { count, positions, velocities, masses } = points;
  const { trapInside, trapRadius, trapEnds, volumeShape } = field;
  const hasEnds = volumeShape !== 'sphere' && volumeShape !== 'torus';
  const { axis, worldFromVolume } = volume;
  const offset = volumeShape === 'sphere' ? volume.local : volume.offset;
  const brake = (1 - Math.exp(-TRAP.brake * trapInside * step.seconds)) / step.seconds;
  for (let index = 0, at = 0; index < count; index++, at += 3) {
    if (volume.measure(positions, at)) continue;
    const lengthwise = hasEnds ? 2 * volume.along - 1 : 0;
    const isPastEnd = Math.abs(lengthwise) > 1;
    if (volume.outward > trapRadius || Math.abs(lengthwise) > (trapEnds ? trapRadius : 1)) continue;
    if (!isPastEnd && volume.outward <= 1) continue;
    const out = isPastEnd ? axis : offset;
    const sign = isPastEnd ? -Math.sign(lengthwise) : -1;
    transformInto(worldFromVolume, sign * out[0], sign * out[1], sign * out[2], WAY_BACK, 0, 0);
    normalizeAt(WAY_BACK);
    const escaping = -(
      velocities[at] * WAY_BACK[0] +
      velocities[at + 1] * WAY_BACK[1] +
      velocities[at + 2] * WAY_BACK[2]
    );
    const pull = TRAP.pull * trapInside + Math.max(0, escaping) * brake;
    addTo(forces, at, WAY_BACK[0], WAY_BACK[1], WAY_BACK[2], pull * masses[index]);
  }
}
