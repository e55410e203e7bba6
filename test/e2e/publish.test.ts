import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readTree, sha256, snapshot } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const CRATE = { 'crate/a.txt': 'one', 'crate/tex/wood.txt': 'wood' };

describe('what is stored', () => {
  test('the layout is the documented one', () => {
    const sq = user(CRATE);
    const { stdout, stderr } = sq.run(
      'publish',
      'crate',
      '--preview',
      'none',
      '-k',
      'wood',
      'Low Poly',
      '-M',
      'show=a=b',
      '-n',
      'first',
      '--json',
    );
    const folder = join(sq.library, 'other/crate');
    expect(stderr).toContain(sq.library);
    expect(JSON.parse(stdout)).toMatchObject({
      uri: 'library:/other#crate',
      version: 1,
      path: join(folder, 'v0001'),
      kind: 'other',
      files: 2,
      bytesStored: 7,
      preview: { status: 'skipped' },
      warnings: [],
    });

    const text = (path) => readFileSync(join(folder, path), 'utf8');
    expect(readlinkSync(join(folder, 'v0001/tex/wood.txt'))).toBe(`../../.data/${sha256('wood')}.txt`);
    expect(statSync(join(folder, 'v0001/a.txt')).mode & 0o222).toBe(0);
    expect([
      readlinkSync(join(folder, 'LATEST')),
      readlinkSync(join(folder, '.LATEST')),
      text('.LATEST_locked'),
    ]).toEqual(['./v0001', './.v0001', '']);
    expect([text('.metadata/keywords'), text('.metadata/keyvalues'), text('.v0001/notes')]).toEqual([
      'LOW POLY\nWOOD\n',
      'SHOW=a=b\n',
      'first\n',
    ]);
    expect(text('.metadata/log')).toMatch(/^\d\d\/\d\d\/\d{4} \d\d:\d\d:\d\d \S+: Stored 2 files/);
    expect(text('../../.repo_root')).toBe('[settings]\nrepo_name = library\ncheck_pushes = yes\n');
    expect(existsSync(join(folder, '../.repo'))).toBe(true);
    expect(JSON.parse(text('.v0001/manifest.json')).files[0]).toMatchObject({
      path: 'a.txt',
      size: 3,
      sha256: sha256('one'),
      executable: false,
    });
  });

  test('only changed content is stored, in this asset or in another', () => {
    const sq = user({ ...CRATE, 'barrel/oak.dat': 'wood', 'barrel/twin.txt': 'wood' });
    const first = sq.publish('crate');
    expect(sq.publish('crate')).toMatchObject({ version: 2, bytesStored: 0 });
    sq.write({ 'crate/a.txt': 'changed' });
    expect(sq.publish('crate')).toMatchObject({ version: 3, bytesStored: 7 });
    const barrel = sq.publish('barrel');
    expect(barrel.bytesStored).toBe(0);
    expect(statSync(join(barrel.path, 'oak.dat')).ino).toBe(statSync(join(first.path, 'tex/wood.txt')).ino);
    expect(statSync(join(sq.folder, 'crate/a.txt')).nlink).toBe(1);
    expect(sq.json('stats')).toMatchObject({ assets: 2, versions: 4, logicalBytes: 33, storedBytes: 14 });
  });

  test('files are carried forward unless -C, and a file can replace a folder', () => {
    const sq = user({ ...CRATE, 'extra/b.txt': 'b', 'flat/tex': 'now a file' });
    sq.publish('crate');
    expect(sq.ok('publish', 'extra', '-u', 'crate', '--preview', 'none')).toContain('2 carried forward');
    expect(readTree(sq.publish('flat', '-u', 'crate').path)).toEqual({
      'a.txt': 'one',
      'b.txt': 'b',
      tex: 'now a file',
    });
    expect(readTree(sq.publish('-u', 'crate', '-C', '-V', '-p', 'extra').path)).toEqual({ 'b.txt': 'b' });
  });

  test('an edit that keeps size and mtime is seen, also once the hash is remembered', async () => {
    const sq = user({ 'crate/big.bin': Buffer.alloc(2 << 20, 'a') });
    const path = join(sq.folder, 'crate/big.bin');
    utimesSync(path, 1e9, 1e9);
    await sleep(150);
    sq.publish('crate');
    expect(readdirSync(join(sq.home, 'cache/digests'))).toHaveLength(1);
    writeFileSync(path, Buffer.alloc(2 << 20, 'b'));
    utimesSync(path, 1e9, 1e9);
    expect(readTree(sq.publish('crate').path)['big.bin'][0]).toBe('b');
  });

  test('--if-changed and --dry-run make no version', () => {
    const sq = user(CRATE);
    expect(sq.publish('crate', '--dry-run')).toMatchObject({ version: 1, bytesStored: 7, dryRun: true });
    expect(existsSync(sq.home)).toBe(false);
    sq.publish('crate');
    expect(sq.publish('crate', '--if-changed', '-k', 'wood')).toMatchObject({ version: 1, unchanged: true });
    sq.write({ 'crate/a.txt': 'other' });
    const before = snapshot(sq.library);
    expect(sq.publish('crate', '--if-changed', '--dry-run')).toMatchObject({
      version: 2,
      bytesStored: 5,
      unchanged: false,
    });
    expect(snapshot(sq.library)).toEqual(before);
    expect(sq.json('show').keywords).toEqual(['WOOD']);
  });

  test('-L links to the originals, and verify notices when one changes', () => {
    const sq = user(CRATE);
    const { path, bytesStored } = sq.publish('crate', '-L');
    expect([readlinkSync(join(path, 'a.txt')), bytesStored]).toEqual([join(sq.folder, 'crate/a.txt'), 0]);
    expect(sq.json('verify').ok).toBe(true);
    sq.write({ 'crate/a.txt': 'two' });
    expect(sq.run('verify').stdout).toMatch(/damaged .* a\.txt/);
  });

  test('get writes real, writable files, with executable bits and empty folders, and overwrites nothing', () => {
    const sq = user({ ...CRATE, 'crate/run.sh': 'echo' });
    chmodSync(join(sq.folder, 'crate/run.sh'), 0o755);
    mkdirSync(join(sq.folder, 'crate/renders'));
    sq.publish('crate');
    const { path } = sq.json('get', 'crate', '-o', 'out');
    expect(snapshot(path)).toEqual(snapshot(join(sq.folder, 'crate')));
    expect(['run.sh', 'a.txt'].map((name) => lstatSync(join(path, name)).mode & 0o700)).toEqual([0o700, 0o600]);

    sq.write({ 'out/a.txt': 'my work' });
    expect(sq.fails('get', 'crate', '-o', 'out')).toContain('--force');
    expect(readTree(path)['a.txt']).toBe('my work');
    sq.ok('get', 'crate', '-o', 'out', '--force');
    expect(readTree(path)['a.txt']).toBe('one');
  });
});

