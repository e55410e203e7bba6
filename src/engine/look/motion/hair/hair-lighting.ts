// The lights as hair sees them.
import type { FilmCamera } from '../../../image/film.ts';
import { Bounds } from '../../../math/bounds.ts';
import { column, normalize, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import type { Light } from '../../../scene/light.ts';
import type { Instance } from '../../../scene/scene.ts';
import { LightProbe } from '../light-probe.ts';
import type { Groom } from './groom.ts';
import { type Ball, ShadowVolume } from './shadow-volume.ts';

export interface HairLamp {
  probe: LightProbe;
  /** Its colour times its intensity. */
  color: Vec3;
  /** Absent if the light casts no shadows. */
  volume?: ShadowVolume;
  /** The fraction of it that is left in its shadow. */
  leak: number;
}

export interface HairLighting {
  lamps: HairLamp[];
  /** It faces the camera, and says how deep in the hair a point lies. Light without shadows fades by that. */
  depths: ShadowVolume;
}

/** So many hairs give a smooth shadow. */
const ENOUGH_HAIRS = { shadow: 12_000, depth: 6000 };

export const brightnessOf = (color: Vec3): number => (color[0] + color[1] + color[2]) / 3;

/** The fraction of light that passes hair of this optical depth: close to `exp(-depth)`, with a longer tail. */
export const passing = (depth: number): number => 1 / (1 + depth * (1 + 0.5 * depth));

/** Light from all around finds its way deeper in. */
export const seeping = (depth: number): number => 1 / (1 + 0.7 * depth);

export const shinesOn = ({ name, exclusive }: Light, { shading }: Groom): boolean =>
  shading.lights?.includes(name) ?? !exclusive;

function ballAround(grooms: readonly Groom[]): Ball {
  const bounds = new Bounds();
  for (const { strands } of grooms) bounds.includeAll(strands.positions);
  const [x, y, z] = bounds.center;
  const radius = Math.max(...grooms.map(({ strands }) => farthestFrom(x, y, z, strands.positions)));
  return { center: [x, y, z], radius: 1.001 * radius || 1 };
}

function farthestFrom(x: number, y: number, z: number, positions: Float32Array): number {
  let square = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const own = (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2;
    if (own > square) square = own;
  }
  return Math.sqrt(square);
}

export function lightHair(
  grooms: readonly Groom[],
  lights: readonly Light[],
  solids: readonly Instance[],
  camera: FilmCamera,
): HairLighting {
  const ball = ballAround(grooms);
  const count = grooms.reduce((sum, { strands }) => sum + strands.starts.length - 1, 0);
  const volumeFrom = (pose: Light['worldFromLight'], isParallel: boolean, enough: number): ShadowVolume => {
    const offset = subtract(column(pose, 3), ball.center);
    const distance = isParallel ? 0 : Math.hypot(...offset);
    const volume = new ShadowVolume(ball, normalize(distance > 0 ? offset : column(pose, 2)), distance);
    volume.fill(grooms, Math.max(1, Math.round(count / enough)));
    return volume;
  };
  const lamps = lights
    .filter((light) => light.intensity !== 0 && grooms.some((groom) => shinesOn(light, groom)))
    .map((light) => {
      const hasShadows = light.shadows && light.type !== 'ambient';
      const volume = hasShadows
        ? volumeFrom(light.worldFromLight, light.type === 'directional', ENOUGH_HAIRS.shadow)
        : undefined;
      volume?.addSolids(solids);
      const color = scale(light.color, light.intensity);
      return { probe: new LightProbe(light), color, volume, leak: brightnessOf(light.shadowColor) };
    });
  return { lamps, depths: volumeFrom(camera.worldFromCamera, !camera.perspective, ENOUGH_HAIRS.depth) };
}
