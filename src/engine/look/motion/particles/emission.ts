// What an emitter gives a new particle: a site, a direction, and the values of its textures there.

import { addTo, normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import { radians } from '../../../math/vector.ts';
import { add } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { inputOf } from '../../look-context.ts';
import type { SceneState } from '../scene-state.ts';
import { type Mesh, valuesAtVertices } from '../surface-values.ts';
import type { Emitter } from './particle-schema.ts';
import { type Locate, lightSites, SITE, SurfaceSites } from './sources.ts';

/** A textured emitter has only this many sites, at which its textures are looked up once. */
const TEXTURED_SITES = 32_768;

/** Each of a particle's random numbers has a number of its own. */
export const DRAW = { rate: 0, speed: 1, life: 2, birth: 3, tilt: 4, turn: 5, site: 6, curl: 7, length: 8, child: 9 };

export class Emission {
  /** Four numbers for each site. */
  #rates?: Float32Array;
  #speeds?: Float32Array;
  colors?: Float32Array;
  readonly #surface?: SurfaceSites;

  private constructor(
    emitter: Emitter,
    start: SceneState,
    /** Differs from one emitter to the next. */
    readonly seed: number,
  ) {
    this.#surface = emitter.object === undefined ? undefined : new SurfaceSites(emitter, start);
  }

  static async of(emitter: Emitter, start: SceneState, seed: number): Promise<Emission> {
    const emission = new Emission(emitter, start, seed);
    const { rateMap, speedMap, parentColor } = emitter;
    const [rate, speed] = await Promise.all([rateMap, speedMap].map((map) => map && inputOf(map, start.context)));
    if (rate !== undefined) emission.#rates = emission.#atSites(() => rate);
    if (speed !== undefined) emission.#speeds = emission.#atSites(() => speed);
    if (parentColor && emission.#surface) {
      emission.colors = emission.#atSites(({ material }) =>
        add(material.baseColor, material.classic?.terms.undirectedColor ?? 0),
      );
    }
    return emission;
  }

  /** The site of the `serial`th particle. */
  siteOf(serial: number): number {
    const site = (randomAt(serial, DRAW.site, this.seed) * 2 ** 30) | 0;
    return this.#rates || this.#speeds || this.colors ? site % TEXTURED_SITES : site;
  }

  /** Whether the rate's texture lets this particle leave. */
  admits(site: number, serial: number): boolean {
    return !this.#rates || randomAt(serial, DRAW.rate, this.seed) < this.#rates[4 * site];
  }

  speedAt(site: number): number {
    return this.#speeds ? this.#speeds[4 * site] : 1;
  }

  at(emitter: Emitter, state: SceneState): Locate {
    return this.#surface ? this.#surface.at(emitter, state) : lightSites(emitter, state);
  }

  /** After its site has been located, the unit direction in which a particle leaves. */
  aim({ uBend, vBend, spread }: Emitter, serial: number, direction: Float64Array): void {
    const { normal: n, tangent: u } = SITE;
    const upright = 1 - Math.max(Math.abs(uBend), Math.abs(vBend));
    for (let lane = 0; lane < 3; lane++) direction[lane] = n[lane] * upright;
    if (upright < 1) {
      addTo(direction, 0, u[0], u[1], u[2], uBend);
      addTo(direction, 0, n[1] * u[2] - n[2] * u[1], n[2] * u[0] - n[0] * u[2], n[0] * u[1] - n[1] * u[0], vBend);
      normalizeAt(direction);
    }
    if (spread === 0) return;
    const cosine = 1 + (Math.cos(radians(spread)) - 1) * randomAt(serial, DRAW.tilt, this.seed);
    tilt(direction, cosine, randomAt(serial, DRAW.turn, this.seed));
  }

  /** Each mesh's sites are made the vertices of a cloud of points, for its graph to be run on. */
  #atSites(graphOf: (mesh: Mesh) => Input): Float32Array {
    const values = new Float32Array(4 * TEXTURED_SITES);
    const surface = this.#surface as SurfaceSites;
    const sitesOfPart = surface.meshes.map((): number[] => []);
    for (let site = 0; site < TEXTURED_SITES; site++) sitesOfPart[surface.pick(site)].push(site);
    for (const [part, mesh] of surface.meshes.entries()) {
      const sites = sitesOfPart[part];
      if (!mesh || sites.length === 0) continue;
      const { positions, normals, uv0, uv1, colors } = mesh.geometry;
      const mixed = (lanes: Float32Array, width: number): Float32Array => {
        const out = new Float64Array(width * sites.length);
        for (const [index, site] of sites.entries()) {
          surface.pick(site);
          surface.sampler.blend(mesh.geometry, lanes, width, out, width * index);
        }
        return new Float32Array(out);
      };
      const geometry = {
        ...{ topology: 'points' as const, positions: mixed(positions, 3), normals: mixed(normals, 3) },
        ...{ uv0: uv0 && mixed(uv0, 2), uv1: uv1 && mixed(uv1, 2), colors: colors && mixed(colors, 4) },
      };
      const own = valuesAtVertices(graphOf(mesh), { ...mesh, geometry });
      for (const [index, site] of sites.entries()) values.set(own.subarray(4 * index, 4 * index + 4), 4 * site);
    }
    return values;
  }
}
