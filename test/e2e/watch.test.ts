import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ignoring, MISSING } from '../../src/fileio/index.ts';
import { leftovers, readTree } from '../support/disk.ts';
import { SQ } from '../support/sq.ts';
import { studio } from '../support/studio.ts';

const QUICK = ['--preview', 'none', '--json'];

/** Starts a watch and waits until it is ready. `events(n)` waits for that many, and `stop` gives them all. */
async function watching(sq, ...args) {
  const { child, ended } = sq.start(['watch', ...args, ...QUICK]);
  onTestFinished(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const parsed = () =>
    output.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  await vi.waitUntil(() => output.stderr.includes('Watching'), 60_000);
  return {
    output,
    pid: child.pid,
    events: (count) => vi.waitUntil(() => parsed().length >= count && parsed(), 60_000),
    async stop() {
      child.kill('SIGINT');
      expect((await ended).status, output.stderr).toBe(0);
      return parsed();
    },
  };
}

const catchUp = (sq, ...args) => sq.ok('watch', ...args, '--once', '--settle', '0.1', ...QUICK);
const filesOf = (sq, uri) => sq.json('show', uri).files.map(({ path }) => path);

test('a burst of 100 saves makes one version, which holds the last', async () => {
  const sq = studio({ 'crate/a.txt': 'start' });
  const file = join(sq.folder, 'crate/a.txt');
  const watch = await watching(sq, 'crate', '--settle', '2');
  await watch.events(1);
  // The burst lasts longer than the settling time. Every other save is by rename, as careful editors do it.
  for (let save = 1; save <= 100; save++) {
    writeFileSync(save % 2 ? file : `${file}.new`, `save ${save}`);
    if (save % 2 === 0) renameSync(`${file}.new`, file);
    await sleep(30);
  }
  const [, { path }] = await watch.events(2);
  await sleep(3000);
  expect((await watch.stop()).map(({ version }) => version)).toEqual([1, 2]);
  expect(readTree(path)).toEqual({ 'a.txt': 'save 100' });
  expect(sq.json('show', 'crate').versions).toEqual([1, 2]);
  expect(leftovers(sq.repository)).toEqual([]);
});

test('polling waits for a slow copy, whatever ignored files do meanwhile', async () => {
  const sq = studio({ 'scan/.sqignore': '*.log', 'scan/big.bin': '' });
  const inFolder = (name) => join(sq.folder, 'scan', name);
  const noise = setInterval(() => {
    for (const name of ['render.log', '.big.bin.swp', 'scan.blend1']) appendFileSync(inFolder(name), '.');
  }, 50);
  try {
    const starting = watching(sq, 'scan', '--poll', '--settle', '2');
    for (let piece = 0; piece < 20; piece++) {
      appendFileSync(inFolder(piece < 8 ? 'big.bin' : 'more.bin.part'), 'x');
      await sleep(250);
    }
    renameSync(inFolder('more.bin.part'), inFolder('more.bin'));
    const watch = await starting;
    const [{ path }] = await watch.events(1);
    expect(readTree(path)).toEqual({ '.sqignore': '*.log', 'big.bin': 'x'.repeat(8), 'more.bin': 'x'.repeat(12) });
    writeFileSync(inFolder('big.bin'), 'y');
    expect((await watch.events(2))[1].version).toBe(2);
    await watch.stop();
  } finally {
    clearInterval(noise);
  }
});

test("a restart catches up with real changes only, and never buries a colleague's version", () => {
  const sq = studio({ 'crate/a.txt': 'a', 'crate/b.txt': 'b', 'theirs/c.txt': 'c' });
  catchUp(sq, 'crate');
  sq.publish('theirs', '-u', 'crate', '-C');
  sq.write({ 'crate/a.txt': 'a' });
  utimesSync(join(sq.folder, 'crate/b.txt'), 1, 1);
  expect(catchUp(sq, 'crate')).toBe('');

  renameSync(join(sq.folder, 'crate/b.txt'), join(sq.folder, 'crate/d.txt'));
  expect(JSON.parse(catchUp(sq, 'crate'))).toMatchObject({ event: 'published', version: 3 });
  expect(filesOf(sq, 'crate')).toEqual(['a.txt', 'd.txt']);
  renameSync(join(sq.folder, 'crate/d.txt'), join(sq.folder, 'crate/e.txt'));
  catchUp(sq, 'crate', '--carry-forward');
  expect(filesOf(sq, 'crate')).toEqual(['a.txt', 'd.txt', 'e.txt']);
});

test('a drop box makes an asset of each subfolder, and tries a refused one again', async () => {
  const sq = studio({ 'box/early/a.txt': 'a', 'box/loose.txt': '' }, '[rules]\nname_pattern = [a-z]+');
  const watch = await watching(sq, 'box', '--each', '-u', 'studio:/inbox', '--settle', '0.3', '-k', 'new');
  await watch.events(1);
  sq.write({ 'box/Bad/a.txt': 'a', 'box/empty/.a.swp': '' });
  await watch.events(2);
  sq.write({ 'ready/deep/a.txt': 'a' });
  renameSync(join(sq.folder, 'ready'), join(sq.folder, 'box/late'));
  rmSync(join(sq.folder, 'box/early'), { recursive: true });
  await watch.events(3);
  sq.declare('');
  await watch.events(4);
  expect(await watch.stop()).toMatchObject([
    { uri: 'studio:/inbox#early' },
    { event: 'failed', error: expect.stringContaining('name_pattern') },
    { uri: 'studio:/inbox#late' },
    { uri: 'studio:/inbox#Bad' },
  ]);
  expect(watch.output.stderr.match(/loose\.txt/g)).toHaveLength(1);
  expect(sq.json('show', 'early')).toMatchObject({ versions: [1], keywords: ['NEW'] });
});

test('a folder that is deleted and made again is still watched', async () => {
  const sq = studio({ 'export/a.txt': 'a' });
  const watch = await watching(sq, 'export', '--settle', '0.3');
  await watch.events(1);
  rmSync(join(sq.folder, 'export'), { recursive: true });
  await sleep(1000);
  sq.write({ 'export/a.txt': 'b' });
  const [, { path }] = await watch.events(2);
  expect(readFileSync(join(path, 'a.txt'), 'utf8')).toBe('b');
  expect(await watch.stop()).toHaveLength(2);
});

/** How many of the system's watches a process holds. */
function watchesOf(pid) {
  const about = (fd) => ignoring(MISSING, () => readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'utf8')) ?? '';
  return readdirSync(`/proc/${pid}/fdinfo`).flatMap((fd) => about(fd).match(/^inotify /gm) ?? []).length;
}

