import type { ErrorCode } from '../../../messages/error.ts';
import type { Language } from '../../../messages/text.ts';
import type { Preview, PreviewJob } from '../preview-job.ts';
import type { JobOf, ResultOf, TaskName } from '../tasks.ts';

export type Work = { job: PreviewJob } | { task: TaskName; job: JobOf<TaskName> };

/** What the parent sends to the rendering process. */
export type RenderRequest = Work & { language: Language };

/** A preview is never refused: a card stands in. */
export type RenderResult = Preview | ResultOf<TaskName> | { refusal: string; code: ErrorCode };

/** What comes back: progress, and then one of the other two. */
export type RenderReply =
  | { type: 'progress'; done: number; total: number }
  | { type: 'done'; result: RenderResult }
  | { type: 'crashed'; reason: string };

/** The child's watchdog writes this to its standard error before it ends the process for using too much memory. */
export const OUT_OF_MEMORY = 'sq: out of memory';
