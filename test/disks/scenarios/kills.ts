import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { leftovers, readTree } from '../../support/disk.ts';
import { everywhere, exceptTheSlowest, scenario } from '../scenario.ts';
import { CRATE, crateFiles, expectIntact, expectPins, expectVersions } from '../studio.ts';

/** How far into its writes a command is killed. `crash.test.ts` tries every step on one disk, and the soak many. */
const MOMENTS = [0.3, 0.55, 0.8];

/** Kills `command` at each moment, each time in the repository as it is now, and calls `check` afterwards. */
function killAtEachMoment(sq, root, command, check) {
  const [saved, stepsFile] = [join(sq.root, 'saved'), join(sq.root, 'steps.json')];
  const copy = (from, to) => cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  copy(root, saved);
  sq.ok(...command, sq.faults({ stepsFile }));
  const steps = JSON.parse(readFileSync(stepsFile, 'utf8')).length;
  for (const moment of MOMENTS) {
    rmSync(root, { recursive: true });
    copy(saved, root);
    const { status, stdout, stderr } = sq.run(...command, sq.faults({ killAt: Math.ceil(steps * moment) }));
    expect({ hasSucceeded: status === 0, stdout, stderr }).toEqual({ hasSucceeded: false, stdout: '', stderr: '' });
    check(sq.json('show', CRATE));
  }
}

scenario('a killed publish leaves its version whole or absent', everywhere, ({ ann, bob, crate, root }) => {
  ann.publishCrate(1);
  bob.write({ 'model.txt': 'model 2' });
  killAtEachMoment(bob, root, ['publish', 'model.txt', '-u', CRATE, '--preview', 'none'], ({ versions, latest }) => {
    expect([[1], [1, 2]]).toContainEqual(versions);
    expectVersions(crate, versions);
    expect(readTree(join(crate, 'LATEST'))).toEqual(crateFiles(latest));
  });
  expectVersions(crate, [ann.publishCrate(3).version], () => crateFiles(3));
  expectIntact(ann);
  expect(leftovers(root)).toEqual([]);
});

scenario(
  'a pin whose move is killed names the old version or the new',
  exceptTheSlowest,
  ({ ann, bob, crate, root }) => {
    ann.publishCrate(1, '--pin', 'previs');
    ann.publishCrate(2);
    killAtEachMoment(bob, root, ['pin', 'previs', `${CRATE}@2`], ({ pins }) => {
      expect([1, 2]).toContain(pins.PREVIS);
      expect(readTree(join(crate, 'PREVIS'))).toEqual(crateFiles(pins.PREVIS));
      expectVersions(crate, [1, 2]);
      expect(existsSync(join(crate, '.metadata/found'))).toBe(false);
    });
    ann.ok('pin', 'previs', `${CRATE}@2`);
    expectPins(ann, { LATEST: 2, PREVIS: 2 });
    expectIntact(ann);
  },
);
