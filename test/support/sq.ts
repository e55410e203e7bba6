import { spawn, spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder, writeTree } from './folders.ts';

export const SQ = resolve(import.meta.dirname, '../../dist/sq.cjs');

/**
 * A user with a home of their own, at the built command. `folder` is their working directory, and holds `files`.
 * `command` is another way to start `sq`.
 *
 * @example
 * const sq = user({ 'crate/a.txt': 'a' });
 * const { version } = sq.publish('crate');
 */
export function user(files = {}, { command = [process.execPath, SQ], ...defaults } = {}) {
  const [program, ...first] = command;
  const root = scratchFolder();
  const folder = writeTree(join(root, 'work'), files);
  const home = join(root, 'home');
  const spawnOptions = ({ env, ...options } = {}) => ({
    cwd: folder,
    ...defaults,
    ...options,
    env: { PATH: process.env.PATH, SQ_HOME: home, ...defaults.env, ...env },
  });

  /** Runs to its end. A last argument that is an object holds `cwd`, `env` or `input`. */
  function run(...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    const { status, signal, stdout, stderr } = spawnSync(program, [...first, ...args.map(String)], {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      ...spawnOptions(options),
    });
    return { status, signal, stdout, stderr };
  }

  /** Expects success, and returns stdout. */
  function ok(...args) {
    const { status, stdout, stderr } = run(...args);
    expect(status, `sq ${args.join(' ')}\n${stderr}`).toBe(0);
    return stdout;
  }

  const json = (...args) => JSON.parse(ok('--json', ...args));

  return {
    root,
    folder,
    home,
    /** Where the default repository is. */
    library: join(home, 'library'),
    run,
    ok,
    json,
    /** Expects exit status 1 and no stack trace, and returns stderr. */
    fails(...args) {
      const { status, stderr } = run(...args);
      expect(status, stderr).toBe(1);
      expect(stderr).not.toMatch(/^\s+at |--debug/m);
      return stderr;
    },
    /** Publishes without previews, and returns the JSON. */
    publish: (...args) => json('publish', '--preview', 'none', ...args),
    write: (more) => writeTree(folder, more),
    /** Starts the command; `ended` gives what `run` would. */
    start(args, options) {
      const child = spawn(program, [...first, ...args.map(String)], spawnOptions(options));
      const output = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
      const ended = new Promise((done) => child.on('close', (status, signal) => done({ status, signal, ...output })));
      return { child, ended };
    },
  };
}
