import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { recover } from '../../src/repo/change.ts';
import { BACK_ENDS, noise, person, team, using } from '../support/clones.ts';
import { copyExactly, sha256, withFaults } from '../support/disk.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const MIB = 1 << 20;

/** Runs a command once to list its steps, then puts the repositories back as they were. */
function rehearse(sq, command, people, disk = {}) {
  const reset = () => people.map(({ library }) => copyExactly(`${library}.before`, library));
  for (const { library } of people) copyExactly(library, `${library}.before`);
  const stepsFile = join(sq.root, 'steps.json');
  sq.ok(...command, withFaults({ ...disk, stepsFile }));
  reset();
  return { steps: JSON.parse(fs.readFileSync(stepsFile)), reset };
}

describe.each(Object.entries(BACK_ENDS))('with %s', (_, locate) => {
  test('two clones that diverged converge, with every version kept', async () => {
    const [hub, ana, ben] = [user({ 'crate/a.txt': 'one' }), user(), user()];
    hub.publish('crate', '-u', '/prop/crate');
    const location = await locate({ sq: hub, library: hub.library });
    for (const [name, sq] of Object.entries({ ana, ben })) {
      expect(sq.ok('clone', location)).toContain('Cloned 1 version in 1 asset');
      sq.write({ 'crate/a.txt': name });
      sq.publish('crate', '-u', 'crate', '--pin', name, '-M', `by=${name}`);
    }
    ana.ok('push');
    const { status, stdout } = ben.run('push');
    expect(status).toBe(1);
    expect(stdout).toContain('your library:/prop#crate@2 is now @3');
    expect(stdout).toContain('Conflict: library:/prop#crate metadata BY: "ben" here, "ana" on the remote');
    ben.ok('pull', 'origin', 'crate', '--prefer', 'remote');
    ana.ok('pull');
    for (const sq of [hub, ana, ben]) {
      const shown = { versions: [1, 2, 3], pins: { ANA: 2, BEN: 3, LATEST: 3 }, metadata: { BY: 'ana' } };
      expect(sq.json('show', 'crate')).toMatchObject(shown);
      expect(fs.readFileSync(join(sq.ok('path', 'crate@3').trim(), 'a.txt'), 'utf8')).toBe('ben');
      sq.ok('verify');
    }
  });

  test('a pull that is killed midway resumes', async () => {
    const { hub, ana } = await team(locate);
    const big = noise(20 * MIB);
    await hub.publish({ 'big.bin': big });
    const { steps } = rehearse(ana.sq, ['pull'], [hub, ana]);
    const partial = join(ana.library, '.sync/incoming', sha256(big));
    // The first batch of content follows the making of its file.
    const killAt = steps.findIndex((step, at) => step === 'appendFileSync' && steps[at + 1] === 'writeSync') + 3;
    expect(ana.sq.run('pull', withFaults({ killAt })).signal).toBe('SIGKILL');
    expect([fs.statSync(partial).size, ana.texts()]).toEqual([8 * MIB, { 1: 'one' }]);
    expect(ana.sq.json('pull').bytes).toBe(12 * MIB);
    expect(sha256(fs.readFileSync(join(ana.asset().folder, 'LATEST/big.bin')))).toBe(sha256(big));
    await ana.expectSound();
  });
});

test('a push resumes after the server was killed', async () => {
  const { hub, ana } = await team();
  const big = noise(20 * MIB);
  await ana.publish({ 'big.bin': big });
  const hook = `const fs = require('fs'), write = fs.writeSync;
    fs.writeSync = (...args) => (args[4] === ${8 * MIB} && process.kill(process.pid, 'SIGKILL'), write(...args));
    require('module').syncBuiltinESMExports();`;
  hub.sq.write({ 'die.cjs': hook });
  const dying = { start: (args) => hub.sq.start(args, { env: { NODE_OPTIONS: '--require ./die.cjs' } }) };
  expect(ana.sq.fails('push', (await serve(dying)).url)).toContain('run the command again');
  expect(ana.sq.json('push', (await serve(hub.sq)).url).bytes).toBe(12 * MIB);
  await hub.expectSound();
  expect(sha256(fs.readFileSync(join(hub.asset().folder, 'LATEST/big.bin')))).toBe(sha256(big));
});

test('wherever a renumbering is killed, pins and references lead to the right content', {
  timeout: 600_000,
}, async () => {
  const { hub, ana } = await team();
  await hub.publish('hub 2');
  await ana.publish('ana 2', undefined, { pins: ['look'], notes: 'mine' });
  await ana.publish(using(2), 'set/room');
  const { steps, reset } = rehearse(ana.sq, ['pull'], [hub, ana]);
  // Every change that others can see is a rename, so a kill just before each meets every state.
  const renames = steps.flatMap((step, at) => (step === 'renameSync' ? [at + 1] : []));
  const seen = new Set();
  for (const killAt of renames) {
    reset();
    ana.sq.run('pull', withFaults({ killAt }));
    await recover(ana.repository);
    const expectRightContent = () => {
      const { 'prop/crate': crate, 'set/room': room } = ana.state();
      const meant = [crate.pins.LOOK, room.versions[0].uses[0].split('@')[1]].map((version) => ana.texts()[version]);
      expect(meant, `killed at step ${killAt}`).toEqual(['ana 2', 'ana 2']);
    };
    expectRightContent();
    seen.add(Object.values(ana.texts()).join());
    expect(ana.sq.json('pull').failures).toEqual([]);
    // As with a publish, a kill can use a number up.
    expect(Object.values(ana.texts())).toEqual(['one', 'hub 2', 'ana 2']);
    expect(ana.state()['prop/crate'].versions[2].notes).toBe('mine');
    expectRightContent();
    await ana.expectSound();
  }
  expect([...seen].sort()).toEqual(['one,ana 2', 'one,ana 2,ana 2', 'one,hub 2,ana 2']);
});

