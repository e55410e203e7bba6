import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExactly, damage, readTree, snapshot } from '../support/disk.ts';
import { user } from '../support/sq.ts';

/** Two versions that share `wood.txt`. */
function crate() {
  const sq = user({ 'crate/a.txt': 'one', 'crate/wood.txt': 'wood' });
  sq.publish('crate');
  sq.write({ 'crate/a.txt': 'two' });
  sq.publish('crate');
  const at = (path) => join(sq.library, 'other/crate', path);
  const problems = (...flags) => {
    const { status, stdout } = sq.run('verify', '--json', ...flags);
    expect(status).toBe(1);
    return JSON.parse(stdout).problems.map(({ kind, path, versions }) => `${kind} ${path} ${versions}`);
  };
  return { sq, at, problems };
}

test('verify names each damaged or missing file and its versions, and get refuses them', () => {
  const { sq, at, problems } = crate();
  damage(at('v0001/wood.txt'));
  rmSync(realpathSync(at('v0001/a.txt')));
  expect(problems()).toEqual(['missing a.txt 1', 'damaged wood.txt 1,2']);
  expect(problems('--quick')).toEqual(['missing a.txt 1', 'damaged wood.txt 1,2']);
  expect(problems('crate@2')).toEqual(['damaged wood.txt 2']);
  expect(sq.fails('get', 'crate', '-o', 'out')).toMatch(/wood\.txt.*damaged/);
  expect(existsSync(join(sq.folder, 'out/wood.txt'))).toBe(false);
});

test('publishing good content heals a damaged object, even with --if-changed', () => {
  const { sq, at } = crate();
  damage(at('v0001/wood.txt'));
  expect(sq.publish('crate', '--if-changed')).toMatchObject({
    unchanged: true,
    warnings: [expect.stringContaining('whole again'), expect.stringContaining('.metadata/found/')],
  });
  expect(readTree(at('v0001'))['wood.txt']).toBe('wood');
  expect(sq.json('verify').ok).toBe(true);
});

test('damaged content is never shared with another asset', () => {
  const { sq, at } = crate();
  damage(at('v0001/wood.txt'));
  sq.write({ 'barrel/wood.txt': 'wood' });
  const barrel = sq.publish('barrel');
  expect([barrel.bytesStored, readTree(barrel.path)]).toEqual([4, { 'wood.txt': 'wood' }]);

  rmSync(join(sq.folder, 'crate'), { recursive: true });
  expect(sq.json('repair')).toMatchObject({ ok: true, repaired: [{ path: 'wood.txt' }] });
  expect(readTree(at('v0001'))['wood.txt']).toBe('wood');
});

test('repair heals from the source and from a backup, and says what it cannot', () => {
  const { sq, at } = crate();
  const backup = join(sq.root, 'backup');
  copyExactly(sq.library, backup);
  damage(at('v0001/wood.txt'));
  damage(at('v0001/a.txt'));
  const partly = sq.run('repair', '--json');
  expect([partly.status, JSON.parse(partly.stdout)]).toMatchObject([
    1,
    { repaired: [{ path: 'wood.txt' }], remaining: [{ path: 'a.txt' }] },
  ]);
  sq.ok('make-repo', '-d', backup, '--name', 'backup');
  expect(sq.json('repair', 'library:').ok).toBe(true);
  expect(readTree(at('v0001'))).toEqual({ 'a.txt': 'one', 'wood.txt': 'wood' });
});

test('repair rebuilds links, and keeps a file that somebody saved over one', () => {
  const { sq, at, problems } = crate();
  const before = snapshot(at('v0002'));
  rmSync(at('v0001'), { recursive: true });
  rmSync(at('LATEST'));
  rmSync(at('v0002/a.txt'));
  writeFileSync(at('v0002/a.txt'), 'edited in place');
  expect(problems()).toEqual(['link a.txt 1', 'link wood.txt 1', 'link a.txt 2']);
  expect(sq.json('gc').files).toBe(0);

  const { setAside } = sq.json('repair');
  expect(setAside.map((path) => readFileSync(path, 'utf8'))).toEqual(['edited in place']);
  expect(snapshot(at('LATEST/'))).toEqual(before);
  expect(readTree(at('v0001'))).toEqual({ 'a.txt': 'one', 'wood.txt': 'wood' });
});

test('a damaged manifest or asset.json stops gc, and repair brings the asset back into use', () => {
  const { sq, at, problems } = crate();
  writeFileSync(at('.v0002/manifest.json'), '{ "format": 1, "fil');
  writeFileSync(at('.metadata/asset.json'), '');
  expect(problems()).toEqual(['record asset.json ', 'record manifest.json 2']);
  expect(sq.json('gc')).toMatchObject({ files: 0, warnings: [expect.stringContaining('damaged')] });
  expect(sq.json('repair').ok).toBe(true);
  expect(readTree(sq.json('get', 'crate', '-o', 'out').path)).toEqual({ 'a.txt': 'two', 'wood.txt': 'wood' });
  expect(sq.publish('crate', '-u', 'crate')).toMatchObject({ version: 3, bytesStored: 0 });
});

test('a deleted version waits in the trash, and its number is never used again', () => {
  const { sq, at } = crate();
  sq.ok('pin', 'previs', '-v', 1);
  expect(sq.fails('delete-version', 'crate', '-v', 1)).toContain('PREVIS');
  sq.ok('delete-version', 'crate', '-v', 2);
  expect(sq.json('show')).toMatchObject({ latest: 1, trash: [2] });
  sq.ok('restore', 'crate');
  expect(readTree(at('LATEST'))['a.txt']).toBe('two');

  sq.ok('delete-version', 'crate', '-v', 2);
  writeFileSync(at('.data/notes to self.txt'), 'not ours');
  expect(sq.json('gc', '--dry-run')).toMatchObject({ versions: 1, files: 1, bytesFreed: 3 });
  expect(readdirSync(at('.data'))).toHaveLength(4);
  expect(sq.json('gc')).toMatchObject({ versions: 1, files: 1, bytesFreed: 3 });
  expect(readdirSync(at('.data'))).toHaveLength(3);
  expect(sq.fails('restore', 'crate')).toContain('empty');
  expect(sq.publish('crate').version).toBe(3);
});

test('deleting an asset by hand leaves whole another that shared its content', () => {
  const { sq, at } = crate();
  const { path } = sq.publish('crate', '-u', 'twin');
  expect(statSync(join(path, 'wood.txt')).nlink).toBe(2);
  rmSync(at(''), { recursive: true });
  sq.ok('gc');
  expect(readTree(path)).toEqual({ 'a.txt': 'two', 'wood.txt': 'wood' });
});

test('verify names a registered repository that it could not reach', () => {
  const { sq } = crate();
  rmSync(sq.json('make-repo', '-d', 'archive').path, { recursive: true });
  expect(sq.run('verify')).toMatchObject({ status: 0, stderr: expect.stringContaining('archive is not at') });
});
