import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readTree } from '../support/disk.ts';
import { pausedAt } from '../support/paused.ts';
import { contents } from '../support/snapshot.ts';
import { user } from '../support/sq.ts';

const OTHER_VOLUME = '/dev/shm';
const hasOtherVolume = fs.existsSync(OTHER_VOLUME) && fs.statSync(OTHER_VOLUME).dev !== fs.statSync(tmpdir()).dev;
const VERSIONS = { v0001: { 'tex/a.txt': 'one' }, v0002: { 'tex/a.txt': 'two' } };

const hooked = (env) => ({ env: { NODE_OPTIONS: `--require ${resolve('test/support/stop-at-step.cjs')}`, ...env } });
const idOf = (folder) => JSON.parse(fs.readFileSync(join(folder, '.metadata/asset.json'), 'utf8')).id;
const versionsIn = (folder) => ({ v0001: contents(join(folder, 'v0001')), v0002: contents(join(folder, 'v0002')) });

/** `library:/prop#crate` with two versions, a pin and a thumbnail, and an empty repository `show`. */
function studio(volume = tmpdir()) {
  const sq = user({ 'crate/tex/a.txt': 'one', 'shot.png': 'picture' });
  sq.publish('crate', '-u', '/prop#crate', '--pin', 'previs');
  sq.write({ 'crate/tex/a.txt': 'two' });
  sq.publish('crate');
  sq.ok('at', 'crate', '-t', 'shot.png');
  const show = fs.mkdtempSync(join(volume, 'sq-test-'));
  onTestFinished(() => fs.rmSync(show, { recursive: true }));
  sq.ok('make-repo', show, '--name', 'show');
  return { sq, show, crate: join(sq.library, 'prop/crate') };
}

test('a move keeps the id, and what the destination leaves out', () => {
  const { sq, show, crate } = studio();
  const id = idOf(crate);
  const moves = [
    ['crate', 'box', 'library:/prop#box'],
    ['box', '/veh/land/', 'library:/veh/land#box'],
    ['box', '/prop', 'library:/prop#box'],
    ['box', 'show:', 'show:/prop#box'],
  ];
  for (const [from, to, uri] of moves) expect(sq.json('move', from, to).uri).toBe(uri);
  expect(idOf(join(show, 'prop/box'))).toBe(id);
  expect(versionsIn(join(show, 'prop/box'))).toEqual(VERSIONS);
  expect(sq.json('lt', 'box').frames.map((path) => basename(path))).toEqual(['box.1.png']);
  expect(sq.json('la', '-u', 'library:', 'show:').map(({ uri }) => uri)).toEqual(['show:/prop#box']);
  expect(sq.publish('crate')).toMatchObject({ uri: 'show:/prop#box', version: 3 });
});

test('a copy has a new id, shares content, and takes none of the publishes of the original', () => {
  const { sq, crate } = studio();
  const { path } = sq.json('copy', 'crate', 'box');
  expect(idOf(path)).not.toBe(idOf(crate));
  expect(fs.statSync(join(path, 'v0001/tex/a.txt')).ino).toBe(fs.statSync(join(crate, 'v0001/tex/a.txt')).ino);
  sq.ok('move', 'crate', 'original');
  expect(sq.publish('crate').uri).toBe('library:/prop#original');
  expect(sq.json('show', 'box')).toMatchObject({ versions: [1, 2], pins: { PREVIS: 1 } });
  fs.rmSync(join(sq.library, 'prop/original'), { recursive: true });
  expect(versionsIn(path)).toEqual(VERSIONS);
});

test('nothing goes onto an asset, into one, or out of the repository', () => {
  const { sq, crate } = studio();
  sq.ok('copy', 'crate', 'box');
  for (const command of ['move', 'copy']) {
    for (const to of ['box', 'crate', '/prop/crate/inner', '/#prop']) sq.fails(command, 'crate', to);
    for (const to of ['/../out', 'new@2']) expect(sq.run(command, 'crate', to).status).toBe(2);
  }
  expect(versionsIn(crate)).toEqual(VERSIONS);
  expect(fs.readdirSync(join(sq.library, 'prop')).sort()).toEqual(['.repo', 'box', 'crate']);
});

test('absolute links into the asset still hold after a move', () => {
  const { sq, crate } = studio();
  const link = join(crate, 'v0001/tex/a.txt');
  const target = fs.realpathSync(link);
  fs.rmSync(link);
  fs.symlinkSync(target, link);
  expect(versionsIn(sq.json('move', 'crate', 'box').path)).toEqual(VERSIONS);
});

test('a move waits for a publish that is under way, and takes its version along', async () => {
  const { sq } = studio();
  sq.write({ 'crate/large.bin': Buffer.alloc(1 << 20, 1) });
  const publish = sq.start(['publish', 'crate', '--preview', 'none'], hooked({ PAUSE_AT: '/.data/' }));
  onTestFinished(() => publish.child.kill('SIGKILL'));
  await once(publish.child.stderr, 'data');
  const move = sq.start(['move', 'crate', 'box']);
  expect(String(await once(move.child.stderr, 'data'))).toContain('Waiting');
  publish.child.kill('SIGCONT');
  expect([(await publish.ended).status, (await move.ended).status]).toEqual([0, 0]);
  expect(sq.json('show', 'box').versions).toEqual([1, 2, 3]);
});

