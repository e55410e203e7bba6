import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { user } from '../support/sq.ts';

const LIBRARY = { 'old/crate/a.txt': 'a', 'old/take #2/b.txt': 'b', 'old/.git/x': 'x', 'old/readme.txt': 'loose' };
const NO_PREVIEWS = ['--preview', 'none'];

test('a dry run names the assets and writes nothing', () => {
  const sq = user(LIBRARY);
  const { assets, warnings } = sq.json('import', 'old', '--dry-run');
  expect(assets.map(({ uri }) => uri)).toEqual(['library:/other#crate', 'library:/other#take _2']);
  expect(warnings).toEqual([expect.stringContaining('readme.txt')]);
  expect(existsSync(sq.library)).toBe(false);
});

test('one failure does not stop the rest, and a second run does only what is left', () => {
  const sq = user(LIBRARY);
  mkdirSync(join(sq.folder, 'old/barrel'));
  expect(sq.fails('import', 'old', '-u', '/prop', '-k', 'bought', ...NO_PREVIEWS)).toMatch(/barrel.*not imported/);
  expect(sq.json('la', '-k', 'bought')).toHaveLength(2);
  sq.write({ 'old/barrel/c.txt': 'c' });
  sq.ok('move', 'crate', 'box');
  expect(sq.json('import', 'old', '-u', '/prop').assets).toMatchObject([
    { uri: 'library:/prop#barrel', version: 1, unchanged: false },
    { uri: 'library:/prop#box', version: 1, unchanged: true },
    { version: 1, unchanged: true },
  ]);
  expect(sq.json('la').map(({ poster }) => existsSync(poster))).toEqual([true, true, true]);
});

test('it never publishes over an asset from elsewhere, or over newer work', () => {
  const sq = user({ ...LIBRARY, 'mine/a.txt': 'mine' });
  sq.publish('mine', '-u', '/prop#crate');
  expect(sq.fails('import', 'old', '-u', 'library:/prop', ...NO_PREVIEWS)).toContain('came from elsewhere');
  sq.publish('mine', '-u', 'take _2');
  expect(sq.fails('import', 'old', '-u', 'library:/prop', ...NO_PREVIEWS)).toContain('newer version');
  expect(sq.json('la').map(({ latest }) => latest)).toEqual([1, 2]);
});

test.each([[[]], [['-u', '/prop']]])(
  'a dry run fails where two subfolders get one name, as the import does (%j)',
  (place) => {
    const sq = user({ 'old/a#1/f.txt': '1', 'old/a@1/f.txt': '2', 'old/\u00c4/f.txt': '3', 'old/A\u0308/f.txt': '4' });
    const outcome = (...flags) => {
      const { status, stdout } = sq.run('import', 'old', '--json', ...place, ...NO_PREVIEWS, ...flags);
      const { assets, failures } = JSON.parse(stdout);
      return { status, assets, failed: failures.map(({ source }) => source) };
    };
    const rehearsed = outcome('--dry-run');
    expect([rehearsed.status, rehearsed.failed.length]).toEqual([1, 2]);
    expect(outcome()).toEqual(rehearsed);
  },
);
