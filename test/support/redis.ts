import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './folders.ts';

/** Use as `test.skipIf(!hasRedis)`: a user may not have it, and CI must. */
export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis && process.env.SQ_REQUIRE_TOOLS) throw new Error('redis-server is missing');

/** A real Redis of the test's own, on a free loopback port. It keeps its data across `stop` and `start`. */
export async function startRedis(...flags) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((done) => probe.close(done));
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--dir', scratchFolder(), '--appendonly', 'yes'];

  let child = null;
  const signal = (name) => child.kill(name);
  const stop = async () => signal('SIGKILL') && (await once(child, 'exit'));
  const start = () =>
    new Promise((done, fail) => {
      child = spawn('redis-server', [...settings, '--save', '', ...flags]);
      let said = '';
      child.stdout.on('data', (chunk) => {
        said += chunk;
        if (said.includes('Ready to accept connections')) done();
      });
      child.on('exit', () => fail(new Error(`redis-server ended: ${said}`)));
    });
  onTestFinished(stop);
  await start();
  /** As a Redis without persistence does when it restarts. */
  const loseData = () => spawnSync('redis-cli', ['-h', '127.0.0.1', '-p', String(port), 'flushall']);
  return { loseData, url: `redis://127.0.0.1:${port}`, signal, stop, start };
}
