import { text } from '../../../messages/text.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import type { TextureRole } from '../../image/image.ts';
import { mix } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { LOOK_LIMITS } from '../files/limits.ts';
import { errorAt } from '../files/place.ts';
import { isMapping, type Mapped, type Mapping } from '../values/mapped.ts';
import type { WrittenFile } from '../values/parameters.ts';
import type { Inputs, Lookup, Sample, Site, Surroundings } from './lookup.ts';
import { luminance } from './shaping.ts';
import { SURFACE_SITE, WORLD_SITE } from './sites.ts';
import { typeOf } from './table.ts';

export interface GraphOptions {
  /** Replaces parts of where the texture is looked up, as `{ uv }` does for a shading map or a projecting light. */
  site?: Partial<Site>;
  /** The same for textures that lie in world space. */
  world?: Partial<Site>;
  surroundings?: Surroundings;
}

/**
 * The graph of a parameter that may have a texture. A plain value comes back as it is.
 *
 * @example
 * const baseColor = await graphOf(shader.color, context);
 */
export async function graphOf(value: Mapped, context: LoadContext, options: GraphOptions = {}): Promise<Input> {
  return isMapping(value) ? build(context, options, (at) => at.input(value)) : value;
}

/** The same with the coverage apart, for what shows something of its own where the texture is bare. */
export function sampleOf(mapping: Mapping, context: LoadContext, options: GraphOptions = {}): Promise<Sample> {
  return build(context, options, (at) => at.layer(mapping));
}

/** Patterns never wait. A first run learns which images they want, and if there are any, a second has them. */
async function build<T>(context: LoadContext, options: GraphOptions, make: (at: Lookup) => T): Promise<T> {
  const loaded = new Map<string, unknown>();
  const loading: Promise<unknown>[] = [];
  const world = { ...WORLD_SITE, ...options.world };
  let lookups = 0;

  function load<T>(
    decode: (file: WrittenFile, role: TextureRole) => Promise<T>,
    file: WrittenFile,
    at: Lookup,
  ): T | undefined {
    const key = [file.written, file.from, at.target].join('\0');
    if (!loaded.has(key)) {
      loaded.set(key, undefined);
      loading.push(decode(file, at.target === 'color' ? 'color' : 'data').then((result) => loaded.set(key, result)));
    }
    return loaded.get(key) as T | undefined;
  }

  function sample({ texture, target, place }: Mapping, at: Lookup): Sample {
    if (++lookups > LOOK_LIMITS.lookups) throw errorAt(place, text.looks.tooManyLookups(LOOK_LIMITS.lookups), 'limit');
    if (target === 'color') return typeOf(texture).sample(texture, at);
    const { color, coverage } = typeOf(texture).sample(texture, at.moved({ target }));
    return { color: luminance(color), coverage };
  }

  function lookupAt(site: Site & Pick<Lookup, 'target'>): Lookup {
    const at: Lookup = {
      ...site,
      surroundings: options.surroundings ?? {},
      world,
      moved: (changes) => lookupAt({ ...site, ...changes }),
      image: (file) => load(context.texture, file, at),
      tiles: (file) => load(context.udimTiles, file, at),
      layer: (value) => (isMapping(value) ? sample(value, at) : { color: at.input(value), coverage: 1 }),
      input(value) {
        if (!isMapping(value)) return typeof value !== 'number' && isGrey(value) ? value[0] : value;
        const { color, coverage } = sample(value, at);
        return mix(value.untextured, color, coverage);
      },
      inputs: <Definition extends object>(definition: Definition) =>
        new Proxy(definition, {
          get: (fields, name) => at.input(Reflect.get(fields, name) as Mapped),
        }) as Inputs<Definition>,
    };
    return at;
  }

  const top = lookupAt({ ...SURFACE_SITE, ...options.site, target: 'color' });
  const draft = make(top);
  if (loading.length === 0) return draft;
  await Promise.all(loading);
  lookups = 0;
  return make(top);
}

/** As one number, white and black drop out of products and sums. */
const isGrey = (color: readonly number[]): boolean => color.every((lane) => lane === color[0]);
