// The measuring process. Its arguments are its parent's id and the memory limit; the job and the answer are JSON.
import { json } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import sharp from 'sharp';
import { builtFile } from '../../../fileio/built-file.ts';
import { setLanguage } from '../../../messages/text.ts';
import { type MeasureJob, measure } from '../measure.ts';

const [parent, megabytes] = process.argv.slice(2).map(Number);
new Worker(builtFile('preview-watchdog.cjs'), { workerData: { parent, megabytes } }).unref();
sharp.cache(false);

const job = (await json(process.stdin)) as MeasureJob;
setLanguage(job.language);
// On a line of its own, in case a decoder has printed something.
process.stdout.write(`\n${JSON.stringify(await measure(job))}`, () => process.exit(0));