describe('which asset', () => {
  test('a name taken from elsewhere is refused, and a source returns to its asset', () => {
    const sq = user({ ...CRATE, 'elsewhere/crate/b.txt': 'b' });
    sq.publish('crate');
    expect(sq.fails('publish', 'elsewhere/crate')).toContain('-u');
    sq.publish('elsewhere/crate', 'library:/prop/old#box');
    expect(sq.publish('.', { cwd: join(sq.folder, 'elsewhere/crate') })).toMatchObject({
      uri: 'library:/prop/old#box',
      version: 2,
    });
  });

  test('every form of URI names the same version', () => {
    const sq = user(CRATE);
    const { path } = sq.publish('crate', '-u', 'library:/asset/prop#crate', '--pin', 'previs');
    sq.publish('crate');
    for (const uri of [
      'library://asset/prop#crate@1',
      'library:/asset/prop/crate@v0001',
      '/asset/prop#crate@previs',
      'asset/prop/crate@PREVIS',
      'Crate@1',
    ]) {
      expect(sq.ok('path', uri)).toBe(`${path}\n`);
    }
    expect(sq.fails('path', 'crat')).toContain('Did you mean library:/asset/prop#crate');
    expect(sq.fails('path', 'crate@previz')).toContain('Did you mean PREVIS');
    sq.publish('crate', '-u', 'library:/other#crate');
    expect(sq.fails('path', 'crate')).toContain('Several assets');
  });

  test('pin needs no URI after a publish or inside an asset, and a locked pin stays', () => {
    const sq = user({ ...CRATE, 'barrel/b.txt': 'b' });
    const barrel = sq.publish('barrel');
    sq.publish('crate');
    expect(sq.ok('pin', 'previs', '--lock')).toContain('library:/other#crate');
    expect(sq.json('pin', 'final', { cwd: barrel.path }).uri).toBe(barrel.uri);
    expect(sq.fails('pin', 'final', { cwd: sq.root })).toContain('Give a URI');
    expect(sq.fails('publish', 'crate', '--pin', 'previs')).toContain('locked');
    expect(sq.fails('pin', 'latest')).toContain('LATEST');
    expect(sq.json('show').versions).toEqual([1]);
  });
});

