import { spawn } from 'node:child_process';
import { ignoring } from '../fileio/index.ts';

export interface ProgramOptions {
  /** Sent as one line of JSON. */
  input: unknown;
  seconds: number;
  /** How many of the last characters of each output to keep. */
  keep: number;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

export interface Ended {
  pid?: number;
  /** The exit status, a signal's name, or one of the two named here. */
  status: number | NodeJS.Signals | 'timeout' | 'not-started';
  stdout: string;
  stderr: string;
}

/** A program may leave another running that holds its output open. What the first wrote has arrived by then. */
const LAST_OUTPUT_MS = 1000;

/** Runs a program without a shell. A timeout or an abort ends whatever it started too; only an abort rejects. */
export async function runProgram(program: string, args: readonly string[], options: ProgramOptions): Promise<Ended> {
  const { cwd, env, signal, keep } = options;
  signal?.throwIfAborted();
  const hasGroups = process.platform !== 'win32';
  const child = spawn(program, args, { cwd, env, detached: hasGroups, windowsHide: true });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      output[name] = (output[name] + chunk).slice(-keep);
    });
  }
  // A program need not read its input.
  child.stdin.on('error', () => {}).end(`${JSON.stringify(options.input)}\n`);

  const { pid } = child;
  let hasTimedOut = false;
  const kill = (): void => {
    if (pid !== undefined) ignoring(['ESRCH', 'EPERM'], () => process.kill(hasGroups ? -pid : pid, 'SIGKILL'));
  };
  let timer = setTimeout(() => {
    hasTimedOut = true;
    kill();
  }, options.seconds * 1000);
  signal?.addEventListener('abort', kill);
  child.on('exit', () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      child.stdout.destroy();
      child.stderr.destroy();
    }, LAST_OUTPUT_MS);
  });
  const status = await new Promise<Ended['status']>((settle) => {
    child.on('error', () => settle('not-started'));
    child.on('close', (code, killedBy) => settle(hasTimedOut ? 'timeout' : (killedBy ?? code ?? 1)));
  });
  clearTimeout(timer);
  signal?.removeEventListener('abort', kill);
  signal?.throwIfAborted();
  return { pid, status, ...output };
}
