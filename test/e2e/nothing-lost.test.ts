// Where features meet, and after odd damage, nothing that somebody saved is lost.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTree, sha256, snapshot, withFaults } from '../support/disk.ts';
import { pausedAt } from '../support/paused.ts';
import { user } from '../support/sq.ts';

function crate() {
  const sq = user({ 'crate/tex/a.txt': 'one' });
  sq.publish('crate');
  sq.write({ 'crate/tex/a.txt': 'two' });
  sq.publish('crate');
  return { sq, at: (path) => join(sq.library, 'other/crate', path), here: (path) => join(sq.folder, path) };
}

/** A room whose first version uses the first version of the crate. */
function addRoom(sq) {
  sq.write({ 'room/m.mtl': 'newmtl m\nmap_Kd library:/other#crate@1/tex/a.txt\n' });
  sq.publish('room', '-u', 'library:/set#room');
  sq.write({ 'room/m.mtl': 'newmtl m\n' });
  sq.publish('room', '-u', 'library:/set#room');
}

function saveThroughLink(path, content) {
  chmodSync(path, 0o644);
  writeFileSync(path, content);
}

test('repair keeps what was saved through a link before it heals the content', () => {
  const { sq, at } = crate();
  saveThroughLink(at('v0002/tex/a.txt'), 'a day of work');
  const { setAside } = sq.json('repair');
  expect(setAside.map((path) => readFileSync(path, 'utf8'))).toEqual(['a day of work']);
  expect(readTree(at('v0002'))).toEqual({ 'tex/a.txt': 'two' });
});

test('repair rebuilds a version whose folder became a link or a file, and changes nothing outside', () => {
  const { sq, at, here } = crate();
  sq.write({ 'mine/tex/a.txt': 'mine' });
  const before = snapshot(here('mine'));
  for (const name of ['v0001', 'v0002']) rmSync(at(name), { recursive: true });
  symlinkSync(here('mine'), at('v0001'));
  writeFileSync(at('v0002'), 'junk');
  expect(sq.json('repair')).toMatchObject({ ok: true, setAside: { length: 2 } });
  expect(snapshot(here('mine'))).toEqual(before);
  expect([readTree(at('v0001')), readTree(at('LATEST'))]).toEqual([{ 'tex/a.txt': 'one' }, { 'tex/a.txt': 'two' }]);
});

test('repair finds an asset that has lost its marker', () => {
  const { sq, at } = crate();
  rmSync(at('.asset'));
  expect(sq.json('repair').repaired).toMatchObject([{ uri: 'library:/other#crate', path: '.asset' }]);
  expect(sq.json('list-assets')).toMatchObject([{ latest: 2 }]);
});

test('verify notices a version without a manifest that has lost all its links', () => {
  const { sq, at } = crate();
  for (const path of ['.v0001/manifest.json', 'v0001/tex/a.txt']) rmSync(at(path));
  expect(JSON.parse(sq.run('verify', '--json').stdout).problems).toMatchObject([{ kind: 'missing', versions: [1] }]);
});

test('a file of another asset is stored even with --link-in-place, so gc cannot take it away', () => {
  const { sq, at } = crate();
  const { path } = sq.publish(at('v0001'), '-L', '-u', 'borrower');
  sq.ok('delete-version', 'crate', '-v', 1);
  sq.ok('gc');
  expect(readTree(path)).toEqual({ 'tex/a.txt': 'one' });
});

test('gc frees nothing in a store that is a link, which a copy of the asset shares', () => {
  const { sq, at, here } = crate();
  renameSync(at('.data'), here('big-disk'));
  symlinkSync(here('big-disk'), at('.data'));
  sq.ok('copy', 'crate', 'twin');
  sq.ok('delete-version', 'crate', '-v', 1);
  expect(sq.json('gc').warnings).toContainEqual(expect.stringContaining('is a link'));
  expect(readTree(at('../twin/v0001'))).toEqual({ 'tex/a.txt': 'one' });
});

test('get --force writes neither through a link nor into a repository below the output', () => {
  const { sq, at, here } = crate();
  const before = snapshot(at(''));
  mkdirSync(here('out'));
  symlinkSync(at('v0001/tex'), here('out/tex'));
  expect(sq.fails('get', 'crate', '-o', 'out', '--force')).toContain('A link leads');
  sq.write({ 'tree/library/other/crate/v0001/tex/a.txt': 'intruder' });
  sq.publish('tree');
  expect(sq.run('get', 'tree', '-o', sq.home, '--force').stderr).toContain('inside a repository');
  expect(snapshot(at(''))).toEqual(before);
});

test.each(['out/tex', 'out/tex/a.txt/kept'])('get --force names what is in the way of %s', (path) => {
  const { sq, here } = crate();
  sq.write({ [path]: 'mine' });
  expect(sq.fails('get', 'crate', '-o', 'out', '--force')).toContain('is in the way');
  expect(readFileSync(here(path), 'utf8')).toBe('mine');
});

