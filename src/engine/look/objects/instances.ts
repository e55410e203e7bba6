// From a scene's tree of objects to a flat list of instances.
import { text } from '../../../messages/text.ts';
import { Tally } from '../../formats/check-scene.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import { displace } from '../../render/refine/displace.ts';
import type { ShaderLines } from '../../scene/effects.ts';
import type { Light } from '../../scene/light.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance } from '../../scene/scene.ts';
import { isWritten, ORIGINS, refuse, refuseUnused } from '../files/place.ts';
import type { Lamp } from '../lights/lights.ts';
import { type LookContext, watched } from '../look-context.ts';
import { findNamed } from '../named.ts';
import { type Surface, stacked, surfaceOf } from '../shaders/materials.ts';
import type { Shader } from '../shaders/shader-schema.ts';
import type { Surroundings } from '../textures/lookup.ts';
import { isKeyframed } from '../values/keyframes.ts';
import type { Read } from '../values/parameters.ts';
import { matrixOf } from '../values/transform.ts';
import { type Leaf, partsOf, takesShader } from './meshes.ts';
import { INHERITED, type Scatter, type SceneObject } from './object-schema.ts';
import type { Fineness } from './primitives.ts';
import { scatter } from './scatter.ts';

export interface PlacedInstance extends Instance {
  /** Its object's name and those of the groups around it, where they have one. */
  owners: readonly string[];
  visible: boolean;
  motionBlurred: boolean;
}

type Inherited = Partial<Read<typeof INHERITED>>;

/** What an object takes from those around it. */
interface Outer {
  worldFromOuter: Mat4;
  worldFromTopmost?: Mat4;
  owners: readonly string[];
  inherited: Inherited;
  links?: readonly Light[];
}

const INHERITED_NAMES = Object.keys(INHERITED) as (keyof Inherited)[];

/** Places the objects of one frame. */
export class Placer {
  /** How each shader is drawn in the line modes. */
  readonly lines = new Map<Material, ShaderLines>();
  readonly #surfaces = new Map<Shader | Shader[], Surface>();
  readonly #named = new Map<string, PlacedInstance[]>();
  #unnamed = 0;

  constructor(
    private readonly context: LookContext,
    private readonly lamps: readonly Lamp[],
    private readonly fineness: Fineness,
  ) {}

  async place(
    objects: readonly SceneObject[],
    outer: Outer = { worldFromOuter: IDENTITY, owners: [], inherited: {} },
  ): Promise<PlacedInstance[]> {
    const tally = new Tally(ORIGINS.get(objects)?.place.file ?? '');
    const placed: PlacedInstance[][] = [];
    for (const object of objects) {
      const instances = await this.#placeOne(object, this.#inside(object, outer));
      for (const { geometry } of instances) tally.add(geometry);
      if (object.name !== undefined) this.#named.set(object.name, instances);
      placed.push(instances);
    }
    return placed.flat();
  }

