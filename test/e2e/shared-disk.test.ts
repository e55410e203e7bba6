import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { damage, leftovers, readTree, snapshot, withFaults } from '../support/disk.ts';
import { scratchFolder, writeTree } from '../support/folders.ts';
import { SQ, user } from '../support/sq.ts';

const isRoot = process.getuid?.() === 0;
const GROUP = 61_000;
const URI = 'studio:/prop#crate';

/** Two users of one group, with a repository that the group may write and a copy of `sq` that they may read. */
function studio() {
  const root = scratchFolder();
  chmodSync(root, 0o755);
  const project = dirname(dirname(SQ));
  const parts = ['package.json', 'dist', 'node_modules', 'native']
    .map((name) => join(project, name))
    .filter(existsSync);
  // Hard links are quick, but need the same volume.
  execFileSync('sh', ['-c', 'cp -rlH "$@" . || cp -rfH "$@" .', 'sh', ...parts], { cwd: root, stdio: 'ignore' });
  execFileSync('chmod', ['-R', 'a+rX', root]);
  const repository = join(root, 'studio');
  mkdirSync(repository);
  chownSync(repository, 0, GROUP);
  chmodSync(repository, 0o2775);

  const person = (name, uid, groups = `--groups=${GROUP}`) => {
    const home = join(root, name);
    mkdirSync(home);
    chownSync(home, uid, uid);
    const run = (...args) =>
      spawnSync(
        'setpriv',
        [
          `--reuid=${uid}`,
          `--regid=${uid}`,
          groups,
          'sh',
          '-c',
          'umask 002; exec "$@"',
          'sh',
          process.execPath,
          join(root, 'dist/sq.cjs'),
          ...args,
        ],
        {
          cwd: home,
          encoding: 'utf8',
          env: { PATH: process.env.PATH, SQ_HOME: join(home, '.sq'), USER: name },
        },
      );
    const json = (...args) => {
      const { status, stdout, stderr } = run('--json', ...args);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    };
    json('make-repo', '-d', repository);
    const publish = (files, uri = URI) =>
      json('publish', writeTree(join(home, 'crate'), files), '-u', uri, '--preview', 'none');
    return { home, run, json, publish };
  };
  return { repository, first: person('first', 61_001), second: person('second', 61_002), person };
}

describe.skipIf(!isRoot || process.platform !== 'linux')('with several Unix users', () => {
  test('two of one group take turns on an asset', () => {
    const { repository, first, second } = studio();
    first.publish({ 'a.txt': 'by first', 'same.txt': 'same' });
    expect(second.publish({ 'a.txt': 'by second', 'same.txt': 'same' })).toMatchObject({ version: 2, bytesStored: 9 });
    first.json('pin', 'previs', URI, '-v', '1');
    second.json('pin', 'previs', URI);
    first.json('add-keywords', '-u', URI, '-k', 'wood');
    second.json('add-keywords', '-u', URI, '-k', 'old');
    second.json('add-version-notes', '-u', URI, '-v', '1', '-n', 'seen');
    expect(first.publish({ 'a.txt': 'again' }).version).toBe(3);
    // The kernel refuses a hard link to another owner's read-only file, so this is copied.
    expect(readTree(second.publish({ 'a.txt': 'again' }, 'studio:/prop#barrel').path)['a.txt']).toBe('again');
    second.json('delete-version', URI, '-v', '1');
    expect(second.json('gc')).toMatchObject({ versions: 1, files: 1, warnings: [] });

    const shown = first.json('show', 'crate');
    expect(shown).toMatchObject({ keywords: ['OLD', 'WOOD'], pins: { PREVIS: 2 } });
    expect(shown.history.map(({ author }) => author)).toEqual(['second', 'first']);
    expect(first.json('verify').ok).toBe(true);
    for (const path of Object.keys(snapshot(repository))) {
      const { gid, mode } = lstatSync(join(repository, path));
      expect([path, gid, mode & 0o040]).toEqual([path, GROUP, 0o040]);
    }
  });

  test("a lock refuses a colleague's publish with the holder's name", () => {
    const { first, second } = studio();
    first.publish({ 'a.txt': '1' });
    first.json('lock', URI);
    const refused = second.run('publish', writeTree(join(second.home, 'mine'), { 'a.txt': '2' }), '-u', URI);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('locked by first')]);
    expect(first.publish({ 'a.txt': '3' }).version).toBe(2);
    first.json('unlock', URI);
    expect(second.publish({ 'a.txt': '2' }).version).toBe(3);
  });

  test('somebody who may only read can do so, and is told why not when writing', () => {
    const { repository, first, person } = studio();
    first.publish({ 'a.txt': '1' });
    const before = snapshot(repository);
    const guest = person('guest', 61_003, '--clear-groups');
    expect(guest.json('search', 'crate')).toHaveLength(1);
    expect(guest.json('verify').ok).toBe(true);
    expect(readTree(guest.json('get', 'crate', '-o', 'out').path)).toEqual({ 'a.txt': '1' });
    for (const command of [
      ['publish', 'out', '-u', URI],
      ['pin', 'previs', URI],
    ]) {
      expect(guest.run(...command)).toMatchObject({ status: 1, stderr: expect.stringContaining('Permission denied') });
    }
    expect(snapshot(repository)).toEqual(before);
  });

  test('an unreadable source file is named, and nothing is stored', () => {
    const { repository, first } = studio();
    const source = writeTree(join(first.home, 'crate'), { 'a.txt': 'a', 'secret.txt': 's' });
    chmodSync(join(source, 'secret.txt'), 0o600);
    const before = snapshot(repository);
    expect(first.run('publish', source)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Permission denied.*secret\.txt/),
    });
    expect(snapshot(repository)).toEqual(before);
  });
});

