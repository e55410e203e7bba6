import type { LoadContext } from '../formats/load-context.ts';
import type { PictureSink } from '../image/picture.ts';
import type { PreviewSettings } from '../preview-settings.ts';

export type AssetKind = 'model' | 'scene' | 'shader' | 'texture' | 'light' | 'other';

export type StageName =
  | 'model'
  | 'shader'
  | 'texture-set'
  | 'swatch'
  | 'udim'
  | 'flipbook'
  | 'panorama'
  | 'beam'
  | 'blend'
  | 'source'
  | 'card';

/** How a version is to be shown. */
export interface StagePlan {
  kind: AssetKind;
  stage: StageName;
  /** The main file, or all members of a set or sequence in order. */
  files: string[];
}

/**
 * What a check-in finds out by itself. Keys are lower case: `triangles`, `points`, `materials`, `width`, `height` and
 * `depth` (bounds, or pixels), `resolution`, `channels`, `frames`, `firstframe`, `lastframe`, `colors`.
 */
export type Facts = Record<string, number | string | string[]>;

export interface StageContext extends LoadContext {
  /** The asset's name. */
  name: string;
  settings: PreviewSettings;
  sink: PictureSink;
}

/** Gives the sink one poster and `settings.frames` frames (a still card gives one). Throwing leads to a card. */
export type Stage = (plan: StagePlan, context: StageContext) => Promise<Facts>;
