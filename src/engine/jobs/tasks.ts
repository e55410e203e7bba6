import type { ProgressListener } from './preview-job.ts';

/** What the rendering process does besides previews. Jobs and results are plain data, and each task loads when used. */
export const TASKS = {
  renderFiles: async () => (await import('./output/render-files.ts')).renderFiles,
  exportModel: async () => (await import('./export/export-model.ts')).exportModel,
  compareModels: async () => (await import('./compare-models.ts')).compareModels,
  developPicture: async () => (await import('./develop-picture.ts')).developPicture,
} satisfies Record<string, () => Promise<(job: never, onProgress?: ProgressListener) => Promise<object>>>;

export type TaskName = keyof typeof TASKS;
type Run<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type JobOf<Name extends TaskName> = Parameters<Run<Name>>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<Run<Name>>>;
