// All that acts on one thing at one frame: fields, lights as forces, gravity and the air.
import { text } from '../../../../messages/text.ts';
import { boundsOfInstances, forEachVertex } from '../../../backend/raster/placement.ts';
import { addTo } from '../../../math/packed-vectors.ts';
import { IDENTITY, type Vec3 } from '../../../math/vector.ts';
import { refuse } from '../../files/place.ts';
import { findNamed } from '../../named.ts';
import type { Step } from '../clock.ts';
import type { Dynamics } from '../dynamics-schema.ts';
import { LightProbe } from '../light-probe.ts';
import { MOTION_LIMITS } from '../limits.ts';
import { type Points, Scratch } from '../points.ts';
import { instancesOf, lightsOf, type SceneState } from '../scene-state.ts';
import { addEddies } from '../swirl.ts';
import { type Field, fieldOf, sumOf } from './field.ts';
import type { FieldDefinition, ForceDefinition } from './field-schema.ts';
import { brakingOf } from './field-types.ts';

const EARTH_GRAVITY = 9.81;
/** What the air turbulence's intensity, spread and persistence are multiples of. */
const EDDY = { speed: 5, size: 4, seconds: 0.2 };
const STRONGEST = new Scratch();

export interface Forces {
  /** Along -Y, in units a second each second. */
  gravity: number;
  airDensity: number;
  /** The sum of the fields. */
  fields: Field;
  /** The sum of the lights that push or damp. Absent if there is none. */
  lights?: Field;
  /** Adds the velocity of the air at each point. Absent if it is still. */
  flow?: Field;
  /** How many times its usual drag the air has at each point. Absent: 1. */
  thickness?: (points: Points) => Float64Array;
}

interface LightForce extends ForceDefinition {
  probe: LightProbe;
}

/** `owner` is the definition of what is acted on. `links` are the lights that its object names, if it names any. */
export function forcesOn(owner: { fields?: string[] }, state: SceneState, links?: readonly string[]): Forces {
  const { fields = [], forces = [], dynamics } = state.scene;
  const named = [...fields, ...forces.map(({ light }) => ({ name: light }))];
  const chosen = owner.fields?.map((name) => findNamed(named, name, owner, 'fields').name);
  const lights = forces.flatMap((force) =>
    lightsOf(state, force, 'light')
      .filter(({ exclusive }) => (chosen ?? links)?.includes(force.light) ?? !exclusive)
      .map((light) => ({ ...force, probe: new LightProbe(light) })),
  );
  const ofKind = (kind: ForceDefinition['force']): LightForce[] => lights.filter(({ force }) => force === kind);
  const [winds, drags, damps] = [ofKind('wind'), ofKind('drag'), ofKind('damp')];
  const pushes = [
    ...ofKind('gravity').map((light) => pushFrom(light, EARTH_GRAVITY, true)),
    ...[...ofKind('magnet'), ...winds].map((light) => pushFrom(light, 1, false)),
    ...(damps.length > 0 ? [damping(damps)] : []),
  ];
  const flows = [...winds.map((light) => pushFrom(light, 1, false)), ...eddiesOf(dynamics)];
  return {
    gravity: EARTH_GRAVITY * dynamics.gravity,
    airDensity: dynamics.airDensity,
    fields: sumOf(fields.filter(({ name }) => chosen?.includes(name) ?? true).flatMap((each) => placed(each, state))),
    lights: pushes.length > 0 ? sumOf(pushes) : undefined,
    flow: flows.length > 0 ? sumOf(flows) : undefined,
    thickness: drags.length > 0 ? (points): Float64Array => strongest(drags, points, 1) : undefined,
  };
}

function placed(field: FieldDefinition, state: SceneState): Field[] {
  if (field.on === undefined) return [fieldOf(field)];
  const instances = instancesOf(state, field, 'on');
  if (instances.length === 0) return [];
  if (!field.applyPerVertex) return [fieldOf(field, boundsOfInstances(instances).center)];
  const sources = new Map<string, Vec3>();
  forEachVertex(instances, IDENTITY, (...vertex) => {
    if (sources.set(vertex.join(), vertex).size <= MOTION_LIMITS.fieldVertices) return;
    throw refuse(field, 'applyPerVertex', text.motion.tooManyVertices(MOTION_LIMITS.fieldVertices));
  });
  return [...sources.values()].map((source) => fieldOf(field, source, 1 / sources.size));
}

function pushFrom({ probe, forceIntensity }: LightForce, unit: number, byMass: boolean): Field {
  const { direction } = probe;
  return ({ count, positions, masses }, _, forces) => {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const strength = forceIntensity * unit * probe.measure(positions[at], positions[at + 1], positions[at + 2]);
      addTo(forces, at, direction[0], direction[1], direction[2], byMass ? strength * masses[index] : strength);
    }
  };
}

/** Where such lights overlap, only the strongest acts. It is added to `base`. */
function strongest(lights: readonly LightForce[], { count, positions }: Points, base: number): Float64Array {
  const strengths = STRONGEST.filled(count, base);
  for (const { probe, forceIntensity } of lights) {
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const strength = forceIntensity * probe.measure(positions[at], positions[at + 1], positions[at + 2]);
      if (Math.abs(strength) > Math.abs(strengths[index] - base)) strengths[index] = base + strength;
    }
  }
  return strengths;
}

function damping(lights: readonly LightForce[]): Field {
  return (points, step, forces) => {
    const { count, velocities, masses } = points;
    const rates = strongest(lights, points, 0);
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const grip = brakingOf(rates[index] * masses[index], masses[index], step);
      addTo(forces, at, velocities[at], velocities[at + 1], velocities[at + 2], -grip);
    }
  };
}

function eddiesOf({ turbulence, seed }: Dynamics): Field[] {
  if (!turbulence) return [];
  const { intensity, spread, persistence, animated, roughness, variability } = turbulence;
  const stir = ({ count, positions }: Points, { time }: Step, flow: Float64Array): void => {
    const phase = 0.37 * seed + (animated ? time / (persistence * EDDY.seconds) : 0);
    const eddies = { frequency: 1 / (spread * EDDY.size), phase, levels: Number(roughness > 0), ratio: roughness };
    const gust = 1 + variability * Math.sin(2.3 * phase) * Math.cos(0.9 * phase);
    for (let index = 0; index < count; index++)
      addEddies(eddies, positions, 3 * index, intensity * EDDY.speed * gust, flow);
  };
  return [stir];
}
