import type { UpAxis } from './scene.ts';

export interface PreviewSettings {
  /** Width and height of the poster and the frames. The looping turntable is half of it. */
  size: number;
  frames: number;
  quality: 'draft' | 'standard' | 'high' | 'final';
  /** `#rrggbb`, or `studio` for a soft grey sweep. It fills what is transparent in the frames; the poster keeps alpha. */
  background: string;
  /** `auto` takes the file's own up axis. */
  up: UpAxis | 'auto';
  /** Of a model, as `parsePosterView` reads it. Default: auto. */
  view?: string;
}

export const DEFAULT_PREVIEW_SETTINGS: PreviewSettings = {
  size: 512,
  frames: 24,
  quality: 'standard',
  background: 'studio',
  up: 'auto',
};
