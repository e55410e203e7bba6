import { type ChildProcess, fork } from 'node:child_process';
import { builtFile } from '../../../fileio/built-file.ts';
import { ignoring } from '../../../fileio/index.ts';
import { messageOf, SqError } from '../../../messages/error.ts';
import { language, text } from '../../../messages/text.ts';
import { removeScratchFolders } from '../../base/scratch-folder.ts';
import type { Preview, PreviewJob, ProgressListener } from '../preview-job.ts';
import type { JobOf, ResultOf, TaskName } from '../tasks.ts';
import { OUT_OF_MEMORY, type RenderReply, type RenderRequest, type RenderResult, type Work } from './messages.ts';

export interface RenderLimits {
  /** For each job. */
  seconds: number;
  /** Resident memory of the rendering process. */
  megabytes: number;
}

export interface RenderOptions {
  signal?: AbortSignal;
  onProgress?: ProgressListener;
}

export interface Renderer extends Disposable {
  /** Jobs run in turn. A crash or an overrun gives a `transient` card; only aborting or disposing rejects. */
  render(job: PreviewJob, options?: RenderOptions): Promise<Preview>;
  /** Whatever goes wrong is an `SqError`. Files that are already written stay. */
  perform<Name extends TaskName>(task: Name, job: JobOf<Name>, options?: RenderOptions): Promise<ResultOf<Name>>;
}

const DEFAULT_LIMITS: RenderLimits = { seconds: 600, megabytes: 8192 };
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;
/** V8's own limit aborts the process, and below this Node cannot even start. */
const SMALLEST_HEAP_MEGABYTES = 256;

/**
 * Starts the process that renders previews, so that no file can crash, hang or exhaust the caller. It warms up while
 * the caller goes on. Limits left out come from SQ_RENDER_SECONDS and SQ_RENDER_MEGABYTES, else from the defaults.
 */
export function startRenderer(chosen: Partial<RenderLimits> = {}): Renderer {
  const limits: RenderLimits = {
    seconds: chosen.seconds ?? limitFromEnvironment('SQ_RENDER_SECONDS') ?? DEFAULT_LIMITS.seconds,
    megabytes: chosen.megabytes ?? limitFromEnvironment('SQ_RENDER_MEGABYTES') ?? DEFAULT_LIMITS.megabytes,
  };
  let child = new RenderProcess(limits);
  let queue: Promise<unknown> = Promise.resolve();
  let disposed = false;

  async function runNow(work: Work, options: RenderOptions): Promise<RenderResult | string> {
    const refuseIfStopped = (): void => {
      if (disposed || options.signal?.aborted) throw new SqError('interrupted', text.previews.interrupted);
    };
    refuseIfStopped();
    if (child.hasEnded) child = new RenderProcess(limits);
    const outcome = await child.run(work, options);
    if (typeof outcome !== 'string') return outcome;
    child.tidyUp();
    refuseIfStopped();
    return outcome;
  }

  function run(work: Work, options: RenderOptions = {}): Promise<RenderResult | string> {
    const outcome = queue.then(() => runNow(work, options));
    queue = outcome.catch(() => {});
    return outcome;
  }

  return {
    async render(job, options) {
      const outcome = await run({ job }, options);
      if (typeof outcome !== 'string') return outcome as Preview;
      // A card reads no file, so it is safe to draw here, and it cannot run into the same limit.
      const { renderFailure } = await import('../failure-preview.ts');
      return { ...(await renderFailure(job, outcome)), transient: true };
    },
    async perform<Name extends TaskName>(task: Name, job: JobOf<Name>, options?: RenderOptions) {
      const outcome = await run({ task, job }, options);
      if (typeof outcome === 'string') throw new SqError('limit', outcome);
      if ('refusal' in outcome) throw new SqError(outcome.code, outcome.refusal);
      return outcome as ResultOf<Name>;
    },
    [Symbol.dispose]() {
      disposed = true;
      child.end(text.previews.interrupted);
    },
  };
}

function limitFromEnvironment(name: string): number | undefined {
  const value = process.env[name]?.trim();
  if (!value) return undefined;
  if (!(Number.isFinite(Number(value)) && Number(value) > 0))
    throw new SqError('usage', text.previews.badLimit(name, value));
  return Number(value);
}

/** One child process. While it has no job, it does not keep its parent from exiting. */
class RenderProcess {
  hasEnded = false;
  readonly #limits: RenderLimits;
  readonly #process: ChildProcess;
  #settle?: (outcome: RenderResult | string) => void;
  #onProgress?: ProgressListener;

  constructor(limits: RenderLimits) {
    this.#limits = limits;
    this.#process = fork(builtFile('preview-process.cjs'), [String(process.pid), String(limits.megabytes)], {
      execArgv: [`--max-old-space-size=${Math.max(SMALLEST_HEAP_MEGABYTES, Math.ceil(limits.megabytes))}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // In a group of its own, it can be ended along with whatever it starts.
      detached: process.platform !== 'win32',
    });
    let lastWords = '';
    this.#process.stderr?.on('data', (chunk) => {
      lastWords = (lastWords + chunk).slice(-8192);
    });
    this.#process.on('message', (reply: RenderReply) => this.#hear(reply));
    this.#process.on('error', (error) => this.end(text.previews.crashed(messageOf(error))));
    this.#process.on('close', (code, signal) => {
      const overran = lastWords.includes(OUT_OF_MEMORY) || lastWords.includes('heap out of memory');
      this.end(overran ? text.previews.tooMuchMemory(limits.megabytes) : text.previews.crashed(signal ?? String(code)));
    });
    for (const handle of [this.#process, this.#process.channel, this.#process.stderr]) {
      (handle as { unref?(): void } | null)?.unref?.();
    }
  }

  /** The result, or the reason why there is none. */
  async run(work: Work, { signal, onProgress }: RenderOptions): Promise<RenderResult | string> {
    const { seconds } = this.#limits;
    const abort = (): void => this.end(text.previews.interrupted);
    const timer = setTimeout(
      () => this.end(('task' in work ? text.output.tookTooLong : text.previews.tookTooLong)(seconds)),
      Math.min(seconds * 1000, LONGEST_TIMER_MILLISECONDS),
    );
    signal?.addEventListener('abort', abort);
    this.#onProgress = onProgress;
    try {
      return await new Promise((settle) => {
        this.#settle = settle;
        // If sending fails the process has died, and `close` will say why.
        this.#process.send({ ...work, language } satisfies RenderRequest, () => {});
      });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  end(reason: string): void {
    const { pid } = this.#process;
    if (!this.hasEnded && pid !== undefined) {
      ignoring(['ESRCH', 'EPERM'], () => process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL'));
    }
    this.hasEnded = true;
    this.#settle?.(reason);
  }

  tidyUp(): void {
    if (this.#process.pid !== undefined) removeScratchFolders(this.#process.pid);
  }

  #hear(reply: RenderReply): void {
    if (this.hasEnded) return;
    if (reply.type === 'progress') this.#onProgress?.(reply.done, reply.total);
    else if (reply.type === 'done') this.#settle?.(reply.result);
    else this.end(text.previews.crashed(reply.reason));
  }
}
