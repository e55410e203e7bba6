// One of the threads of a `ThreadPool`.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../messages/error.ts';
import { startKernels } from './kernels.ts';
import { pictureLender } from './picture-lender.ts';
import { claim, FAILED, finish, type Job, type Report, runTasks, waitUntilFinished } from './shared-work.ts';

const { module, memory } = workerData as { module: WebAssembly.Module; memory: WebAssembly.Memory };
const kernels = startKernels(module, memory);
const report = (message: Report): void => parentPort?.postMessage(message);

function work(job: Job): void {
  // Growing by nothing makes this thread see how far another has grown the memory.
  memory.grow(0);
  kernels.useWorkspace(job.workspace);
  if (job.type === 'tasks') {
    runTasks(kernels, job.tasks, job.counters);
    return;
  }
  const draw = pictureLender(kernels, memory, job.picture);
  for (let index = claim(job.counters); index < job.orders.length; index = claim(job.counters)) {
    waitUntilFinished(job.counters, index - job.lead);
    report({ index, lent: draw(job.orders[index]) });
  }
}

parentPort?.on('message', (job: Job) => {
  try {
    work(job);
  } catch (error) {
    report({ failure: messageOf(error) });
    Atomics.store(job.counters, FAILED, 1);
    finish(job.counters);
  }
});