test('a disk without links takes a clone and a renumbering', async () => {
  const [hub, ana] = [person(), person()];
  const noLinks = withFaults({ noSymlinks: true, noHardLinks: true });
  await hub.publish('one');
  ana.sq.ok('clone', (await serve(hub.sq)).url, ana.library, noLinks);
  await hub.publish('hub 2');
  ana.sq.write({ 'crate/a.txt': 'ana 2' });
  ana.sq.publish('crate', '-u', 'crate', '--pin', 'look', noLinks);
  for (const command of ['pull', 'push']) ana.sq.ok(command, noLinks);
  expect(ana.texts()).toEqual({ 1: 'one', 2: 'hub 2', 3: 'ana 2' });
  expect(hub.state()).toEqual(ana.state());
  await ana.expectSound();
});

test.skipIf(process.getuid?.() !== 0)('a repository that may only be read can be cloned and followed', () => {
  const nobody = 65_534;
  const [hub, ana] = [user({ 'crate/a.txt': 'one' }), user({}, { uid: nobody, gid: nobody })];
  execFileSync('chown', ['-R', String(nobody), ana.root]);
  fs.chmodSync(hub.root, 0o755);
  hub.publish('crate', '-M', 'state=draft', '-k', 'wood');
  ana.ok('clone', hub.library);
  hub.publish('crate', '-M', 'state=final');
  hub.ok('delete-keywords', 'crate', '-k', 'wood');
  ana.ok('pull');
  expect(ana.json('show', 'crate')).toMatchObject({ versions: [1, 2], metadata: { STATE: 'final' }, keywords: [] });
  expect(fs.existsSync(join(hub.library, '.sync'))).toBe(false);
  ana.ok('add-keywords', 'crate', '-k', 'mine');
  expect(ana.fails('push')).toContain(hub.library);
});

test('tokens are needed, are stored for their owner alone, and are never printed', async () => {
  const [hub, ana] = [user({ 'crate/a.txt': 'one' }), user({ 'lamp/a.txt': 'lamp' })];
  hub.publish('crate');
  const [reader, writer] = [['r'], ['w', '--write']].map((args) => hub.json('token', 'create', ...args).token);
  const { url } = await serve(hub, '--require-token');
  expect(ana.fails('clone', url)).toContain('--token');
  expect(fs.readdirSync(ana.folder)).toEqual(['lamp']);

  const runs = [ana.run('clone', url, '--token', '-', '--json', { input: `${reader}\n` })];
  ana.publish('lamp');
  runs.push(ana.run('pull'), ana.run('push', '--debug'));
  runs.push(ana.run('remote', 'add', 'origin', url, '--token', writer, '--json'), ana.run('push', url));
  runs.push(ana.run('remote'), ana.run('remote', '--json'), ana.run('pull', url.replace('//', `//me:${writer}@`)));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 1, 0, 0, 0, 0, 2]);
  for (const token of [reader, writer]) expect(JSON.stringify(runs)).not.toContain(token);
  expect(fs.statSync(join(ana.home, 'config/remotes.json')).mode & 0o777).toBe(0o600);
  expect(hub.json('show', 'lamp').versions).toEqual([1]);
  ana.ok('remote', 'remove', 'origin');
  expect(fs.readFileSync(join(ana.home, 'config/remotes.json'), 'utf8')).not.toContain(writer);
});

test('one user can keep a clone beside its original, and slips get a clear error', () => {
  const sq = user({ 'crate/a.txt': 'one', 'full/keep.txt': 'mine' });
  sq.publish('crate');
  expect(sq.fails('clone', sq.library, 'full')).toContain('not empty');
  expect(sq.json('clone', sq.library, 'travel').repository).toBe('travel');
  expect(sq.json('clone', sq.library, 'travel').assets).toEqual([]);
  sq.publish('crate', '-u', 'travel:crate');
  expect(sq.json('push', { cwd: join(sq.folder, 'travel') }).assets).toMatchObject([{ versions: [2] }]);
  expect(sq.fails('push', 'orign', 'travel:')).toContain('Did you mean origin?');
  expect(sq.fails('push', './full')).toContain('full');
  expect(sq.run('push', sq.library).stderr).toContain('itself');
  expect(sq.run('pull').stderr).toContain('sq remote add');
});
