import { text } from '../../../../messages/text.ts';
import { FIRST_TILE } from '../../../base/sequences.ts';
import { findColorSpace } from '../../../image/color/color-space.ts';
import { blankImage, type Image, isOpaque, type TextureRole } from '../../../image/image.ts';
import { linearFromSrgb } from '../../../math/color.ts';
import type { ImageNode, Input } from '../../../scene/texture-graph.ts';
import type { LoadContext } from '../../load-context.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { type Libraries, packedBytes } from '../libraries.ts';
import { IMAGE_SOURCE, imagePath, writtenPath } from '../survey/blend-paths.ts';

const GENERATED = 4;
const IGNORES_ALPHA = 3;
const DATA_SPACES = /non.?colou?r|linear|raw|data|xyz/i;
const MISSING_TILE = [0.5, 0.5, 0.5, 1] as const;
const GRID = { squares: 8, shades: [0.05, 0.3] };

/** An `Image` of a .blend, ready to be looked up. */
export interface Picture {
  hasAlpha: boolean;
  at(uv: Input, lookup?: Pick<ImageNode, 'wrap' | 'nearest'>): Input;
}

type Loaded = Image | Map<number, Image> | undefined;

/** Translating materials once asks for their images, all together. After `settle`, translating again has them. */
export class Pictures {
  readonly #known: Record<TextureRole, Map<BlendStruct, Picture | undefined>> = { color: new Map(), data: new Map() };
  readonly #loading: Promise<unknown>[] = [];

  constructor(
    private readonly libraries: Libraries,
    private readonly context: LoadContext,
  ) {}

  async settle(): Promise<void> {
    await Promise.all(this.#loading.splice(0));
  }

  get(image: BlendStruct, isData = holdsPlainNumbers(image)): Picture | undefined {
    const role = isData ? 'data' : 'color';
    const known = this.#known[role];
    if (!known.has(image)) {
      // Until it arrives it may have any colour and alpha, so that no branch of a graph is passed over.
      known.set(image, pictureOf(blankImage(1, 1, 8), image));
      this.#loading.push(this.#load(image, role).then((loaded) => known.set(image, pictureOf(loaded, image))));
    }
    return known.get(image);
  }

  async #load(image: BlendStruct, role: TextureRole): Promise<Loaded> {
    const { context } = this;
    const [source, from] = [image.number('source'), this.libraries.fileOf(image).path];
    const colorSpace = findColorSpace(spaceNameOf(image));
    const packs = image.list('packedfiles');
    const unpack = async (holder: BlendStruct): Promise<Image | undefined> => {
      const bytes = packedBytes(holder.struct('packedfile'));
      return bytes && context.texture({ name: `${from}: ${image.idName}`, bytes, colorSpace }, role);
    };
    if (packs.length > 0 && source === IMAGE_SOURCE.tiled) {
      const tiles = await Promise.all(
        packs.map(async (pack) => [pack.number('tile_number', FIRST_TILE), await unpack(pack)] as const),
      );
      return new Map(tiles.flatMap(([number, tile]) => (tile ? [[number, tile]] : [])));
    }
    if (packs.length > 0 || image.struct('packedfile')) return unpack(packs[0] ?? image);
    if (source === GENERATED) return generated(image, role);
    const written = imagePath(image)?.written;
    if (written === undefined || source === IMAGE_SOURCE.movie) {
      context.warn(text.blendPreview.notAStill(from, image.idName));
      return undefined;
    }
    if (source === IMAGE_SOURCE.tiled) return context.udimTiles({ written, from, colorSpace }, role);
    return context.texture({ written: writtenPath(image.string('name')), from, colorSpace }, role);
  }
}

const spaceNameOf = (image: BlendStruct): string => image.string('colorspace_settings.name');

const holdsPlainNumbers = (image: BlendStruct): boolean =>
  DATA_SPACES.test(spaceNameOf(image)) && !findColorSpace(spaceNameOf(image))?.primaries;

function pictureOf(loaded: Loaded, stored: BlendStruct): Picture | undefined {
  const images = loaded instanceof Map ? [...loaded.values()] : loaded ? [loaded] : [];
  if (images.length === 0) return undefined;
  return {
    hasAlpha: stored.number('alpha_mode') !== IGNORES_ALPHA && !images.every(isOpaque),
    at: (uv, lookup) =>
      loaded instanceof Map
        ? { node: 'udim', tiles: loaded, uv, fallback: MISSING_TILE }
        : { node: 'image', image: images[0], uv, ...lookup },
  };
}

/** An image that was made in Blender and never saved: one colour, or a grey checker for either test grid. */
function generated(image: BlendStruct, role: TextureRole): Image {
  const side = image.number('gen_type') === 0 ? 1 : GRID.squares * 8;
  const stated = (image.struct('tiles.first') ?? image).numbers('gen_color');
  const color = (stated.length > 0 ? stated : image.numbers('gen_color')).map((lane, at) =>
    role === 'color' && at < 3 ? linearFromSrgb(lane) : lane,
  );
  const pixels = new Float32Array(4 * side * side).map((_, at) => {
    if (side === 1) return color[at] ?? Number(at === 3);
    const [x, y] = [(at >> 2) % side, Math.floor(at / 4 / side)];
    return at % 4 === 3 ? 1 : GRID.shades[((x >> 3) + (y >> 3)) % 2];
  });
  return { width: side, height: side, pixels };
}
