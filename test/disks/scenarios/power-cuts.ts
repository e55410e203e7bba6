import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { pausedAt } from '../../support/paused.ts';
import { on, scenario } from '../scenario.ts';
import { CRATE, expectIntact, expectPins, expectVersions } from '../studio.ts';

const wherePowerCanBeCut = ({ canCutPower }) => canCutPower;

for (const keepJournal of [false, true]) {
  const cut = keepJournal ? 'a power cut that spares the journal' : 'a power cut';

  scenario(`what was acknowledged survives ${cut}`, wherePowerCanBeCut, async ({ bob, crate, disk }) => {
    const files = { 'large.txt': 'a line of a large file\n'.repeat(100_000), 'small.txt': 'small' };
    bob.write(files);
    bob.publish(...Object.keys(files), '-u', CRATE, '-k', 'wood', '-n', 'first pass', '--pin', 'previs');
    disk.cutPower({ keepJournal });
    await disk.restorePower();

    expectVersions(crate, [1], () => files);
    expect(readFileSync(join(crate, '.metadata/log'), 'utf8')).toMatch(/in version: v0001.*WOOD.*PREVIS/s);
    expect(bob.json('show', CRATE)).toMatchObject({ keywords: ['WOOD'], notes: 'first pass', pins: { PREVIS: 1 } });
    expectIntact(bob);
    const { status, stderr } = bob.run('pin', 'final', CRATE);
    expect([status, stderr]).toEqual([0, '']);
  });
}

scenario('a lock that a power cut emptied is not waited for', wherePowerCanBeCut, async ({ bob, crate, disk }) => {
  bob.publishCrate(1);
  const stepsFile = join(bob.root, 'steps.json');
  bob.ok('add-keywords', CRATE, '-k', 'wood', bob.faults({ stepsFile }));
  // The first rename takes the lock.
  const killAt = JSON.parse(readFileSync(stepsFile, 'utf8')).indexOf('renameSync') + 2;
  bob.run('add-keywords', CRATE, '-k', 'prop', bob.faults({ killAt }));
  disk.cutPower({ keepJournal: true });
  await disk.restorePower();
  expect(readdirSync(join(crate, '.metadata/.lock'))).toHaveLength(1);

  const { status, stderr } = bob.run('pin', 'final', CRATE);
  expect([status, stderr]).toEqual([0, '']);
  expectPins(bob, { FINAL: 1, LATEST: 1 });
});

scenario('a publish that a power cut stopped is finished by a reader', on('ext4'), async ({ bob, crate, disk }) => {
  bob.publishCrate(1);
  const stepsFile = join(bob.root, 'steps.json');
  const publish = (number, faults) => {
    bob.write({ 'crate/model.txt': `model ${number}` });
    bob.run('publish', 'crate', '-u', CRATE, '--preview', 'none', bob.faults(faults));
  };
  publish(2, { stepsFile });
  // The last two links are those of LATEST.
  const steps = JSON.parse(readFileSync(stepsFile, 'utf8'));
  publish(3, { killAt: steps.lastIndexOf('symlinkSync', steps.lastIndexOf('symlinkSync') - 1) + 1 });
  disk.cutPower();
  await disk.restorePower();
  expect(readlinkSync(join(crate, 'LATEST'))).toBe('./v0002');
  expectPins(bob, { LATEST: 3 });
});

scenario(
  "a disk that dies during a publish is reported with the disk's error",
  on('ext4'),
  async ({ bob, crate, disk }) => {
    bob.publishCrate(1);
    bob.write({ 'model.txt': 'model 2' });
    const resume = await pausedAt(bob, ['publish', 'model.txt', '-u', CRATE, '--preview', 'none'], 'v0002$');
    disk.cutPower();
    const { status, stderr } = await resume();
    await disk.restorePower();

    expect([status, stderr]).toEqual([1, expect.stringMatching(/EIO|EROFS|read-only|input\/output/i)]);
    expect(stderr).not.toMatch(/suppressed|fault in sq/);
    expectVersions(crate, [1]);
    expectPins(bob, { LATEST: 1 });
    expectIntact(bob);
  },
);
