import { resolve } from 'node:path';
import { MOVIE_EXTENSION } from '../../engine/client.ts';
import { loadRenderer } from '../../engine/heavy.ts';
import type { RenderedFiles, RenderJob } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { previewSettingsOf } from '../previews/settings.ts';
import { describeProblems, mergeWarnings, type Problem } from '../references/problems.ts';
import { type RenderChoices, renderSettingsOf } from './settings.ts';
import { findRenderSource } from './source.ts';

/** Apart from the `Task`, plain data. */
export interface RenderOptions extends RenderChoices, Task {
  /** A file, a folder, or an asset's URI. */
  source: string;
  /** Which of a folder's or an asset's files to show. */
  file?: string;
  /** Its extension chooses the format. Frame numbers go in place of `####`, or before the extension. */
  output: string;
  /** Of all the frames, render just these, exactly as the whole job would. An empty list only reports. */
  only?: readonly number[];
  /** Give up after this long. By default there is no limit. */
  seconds?: number;
}

/**
 * Renders anything that a check-in can preview to image files or a movie, in a process of its own.
 *
 * @example
 * const { files } = await render(openWorkspace(), { source: 'marble@previs', output: 'marble.png', size: 1024 });
 */
export async function render(workspace: Workspace, options: RenderOptions): Promise<RenderedFiles> {
  const { signal, seconds = Number.POSITIVE_INFINITY } = options;
  if (!(seconds > 0)) throw new SqError('usage', text.output.noTime);
  const { startRenderer } = await loadRenderer();
  // It warms up while the references are followed.
  using renderer = startRenderer({ seconds });
  const { job, problems, warnings } = await prepareRender(workspace, options);
  const onProgress = (done: number, total: number): void =>
    options.onProgress?.({ activity: 'rendering', done, total, unit: 'items' });
  try {
    const rendered = await renderer.perform('renderFiles', job, { signal, onProgress });
    return { ...rendered, warnings: [...warnings, ...mergeWarnings(problems, rendered.warnings)] };
  } catch (error) {
    throw withCause(error, problems, warnings);
  }
}

async function prepareRender(
  workspace: Workspace,
  options: RenderOptions,
): Promise<{ job: RenderJob; problems: Problem[]; warnings: string[] }> {
  const settings = renderSettingsOf(options, MOVIE_EXTENSION.test(options.output));
  const output = resolve(workspace.directory, options.output);
  refuseInAsset(output);
  const { asset, problems, warnings, ...source } = await findRenderSource(workspace, options);
  // A model that was set upright for its previews stays upright.
  const isModel = ['model', 'blend', 'archive'].includes(source.plan.previewer);
  if (asset && isModel) {
    const { up, view } = previewSettingsOf(asset, {});
    settings.up ??= up;
    settings.view = view;
  }
  return { job: { ...source, output, settings, only: options.only && [...options.only] }, problems, warnings };
}

/** The renderer knows only that a URI leads nowhere. Why it does not was found out here. */
function withCause(error: unknown, problems: readonly Problem[], warnings: readonly string[]): unknown {
  if (!(error instanceof SqError && error.code === 'not-found')) return error;
  const causes = problems.filter(({ written, reason }) => reason !== undefined && error.message.includes(written));
  return new SqError(error.code, [error.message, ...describeProblems(causes), ...warnings].join('\n'));
}