test('a clone beside its original protects its own versions, and the original its own, also after a move', () => {
  const { sq, here } = crate();
  addRoom(sq);
  sq.ok('clone', sq.library, here('beside'));
  const remove = (uri) => sq.run('delete-version', uri, '-v', 1).stderr;
  expect(remove('beside:/other#crate')).toMatch(/referenced by beside:\/set#room@1, so/);
  expect(remove('library:/set#room')).toBe('');
  sq.ok('move', 'beside:/other#crate', 'beside:/prop#box');
  expect(sq.json('deps', 'beside:/set#room@1')).toMatchObject([{ uri: 'beside:/prop#box' }]);
  expect(remove('library:/other#crate')).toBe('');
  expect(sq.json('gc', 'library:')).toMatchObject({ versions: 2, warnings: [] });
  expect(remove('beside:/prop#box')).toContain('beside:/set#room@1');
});

test('a source published to the original goes to the same asset in a clone beside it', () => {
  const { sq, here } = crate();
  sq.ok('clone', sq.library, here('beside'));
  expect(sq.publish('crate', '-u', 'beside:')).toMatchObject({ uri: 'beside:/other#crate', version: 3 });

  const claim = { format: 1, user: 'colleague', host: 'elsewhere', time: new Date().toISOString() };
  writeFileSync(join(sq.library, 'other/crate/.metadata/claim.json'), JSON.stringify(claim));
  expect(sq.run('push', 'origin', 'beside:')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Nothing was pushed'),
  });
});

test('a picture put among rendered ones by hand outlasts the next render', () => {
  const { sq, at } = crate();
  sq.ok('preview', 'crate', '--size', 16, '--frames', 1);
  writeFileSync(at('.v0002/thumbnails/mine.jpg'), 'mine');
  sq.ok('preview', 'crate', '--size', 32, '--frames', 1);
  expect(Object.values(readTree(at('.metadata/found')))).toEqual(['mine']);
});

test.each([
  ['search', 'crate', '--sheet'],
  ['render', 'crate', '-o'],
  ['new', 'shader', '-o'],
  ['freeze', 'latest', 'library:', '--force', '-o'],
  ['image', 'convert', 'in.png', '--force', '-o'],
  ['render', 'crate', '-o'],
  ['new', 'shader', '-o'],
])('%s writes nothing into a version', (...args) => {
  const { sq, at } = crate();
  expect(sq.run(...args, at('LATEST/out.png')).stderr).toContain('inside a published asset');
  expect(existsSync(at('LATEST/out.png'))).toBe(false);
});

test('gc keeps the trash while a repository that may reference it is not mounted', () => {
  const { sq, at, here } = crate();
  sq.write({ 'room/m.mtl': 'newmtl m\nmap_Kd library:/other#crate@1/tex/a.txt\n' });
  mkdirSync(here('show'));
  sq.ok('make-repo', '-d', 'show');
  sq.publish('room', '-u', 'show:/set#room');
  renameSync(here('show'), here('unmounted'));
  sq.ok('delete-version', 'crate', '-v', 1);
  expect(sq.json('gc')).toMatchObject({ versions: 0, warnings: [expect.stringContaining('Mount its disk')] });
  sq.ok('restore', 'crate');
  expect(readTree(at('v0001'))).toEqual({ 'tex/a.txt': 'one' });
});

test('restore says when what the version uses is gone', () => {
  const { sq } = crate();
  addRoom(sq);
  for (const name of ['room', 'crate']) sq.ok('delete-version', name, '-v', 1);
  expect(sq.json('restore', 'room').warnings).toEqual([expect.stringContaining('library:/other#crate@1')]);
});

test("restore respects a colleague's claim", () => {
  const { sq, at } = crate();
  sq.ok('delete-version', 'crate', '-v', 2);
  const claim = { format: 1, user: 'colleague', host: 'elsewhere', time: new Date().toISOString() };
  writeFileSync(at('.metadata/claim.json'), JSON.stringify(claim));
  expect(sq.fails('restore', 'crate')).toContain('locked by colleague');
  expect(existsSync(at('v0002'))).toBe(false);
});

test('a publish keeps what was saved through a link before it heals the content', () => {
  const { sq, at } = crate();
  saveThroughLink(at('v0002/tex/a.txt'), 'a day of work');
  sq.publish('crate');
  expect(Object.values(readTree(at('.metadata/found')))).toEqual(['a day of work']);
});

