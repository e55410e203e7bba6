import type { Eye, RenderSettings } from '../../render/render-settings.ts';
import type { JobSource } from '../preview-job.ts';

/** Plain data, so that it can be sent to another process or machine. */
export interface RenderJob extends JobSource {
  /** Absolute. Its extension chooses the format. */
  output: string;
  settings: RenderSettings;
  /** Of the job's frames, render just these, exactly as the whole job would. An empty list renders nothing. */
  only?: number[];
}

export interface RenderedFile {
  path: string;
  /** `image`, `matte`, `strokes`, or the name of a pass. */
  content: string;
  /** Absent for a movie. */
  frame?: number;
  eye?: Eye;
}

export interface RenderedFiles {
  files: RenderedFile[];
  /** All frames of the job, whatever `only` says. */
  frames: number[];
  width: number;
  height: number;
  /** Frames a second, were they played. */
  fps: number;
  warnings: string[];
}
