import { getOrInsert } from '../base/memoize.ts';
import type { LoadContext } from '../formats/load-context.ts';
import type { Image } from '../image/image.ts';
import type { Input } from '../scene/texture-graph.ts';
import { bakeFlat, bakePanorama } from './textures/bake.ts';
import type { Surroundings } from './textures/lookup.ts';
import { graphOf } from './textures/texture-graphs.ts';
import { isMapping, type Mapped, type Mapping } from './values/mapped.ts';

/** What is needed to turn definitions into the engine's model at one frame. */
export interface LookContext extends LoadContext {
  frame: number;
  /** Turns frames into the seconds of a model's clip. Default: 24. */
  fps?: number;
  surroundings: Surroundings;
  /** Off: every parameter takes the value that it has where no texture covers it. */
  hasTextures: boolean;
  /** The side of the picture, which says how finely to bake. */
  size: number;
  cache: FrameCache;
}

/** Meshes and baked images, kept for as long as each frame asks for them again. */
export class FrameCache {
  #current = new Map<string, unknown>();
  #previous = new Map<string, unknown>();

  nextFrame(): void {
    [this.#previous, this.#current] = [this.#current, new Map()];
  }

  get<T>(key: string, make: () => T): T {
    return getOrInsert(this.#current, key, () => this.#previous.get(key) ?? make()) as T;
  }

  forget(key: string): void {
    this.#current.delete(key);
  }
}

/** The same surroundings, telling which of their facts is asked for. */
export function watched(surroundings: Surroundings, onUse: (fact: keyof Surroundings) => void): Surroundings {
  return new Proxy(surroundings, {
    get(facts, name: keyof Surroundings) {
      onUse(name);
      return facts[name];
    },
  });
}

export async function inputOf(value: Mapped, context: LookContext): Promise<Input> {
  if (isMapping(value) && context.hasTextures) return graphOf(value, context, context);
  const plain = isMapping(value) ? value.untextured : value;
  // As one number, black tells the renderer that a term can be left out.
  return typeof plain !== 'number' && plain.every((lane) => lane === plain[0]) ? plain[0] : plain;
}

/** A texture as an image, for the parts of the renderer that run no graphs. A panorama is twice as wide as high. */
export async function baked(
  map: Mapping,
  shape: 'flat' | 'panorama',
  height: number,
  context: LookContext,
): Promise<Image> {
  const key = JSON.stringify([shape, height, map]);
  let dependsOnScene = false;
  const surroundings = watched(context.surroundings, () => {
    dependsOnScene = true;
  });
  const [bake, width] = shape === 'flat' ? [bakeFlat, height] : [bakePanorama, 2 * height];
  const image = await context.cache.get(key, () => bake(map, context, { width, height, surroundings }));
  // It may look different next time, though its definition is the same.
  if (dependsOnScene) context.cache.forget(key);
  return image;
}
