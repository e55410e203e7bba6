import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startWine } from '../../test/support/machines/wine.mjs';

const FAULTS = join(import.meta.dirname, '../../test/support/faults.cjs');
/** Far past the two minutes that a command waits for a lock. */
const HUNG_MS = 600_000;

/** The `sq` under test. A `node` that is a Windows program runs under Wine. */
export async function openBuild(site, node, sq) {
  const wine = node.endsWith('.exe') ? startWine(site) : undefined;
  const [program, ...first] = [...(wine?.command ?? []), node, sq];
  const { PATH, NODE_OPTIONS = '' } = { ...process.env, ...wine?.env };
  const library = wine ? undefined : await import(pathToFileURL(join(dirname(sq), 'index.js')));

  async function run(home, args, faults) {
    const preload = faults ? ` --require "${FAULTS}"` : '';
    const env = {
      ...wine?.env,
      PATH,
      SQ_HOME: home,
      NODE_OPTIONS: NODE_OPTIONS + preload,
      FAULTS: JSON.stringify(faults),
    };
    const child = spawn(program, [...first, ...args.map(String), '--json'], { cwd: home, env, timeout: HUNG_MS });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
    const [status, signal] = await once(child, 'close');
    // Windows has no signals: a killed program ends with 1, and has said nothing.
    const wasKilled = wine ? status === 1 && output.stdout + output.stderr === '' : signal === 'SIGKILL';
    if (wasKilled && faults?.killAt) return undefined;
    if (status !== 0)
      throw new Error(`sq ${args.join(' ')} ended with ${status ?? signal}\n${output.stderr}${output.stdout}`);
    return JSON.parse(output.stdout);
  }

  return {
    /** Gives the command's JSON, or `undefined` if `faults.killAt` killed it. Throws if it fails. */
    run,
    /** Like every command, this first tidies after the dead. The library does it without starting a process. */
    describe: (home, uri) => (library ? library.openWorkspace({ home }).describe(uri) : run(home, ['show', uri])),
    get: (home, uri, to) =>
      library ? library.openWorkspace({ home }).get(uri, to) : run(home, ['get', uri, '-o', to]),
  };
}
