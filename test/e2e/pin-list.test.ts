import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readlinkSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { user } from '../support/sq.ts';

function pinnedCrate() {
  const sq = user({ 'crate/a.txt': 'one' });
  sq.publish('crate', '--pin', 'final');
  sq.ok('pin', 'draft', 'crate');
  sq.write({ 'crate/a.txt': 'two' });
  sq.publish('crate');
  const crate = join(sq.library, 'other/crate');
  return { sq, crate, list: join(crate, '.metadata/pins/pins.txt') };
}

const dropLinks = (folder) => execFileSync('find', [folder, '-type', 'l', '-delete']);

test('pins that Squirrel or an older release deleted or moved are not put back', () => {
  const { sq, crate, list } = pinnedCrate();
  expect(readFileSync(list, 'utf8')).toBe('DRAFT=v0001\nFINAL=v0001\n');
  for (const entry of ['DRAFT', '.DRAFT', 'FINAL', '.FINAL']) rmSync(join(crate, entry));
  symlinkSync('./v0002', join(crate, 'FINAL'));
  symlinkSync('./.v0002', join(crate, '.FINAL'));

  expect(sq.json('show', 'crate').pins).toEqual({ FINAL: 2, LATEST: 2 });
  expect(sq.json('repair').repaired).toEqual([]);
  expect(existsSync(join(crate, 'DRAFT'))).toBe(false);
  expect(readFileSync(list, 'utf8')).toBe('FINAL=v0002\n');
});

test('pins whose links are lost still protect their version, and verify names them', () => {
  const { sq, crate } = pinnedCrate();
  dropLinks(crate);
  const { problems } = JSON.parse(sq.run('verify', '--json').stdout);
  expect(problems.map(({ path }) => path)).toEqual(expect.arrayContaining(['DRAFT', 'FINAL']));
  expect(sq.fails('delete-version', 'crate@1')).toContain('pinned as DRAFT, FINAL');
  expect(readlinkSync(join(crate, 'FINAL'))).toBe('./v0001');
});

test('a list that names places outside the asset, or its own entries, is not followed', () => {
  const { sq, crate, list } = pinnedCrate();
  dropLinks(crate);
  writeFileSync(list, '\ufeffFINAL=v0001\r\n../OUT=v0001\r\nV0002=v0001\r\nDATA=v0001\r\n=v0001\r\nDRAFT=x\r\n');
  sq.ok('repair');
  expect(sq.json('show', 'crate').pins).toEqual({ FINAL: 1, LATEST: 2 });
  expect(existsSync(join(crate, '../OUT'))).toBe(false);
});

test('an asset that moves to another repository takes no hard link along', () => {
  const sq = user({ 'crate/a.txt': 'shared', 'barrel/a.txt': 'shared' });
  const [crate] = ['crate', 'barrel'].map((name) => sq.publish(name));
  sq.ok('make-repo', '-d', join(sq.root, 'backup'));
  const moved = join(sq.json('move', 'barrel', 'backup:').path, 'v0001/a.txt');
  expect(readFileSync(moved, 'utf8')).toBe('shared');
  expect([moved, join(crate.path, 'a.txt')].map((file) => statSync(file).nlink)).toEqual([1, 1]);
});