/** A small disk of its own, or `undefined` where mounting is not allowed. */
function mountedDisk() {
  const folder = join(scratchFolder(), 'studio');
  mkdirSync(folder);
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'none', folder]).status !== 0) return undefined;
  onTestFinished(() => void execFileSync('umount', [folder]));
  return folder;
}

test('a full disk, then a read-only one, give clear errors and lose nothing', ({ skip }) => {
  const disk = mountedDisk() ?? skip('mounting needs root');
  const sq = user({ 'crate/a.txt': 'a', 'big/big.bin': Buffer.alloc(3 << 20, 1) });
  sq.ok('make-repo', '-d', disk);
  sq.publish('crate', '-u', URI);
  const before = snapshot(join(disk, 'prop'));
  for (const uri of [URI, 'studio:/prop#big'])
    expect(sq.fails('publish', 'big', '-u', uri)).toContain('The disk is full');
  expect(snapshot(join(disk, 'prop'))).toEqual(before);
  expect(sq.publish('crate', '-u', URI).version).toBe(2);

  execFileSync('mount', ['-o', 'remount,ro', disk]);
  expect(sq.fails('publish', 'crate')).toContain('read-only disk');
  expect(sq.json('show', 'crate').latest).toBe(2);
  expect(sq.json('verify').ok).toBe(true);
});

test('a log that somebody has made a link is not written through', () => {
  const sq = user({ 'crate/a.txt': 'a', 'private/profile': 'mine' });
  const { path } = sq.publish('crate');
  const journal = join(sq.library, '.journal');
  const changes = readdirSync(journal).find((name) => name.endsWith('.log'));
  for (const log of [join(path, '../.metadata/log'), join(journal, changes)]) {
    rmSync(log);
    symlinkSync(join(sq.folder, 'private/profile'), log);
  }
  sq.ok('pin', 'previs');
  expect(readTree(join(sq.folder, 'private'))).toEqual({ profile: 'mine' });
  expect(sq.ok('display-log', 'crate')).toContain('PREVIS');
});

test('a file saved while it is read is read again, and refused if it never settles', () => {
  const sq = user({ 'crate/a.txt': 'a' });
  const path = join(sq.folder, 'crate/a.txt');
  const published = sq.publish('crate', withFaults({ touchWhenRead: { path, times: 2 } }));
  expect(readTree(published.path)).toEqual({ 'a.txt': 'a++' });

  const before = snapshot(join(sq.library, 'other'));
  sq.write({ 'crate/a.txt': 'b' });
  expect(sq.fails('publish', 'crate', withFaults({ touchWhenRead: { path, times: 99 } }))).toMatch(
    /a\.txt" kept changing/,
  );
  expect(snapshot(join(sq.library, 'other'))).toEqual(before);
});

test('Ctrl-C during a long copy stores nothing and leaves nothing', async () => {
  const sq = user({ 'crate/a.txt': 'a', 'crate/big.bin': '' });
  sq.publish('crate');
  const before = snapshot(join(sq.library, 'other'));
  truncateSync(join(sq.folder, 'crate/big.bin'), 8 * 2 ** 30);
  const { child, ended } = sq.start(['publish', 'crate', '--preview', 'none']);
  const metadata = join(sq.library, 'other/crate/.metadata');
  await vi.waitFor(() => expect(readdirSync(metadata).join()).toContain('.staging-'), { timeout: 60_000, interval: 5 });
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining('Interrupted') });
  expect(snapshot(join(sq.library, 'other'))).toEqual(before);
});

