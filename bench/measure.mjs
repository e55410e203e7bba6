// Times whole processes against each other in one run. Only the ratios carry over to another machine.
import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PROJECT = resolve(import.meta.dirname, '..');
const SAMPLE_MS = 25;

export const SQ = join(PROJECT, 'dist/sq.cjs');
export const CORPUS = resolve(PROJECT, '../shared/corpus');

/** A folder under the ignored `scratch/`, emptied unless `keep` is set. */
export function scratch(name, { keep = false } = {}) {
  const folder = join(PROJECT, 'scratch', name);
  if (!keep) rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/**
 * Runs `[program, ...args]` to its end: `{ seconds, megabytes, stdout }`. The memory is the peak of the resident sizes
 * of the process and its descendants added up, sampled from /proc. Throws if the program fails.
 */
export function measure([program, ...args], { env, cwd } = {}) {
  // Loading extra certificates doubles Node's start-up, and would flatter every ratio to it.
  const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
  const began = performance.now();
  const child = spawn(program, args, { cwd, env: { ...inherited, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  let kilobytes = 0;
  const sampler = setInterval(() => (kilobytes = Math.max(kilobytes, residentKilobytes(child.pid))), SAMPLE_MS);
  return new Promise((done, fail) => {
    child.on('error', fail);
    child.on('close', (status) => {
      const seconds = (performance.now() - began) / 1000;
      if (status === 0) done({ seconds, megabytes: (kilobytes * 1024) / 1e6, stdout: output.stdout });
      else fail(new Error(`${program} ${args.join(' ')} ended with ${status}\n${output.stderr}`));
    });
  }).finally(() => clearInterval(sampler));
}

/** `measure` for the built command, with its settings and library under `home`. */
export function measureSq(home, args, options = {}) {
  return measure([process.execPath, SQ, ...args], { ...options, env: { SQ_HOME: home, ...options.env } });
}

/** Runs each of `{ name: (round) => measure(...) }` in turn, `rounds` times: the median time and top memory of each. */
export async function alternate(contenders, rounds = 5) {
  const runs = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) runs[name].push(await run(round));
  }
  const summary = (all) => ({
    seconds: median(all.map((run) => run.seconds)),
    megabytes: Math.max(...all.map((run) => run.megabytes ?? 0)),
  });
  return Object.fromEntries(Object.entries(runs).map(([name, all]) => [name, summary(all)]));
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Prints one figure against its target, `{ atMost }` or `{ atLeast }`, and says plainly whether it was met. */
export function report(what, value, { atMost, atLeast, unit = 'x', detail }) {
  const isMet = atMost === undefined ? value >= atLeast : value <= atMost;
  const target = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  const figure = value.toFixed(value < 100 ? 2 : 0) + unit;
  console.log(`${isMet ? 'met   ' : 'MISSED'}  ${what}: ${figure} (${target}${unit}${detail ? `; ${detail}` : ''})`);
}

function residentKilobytes(pid) {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const tasks = readdirSync(`/proc/${pid}/task`);
    const children = tasks.flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + residentKilobytes(child), own);
  } catch {
    // It ended while we looked.
    return 0;
  }
}
