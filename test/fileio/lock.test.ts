import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { acquireLock } from '../../src/fileio/index.ts';
import { scratchFolder } from '../support/folders.ts';

const BUILT = pathToFileURL(resolve(import.meta.dirname, '../../dist/fileio.js'));
const OTHER_HOST = JSON.stringify({ user: 'colleague', host: 'elsewhere', pid: 1, scope: 'elsewhere' });

function inProcess(cwd, code) {
  return spawn(process.execPath, ['--input-type=module', '-e', `import * as io from '${BUILT}';${code}`], { cwd });
}

test('processes that all find a stale lock still take turns', async () => {
  const folder = scratchFolder({ count: '0', 'lock/dead': OTHER_HOST });
  utimesSync(join(folder, 'lock/dead'), 0, 0);
  const code = `for (let turn = 0; turn < 25; turn++) {
    const lock = await io.acquireLock('./lock');
    const count = Number(io.readText('count'));
    await new Promise(setImmediate);
    io.writeFile('count', String(count + 1));
    lock[Symbol.dispose]();
  }`;
  const ends = await Promise.all(Array.from({ length: 6 }, () => once(inProcess(folder, code), 'close')));
  expect(ends.map(([status]) => status)).toEqual([0, 0, 0, 0, 0, 0]);
  expect([readFileSync(join(folder, 'count'), 'utf8'), readdirSync(folder)]).toEqual(['150', ['count']]);
});

test('a living holder is waited for and named, and a killed one is recovered from at once', async () => {
  const folder = scratchFolder();
  const holder = inProcess(folder, `await io.acquireLock('./lock'); console.log('held'); setInterval(() => {}, 1000);`);
  await once(holder.stdout, 'data');
  const waiting = acquireLock(join(folder, 'lock'), { timeoutMs: 50, staleAfterMs: 0 });
  await expect(waiting).rejects.toMatchObject({ reason: 'timeout', holder: { pid: holder.pid } });
  holder.kill('SIGKILL');
  await once(holder, 'close');
  using lock = await acquireLock(join(folder, 'lock'), { timeoutMs: 0 });
  expect(() => lock.assertHeld()).not.toThrow();
});

test("another host's lock holds until its heartbeat has been silent", async () => {
  const folder = scratchFolder({ 'lock/theirs': OTHER_HOST });
  const path = join(folder, 'lock');
  await expect(acquireLock(path, { timeoutMs: 50 })).rejects.toMatchObject({ holder: { user: 'colleague' } });
  await expect(acquireLock(path, { signal: AbortSignal.timeout(20) })).rejects.toHaveProperty('name', 'TimeoutError');
  utimesSync(join(path, 'theirs'), 0, Date.now() / 1000 - 61);
  using _lock = await acquireLock(path, { timeoutMs: 0 });
  expect(readdirSync(path)).not.toContain('theirs');
});

test("a holder that lost its lock finds out, and does not release its successor's", async () => {
  const path = join(scratchFolder(), 'lock');
  const stalled = await acquireLock(path);
  rmSync(path, { recursive: true });
  using successor = await acquireLock(path);
  expect(() => stalled.assertHeld()).toThrow(/taken over/);
  stalled[Symbol.dispose]();
  expect(() => successor.assertHeld()).not.toThrow();
});
