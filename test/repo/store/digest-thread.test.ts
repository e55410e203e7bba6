import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { digestFile } from '../../../src/repo/store/digest.ts';
import { digestOnEitherThread } from '../../../src/repo/store/digest-thread.ts';
import { scratchFolder } from '../../support/folders.ts';

const SIZE = (40 << 20) + 5;

/** Two large files at once, so that the second, which gets `options`, goes to the other thread. */
function digestTwo(options) {
  const folder = scratchFolder({ a: Buffer.alloc(SIZE, 'first'), b: Buffer.alloc(SIZE, 'the second') });
  const digest = (name, more) => digestOnEitherThread(join(folder, name), SIZE, { onBytes() {}, ...more });
  return { folder, outcomes: Promise.allSettled([digest('a'), digest('b', options(folder))]) };
}

test('the other thread gives the same digest, copy and progress', async () => {
  let bytes = 0;
  const onBytes = (count) => (bytes += count);
  const { folder, outcomes } = digestTwo((folder) => ({ to: join(folder, 'copy'), uncached: true, onBytes }));
  const digests = (await outcomes).map(({ value }) => value);
  expect(digests).toEqual([await digestFile(join(folder, 'a')), await digestFile(join(folder, 'b'))]);
  expect([bytes, readFileSync(join(folder, 'copy')).equals(readFileSync(join(folder, 'b')))]).toEqual([SIZE, true]);
});

test("a failure there arrives with the system's code and path", async () => {
  const { folder, outcomes } = digestTwo((folder) => ({ to: join(folder, 'a') }));
  expect((await outcomes)[1].reason).toMatchObject({ code: 'EEXIST', syscall: 'open', path: join(folder, 'a') });
});

test('it can be stopped', async () => {
  const stop = new AbortController();
  const { outcomes } = digestTwo(() => ({ signal: stop.signal, onBytes: () => stop.abort() }));
  expect((await outcomes)[1].reason).toMatchObject({ name: 'AbortError' });
});