const many = (folder) => Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`${folder}/${n}/f`, '']));

test.skipIf(process.platform !== 'linux').for([[['box/crate']], [['box', '--each']]])(
  'with %s, what is never published takes no watches, until .sqignore lets it in',
  async ([args]) => {
    const sq = studio({
      ...many('box/crate/.git'),
      ...many('box/crate/maps/cache'),
      ...many('box/.trash'),
      'box/crate/.sqignore': 'cache/\n*.log',
      'box/crate/maps/a.txt': 'a',
      'box/crate/maps/a.log': 'a',
    });
    const watch = await watching(sq, ...args, '--settle', '0.2');
    await watch.events(1);
    // The crate, .sqignore, maps and a.txt, and the box if that is watched.
    const needed = args.includes('--each') ? 5 : 4;
    expect(watchesOf(watch.pid)).toBe(needed);

    sq.write({ 'box/crate/.sqignore': '*.log' });
    await watch.events(2);
    await vi.waitUntil(() => watchesOf(watch.pid) === needed + 81, 20_000);
    sq.write({ 'box/crate/maps/cache/7/f': 'seen' });
    expect(readTree((await watch.events(3))[2].path)['maps/cache/7/f']).toBe('seen');
    await watch.stop();
  },
);

// In a user namespace of its own, the watch can be given a small limit that concerns no other process.
const FEW_WATCHES = ['-Ur', 'sh', '-c', 'echo 20 > /proc/sys/user/max_inotify_watches && exec "$@"', 'sh'];

test.skipIf(spawnSync('unshare', [...FEW_WATCHES, 'true']).status !== 0)(
  'when the system runs out of watches, all are given back and polling takes over',
  async () => {
    const sq = studio(many('crate'));
    const command = [...FEW_WATCHES, process.execPath, SQ, 'watch', 'crate', '--settle', '0.2', ...QUICK];
    const child = spawn('unshare', command, { cwd: sq.folder, env: { PATH: process.env.PATH, SQ_HOME: sq.home } });
    onTestFinished(() => child.kill('SIGKILL'));
    let said = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (said += chunk));
    await vi.waitUntil(() => said.includes('"version":1'), 60_000);
    expect(said).toContain('ENOSPC');
    expect(watchesOf(child.pid)).toBe(0);
    sq.write({ 'crate/39/f': 'changed' });
    await vi.waitUntil(() => said.includes('"version":2'), 20_000);
  },
);

test('what could never work is refused at the start', () => {
  const sq = studio({ 'crate/a.txt': 'a' });
  expect(sq.fails('watch', 'absent')).toContain('absent');
  expect(sq.fails('watch', 'crate', '-u', 'nowhere:/a#b')).toContain('nowhere');
  expect(sq.fails('watch', sq.repository)).toContain('repository');
  for (const args of [
    ['crate/a.txt'],
    ['crate', '--settle', 'soon'],
    ['crate', '--size', '1'],
    ['crate', '--each', '-u', '/a#b'],
  ]) {
    expect(sq.run('watch', ...args, { timeout: 30_000 }).stderr, args.join(' ')).toContain('sq watch --help');
  }
});
