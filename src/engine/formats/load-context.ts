import { messageOf } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetFiles } from '../base/asset-files.ts';
import { getOrInsert } from '../base/memoize.ts';
import { decodeImage } from '../image/codecs/decode-image.ts';
import type { ColorSpace } from '../image/color/color-space.ts';
import type { Image, TextureRole } from '../image/image.ts';
import { DEFAULT_PREVIEW_SETTINGS, type PreviewSettings } from '../scene/preview-settings.ts';

/** A path as it is written in the file `from`. `colorSpace` is what that file says of the image, if anything. */
export interface WrittenTexture {
  written: string;
  from: string;
  colorSpace?: ColorSpace;
}

/** A file, or an image embedded in a model. */
export type TextureSource = WrittenTexture | { name: string; bytes: Uint8Array; colorSpace?: ColorSpace };

/** What every loader is given. A loader throws `SqError` when there is nothing to show, and warns about the rest. */
export interface LoadContext {
  files: AssetFiles;
  /** The frame being drawn, for a material that asks. Default: 1. */
  currentFrame?(): number;
  /** Repeats are dropped. */
  warn(message: string): void;
  /**
   * Decodes once per source and role, reduced to what a preview can show. Start all of a model's textures before
   * awaiting any. A missing or broken image gives a warning that names it, and `undefined`.
   */
  texture(source: TextureSource, role: TextureRole): Promise<Image | undefined>;
  /** The same for a path that holds `<UDIM>`: its tiles by number, 1001 to 1999. */
  udimTiles(source: WrittenTexture, role: TextureRole): Promise<Map<number, Image>>;
}

export interface LoadOptions extends Partial<Pick<PreviewSettings, 'size' | 'quality'>> {
  /** Hears each distinct warning once. */
  onWarning?(message: string): void;
}

/** The longest side worth keeping, as a multiple of the picture's: a texture wraps all round, and half of it shows. */
const DETAIL = { draft: 1, standard: 2, high: 4, final: 4 } as const;
const LONGEST_SIDE = 4096;
const SHORTEST_SIDE = 32;
/** Each time this many pixels have been granted, later textures get half the side. Memory so grows with the logarithm. */
const PIXELS_PER_TIER = 32 * 2 ** 20;
/** Decoding holds the whole file, and sometimes the whole image. */
const BYTES_AT_ONCE = 32 * 2 ** 20;
const DECODES_AT_ONCE = 3;

export function createLoadContext(files: AssetFiles, options: LoadOptions = {}): LoadContext {
  const { size = DEFAULT_PREVIEW_SETTINGS.size, quality = DEFAULT_PREVIEW_SETTINGS.quality, onWarning } = options;
  // An atlas gives a small picture no fewer details to show than the default one.
  const detailed = quality === 'draft' ? size : Math.max(size, DEFAULT_PREVIEW_SETTINGS.size);
  const grantSide = createAllowance(Math.min(LONGEST_SIDE, 2 ** Math.ceil(Math.log2(detailed * DETAIL[quality]))));
  const inTurn = createQueue();
  const warned = new Set<string>();
  const decoded = new Map<TextureRole | ColorSpace, Map<string | Uint8Array, Pending>>();

  function warn(message: string): void {
    if (!warned.has(message)) onWarning?.(message);
    warned.add(message);
  }

  /** `content` is a listed path or embedded bytes. */
  function load(
    content: string | Uint8Array,
    name: string,
    role: TextureRole,
    colorSpace?: ColorSpace,
    tiles = 1,
  ): Pending {
    const alike = getOrInsert(decoded, (role === 'color' && colorSpace) || role, () => new Map());
    const known = alike.get(content);
    if (known) return known;
    const maxSide = grantSide(tiles);
    const isPath = typeof content === 'string';
    const pending = inTurn(isPath ? files.size(content) : content.length, () =>
      decodeImage(isPath ? files.read(content) : content, name, { role, colorSpace, maxSide }),
    ).catch((error) => void warn(messageOf(error)));
    alike.set(content, pending);
    return pending;
  }

  async function texture(source: TextureSource, role: TextureRole): Pending {
    if ('bytes' in source) return load(source.bytes, source.name, role, source.colorSpace);
    const path = files.resolve(source.written, source.from);
    if (path !== undefined) return load(path, path, role, source.colorSpace);
    warn(text.images.missingTexture(source.written, source.from));
    return undefined;
  }

  const udimTiles: LoadContext['udimTiles'] = async ({ written, from, colorSpace }, role) => {
    const found = files.resolveTiles(written, from);
    if (found.size === 0) warn(text.images.missingTexture(written, from));
    const tiles = [...found].map(
      async ([tile, path]) => [tile, await load(path, path, role, colorSpace, found.size)] as const,
    );
    return new Map((await Promise.all(tiles)).flatMap(([tile, image]) => (image ? [[tile, image]] : [])));
  };

  return { files, warn, texture, udimTiles };
}

type Pending = Promise<Image | undefined>;

/** Grants sizes by order of asking, never by timing, so that every run gives the same picture. */
function createAllowance(fullSide: number): (tiles: number) => number {
  let granted = 0;
  return (tiles) => {
    // The tiles of one texture share the screen between them.
    const halvings = Math.floor(granted / PIXELS_PER_TIER) + Math.floor(Math.log2(tiles) / 2);
    const side = Math.max(SHORTEST_SIDE, fullSide / 2 ** halvings);
    granted += side * side;
    return side;
  };
}

/** Runs a few small decodes side by side, and a large one alone. */
function createQueue(): <T>(bytes: number, work: () => Promise<T>) => Promise<T> {
  const waiting: { cost: number; start(): void }[] = [];
  let load = 0;
  const startNext = (): void => {
    while (waiting.length > 0 && (load === 0 || load + waiting[0].cost <= BYTES_AT_ONCE)) {
      load += waiting[0].cost;
      waiting.shift()?.start();
    }
  };
  return async (bytes, work) => {
    const cost = Math.max(bytes, Math.floor(BYTES_AT_ONCE / DECODES_AT_ONCE));
    await new Promise<void>((start) => {
      waiting.push({ cost, start });
      startNext();
    });
    try {
      return await work();
    } finally {
      load -= cost;
      startNext();
    }
  };
}
