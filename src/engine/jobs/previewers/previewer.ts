import type { LoadContext } from '../../formats/load-context.ts';
import type { Subject } from '../../render/subject.ts';
import type { PreviewSettings } from '../../scene/preview-settings.ts';

export type AssetKind = 'model' | 'scene' | 'shader' | 'texture' | 'light' | 'other';

export type PreviewerName =
  | 'model'
  | 'look-scene'
  | 'look-shader'
  | 'look-texture'
  | 'look-light'
  | 'look-environment'
  | 'shader'
  | 'texture-set'
  | 'swatch'
  | 'udim'
  | 'flipbook'
  | 'video'
  | 'panorama'
  | 'beam'
  | 'groom'
  | 'blend'
  | 'archive'
  | 'source'
  | 'card';

/** How a version is to be shown. */
export interface PreviewPlan {
  kind: AssetKind;
  previewer: PreviewerName;
  /** The main file, or all members of a set or sequence in order. */
  files: string[];
  /** Of a folder of many models: one file for each, the main file first. Its preview shows several. */
  models?: string[];
}

/**
 * What a check-in finds out by itself. Keys are lower case: `triangles`, `points`, `hairs`, `materials`, `width`, `height` and
 * `depth` (bounds, or pixels), `resolution`, `channels`, `frames`, `firstframe`, `lastframe`, `clips`, `seconds`, `fps`, `colors`,
 * `traits`, `objectnames`, `materialnames`.
 */
export type Facts = Record<string, number | string | string[]>;

export interface PreviewerContext extends LoadContext {
  /** The asset's name. */
  name: string;
  /**
   * `size` is the longer side of the pictures that will be taken. A model's clip is sampled at `fps`, and its
   * surfaces are refined for a picture of side `detail`, by default `size`.
   */
  settings: Pick<PreviewSettings, 'size' | 'up' | 'view'> & { fps?: number; detail?: number };
}

export interface LoadedSubject {
  subject: Subject;
  facts: Facts;
}

/** Sets an asset up to be photographed. In a check-in, throwing leads to a card. */
export type Previewer = (plan: PreviewPlan, context: PreviewerContext) => Promise<LoadedSubject>;
