// The rendering process: `startRenderer` forks it with its own process id and the memory limit as arguments.
import { Worker } from 'node:worker_threads';
import sharp from 'sharp';
import { messageOf } from '../messages/error.ts';
import { setLanguage } from '../messages/text.ts';
import { builtFile } from './built-file.ts';
import { renderPreview } from './preview.ts';
import type { RenderReply, RenderRequest } from './preview-messages.ts';

const [parent, megabytes] = process.argv.slice(2).map(Number);
new Worker(builtFile('preview-watchdog.js'), { workerData: { parent, megabytes } });

// No image is decoded twice, and the pictures themselves are spread over the cores.
sharp.cache(false);
sharp.concurrency(1);
sharp.block({ operation: ['VipsForeignLoadSvg'] });

const reply = (message: RenderReply): void => void process.send?.(message);

process.on('uncaughtException', (error) => reply({ type: 'crashed', reason: messageOf(error) }));
process.on('message', async ({ job, language }: RenderRequest) => {
  setLanguage(language);
  reply({ type: 'done', preview: await renderPreview(job, (done, total) => reply({ type: 'progress', done, total })) });
});
