import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { contents } from '../support/snapshot.ts';
import { user } from '../support/sq.ts';

function frozen() {
  const sq = user({ 'crate/a.txt': 'one', 'crate/bin/run': 'run', 'barrel/b.txt': 'unpinned' });
  mkdirSync(join(sq.folder, 'crate/empty'));
  chmodSync(join(sq.folder, 'crate/bin/run'), 0o755);
  sq.publish('barrel');
  sq.publish('crate', '--pin', 'final');
  sq.ok('freeze', 'final', 'library:');
  return { sq, lock: readFileSync(join(sq.folder, 'final.lock'), 'utf8') };
}

test('a lock file reproduces after the pin and the asset have moved, until the content is collected', () => {
  const { sq } = frozen();
  sq.write({ 'crate/a.txt': 'two' });
  sq.publish('crate', '--pin', 'final');
  sq.ok('move', 'crate', '/prop#box');
  sq.publish('crate', '-u', '/other#crate');
  sq.ok('dv', 'box@1');
  expect(sq.json('get', '--from', 'final.lock', '-o', 'out')).toMatchObject({ files: 2 });
  const out = join(sq.folder, 'out/library/other');
  expect(contents(out)).toEqual({ 'crate/a.txt': 'one', 'crate/bin/run': 'run' });
  expect(statSync(join(out, 'crate/bin/run')).mode & 0o100).toBe(0o100);
  expect(existsSync(join(out, 'crate/empty'))).toBe(true);
  sq.ok('gc');
  expect(sq.fails('get', '--from', 'final.lock', '-o', 'again')).toContain('"a.txt"');
  expect(existsSync(join(sq.folder, 'again'))).toBe(false);
});

test('the same state gives the same lock file, which replaces no other file', () => {
  const { sq, lock } = frozen();
  sq.ok('freeze', '-p', 'FINAL');
  expect(readFileSync(join(sq.folder, 'final.lock'), 'utf8')).toBe(lock);
  expect(sq.fails('freeze', 'final', '-o', 'crate/a.txt')).toContain('--force');
});

test('the versions that a pinned one refers to are frozen with it', () => {
  const sq = user({ 'wood/wood.png': 'old grain' });
  const { path } = sq.publish('wood');
  sq.write({ 'wood/wood.png': 'new grain', 'crate/crate.mtl': `newmtl wood\nmap_Kd ${path}/wood.png\n` });
  sq.publish('wood', '--pin', 'final');
  sq.publish('crate', '-u', '/prop#crate', '--pin', 'final');
  expect(sq.json('move', 'wood', '/maps/').warnings[0]).toContain('library:/prop#crate@1');
  sq.ok('freeze', 'final');
  sq.ok('get', '--from', 'final.lock', '-o', 'out');
  expect(contents(join(sq.folder, 'out/library/maps'))).toEqual({
    'wood/wood.png': 'new grain',
    'wood@v0001/wood.png': 'old grain',
  });
});

test('a lock file that is damaged, or leads out of its folder, is refused before anything is written', () => {
  const { sq, lock } = frozen();
  const edits = [
    ['"a.txt"', '"../../../../a.txt"'],
    ['"library/other/crate"', JSON.stringify(join(sq.folder, 'elsewhere'))],
    ['"empty"', '"../../../../empty"'],
    ['"a.txt"', '"bin"'],
    ['"a.txt"', '"bin/run"'],
    ['"sha256": "', '"sha256": "../'],
    ['"size": 3', '"size": 4'],
    ['"assets": [', '"assets": [null, '],
    ['"sqLock": 1', '"sqLock": 2'],
    [lock, lock.slice(0, 100)],
  ];
  for (const [from, to] of edits) {
    sq.write({ 'final.lock': lock.replace(from, to) });
    sq.fails('get', '--from', 'final.lock', '-o', 'out');
  }
  expect(readdirSync(sq.folder).sort()).toEqual(['barrel', 'crate', 'final.lock']);

  sq.write({ 'final.lock': Buffer.from(`\ufeff${lock.replaceAll('\n', '\r\n')}`, 'utf16le'), 'out/.keep': '' });
  symlinkSync('../barrel', join(sq.folder, 'out/library'));
  expect(sq.fails('get', '--from', 'final.lock', '-o', 'out')).toContain('A link leads');
  sq.ok('get', '--from', 'final.lock', '-o', 'clean');
});