test.for([
  ['hard links', { noSymlinks: true }],
  ['copies', { noSymlinks: true, noHardLinks: true }],
])('a disk without symlinks works with %s', ([, disk]) => {
  const sq = user({ 'crate/a.txt': 'one', 'crate/tex/b.txt': 'b' }, withFaults(disk));
  const first = sq.json('publish', 'crate', '--pin', 'previs', '--size', 32, '--frames', 2);
  sq.write({ 'crate/a.txt': 'two' });
  expect(sq.publish('crate').bytesStored).toBe(3);
  const folder = dirname(first.path);
  expect(Object.keys(snapshot(folder)).filter((path) => lstatSync(join(folder, path)).isSymbolicLink())).toEqual([]);
  expect(statSync(join(first.path, 'a.txt')).nlink > 1).toBe(!disk.noHardLinks);
  expect(readTree(join(folder, 'PREVIS'))['a.txt']).toBe('one');
  expect(readTree(join(folder, 'LATEST'))['a.txt']).toBe('two');
  expect(sq.json('list-assets')[0].pins).toEqual({ PREVIS: 1, LATEST: 2 });
  expect(existsSync(first.preview.poster)).toBe(true);

  damage(join(first.path, 'tex/b.txt'));
  expect(sq.run('verify').status).toBe(1);
  expect(sq.json('repair').ok).toBe(true);
  expect(readTree(join(folder, 'PREVIS'))).toEqual({ 'a.txt': 'one', 'tex/b.txt': 'b' });

  sq.ok('delete-pin', '-u', 'crate', '-p', 'previs');
  sq.ok('delete-version', 'crate', '-v', 1);
  sq.ok('gc');
  expect(existsSync(join(folder, 'PREVIS'))).toBe(false);
  expect(readTree(sq.json('get', 'crate', '-o', 'out').path)).toEqual({ 'a.txt': 'two', 'tex/b.txt': 'b' });
  expect(sq.json('verify').ok).toBe(true);
  expect(leftovers(sq.library)).toEqual([]);
});

test('assets moved, copied and deleted by hand are noticed, and so is a lost or corrupt cache', () => {
  const sq = user({ 'crate/a.txt': 'a', 'barrel/b.txt': 'b' });
  sq.publish('barrel');
  sq.publish('crate', '-k', 'wood');
  const uris = () => sq.json('list-assets').map(({ uri }) => uri);
  expect(uris()).toHaveLength(2);

  mkdirSync(join(sq.library, 'props'));
  execFileSync('mv', [join(sq.library, 'other/crate'), join(sq.library, 'props/box')]);
  execFileSync('cp', ['-a', join(sq.library, 'other/barrel'), join(sq.library, 'props/keg')]);
  rmSync(join(sq.library, 'other/barrel'), { recursive: true });
  expect(uris()).toEqual(['library:/props#box', 'library:/props#keg']);
  expect(sq.json('pin', 'previs').uri).toBe('library:/props#box');
  expect(sq.publish('crate')).toMatchObject({ uri: 'library:/props#box', version: 2, bytesStored: 0 });

  const cache = join(sq.home, 'cache');
  const files = Object.entries(snapshot(cache)).filter(([, content]) => content !== 'folder');
  writeTree(cache, Object.fromEntries(files.map(([path]) => [path, 'not a database'.repeat(500)])));
  expect(sq.json('search', 'wood')).toHaveLength(1);
  rmSync(cache, { recursive: true });
  expect(sq.json('search', 'wood')).toHaveLength(1);
  expect(Object.keys(snapshot(sq.library)).filter((path) => /sqlite|\.db/.test(path))).toEqual([]);
});

test('an asset copied without its links, as a zip does, still opens and takes versions', () => {
  const sq = user({ 'crate/a.txt': 'one' });
  sq.publish('crate', '--pin', 'previs');
  execFileSync('cp', ['-rL', join(sq.library, 'other/crate'), join(sq.library, 'other/zipped')]);
  sq.write({ 'crate/a.txt': 'two' });
  sq.publish('crate', '-u', 'zipped');
  expect(sq.json('show', 'zipped').pins).toEqual({ PREVIS: 1, LATEST: 2 });
  expect(realpathSync(join(sq.library, 'other/zipped/LATEST'))).toMatch(/v0002$/);
  expect(sq.json('verify').ok).toBe(true);
});
