import type { TextureImage } from '../scene/texture-graph.ts';
import type { AssetFiles } from './asset-files.ts';

/** `color` maps are sRGB unless they hold floats; `data` maps (normals, roughness, masks) are taken as they are. */
export type TextureRole = 'color' | 'data';

/** A path as it is written in the file `from`, or an image embedded in a model. */
export type TextureSource = { written: string; from: string } | { name: string; bytes: Uint8Array };

/** What every loader is given. A loader throws `SqError` when there is nothing to show, and warns about the rest. */
export interface LoadContext {
  files: AssetFiles;
  /** Repeats are dropped. */
  warn(message: string): void;
  /**
   * Decodes once per source and role, reduced to what a preview can show. Start all of a model's textures before
   * awaiting any. A missing or broken image gives a warning that names it, and `undefined`.
   */
  texture(source: TextureSource, role: TextureRole): Promise<TextureImage | undefined>;
  /** The same for a path that holds `<UDIM>`: its tiles by number, 1001 to 1999. */
  udimTiles(source: { written: string; from: string }, role: TextureRole): Promise<Map<number, TextureImage>>;
}
