import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { leftovers, readTree } from '../../support/disk.ts';
import { everywhere, scenario } from '../scenario.ts';
import { CRATE, crateFiles, expectIntact, expectPins, expectVersions } from '../studio.ts';

/** How far into its writes a command is killed. `crash.test.ts` tries every step on one disk, and the soak on many. */
const MOMENTS = [0.35, 0.6, 0.8];

/** Runs `command` to its end, and returns a way to kill one like it at a share of its steps. */
function rehearse(sq, ...command) {
  const stepsFile = join(sq.root, 'steps.json');
  sq.ok(...command, sq.faults({ stepsFile }));
  const steps = JSON.parse(readFileSync(stepsFile, 'utf8')).length;
  return (moment, ...killed) => {
    const { status, stdout, stderr } = sq.run(...killed, sq.faults({ killAt: Math.ceil(steps * moment) }));
    expect({ hasSucceeded: status === 0, stdout, stderr }).toEqual({ hasSucceeded: false, stdout: '', stderr: '' });
  };
}

scenario('a killed publish leaves its version whole or absent', everywhere, ({ ann, bob, crate, root }) => {
  const publish = ['publish', 'model.txt', '-u', CRATE, '--preview', 'none', '--pin', 'previs'];
  ann.publishCrate(1, '--pin', 'previs');
  bob.write({ 'model.txt': 'model 2' });
  const kill = rehearse(bob, ...publish);
  const contents = { 1: crateFiles(1), 2: crateFiles(2) };

  for (const moment of MOMENTS) {
    bob.write({ 'model.txt': `model ${moment}` });
    kill(moment, ...publish);
    const { latest, versions, pins } = bob.json('show', CRATE);
    contents[latest] ??= crateFiles(moment);
    expect(versions).toEqual(Object.keys(contents).map(Number));
    expectVersions(crate, versions, (version) => contents[version]);
    for (const pin of ['LATEST', 'PREVIS']) expect(readTree(join(crate, pin)), pin).toEqual(contents[pins[pin]]);
  }
  expect(leftovers(root)).toEqual([]);
  expectVersions(crate, [ann.publishCrate('last').version], () => crateFiles('last'));
  expectIntact(ann);
});

scenario('a pin whose move is killed names the old version or the new', everywhere, ({ ann, bob, crate }) => {
  ann.publishCrate(1, '--pin', 'previs');
  ann.publishCrate(2);
  const kill = rehearse(bob, 'pin', 'previs', `${CRATE}@2`);

  for (const moment of MOMENTS) {
    ann.ok('pin', 'previs', `${CRATE}@1`);
    kill(moment, 'pin', 'previs', `${CRATE}@2`);
    const { PREVIS } = bob.json('show', CRATE).pins;
    expect([1, 2]).toContain(PREVIS);
    expect(readTree(join(crate, 'PREVIS'))).toEqual(crateFiles(PREVIS));
    expectVersions(crate, [1, 2]);
  }
  ann.ok('pin', 'previs', `${CRATE}@2`);
  expectPins(ann, { LATEST: 2, PREVIS: 2 });
  expectIntact(ann);
  expect(existsSync(join(crate, '.metadata/found'))).toBe(false);
});
