// The server with 100,000 assets, in the repository that bench/search.mjs writes and keeps.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { measureSq, median, report, SQ, scratch } from './measure.mjs';
import { madeUpAsset, writeRepository } from './search/made-up-assets.mjs';

const ASSETS = 100_000;
const CLIENTS = 50;
const REQUESTS = { warming: 500, alone: 500, together: 5_000 };
const LONGEST_PHASE_MS = 30_000;

/** Broad words, several words, filters, and the names of single assets. The server keeps no answers. */
const BROAD = ['wood', 'stone', 'brick', 'wood metal', 'old stone wall', 'rock OR brick', 'barrel kind:model in:show2'];
const queryOf = (turn) =>
  turn % 4 === 0
    ? madeUpAsset((turn * 7919) % ASSETS)
        .path.split('/')
        .at(-1)
    : BROAD[turn % BROAD.length];

const folder = scratch('search', { keep: true });
const [root, home] = [join(folder, `repo-${ASSETS}`), join(folder, `home-${ASSETS}`)];
writeRepository(root, ASSETS);
await measureSq(home, ['make-repo', '-d', root]);
await measureSq(home, ['search', 'wood']);

const server = spawn(process.execPath, [SQ, 'serve', '--json', '--port', '0'], {
  env: { ...process.env, SQ_HOME: home },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const agent = new Agent({ keepAlive: true });
try {
  const { url } = JSON.parse((await once(server.stdout, 'data', { signal: AbortSignal.timeout(LONGEST_PHASE_MS) }))[0]);
  await load(url, CLIENTS, REQUESTS.warming);
  const alone = await load(url, 1, REQUESTS.alone);
  const together = await load(url, CLIENTS, REQUESTS.together);
  const lone = median(alone.times);
  const slow = together.times.toSorted((a, b) => a - b)[Math.ceil(together.times.length * 0.99) - 1];
  if (alone.errors + together.errors > 0) process.exitCode = 1;
  report(`errors in ${together.times.length} searches by ${CLIENTS} clients`, alone.errors + together.errors, {
    atMost: 0,
    unit: '',
  });
  report(`their 99th percentile, to a lone search's median`, slow / lone, {
    atMost: 60,
    detail: `${slow.toFixed(0)} ms against ${lone.toFixed(1)} ms; ${together.perSecond.toFixed(0)} searches a second`,
  });
} finally {
  agent.destroy();
  server.kill();
}

/** Each client asks again as soon as it has its answer. An answer without a hit is an error. */
async function load(url, clients, requests) {
  const began = performance.now();
  const result = { times: [], errors: 0 };
  let turn = 0;
  const client = async () => {
    while (turn < requests && performance.now() - began < LONGEST_PHASE_MS) {
      const asked = performance.now();
      const answer = await search(url, queryOf(turn++)).catch(() => undefined);
      result.times.push(performance.now() - asked);
      if (!answer?.hits?.length) result.errors++;
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return { ...result, perSecond: (result.times.length * 1000) / (performance.now() - began) };
}

async function search(url, query) {
  const options = { agent, signal: AbortSignal.timeout(LONGEST_PHASE_MS) };
  const [response] = await once(get(`${url}/api/v1/search?q=${encodeURIComponent(query)}`, options), 'response');
  return JSON.parse(Buffer.concat(await response.toArray()));
}
