import { AssetFiles } from '../base/asset-files.ts';
import { createLoadContext } from '../formats/load-context.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { JobSource } from './preview-job.ts';
import type { LoadedSubject, Previewer, PreviewerContext } from './previewers/previewer.ts';
import { PREVIEWERS } from './previewers/table.ts';

export interface JobSubject extends LoadedSubject {
  /** It grows while the subject is used. */
  warnings: string[];
  warn(message: string): void;
}

/** Runs the previewer that the job's plan names. */
export async function loadSubject(
  job: JobSource,
  settings: PreviewerContext['settings'] & Partial<Pick<PreviewSettings, 'quality'>>,
  files = new AssetFiles(job.files, job.links),
  instead?: Previewer,
): Promise<JobSubject> {
  const warnings: string[] = [];
  const loading = createLoadContext(files, { ...settings, onWarning: (warning) => warnings.push(warning) });
  const previewer = instead ?? (await PREVIEWERS[job.plan.previewer]());
  const loaded = await previewer(job.plan, { ...loading, name: job.name, settings });
  return { ...loaded, warnings, warn: loading.warn };
}
