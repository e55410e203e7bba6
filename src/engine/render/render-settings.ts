import type { Rectangle } from '../image/film.ts';
import { MAX_BOUNCES, MAX_SAMPLES } from '../scene/path-tracing.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';

export const RENDER_QUALITIES = ['draft', 'standard', 'high', 'final'] as const;
export const RENDER_MODES = ['quick', 'raycast', 'raytrace', 'wire', 'hiddenLine', 'sketch'] as const;

export const RENDER_LIMITS = {
  side: 16_384,
  pixels: 8192 * 8192,
  frames: 100_000,
  frameNumber: 9_999_999,
  samples: MAX_SAMPLES,
  bounces: MAX_BOUNCES,
  padding: 10,
  fps: 240,
} as const;

export type Eye = 'left' | 'right';

/** What is left out comes from the scene file, then from the defaults. */
export interface RenderSettings {
  /** Without a height, the picture keeps the scene's proportions, or is square. */
  width?: number;
  height?: number;
  frames?: number[];
  /** One whole turn in the course of the frames. */
  turntable?: boolean;
  camera?: string;
  region?: Rectangle;
  mode?: (typeof RENDER_MODES)[number];
  quality?: (typeof RENDER_QUALITIES)[number];
  samples?: number;
  bounces?: number;
  noise?: number;
  /** For each channel. */
  bits?: number;
  /** Each goes to a file of its own. */
  passes?: string[];
  matte?: boolean;
  depth?: boolean;
  stereo?: boolean;
  /** Fills what is transparent. Formats without alpha get `studio` if there is none. */
  background?: string;
  up?: PreviewSettings['up'];
  view?: PreviewSettings['view'];
  /** The least number of digits in a frame number. */
  padding?: number;
  fps?: number;
}
