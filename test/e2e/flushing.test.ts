import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const COUNT = 300;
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
  expect(before.indexOf('fsync')).toBeLessThan(before.lastIndexOf('writeSync'));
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
