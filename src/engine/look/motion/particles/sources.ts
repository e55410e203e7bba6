// Where particles leave a surface or a light. A site is a number, and always means the same place on its emitter.
import { text } from '../../../../messages/text.ts';
import { invert, transposed } from '../../../math/matrix.ts';
import { normalizeAt, squareTo, tilt, transformAt, transformInto } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import { IDENTITY, radians } from '../../../math/vector.ts';
import type { Light } from '../../../scene/light.ts';
import { refuse } from '../../files/place.ts';
import { SurfaceSampler } from '../../objects/surface-sampler.ts';
import { LightProbe } from '../light-probe.ts';
import { instancesOf, lightsOf, type SceneState } from '../scene-state.ts';
import { type Mesh, meshOf } from '../surface-values.ts';
import type { Emitter } from './particle-schema.ts';

/** The last site that was located, in world space: its position, and unit vectors out of it and along U. */
export const SITE = { position: new Float64Array(3), normal: new Float64Array(3), tangent: new Float64Array(3) };

/** Fills `SITE`. False if the emitter has no such place at this frame. */
export type Locate = (site: number) => boolean;

const VOLUME_TRIES = 64;

/** Spreads sites evenly over an object, by the areas that its triangles have at the start. */
export class SurfaceSites {
  readonly meshes: (Mesh | undefined)[];
  readonly sampler: SurfaceSampler;

  constructor(emitter: Emitter, start: SceneState) {
    this.meshes = instancesOf(start, emitter, 'object').map(meshOf);
    this.sampler = new SurfaceSampler(this.meshes);
    if (!(this.sampler.area > 0)) throw refuse(emitter, 'object', text.motion.noSurface(emitter.object ?? ''));
  }

  /** Moves the sampler to a site, and returns the index of its mesh. */
  pick(site: number): number {
    this.sampler.pick(randomAt(site, 0, 0), randomAt(site, 1, 0), 1 - randomAt(site, 2, 0));
    return this.sampler.part;
  }

  at(emitter: Emitter, state: SceneState): Locate {
    const meshes = instancesOf(state, emitter, 'object').map(meshOf);
    if (meshes.some((mesh, part) => mesh?.geometry.indices.length !== this.meshes[part]?.geometry.indices.length)) {
      throw refuse(emitter, 'object', text.motion.meshChanges(emitter.object ?? ''));
    }
    const { position, normal, tangent } = SITE;
    const { sampler } = this;
    const forNormals = meshes.map((mesh) => transposed(invert(mesh?.worldFromObject ?? IDENTITY)));
    const bends = emitter.uBend !== 0 || emitter.vBend !== 0;
    return (site) => {
      const mesh = meshes[this.pick(site)];
      if (!mesh) return false;
      const { geometry, worldFromObject } = mesh;
      sampler.blend(geometry, geometry.positions, 3, position);
      sampler.blend(geometry, geometry.normals, 3, normal);
      transformAt(worldFromObject, position, 0, position);
      transformAt(forNormals[sampler.part], normal, 0, normal, 0, 0);
      if (normalizeAt(normal) === 0) normal[1] = 1;
      if (!bends) return true;
      alongU(geometry, sampler.corner);
      transformAt(worldFromObject, tangent, 0, tangent, 0, 0);
      squareUp();
      return true;
    };
  }
}

/** Without UVs, the triangle's first edge stands for U. */
function alongU({ positions, indices, uv0 }: Mesh['geometry'], corner: number): void {
  const a = indices[corner];
  const b = indices[corner + 1];
  const c = indices[corner + 2];
  const first = uv0 ? uv0[2 * c + 1] - uv0[2 * a + 1] : 1;
  const second = uv0 ? uv0[2 * a + 1] - uv0[2 * b + 1] : 0;
  const sign = uv0 ? Math.sign((uv0[2 * b] - uv0[2 * a]) * first + (uv0[2 * c] - uv0[2 * a]) * second) : 1;
  for (let lane = 0; lane < 3; lane++) {
    const origin = positions[3 * a + lane];
    SITE.tangent[lane] =
      sign * ((positions[3 * b + lane] - origin) * first + (positions[3 * c + lane] - origin) * second);
  }
}

function squareUp(): void {
  const { normal, tangent } = SITE;
  if (squareTo(tangent, 0, normal, 0) > 0) return;
  tangent.set(normal);
  tilt(tangent, 0, 0);
}

/** In the light's own space. Points, and what is ambient, send particles everywhere. */
function leaveLight(light: Light, site: number): void {
  const { position, normal } = SITE;
  const isFlat = light.type === 'directional' || light.type === 'area';
  position[0] = isFlat || light.type === 'linear' ? 2 * randomAt(site, 0, 0) - 1 : 0;
  position[1] = isFlat ? (randomAt(site, 1, 0) - 0.5) * (light.type === 'area' ? 1 : 2) : 0;
  position[2] = 0;
  normal[0] = light.type === 'linear' ? 1 : 0;
  normal[1] = 0;
  normal[2] = normal[0] - 1;
  if (isFlat) return;
  const widest = light.type === 'spot' ? Math.cos(radians(light.spread / 2)) : -1;
  tilt(normal, light.type === 'linear' ? 0 : 1 + (widest - 1) * randomAt(site, 2, 0), randomAt(site, 3, 0));
}

/** The brighter a part of the volume, the more leave from it. */
function leaveVolume(probe: LightProbe, site: number): boolean {
  const { position, normal } = SITE;
  const { light } = probe;
  const reach = light.type === 'volume' && light.shape === 'torus' ? 1 + light.torusRadius : 1;
  for (let attempt = 0; attempt < VOLUME_TRIES; attempt++) {
    for (let lane = 0; lane < 3; lane++) position[lane] = reach * (2 * randomAt(site, lane, attempt) - 1);
    transformAt(light.worldFromLight, position, 0, position);
    if (probe.measure(position[0], position[1], position[2]) <= randomAt(site, 3, attempt)) continue;
    normal.set(probe.direction);
    return true;
  }
  return false;
}

export function lightSites(emitter: Emitter, state: SceneState): Locate {
  const probes = lightsOf(state, emitter, 'light').map((light) => new LightProbe(light));
  const { position, normal, tangent } = SITE;
  return (site) => {
    const probe = probes[site % probes.length];
    const { light } = probe;
    if (light.type !== 'volume') {
      leaveLight(light, site);
      transformAt(light.worldFromLight, position, 0, position);
      transformAt(light.worldFromLight, normal, 0, normal, 0, 0);
    } else if (!leaveVolume(probe, site)) return false;
    if (normalizeAt(normal) === 0) normal[1] = 1;
    transformInto(light.worldFromLight, 1, 0, 0, tangent, 0, 0);
    squareUp();
    return true;
  };
}
