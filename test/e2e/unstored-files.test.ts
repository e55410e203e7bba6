// Files that people put into a version's folder by hand exist nowhere else. No command may lose them silently.
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTree, withFaults } from '../support/disk.ts';
import { writeTree } from '../support/folders.ts';
import { user } from '../support/sq.ts';

const LITTER = { '.DS_Store': '', 'tex/Thumbs.db': '', 'tex/._a.txt': '', '@eaDir/a.txt/thumb.jpg': '' };

describe.each([
  ['with symlinks', {}],
  ['with hard links only', withFaults({ noSymlinks: true })],
  ['with no links', withFaults({ noSymlinks: true, noHardLinks: true })],
])('on a disk %s', (_, faults) => {
  function crate() {
    const sq = user({ 'crate/tex/a.txt': 'one', 'crate/b.txt': 'same' }, faults);
    sq.publish('crate');
    sq.write({ 'crate/tex/a.txt': 'two' });
    sq.publish('crate');
    const at = (path) => join(sq.library, 'other/crate', path);
    writeTree(at('v0001'), LITTER);
    const saveOver = (path, content) => {
      rmSync(at(path));
      writeFileSync(at(path), content);
    };
    const found = () => (existsSync(at('.metadata/found')) ? Object.values(readTree(at('.metadata/found'))) : []);
    return { sq, at, saveOver, found };
  }

  test('verify names them, and still passes', () => {
    const { sq, at } = crate();
    expect(sq.json('verify').unstored).toEqual([]);
    writeTree(at('v0001'), { 'tex/mine.txt': 'mine' });
    expect(sq.json('verify')).toMatchObject({
      ok: true,
      unstored: [{ uri: 'library:/other#crate', version: 1, path: 'tex/mine.txt', location: at('v0001/tex/mine.txt') }],
    });
    expect(sq.run('verify')).toMatchObject({ status: 0, stderr: expect.stringContaining('tex/mine.txt') });
    writeTree(at('LATEST'), { 'late.txt': 'late' });
    expect(sq.json('verify').unstored.map(({ path }) => path)).toEqual(['tex/mine.txt', 'late.txt']);
  });

  test('get and clone say what they leave behind', () => {
    const { sq, at, saveOver } = crate();
    expect(sq.json('get', 'crate@1', '-o', 'clean').warnings).toEqual([]);
    writeTree(at('v0001'), { 'mine.txt': 'mine' });
    saveOver('v0001/tex/a.txt', 'ONE');
    const warnings = [expect.stringMatching(/crate@1.*"mine.txt", "tex\/a.txt"/)];
    expect(sq.json('get', 'crate@1', '-o', 'plain').warnings).toEqual(warnings);
    expect(sq.json('get', 'crate@1', '-o', 'whole', '--with-deps').warnings).toEqual(warnings);
    expect(sq.json('clone', sq.library, 'beside').warnings).toEqual(warnings);
  });

  test('move, copy, collapse and restore take them along', () => {
    const { sq, at } = crate();
    writeTree(at('v0001'), { 'mine.txt': 'mine' });
    sq.ok('collapse', 'crate', '-y');
    sq.ok('move', 'crate', 'box');
    sq.ok('restore', 'box');
    expect(readFileSync(join(sq.json('copy', 'box', 'twin').path, 'v0001/mine.txt'), 'utf8')).toBe('mine');
  });

  test('gc keeps those of a deleted version, and nothing else', () => {
    const { sq, at, saveOver, found } = crate();
    writeTree(at('v0001'), { 'tex/mine.txt': 'dropped' });
    writeTree(at('.v0001'), { 'thumbnails/mine.jpg': 'picture' });
    saveOver('v0001/tex/a.txt', 'ONE');
    sq.ok('delete-version', 'crate', '-v', 1);
    writeTree(at('.trash'), { 'old/scrap.txt': 'scrap', '.DS_Store': '' });
    sq.ok('gc', '--dry-run');
    expect(found()).toEqual([]);
    const { versions, warnings } = sq.json('gc');
    expect(found().sort()).toEqual(['ONE', 'dropped', 'picture', 'scrap']);
    expect({ versions, warnings }).toEqual({ versions: 1, warnings: [expect.stringContaining(at('.metadata/found'))] });
    expect(existsSync(at('.trash'))).toBe(false);
  });

  test('gc keeps what was saved through a link of a deleted version', () => {
    const { sq, at, found } = crate();
    chmodSync(at('v0001/tex/a.txt'), 0o644);
    writeFileSync(at('v0001/tex/a.txt'), 'ONE');
    sq.ok('delete-version', 'crate', '-v', 1);
    sq.ok('gc');
    expect(found()).toEqual(['ONE']);
  });

  test('gc keeps nothing of an untouched version', () => {
    const { sq, found } = crate();
    sq.write({ 'shot.png': 'picture' });
    sq.ok('add-thumbnails', 'crate@1', '-t', 'shot.png');
    sq.ok('delete-version', 'crate', '-v', 1);
    expect(sq.json('gc')).toMatchObject({ versions: 1, warnings: [] });
    expect(found()).toEqual([]);
  });
});
