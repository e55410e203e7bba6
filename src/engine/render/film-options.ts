import type { Film, PassName, Rectangle } from '../image/film.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { Instance } from '../scene/scene.ts';
import type { Input } from '../scene/texture-graph.ts';
import type { SequenceCache } from './render-context.ts';

/** The shading normal in world space, a colour for each instance, or any graph. `index` is the instance's in the scene. */
export type Aov = 'normal' | 'objectId' | ((instance: Instance, index: number) => Input);

export interface FilmOptions {
  width: number;
  height: number;
  /** A pixel's width over its height. Default: 1. */
  pixelAspect?: number;
  /** The part of the image to render, in pixels from its top left. It must lie within the image. */
  region?: Rectangle;
  /** Default: standard. */
  quality?: PreviewSettings['quality'];
  /** One film for each, with the scene turned by so many degrees. Given, an automatic camera frames the whole turn. */
  turns?: readonly number[];
  /** Films after this many are a turntable's frames, which are sampled less finely. Default: none is. */
  fineFilms?: number;
  /** Besides those that the shot's effects need. */
  passes?: readonly PassName[];
  aovs?: Readonly<Record<string, Aov>>;
  /** The number of each film's frame, which seeds its grain. Default: from 1. */
  frames?: readonly number[];
  /** Pass the same one for each frame of an animation, and what does not change is prepared only once. */
  cache?: SequenceCache;
  /** Where the picture is even, shade each pixel once however finely it is sampled. Default: false. */
  skipsUniformPixels?: boolean;
  onProgress?: (fraction: number) => void;
}

export interface RenderedFilm extends Film {
  /** RGBA of the nearest surface at the middle of each pixel, with alpha 1; all zero where there is none. */
  aovs: Record<string, Float32Array>;
}
