import { text } from '../../../messages/text.ts';
import { TILE_TOKEN } from '../../base/sequences.ts';
import type { Image, TextureRole } from '../../image/image.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { type ColorSpace, findColorSpace, toLinear } from './color-spaces.ts';
import type { Lookup } from './node-reader.ts';

type Loaded = Image | Map<number, Image> | undefined;

/** Stands in for an image that has been asked for. */
const PENDING: Image = { width: 1, height: 1, pixels: new Uint8Array(4), colorSpace: 'linear' };
const MISSING_TILE = [0.5, 0.5, 0.5, 1] as const;

/** The images of a document. Translating once asks for those in use, all together; translating again has them. */
export class GraphImages {
  readonly #images = new Map<string, Loaded>();
  readonly #loading: Promise<void>[] = [];

  constructor(private readonly context: LoadContext) {}

  /** Whether any image arrived since the last call. */
  async settle(): Promise<boolean> {
    return (await Promise.all(this.#loading.splice(0))).length > 0;
  }

  /** Linear pixels, or nothing if the file is missing or broken, of which the context warns. */
  sample(source: { written: string; from: string }, space: ColorSpace, lookup: Lookup): Input | undefined {
    const loaded = this.#get(source, space.curve === 'srgb' ? 'color' : 'data');
    if (!loaded) return undefined;
    const pixel: Input =
      loaded instanceof Map
        ? { node: 'udim', tiles: loaded, uv: lookup.uv, fallback: MISSING_TILE }
        : { node: 'image', image: loaded, ...lookup };
    // The sRGB curve is undone as the image is sampled.
    return toLinear(pixel, space.curve === 'srgb' ? { ...space, curve: 1 } : space);
  }

  /** The named colour space. With no name or a strange one, `otherwise`. */
  colorSpace(name: string | undefined, otherwise: ColorSpace): ColorSpace {
    const space = name ? findColorSpace(name) : otherwise;
    if (name && !space) this.context.warn(text.materials.unknownColorSpace(name));
    return space ?? otherwise;
  }

  #get(source: { written: string; from: string }, role: TextureRole): Loaded {
    const key = `${role}\0${source.from}\0${source.written}`;
    if (!this.#images.has(key)) {
      this.#images.set(key, PENDING);
      this.#loading.push(this.#load(source, role).then((loaded) => void this.#images.set(key, loaded)));
    }
    return this.#images.get(key);
  }

  async #load(source: { written: string; from: string }, role: TextureRole): Promise<Loaded> {
    if (!TILE_TOKEN.test(source.written)) return this.context.texture(source, role);
    const tiles = await this.context.udimTiles(source, role);
    return tiles.size > 0 ? tiles : undefined;
  }
}
