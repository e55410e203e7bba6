import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { user } from '../support/sq.ts';

const exampleOf = (name) => resolve(import.meta.dirname, `../../examples/scenes/${name}.scene.json`);
const DRAFT = ['--size', 32, '--quality', 'draft'];

test('checking in a simulation gives frames that move', () => {
  const { preview, warnings } = user().json('publish', exampleOf('jelly'), ...DRAFT, '--frames', 3);
  expect([preview.status, warnings]).toEqual(['rendered', []]);
  expect(new Set(preview.frames.map((path) => readFileSync(path, 'hex'))).size).toBe(3);
});

test('a frame has the same bytes alone on one thread as among others on two', () => {
  const sq = user();
  sq.ok('render', exampleOf('smoke-vortex'), '-o', 'all.#.png', ...DRAFT, '--frames', '1-3', {
    env: { SQ_THREADS: '2' },
  });
  sq.ok('render', exampleOf('smoke-vortex'), '-o', 'one.#.png', ...DRAFT, '--frames', '3-3', {
    env: { SQ_THREADS: '1' },
  });
  const bytesOf = (name) => readFileSync(join(sq.folder, name));
  expect(bytesOf('one.3.png')).toEqual(bytesOf('all.3.png'));
  expect(bytesOf('one.3.png')).not.toEqual(bytesOf('all.1.png'));
});
