import { text } from '../../../messages/text.ts';
import { TILE_TOKEN } from '../../base/sequences.ts';
import { findColorSpace, type NamedSpace } from '../../image/color/color-space.ts';
import type { Image, TextureRole } from '../../image/image.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { LoadContext, WrittenTexture } from '../load-context.ts';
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

  /**
   * Linear pixels, or nothing if the file is missing or broken, of which the context warns. `spaceName` is the colour
   * space that the document gives it. Without one, the image speaks for itself.
   */
  sample(file: WrittenTexture, role: TextureRole, spaceName: string | undefined, lookup: Lookup): Input | undefined {
    const colorSpace = role === 'color' ? this.colorSpace(spaceName) : undefined;
    const isPlain = colorSpace?.curve === 1 && !colorSpace.primaries;
    const key = [role, colorSpace && spaceName, file.from, file.written].join('\0');
    if (!this.#images.has(key)) {
      this.#images.set(key, PENDING);
      const loading = this.#load({ ...file, colorSpace }, isPlain ? 'data' : role);
      this.#loading.push(loading.then((loaded) => void this.#images.set(key, loaded)));
    }
    const loaded = this.#images.get(key);
    if (loaded instanceof Map) return { node: 'udim', tiles: loaded, uv: lookup.uv, fallback: MISSING_TILE };
    return loaded && { node: 'image', image: loaded, ...lookup };
  }

  /** The named colour space. A strange name gives a warning. */
  colorSpace(name: string | undefined): NamedSpace | undefined {
    const space = name ? findColorSpace(name) : undefined;
    if (name && !space) this.context.warn(text.materials.unknownColorSpace(name));
    return space;
  }

  async #load(source: WrittenTexture, role: TextureRole): Promise<Loaded> {
    if (!TILE_TOKEN.test(source.written)) return this.context.texture(source, role);
    const tiles = await this.context.udimTiles(source, role);
    return tiles.size > 0 ? tiles : undefined;
  }
}
