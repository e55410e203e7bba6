// `npm run bench` runs every benchmark in turn; `npm run bench -- turntable storage` only those.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const BENCHMARKS = [
  'turntable',
  'storage',
  'ingest',
  'pack',
  'commands',
  'round-trips',
  'large-mesh',
  'blend',
  'blend-dependencies',
  'procedural',
  'motion',
  'search',
  'everyday-search',
  'server',
  'sync',
  'corpus',
  'final',
  'light',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
for (const name of chosen) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${name}.mjs`)], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
