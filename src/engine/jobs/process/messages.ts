import type { ErrorCode } from '../../../messages/error.ts';
import type { Language } from '../../../messages/text.ts';
import type { RenderedFiles, RenderJob } from '../output/render-job.ts';
import type { Preview, PreviewJob } from '../preview-job.ts';

/** What the parent sends to the rendering process. */
export interface RenderRequest {
  job: PreviewJob | RenderJob;
  language: Language;
}

/** A preview is never refused: a card stands in. */
export type RenderResult = Preview | RenderedFiles | { refusal: string; code: ErrorCode };

/** What comes back: progress, and then one of the other two. */
export type RenderReply =
  | { type: 'progress'; done: number; total: number }
  | { type: 'done'; result: RenderResult }
  | { type: 'crashed'; reason: string };

/** The child's watchdog writes this to its standard error before it ends the process for using too much memory. */
export const OUT_OF_MEMORY = 'sq: out of memory';