test.each([false, true])('files saved in a pin that is a real folder outlast it (no hard links: %s)', (noHardLinks) => {
  const sq = user({ 'crate/a.txt': 'one', 'crate/b.txt': 'b' }, withFaults({ noSymlinks: true, noHardLinks }));
  const at = (path) => join(sq.library, 'other/crate', path);
  sq.publish('crate', '--pin', 'previs');
  rmSync(at('LATEST/a.txt'));
  writeFileSync(at('LATEST/a.txt'), 'ONE');
  writeFileSync(at('PREVIS/new.txt'), 'new');
  sq.publish('crate');
  sq.ok('delete-pin', '-u', 'crate', '-p', 'previs');
  expect(Object.values(readTree(at('.metadata/found'))).sort()).toEqual(['ONE', 'new']);
});

test('get replaces no file that is saved while it copies', async () => {
  const { sq, here } = crate();
  sq.write(Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((number) => [`crate/${number}.txt`, `${number}`])));
  sq.publish('crate');
  const finish = await pausedAt(sq, ['get', 'crate', '-o', 'out'], '/out/');
  sq.write({ 'out/tex/a.txt': 'mine' });
  const { status } = await finish();
  expect([status, readFileSync(here('out/tex/a.txt'), 'utf8')]).toEqual([1, 'mine']);
});

test('a picture put among rendered ones by hand outlasts a deletion that arrives from a clone', () => {
  const { sq, at, here } = crate();
  sq.ok('preview', 'crate', '--size', 16, '--frames', 1);
  sq.ok('clone', sq.library, here('beside'));
  sq.ok('delete-thumbnails', 'beside:/other#crate', '-v', 2);
  writeFileSync(at('.v0002/thumbnails/mine.jpg'), 'mine');
  sq.ok('push', 'origin', 'beside:');
  expect(Object.values(readTree(at('.metadata/found')))).toEqual(['mine']);
});

test('two repairs at once set a damaged record aside once', async () => {
  const { sq, at } = crate();
  for (const record of ['.metadata/asset.json', '.v0001/manifest.json']) writeFileSync(at(record), 'damaged');
  const finish = await pausedAt(sq, ['repair', '--json'], '/\\.lock\\.');
  sq.ok('repair');
  const identity = readFileSync(at('.metadata/asset.json'), 'utf8');
  const { stdout } = await finish();
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, setAside: [] });
  expect(readFileSync(at('.metadata/asset.json'), 'utf8')).toBe(identity);
});

test('repair gives a healed program its executable bit', () => {
  const sq = user({ 'tool/run.sh': 'true' });
  chmodSync(join(sq.folder, 'tool/run.sh'), 0o755);
  const stored = join(sq.publish('tool').path, 'run.sh');
  saveThroughLink(stored, 'false');
  sq.ok('repair');
  expect(statSync(stored).mode & 0o300).toBe(0o100);
});

test('on a disk without symlinks, content that is lost for good does not stop repair from mending the rest', () => {
  const sq = user({ 'crate/a.txt': 'lost', 'crate/b.txt': 'b' }, withFaults({ noSymlinks: true }));
  const { path } = sq.publish('crate');
  for (const gone of [path, join(path, `../.data/${sha256('lost')}.txt`), join(sq.folder, 'crate')]) {
    rmSync(gone, { recursive: true });
  }
  rmSync(join(path, '../LATEST/a.txt'));
  expect(JSON.parse(sq.run('repair', '--json').stdout).remaining).toContainEqual(
    expect.objectContaining({ kind: 'missing', path: 'a.txt' }),
  );
  expect(readTree(path)).toEqual({ 'b.txt': 'b' });
});

test('damaged content of a version without a manifest is not passed on as good', () => {
  const { sq, at, here } = crate();
  rmSync(at('.v0001/manifest.json'));
  saveThroughLink(at('v0001/tex/a.txt'), 'bad');
  expect(sq.fails('revert', 'crate@1')).toContain('tex/a.txt');
  expect(sq.run('clone', sq.library, here('beside')).status).toBe(1);
  expect(sq.json('show', 'beside:/other#crate').versions).toEqual([2]);
  sq.ok('pin', 'old', 'library:/other#crate@1');
  expect(sq.fails('freeze', 'old', 'library:')).toContain('tex/a.txt');
});

test('get refuses a version that has lost its manifest and all its links', () => {
  const { sq, at } = crate();
  for (const path of ['.v0001/manifest.json', 'v0001/tex/a.txt']) rmSync(at(path));
  expect(sq.fails('get', 'crate@1', '-o', 'out')).toMatch(/version 1/i);
});

test('a clone beside its original freezes its own versions, also after a move', () => {
  const { sq, here } = crate();
  addRoom(sq);
  sq.ok('pin', 'final', 'room@1');
  sq.ok('clone', sq.library, here('mirror'));
  sq.ok('move', 'mirror:/other#crate', 'mirror:/prop#box');
  expect(sq.json('freeze', 'final', 'mirror:').assets.map(({ uri }) => uri)).toEqual([
    'mirror:/prop#box',
    'mirror:/set#room',
  ]);
});
