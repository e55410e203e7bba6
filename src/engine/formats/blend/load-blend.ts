// A .blend file as a scene. See docs/reference/formats.md for what is shown.
import { messageOf, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { checkScene, Tally } from '../check-scene.ts';
import type { LoadContext } from '../load-context.ts';
import { type Evaluated, evaluateInBlender } from './blender/evaluate.ts';
import type { BlendStruct } from './file/blend-struct.ts';
import { damaged } from './file/limits.ts';
import { Libraries } from './libraries.ts';
import { EMPTY_MESH } from './mesh/mesh.ts';
import { camerasAmong } from './objects/cameras.ts';
import { contentsOf, currentScene } from './objects/contents.ts';
import { Dresser, slotsOf } from './objects/dressing.ts';
import { outlineOf } from './objects/outline.ts';
import { type Placement, placeObjects } from './objects/placements.ts';
import { hasShape, Surfaces } from './objects/surfaces.ts';
import { Transforms } from './objects/transforms.ts';
import { Omissions } from './omissions.ts';
import { Materials } from './shading/materials.ts';

/** Blender gives these as they are, and we cannot draw them. */
const BEYOND_BLENDER = /^(Grease Pencil|Volume|Mesh (Seq )?Cache|Fluid|Ocean)$/;

/** A file, opened for its scene or for its materials. Whatever is wrong with it, the failure is an `SqError`. */
export class BlendDocument {
  readonly #libraries: Libraries;
  readonly #materials: Materials;

  constructor(
    private readonly path: string,
    private readonly context: LoadContext,
  ) {
    this.#libraries = new Libraries(path, context);
    this.#materials = new Materials(this.#libraries, context, currentScene(this.#libraries)?.string('r.engine') ?? '');
  }

  /** The file's own materials, those marked as assets first. */
  listMaterials(): BlendStruct[] {
    const isMarked = (material: BlendStruct): number => Number(material.address('id.asset_data') !== 0n);
    const all = this.#libraries.main.all('MA').filter((material) => material.address('gp_style') === 0n);
    return all.sort((a, b) => isMarked(b) - isMarked(a));
  }

  loadMaterial(stored: BlendStruct): Promise<Material> {
    return this.#guarded(async () => {
      await this.#materials.prepare([stored]);
      const { material } = this.#materials.dress(stored);
      this.#warnOf(this.#materials.omissions, text.blendPreview.nodeNotShown);
      return material;
    });
  }

  /** With `isExact`, for counting: nothing is made coarser, and a shape that cannot be worked out is a failure. */
  loadScene({ isExact = false } = {}): Promise<Scene> {
    return this.#guarded(async () => checkScene(await this.#buildScene(isExact), this.path, this.context));
  }

  async #guarded<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (cause) {
      throw damaged(this.path, cause);
    }
  }

  async #buildScene(isExact: boolean): Promise<Scene> {
    const [libraries, materials] = [this.#libraries, this.#materials];
    const { scene, objects } = contentsOf(libraries);
    const transforms = new Transforms(libraries);
    const surfaces = new Surfaces(libraries, transforms, this.context, isExact);
    const dresser = new Dresser(libraries, materials, this.context.warn);
    const placed = placeObjects(objects, {
      libraries,
      transforms,
      meshOf: (object) => surfaces.of(object)?.mesh ?? EMPTY_MESH,
    });
    const isDrawn = ({ object, isShown }: Placement): boolean => isShown && hasShape(object);
    const slots = memoize((object: BlendStruct) => slotsOf(object, libraries));
    const surfaceOf = memoize((object: BlendStruct) => surfaces.of(object, dresser.layersFor(slots(object))));
    const all = [...placed.values()].flat();
    await materials.prepare(
      all.filter(isDrawn).flatMap(({ object }) => slots(object).filter((slot) => slot !== undefined)),
    );

    // What each of the scene's objects lacks, together with all that it instances.
    const lacking = new Map<BlendStruct, Omissions>();
    for (const [head, placements] of placed) {
      const omissions = new Omissions();
      for (const { object, isShown } of placements.some(({ object }) => hasShape(object)) ? placements : []) {
        const { lacks } = transforms.of(object);
        if (lacks) omissions.add(lacks, object.idName);
        if (isShown) surfaceOf(object);
        omissions.addAll(surfaces.omissionsOf(object));
      }
      if (!omissions.isEmpty) lacking.set(head, omissions);
    }
    const evaluated = await this.#askBlender(scene, lacking, isExact);
    await materials.prepare(evaluated.shapes.flatMap((shape) => shape.slots.filter((slot) => slot !== undefined)));

    const partsOf = memoize((object: BlendStruct) => {
      const surface = surfaceOf(object);
      return surface ? dresser.parts(object, surface, slots(object)) : [];
    });
    const [instances, tally]: [Instance[], Tally] = [[], new Tally(this.path)];
    const add = (
      name: string,
      parts: ReturnType<typeof partsOf>,
      worldFromObject: Instance['worldFromObject'],
    ): void => {
      for (const part of parts) {
        tally.add(part.geometry);
        instances.push({ name, ...part, worldFromObject });
      }
    };
    for (const [head, placements] of placed) {
      if (evaluated.heads.has(head)) continue;
      for (const { object, worldFromObject } of placements.filter(isDrawn))
        add(object.idName, partsOf(object), worldFromObject);
    }
    for (const { name, object, mesh, slots, placements } of evaluated.shapes) {
      const parts = dresser.parts(object, { mesh, restPositions: mesh.positions }, slots);
      for (const worldFromObject of placements) add(name, parts, worldFromObject);
    }
    this.#warnOf(materials.omissions, text.blendPreview.nodeNotShown);
    return { instances, lights: [], cameras: camerasAmong(all, scene, libraries), up: 'z', outline: outlineOf(all) };
  }

  /** The shapes of those objects that Blender can do better. What is lacking even then is warned of. */
  async #askBlender(
    scene: BlendStruct | undefined,
    lacking: Map<BlendStruct, Omissions>,
    isExact: boolean,
  ): Promise<Pick<Evaluated, 'shapes'> & { heads: Set<BlendStruct> }> {
    const objects = [...lacking].flatMap(([head, omissions]) =>
      omissions.list().some(([feature]) => !BEYOND_BLENDER.test(feature)) ? [head] : [],
    );
    const remaining = new Omissions();
    let evaluated: Evaluated | undefined;
    let failure: string | undefined;
    try {
      if (objects.length > 0) evaluated = await evaluateInBlender({ scene, objects }, this.#libraries, this.context);
    } catch (error) {
      failure = messageOf(error);
    }
    if (failure && isExact) throw new SqError('bad-file', `${this.path}: ${failure}`);
    const heads = new Set(evaluated ? objects : []);
    for (const [head, omissions] of lacking) if (!heads.has(head)) remaining.addAll(omissions);
    if (evaluated) remaining.addAll(evaluated.omissions);
    this.#warnOf(remaining, (path, feature, owners) => {
      const omitted = text.blendPreview.shapeNotShown(path, feature, owners);
      return failure && !BEYOND_BLENDER.test(feature) ? `${omitted} ${failure}` : omitted;
    });
    return { shapes: evaluated?.shapes ?? [], heads };
  }

  #warnOf(omissions: Omissions, sentence: (path: string, feature: string, owners: string[]) => string): void {
    for (const [feature, owners] of omissions.list()) this.context.warn(sentence(this.path, feature, owners));
  }
}