describe('bad input', () => {
  test('a missing source, an empty folder and a source holding the repository change nothing', () => {
    const sq = user({ ...CRATE, 'junk/.DS_Store': 'x', 'junk/.sq-tmp-1': 'x' });
    const refuseAll = () => {
      expect(sq.fails('publish', 'nowhere')).toContain('nothing at');
      expect(sq.fails('publish', 'junk')).toContain('no files');
      expect(sq.fails('publish', sq.root)).toContain('contains the repository');
    };
    refuseAll();
    expect(existsSync(sq.home)).toBe(false);
    sq.publish('crate');
    const before = snapshot(sq.library);
    refuseAll();
    expect(sq.fails('publish', join(sq.library, 'other'), '-u', 'crate')).toContain('contains the repository');
    symlinkSync(sq.library, join(sq.folder, 'crate/library'));
    expect(sq.fails('publish', 'crate')).toContain('contains the repository');
    expect(snapshot(sq.library)).toEqual(before);
  });

  test('awkward file names round-trip', () => {
    const names = [
      'a b.txt',
      '#1@2.txt',
      `"it's".txt`,
      'line\nbreak.txt',
      'caf\u00e9.txt',
      'nai\u0308ve.txt',
      '-rf',
      'back\\slash',
      '木.txt',
      '$(x)',
      'esc\x1b[2J',
      '__proto__',
      '..dots',
    ];
    const sq = user(Object.fromEntries(names.map((name) => [`odd/${name}`, name])));
    sq.publish('odd');
    expect(snapshot(sq.json('get', 'odd', '-o', 'out').path)).toEqual(snapshot(join(sq.folder, 'odd')));
    expect(sq.ok('show', 'odd')).not.toContain('\x1b');
    expect(sq.publish('--', '-rf', { cwd: join(sq.folder, 'odd') }).uri).toBe('library:/other#-rf');
  });

  test('awkward asset names work or are refused by name', () => {
    const sq = user({ ...CRATE, 'wood@2x #1/a.txt': 'a' });
    for (const name of ['old crate', `"it's"`, 'caf\u00e9', '-dash']) {
      const { uri } = sq.publish('crate', '-u', `library:/my props#${name}`);
      expect(sq.json('show', uri).name).toBe(name);
    }
    expect(sq.publish('crate', '-u', 'library:/my props#cafe\u0301').version).toBe(2);
    expect(sq.publish('wood@2x #1').uri).toBe('library:/other#wood_2x _1');

    const before = snapshot(sq.library);
    for (const uri of [
      'library:/../out#x',
      'library:/a#..',
      'library:/a#b#c',
      'library:/a#x@y',
      'library:/a#new\nline',
      'library:/.data#x',
    ]) {
      expect(sq.run('publish', 'crate', '-u', uri)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error: .*"/),
      });
    }
    for (const pin of ['../up', '.hidden', 'v0001', '3', 'x_locked', 'data']) expect(sq.run('pin', pin).status).toBe(2);
    expect(snapshot(sq.library)).toEqual(before);
    expect(readdirSync(sq.home).sort()).toEqual(['cache', 'config', 'library']);
  });

  test('loops, broken links, sockets and FIFOs are skipped with a warning; other links are followed', async () => {
    const sq = user({ ...CRATE, 'outside/linked.txt': 'linked', 'crate/Tex/Wood.txt': 'other case' });
    const at = (path) => join(sq.folder, 'crate', path);
    symlinkSync('..', at('tex/up'));
    symlinkSync('self', at('self'));
    symlinkSync('../outside', at('more'));
    execFileSync('mkfifo', [at('pipe')]);
    const server = createServer();
    await new Promise((listening) => server.listen(at('socket'), listening));
    onTestFinished(() => void server.close());

    const { path, warnings } = sq.publish('crate');
    expect(readTree(path)).toEqual({
      'a.txt': 'one',
      'tex/wood.txt': 'wood',
      'Tex/Wood.txt': 'other case',
      'more/linked.txt': 'linked',
    });
    for (const name of ['up"', 'self"', 'pipe"', 'socket"', 'letter case']) expect(warnings.join('\n')).toContain(name);
    expect(sq.fails('publish', 'crate/pipe')).toContain('neither a file nor a folder');
  });

  test('a name that is not UTF-8 is refused, not dropped', () => {
    const sq = user(CRATE);
    writeFileSync(Buffer.from(join(sq.folder, 'crate/caf\xe9.txt'), 'latin1'), 'x');
    expect(sq.fails('publish', 'crate')).toContain('not valid UTF-8');
  });

  test('.sqignore follows the rules of .gitignore, however it was saved', () => {
    const rules = Buffer.from('\ufeff*.bak\r\ncache/\r\n!keep.bak\r\n', 'utf16le');
    const sq = user({
      ...CRATE,
      'crate/.sqignore': rules,
      'crate/a.BAK': '',
      'crate/keep.bak': '',
      'crate/tex/cache/x': '',
      'crate/tex/.sqignore': '/wood.txt',
    });
    expect(Object.keys(readTree(sq.publish('crate').path)).sort()).toEqual([
      '.sqignore',
      'a.txt',
      'keep.bak',
      'tex/.sqignore',
    ]);
  });

  test('a manifest cannot lead outside its asset, and a newer format is refused by name', () => {
    const sq = user(CRATE);
    sq.publish('crate');
    const file = join(sq.library, 'other/crate/.v0001/manifest.json');
    const manifest = readFileSync(file, 'utf8');
    for (const [good, bad] of [
      ['"a.txt"', '"../escaped.txt"'],
      [/"object": "[^"]*"/, '"object": "../../../.repo_root"'],
    ]) {
      writeFileSync(file, manifest.replace(good, bad));
      expect(sq.fails('get', 'crate', '-o', 'out')).toContain('damaged');
    }
    expect(readdirSync(sq.folder)).toEqual(['crate']);
    writeFileSync(file, manifest.replace('"format": 1', '"format": 2'));
    expect(sq.fails('show', 'library:/other#crate')).toContain('Install a newer sq');
  });
});

test.each([3, 2 ** 20])('%i bytes under several extensions in one publish are stored once', (size) => {
  const content = 'x'.repeat(size);
  const sq = user({ 'crate/a.txt': content, 'crate/a.md': content, 'crate/b.txt': content });
  const { bytesStored, path } = sq.publish('crate');
  expect(bytesStored).toBe(size);
  expect(new Set(['a.txt', 'a.md', 'b.txt'].map((name) => statSync(join(path, name)).ino)).size).toBe(1);
});
