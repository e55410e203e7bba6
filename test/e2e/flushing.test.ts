import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { leftovers, readTree, withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const COUNT = 600;
const FILES = Object.fromEntries(Array.from({ length: COUNT }, (_, at) => [`many/${at}x.txt`, `file ${at}`]));
const PUBLISH = ['publish', 'many', '--preview', 'none'];

function stepsOfPublish(sq = user(FILES)) {
  const stepsFile = join(sq.root, 'steps.json');
  sq.ok(...PUBLISH, withFaults({ stepsFile }));
  return JSON.parse(readFileSync(stepsFile, 'utf8'));
}

/** The steps before the first run of `name` that has one for every file. */
function stepsBefore(name, steps) {
  const begin = steps.findIndex((_, at) => steps.slice(at, at + COUNT).every((step) => step === name));
  expect(begin).toBeGreaterThan(COUNT);
  return steps.slice(0, begin);
}

test('objects are flushed while others are copied, and all before the first is renamed into .data', () => {
  const sq = user({ 'many/first.txt': 'first' });
  sq.ok(...PUBLISH);
  sq.write(FILES);
  const before = stepsBefore('renameSync', stepsOfPublish(sq));
  expect(before.filter((step) => step === 'fsync')).toHaveLength(COUNT);
  expect(before.indexOf('fsync')).toBeLessThan(before.lastIndexOf('write'));
});

test("an asset's first objects are flushed, then renamed together, and that is flushed before any link to them", () => {
  const before = stepsBefore('symlinkSync', stepsOfPublish());
  const flushed = before.slice(0, before.lastIndexOf('renameSync'));
  expect(flushed.filter((step) => step === 'fsync')).toHaveLength(COUNT);
  expect(flushed.filter((step) => step === 'renameSync').length).toBeLessThan(COUNT / 10);
  expect(before.slice(flushed.length, flushed.length + 3)).toEqual(['renameSync', 'fsyncSync', 'fsyncSync']);
});

test('a disk that fails during an early flush fails the publish', () => {
  const sq = user(FILES);
  const failAt = stepsOfPublish().indexOf('fsync') + 1;
  expect(sq.fails(...PUBLISH, withFaults({ failAt }))).toContain('The disk is full');
  expect(existsSync(join(sq.library, 'other/many/v0001'))).toBe(false);
});

test('a file that fails while others are being written leaves nothing behind', () => {
  const sq = user({ ...FILES, 'many/9z.txt': 'restless' });
  const touchWhenRead = { path: join(sq.folder, 'many/9z.txt'), times: 99 };
  expect(sq.fails(...PUBLISH, withFaults({ touchWhenRead }))).toContain('kept changing');
  expect(existsSync(join(sq.library, 'other/many'))).toBe(false);
  expect(leftovers(sq.library)).toEqual([]);
});

test('files of mixed sizes, and twins among them, keep their own content', () => {
  // Memory is reused from file to file, and the sizes fall on both sides of what is held there.
  const content = (at) => `${at % 400} `.repeat(((at % 400) * 7919) % 40_000);
  const files = Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [`${at}x.t${at % 3}`, content(at)]));
  const sq = user(files);
  const { path, bytesStored } = sq.publish('.');
  expect(readTree(path)).toEqual(files);
  expect(bytesStored).toBe([...new Set(Object.values(files))].join('').length);
  expect(sq.json('verify').ok).toBe(true);
});
