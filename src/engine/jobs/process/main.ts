// The rendering process, as launch.ts starts it.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../../fileio/built-file.ts';
import { errorCode } from '../../../fileio/index.ts';
import { messageOf, SqError } from '../../../messages/error.ts';
import { setLanguage } from '../../../messages/text.ts';
import type { RenderJob } from '../output/render-job.ts';
import { renderPreview } from '../preview.ts';
import type { RenderReply, RenderRequest, RenderResult } from './messages.ts';

const [parent, megabytes] = process.argv.slice(2).map(Number);
new Worker(builtFile('preview-watchdog.cjs'), { workerData: { parent, megabytes } });

/** With no job by then, the parent is still storing files, and there is time to load what every job will need. */
const IDLE_MILLISECONDS = 40;
const warmUp = setTimeout(() => import('sharp'), IDLE_MILLISECONDS);

const reply = (message: RenderReply): void => void process.send?.(message);

const onProgress = (done: number, total: number): void => reply({ type: 'progress', done, total });

async function renderOrRefuse(job: RenderJob): Promise<RenderResult> {
  const { renderFiles } = await import('../output/render-files.ts');
  try {
    return await renderFiles(job, onProgress);
  } catch (error) {
    if (error instanceof SqError) return { refusal: error.message, code: error.code };
    return { refusal: messageOf(error), code: errorCode(error) ? 'io' : 'bad-file' };
  }
}

process.on('uncaughtException', (error) => reply({ type: 'crashed', reason: messageOf(error) }));
process.on('message', async ({ job, language }: RenderRequest) => {
  clearTimeout(warmUp);
  setLanguage(language);
  reply({ type: 'done', result: await ('output' in job ? renderOrRefuse(job) : renderPreview(job, onProgress)) });
});
