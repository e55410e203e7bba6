import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const COUNT = 300;
const FILES = Object.fromEntries(Array.from({ length: COUNT }, (_, at) => [`many/${at}x.txt`, `file ${at}`]));
const PUBLISH = ['publish', 'many', '--preview', 'none'];

function stepsOfPublish() {
  const sq = user(FILES);
  const stepsFile = join(sq.root, 'steps.json');
  sq.ok(...PUBLISH, withFaults({ stepsFile }));
  return JSON.parse(readFileSync(stepsFile, 'utf8'));
}

test('objects are flushed while others are copied, and all before the first is renamed into .data', () => {
  const steps = stepsOfPublish();
  const renamesBegin = steps.findIndex((_, at) => steps.slice(at, at + COUNT).every((step) => step === 'renameSync'));
  const before = steps.slice(0, renamesBegin);
  expect(renamesBegin).toBeGreaterThan(COUNT);
  expect(before.filter((step) => step === 'fsync')).toHaveLength(COUNT);
  expect(before.indexOf('fsync')).toBeLessThan(before.lastIndexOf('writeSync'));
});

test('a disk that fails during an early flush fails the publish', () => {
  const sq = user(FILES);
  const failAt = stepsOfPublish().indexOf('fsync') + 1;
  expect(sq.fails(...PUBLISH, withFaults({ failAt }))).toContain('The disk is full');
  expect(existsSync(join(sq.library, 'other/many/v0001'))).toBe(false);
});