test('a publish that waits for a move says that the asset is gone, and starts no new one', async () => {
  const { sq } = studio();
  sq.write({ 'crate/tex/a.txt': 'three' });
  const move = sq.start(['move', 'crate', 'box'], hooked({ PAUSE_AT: '/prop/box' }));
  onTestFinished(() => move.child.kill('SIGKILL'));
  await once(move.child.stderr, 'data');
  const publish = sq.start(['publish', 'crate', '--preview', 'none', '--json']);
  expect(String(await once(publish.child.stderr, 'data'))).toContain('Waiting');
  move.child.kill('SIGCONT');
  expect((await move.ended).status).toBe(0);
  expect(await publish.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('library:/prop#crate') });
  expect(fs.existsSync(join(sq.library, 'prop/crate'))).toBe(false);
  expect(versionsIn(join(sq.library, 'prop/box'))).toEqual(VERSIONS);
  sq.ok('verify');
});

test.skipIf(!hasOtherVolume)('a move to a volume without symlinks keeps versions, pins and the trash', () => {
  const { sq, show, crate } = studio(OTHER_VOLUME);
  sq.write({ 'crate/tex/a.txt': 'three' });
  sq.publish('crate');
  sq.ok('dv', 'crate@3');
  const noLinks = hooked({ NO_SYMLINKS_IN: show });
  const { path } = sq.json('move', 'crate', 'show:', noLinks);
  expect(fs.existsSync(crate)).toBe(false);
  expect(versionsIn(path)).toEqual(VERSIONS);
  expect(contents(join(path, 'PREVIS'))).toEqual(VERSIONS.v0001);
  sq.ok('restore', 'crate', noLinks);
  expect(contents(join(path, 'LATEST'))).toEqual({ 'tex/a.txt': 'three' });
  sq.ok('verify');
});

test.skipIf(!hasOtherVolume)('a move that was cut short never removes what was published since', () => {
  const { sq, show, crate } = studio(OTHER_VOLUME);
  fs.cpSync(crate, join(show, 'crate'), { recursive: true, verbatimSymlinks: true });
  sq.publish('crate', '-u', 'library:/prop#crate');
  expect(sq.fails('move', 'library:/prop#crate', 'show:/#crate')).toContain('exists already');
  expect(fs.existsSync(join(crate, 'v0003'))).toBe(true);
});

const KILLED = [['move', tmpdir()], ['copy', tmpdir()], ...(hasOtherVolume ? [['move', OTHER_VOLUME]] : [])];

test.each(KILLED)('a %s to %s can be killed at every step, and run again', (command, volume) => {
  const { sq, show, crate } = studio(volume);
  const [box, pristine] = [join(show, 'prop/box'), join(sq.root, 'pristine')];
  const args = [command, 'library:/prop#crate', 'show:/prop#box'];
  fs.cpSync(crate, pristine, { recursive: true, verbatimSymlinks: true });
  let step = 1;
  for (; sq.run(...args, hooked({ KILL_AT_STEP: String(step) })).signal === 'SIGKILL'; step++) {
    const present = [crate, box].filter((folder) => fs.existsSync(folder));
    expect(present.length, `step ${step}`).toBeGreaterThan(0);
    for (const folder of present) expect(versionsIn(folder), `step ${step}`).toEqual(VERSIONS);

    if (command === 'move' ? present.includes(crate) : !present.includes(box)) sq.ok(...args);
    else sq.ok('verify');
    expect(versionsIn(box)).toEqual(VERSIONS);
    expect(fs.existsSync(crate)).toBe(command === 'copy');
    for (const folder of [crate, join(show, 'prop')]) fs.rmSync(folder, { recursive: true, force: true });
    fs.cpSync(pristine, crate, { recursive: true, verbatimSymlinks: true });
  }
  expect(step).toBeGreaterThan(6);
  expect(versionsIn(box)).toEqual(VERSIONS);
});

test.skipIf(!hasOtherVolume)('what is saved into an asset while it moves to another volume is kept', async () => {
  const { sq, show, crate } = studio(OTHER_VOLUME);
  fs.writeFileSync(join(crate, 'v0001/early.txt'), 'early');
  const finish = await pausedAt(sq, ['move', 'crate', 'show:', '--json'], `^${show}/prop/.sq-transit-[^/]+$`);
  fs.writeFileSync(join(crate, 'v0002/late.txt'), 'late');
  fs.writeFileSync(join(crate, 'v0001/early.txt'), 'saved again');
  const { path, warnings } = JSON.parse((await finish()).stdout);
  expect(fs.readFileSync(join(path, 'v0001/early.txt'), 'utf8')).toBe('early');
  expect(Object.values(readTree(join(path, '.metadata/found'))).sort()).toEqual(['late', 'saved again']);
  expect(warnings).toEqual([expect.stringContaining('.metadata/found')]);
  expect(fs.existsSync(crate)).toBe(false);
});