  #placeOne(object: SceneObject, inner: Outer): Promise<PlacedInstance[]> {
    if (object.type === 'group') return this.place(object.objects, inner);
    return object.type === 'scatter' ? this.#scatter(object, inner) : this.#leaf(object, inner);
  }

  #inside(object: SceneObject, outer: Outer): Outer {
    const written = INHERITED_NAMES.filter((name) => isWritten(object, name)).map((name) => [name, object[name]]);
    const inherited: Inherited = { ...outer.inherited, ...Object.fromEntries(written) };
    // A member cannot show itself inside a hidden group.
    if (outer.inherited.visible === false) inherited.visible = false;
    if (inherited.doubleSided === undefined) refuseUnused(object, ['opposite'], '"doubleSided": false');
    if (object.type !== 'model' && !isKeyframed(object.rotate))
      refuseUnused(object, ['eulerFilter'], '"rotate": { "keys": ... }');
    const worldFromOuter = multiply(outer.worldFromOuter, matrixOf(object));
    const linked = object.lights?.map((name) => findNamed(this.lamps, name, object, 'lights').name);
    const lamps = linked && this.lamps.filter(({ name }) => linked.includes(name));
    return {
      worldFromOuter,
      worldFromTopmost: outer.worldFromTopmost ?? worldFromOuter,
      owners: object.name === undefined ? outer.owners : [object.name, ...outer.owners],
      inherited,
      links: lamps?.flatMap(({ light }) => light ?? []) ?? outer.links,
    };
  }

  async #leaf(object: Leaf, inner: Outer): Promise<PlacedInstance[]> {
    const { worldFromOuter, owners, links } = inner;
    const { shader, lights: _, visible = true, motionBlurred = true, ...flags } = inner.inherited;
    // Keyframes often scale a thing up from nothing.
    if (isFlattened(worldFromOuter)) return [];
    const surface = shader && (await this.#surface(shader, inner));
    const displacement = surface?.displacement;
    const fineness: Fineness = displacement === undefined ? this.fineness : { ...this.fineness, needsVertices: 'most' };
    const name = object.name ?? `${object.type} ${++this.#unnamed}`;
    return (await partsOf(object, fineness, this.context)).map((part) => {
      const instance: PlacedInstance = {
        ...{ ...part, ...flags, owners, links, visible, motionBlurred },
        name: part.name ? `${name}/${part.name}` : name,
        worldFromObject: multiply(worldFromOuter, part.worldFromObject),
      };
      if (!surface || !takesShader(object, part.material)) return instance;
      const geometry = displacement === undefined ? part.geometry : displace(instance, displacement);
      return { ...instance, geometry, material: surface.material };
    });
  }

  /** Objects share a material, unless its textures ask which object they are on. */
  async #surface(shader: Shader | Shader[], { owners, worldFromTopmost }: Outer): Promise<Surface> {
    const known = this.#surfaces.get(shader);
    if (known) return known;
    const { surroundings: shared } = this.context;
    const own: Surroundings = {
      ...shared,
      objectName: owners[0],
      owners,
      worldFromItem: (name) => (name === undefined ? worldFromTopmost : shared.worldFromItem?.(name)),
    };
    let isShared = true;
    const surroundings = watched(own, (fact) => {
      isShared &&= fact === 'camera';
    });
    const layers = [shader].flat().map((layer) => surfaceOf(layer, { ...this.context, surroundings }));
    const surface = stacked(await Promise.all(layers));
    if (isShared) this.#surfaces.set(shader, surface);
    this.lines.set(surface.material, surface.lines);
    return surface;
  }

  async #scatter(object: Scatter, inner: Outer): Promise<PlacedInstance[]> {
    const { on, count } = object;
    if (on === undefined) refuseUnused(object, ['align'], 'on');
    else refuseUnused(object, ['size'], 'on', 'with');
    if (!object.scaleRange.every((factor) => factor > 0)) throw refuse(object, 'scaleRange', text.looks.notPositive);
    const earlier = [...this.#named].map(([name, instances]) => ({ name, instances }));
    const surface = on === undefined ? undefined : findNamed(earlier, on, object, 'on').instances;
    const originals: PlacedInstance[][] = [];
    for (const member of object.objects)
      originals.push(await this.place([member], { ...inner, worldFromOuter: IDENTITY }));

    const copies = scatter(object, surface);
    const place = ORIGINS.get(object)?.place;
    if (copies.length < count && place)
      this.context.warn(text.looks.scatterFull(place.file, place.line, copies.length, count));
    // A surface is already where its groups put it.
    const worldFromScatter = surface ? matrixOf(object) : inner.worldFromOuter;
    const tally = new Tally(place?.file ?? '');
    return copies.flatMap(({ fromCopy, pick }) => {
      const worldFromCopy = multiply(worldFromScatter, fromCopy);
      return originals[Math.floor(pick * originals.length)].map((original) => {
        tally.add(original.geometry);
        return { ...original, worldFromObject: multiply(worldFromCopy, original.worldFromObject) };
      });
    });
  }
}

const isFlattened = (matrix: Mat4): boolean =>
  [0, 4, 8].some((at) => matrix.slice(at, at + 3).every((lane) => lane === 0));
