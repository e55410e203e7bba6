// The rendering process, as launch.ts starts it.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../../fileio/built-file.ts';
import { errorCode } from '../../../fileio/index.ts';
import { messageOf, SqError } from '../../../messages/error.ts';
import { setLanguage } from '../../../messages/text.ts';
import { removeScratchFoldersOfJob } from '../../base/scratch-folder.ts';
import { reuseRenderContexts } from '../../render/render-context.ts';
import { renderPreview } from '../preview.ts';
import { type JobOf, TASKS, type TaskName } from '../tasks.ts';
import type { RenderReply, RenderRequest, RenderResult } from './messages.ts';

const [parent, megabytes] = process.argv.slice(2).map(Number);
new Worker(builtFile('preview-watchdog.cjs'), { workerData: { parent, megabytes } });
reuseRenderContexts();

/** With no job by then, the parent is still storing files, and there is time to load what every job will need. */
const IDLE_MILLISECONDS = 40;
const warmUp = setTimeout(() => import('sharp'), IDLE_MILLISECONDS);

const reply = (message: RenderReply): void => void process.send?.(message);

const onProgress = (done: number, total: number): void => reply({ type: 'progress', done, total });

async function performOrRefuse(task: TaskName, job: JobOf<TaskName>): Promise<RenderResult> {
  const perform = await TASKS[task]();
  try {
    return await perform(job as never, onProgress);
  } catch (error) {
    if (error instanceof SqError) return { refusal: error.message, code: error.code };
    return { refusal: messageOf(error), code: errorCode(error) ? 'io' : 'bad-file' };
  }
}

process.on('uncaughtException', (error) => reply({ type: 'crashed', reason: messageOf(error) }));
process.on('message', async (request: RenderRequest) => {
  clearTimeout(warmUp);
  setLanguage(request.language);
  const result =
    'task' in request ? performOrRefuse(request.task, request.job) : renderPreview(request.job, onProgress);
  reply({ type: 'done', result: await result.finally(removeScratchFoldersOfJob) });
});
