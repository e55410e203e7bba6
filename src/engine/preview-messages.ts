import type { Language } from '../messages/text.ts';
import type { Preview, PreviewJob } from './preview-job.ts';

/** What the parent sends to the rendering process. */
export interface RenderRequest {
  job: PreviewJob;
  language: Language;
}

/** What comes back: progress, and then one of the other two. */
export type RenderReply =
  | { type: 'progress'; done: number; total: number }
  | { type: 'done'; preview: Preview }
  | { type: 'crashed'; reason: string };

/** The child's watchdog writes this to its standard error before it ends the process for using too much memory. */
export const OUT_OF_MEMORY = 'sq: out of memory';
