import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../../fileio/built-file.ts';
import { messageOf, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Image } from '../../image/image.ts';
import type { Heap } from './heap.ts';
import { type Address, kernelModule } from './kernels.ts';
import { giveBack, type LentPicture, pictureLender } from './picture-lender.ts';
import {
  claim,
  createCounters,
  FAILED,
  type FrameTask,
  finish,
  type Report,
  runTasks,
  type Task,
  waitUntilFinished,
} from './shared-work.ts';
import { createWorkspaces, type Workspace, type WorkspaceNeeds, type Workspaces } from './workspace.ts';

/** A turntable has about this many pictures to share out, and every thread costs memory. */
const MAX_THREADS = 24;

function threadCount(): number {
  const asked = process.env.SQ_THREADS;
  if (asked && !/^[1-9]\d*$/.test(asked)) throw new SqError('usage', text.render.badThreadCount(asked));
  return Math.min(MAX_THREADS, asked ? Number(asked) : availableParallelism());
}

/** The threads that work on one heap. The calling thread is one of them, so work starts before the others are up. */
export class ThreadPool implements Disposable {
  readonly #heap: Heap;
  readonly #workers: Worker[];
  readonly #reports: Report[] = [];
  #workspaces: Workspace[] = [];
  #canvas = { address: 0, bytes: 0 };
  #onReport = (): void => {};

  constructor(heap: Heap) {
    this.#heap = heap;
    const workerData = { module: kernelModule(), memory: heap.memory };
    const receive = (report: Report): void => {
      this.#reports.push(report);
      this.#onReport();
    };
    this.#workers = Array.from({ length: threadCount() - 1 }, () =>
      new Worker(builtFile('render-thread.cjs'), { workerData, execArgv: [] })
        .on('message', receive)
        .on('error', (error) => receive({ failure: messageOf(error) })),
    );
  }

  /** Gives threads their own memory, and lets those go for which there is none. */
  allocateWorkspaces(needs: WorkspaceNeeds): void {
    const heap = this.#heap;
    const create = (): Workspaces => createWorkspaces(heap, needs, this.#workers.length + 1);
    const { each, canvas, canvasBytes } = heap.once('workspaces', JSON.stringify(needs), create);
    this.#workspaces = each;
    this.#canvas = { address: canvas, bytes: canvasBytes };
    // After a rewind, the address of an earlier view may be that of another.
    for (const { shadowViews } of this.#workspaces) heap.place(shadowViews, new Uint32Array(needs.shadowMapCount));
    for (const worker of this.#workers.splice(this.#workspaces.length - 1)) void worker.terminate();
    heap.kernels.useWorkspace(this.#workspaces[0].address);
  }

  /** Memory that is not zeroed, and holds only until the next picture is drawn. It spares touching fresh pages. */
  borrow(bytes: number): Address {
    if (bytes > this.#canvas.bytes) return this.#heap.allocate(bytes);
    for (const { address } of this.#workspaces) this.#heap.update('Workspace', address, { clearWidth: 0 });
    return this.#canvas.address;
  }

  /** The tasks must not depend on one another. They start in order, so put long ones first. */
  async run(tasks: Task[], onProgress?: (fraction: number) => void): Promise<void> {
    const total = tasks.reduce((sum, { count = 1 }) => sum + count, 0);
    const counters = createCounters();
    for (const [index, worker] of this.#workers.entries()) {
      worker.postMessage({ type: 'tasks', counters, tasks, workspace: this.#workspaces[index + 1].address });
    }
    runTasks(this.#heap.kernels, tasks, counters, (finished) => onProgress?.(finished / total));
    waitUntilFinished(counters, total);
    if (Atomics.load(counters, FAILED)) await this.#nextPicture();
  }

  /** Draws every order, and awaits `deliver` for each, in any order. A picture is lent only until then. */
  async draw(orders: FrameTask[], deliver: (index: number, picture: Image<8>) => Promise<void>): Promise<void> {
    const counters = createCounters();
    // The caller may be busy with a slow poster while the others' frames pile up.
    const lead = this.#workspaces.length * 8;
    for (const [index, worker] of this.#workers.entries()) {
      const { address: workspace, picture } = this.#workspaces[index + 1];
      worker.postMessage({ type: 'frames', counters, orders, lead, workspace, picture });
    }
    const draw = pictureLender(this.#heap.kernels, this.#heap.memory, this.#workspaces[0].picture);
    for (let delivered = 0; delivered < orders.length; delivered++) {
      const own = this.#reports.length > 0 ? orders.length : claim(counters);
      const { index, lent } = own < orders.length ? { index: own, lent: draw(orders[own]) } : await this.#nextPicture();
      await deliver(index, lent.picture);
      giveBack(lent);
      finish(counters);
      await setImmediate();
    }
  }

  [Symbol.dispose](): void {
    for (const worker of this.#workers) void worker.terminate();
  }

  async #nextPicture(): Promise<{ index: number; lent: LentPicture }> {
    while (this.#reports.length === 0) {
      await new Promise<void>((resolve) => {
        this.#onReport = resolve;
      });
    }
    const [report] = this.#reports.splice(0, 1);
    if ('failure' in report) throw new Error(text.render.threadFailed(report.failure));
    return report;
  }
}
