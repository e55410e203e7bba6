import { radians } from '../math/vector.ts';
import type { BeamProfile } from '../scene/light.ts';
import type { Photometry } from './ies.ts';

export interface Beam {
  profile: BeamProfile;
  /** What 1 in the profile stands for. */
  peakCandelas: number;
  lumens: number;
  /** The fraction of the light that leaves above the horizontal. */
  upwardFraction: number;
  /** In degrees: the full angle of a round cone as large as the part that has at least half the peak intensity. */
  beamAngle: number;
  /** The same in every plane about its axis. */
  isRound: boolean;
}

const POLAR_STEPS = 361;
const AZIMUTH_STEPS = 144;
/** Forgives rounding at the ends of a table. */
const SLACK = 1e-6;
/** A difference in intensity, as a fraction of the peak, that would not show. */
const UNNOTICED = 0.02;

/** The fixture's beam on an even grid. Type C's nadir and the aim of types A and B lie along the light's -Z. */
export function beamOf(photometry: Photometry): Beam {
  const peakCandelas = photometry.candelas.reduce((peak, value) => Math.max(peak, value));
  const values = new Float32Array(POLAR_STEPS * AZIMUTH_STEPS);
  const polarStep = 180 / (POLAR_STEPS - 1);
  let [flux, upwardFlux, brightSolidAngle] = [0, 0, 0];
  for (let azimuth = 0; azimuth < AZIMUTH_STEPS; azimuth++) {
    for (let polar = 0; polar < POLAR_STEPS; polar++) {
      const fromAxis = polar * polarStep;
      const value = candelasAt(photometry, fromAxis, (azimuth * 360) / AZIMUTH_STEPS) / peakCandelas;
      const solidAngle = (Math.sin(radians(fromAxis)) * radians(polarStep) * 2 * Math.PI) / AZIMUTH_STEPS;
      values[azimuth * POLAR_STEPS + polar] = value;
      flux += value * solidAngle;
      if (fromAxis > 90) upwardFlux += value * solidAngle;
      if (value >= 0.5) brightSolidAngle += solidAngle;
    }
  }
  return {
    profile: { polarSteps: POLAR_STEPS, azimuthSteps: AZIMUTH_STEPS, values },
    peakCandelas,
    isRound: values.every((value, at) => Math.abs(value - values[at % POLAR_STEPS]) < UNNOTICED),
    lumens: flux * peakCandelas,
    upwardFraction: flux > 0 ? upwardFlux / flux : 0,
    beamAngle: (2 * Math.acos(Math.max(-1, 1 - brightSolidAngle / (2 * Math.PI)))) / radians(1),
  };
}

function candelasAt(photometry: Photometry, polar: number, azimuth: number): number {
  const { type, verticalAngles, horizontalAngles, candelas } = photometry;
  const [vertical, horizontal] =
    type === 'C' ? [polar, measuredPlane(horizontalAngles, azimuth)] : floodlightAngles(photometry, polar, azimuth);
  const row = locate(verticalAngles, vertical);
  const plane =
    locate(horizontalAngles, horizontal) ?? (type === 'C' ? acrossGap(horizontalAngles, horizontal) : undefined);
  if (!row || !plane) return 0;
  const inPlane = (index: number): number => {
    const first = index * verticalAngles.length;
    return candelas[first + row.before] * (1 - row.t) + candelas[first + row.after] * row.t;
  };
  return inPlane(plane.before) * (1 - plane.t) + inPlane(plane.after) * plane.t;
}

/** Type C gives its symmetry by the range of planes that it lists. */
function measuredPlane(planes: readonly number[], azimuth: number): number {
  const [first, last] = [planes[0], planes[planes.length - 1]];
  if (first === last) return first;
  if (first === 0 && last === 90) return 90 - Math.abs(90 - (azimuth % 180));
  const turned = (azimuth - first + 720) % 360;
  return first + (last - first === 180 ? 180 - Math.abs(180 - turned) : turned);
}

/** Type A is longitude and latitude about a vertical axis, and type B about a horizontal one. */
function floodlightAngles({ type, horizontalAngles }: Photometry, polar: number, azimuth: number): [number, number] {
  const ahead = Math.cos(radians(polar));
  const right = Math.sin(radians(polar)) * Math.cos(radians(azimuth));
  const up = Math.sin(radians(polar)) * Math.sin(radians(azimuth));
  const [vertical, horizontal] =
    type === 'A' ? [Math.asin(up), Math.atan2(right, ahead)] : [Math.atan2(up, ahead), Math.asin(right)];
  // A table that starts at 0 is the same to the left as to the right.
  return [vertical / radians(1), (horizontalAngles[0] === 0 ? Math.abs(horizontal) : horizontal) / radians(1)];
}

interface Between {
  before: number;
  after: number;
  t: number;
}

function locate(angles: readonly number[], angle: number): Between | undefined {
  let [before, after] = [0, angles.length - 1];
  if (angle < angles[before] - SLACK || angle > angles[after] + SLACK) return undefined;
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (angles[middle] <= angle) before = middle;
    else after = middle;
  }
  const t = angles[after] > angles[before] ? (angle - angles[before]) / (angles[after] - angles[before]) : 0;
  return { before, after, t: Math.min(1, Math.max(0, t)) };
}

/** Many files stop one plane short of the whole turn. */
function acrossGap(planes: readonly number[], angle: number): Between {
  const before = planes.length - 1;
  return { before, after: 0, t: (angle - planes[before]) / (planes[0] + 360 - planes[before]) };
}
