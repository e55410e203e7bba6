import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { noise } from '../../support/clones.ts';
import { leftovers } from '../../support/disk.ts';
import { hashesIn, hashesOf, plainObjects, savedFiles } from '../../support/histories.ts';
import { everywhere, on, scenario } from '../scenario.ts';
import { CRATE, expectIntact } from '../studio.ts';

function publish(sq, files) {
  sq.write(Object.fromEntries(Object.entries(files).map(([path, content]) => [`crate/${path}`, content])));
  return sq.publish('crate', '-u', CRATE);
}

function publishHistory(sq, versions, filesOf = savedFiles) {
  for (let version = 1; version <= versions; version++) publish(sq, filesOf(version));
}

function expectGot(sq, version, filesOf = savedFiles) {
  const out = mkdtempSync(join(sq.folder, 'out-'));
  sq.ok('get', `${CRATE}@${version}`, '-o', out);
  expect(hashesIn(out), `version ${version}`).toEqual(hashesOf(filesOf(version)));
}

const expectFolder = (folder, version) => expect(hashesIn(folder), folder).toEqual(hashesOf(savedFiles(version)));

/** How many steps a command takes, found by running it. */
function stepsOf(sq, ...command) {
  const stepsFile = join(sq.root, 'steps.json');
  sq.ok(...command, sq.faults({ stepsFile }));
  return JSON.parse(readFileSync(stepsFile, 'utf8')).length;
}

scenario('what one packs, frees and unpacks, the other can read', everywhere, ({ ann, bob, crate }) => {
  publishHistory(ann, 4);
  expect(bob.json('pack', CRATE)).toMatchObject({ versions: 3, warnings: [] });
  expect([readdirSync(join(crate, 'v0002')), plainObjects(crate).length]).toEqual([['PACKED-BY-SQ.txt'], 2]);
  expectFolder(join(crate, 'v0004'), 4);
  expectGot(ann, 3);
  ann.ok('delete-version', `${CRATE}@1`);
  expect(bob.json('gc')).toMatchObject({ versions: 1, warnings: [] });
  bob.ok('pin', 'previs', `${CRATE}@2`);
  for (const folder of ['v0002', 'PREVIS']) expectFolder(join(ann.crate, folder), 2);
  expectGot(bob, 3);
  expectIntact(ann);
});

scenario(
  'a pack or unpack that is killed, or finds the disk full, loses nothing',
  everywhere,
  ({ ann, bob, crate, root }) => {
    publishHistory(ann, 3);
    const [packing, unpacking] = [stepsOf(bob, 'pack', CRATE), stepsOf(bob, 'unpack', CRATE)];
    for (const [command, step] of [
      ['pack', Math.ceil(0.6 * packing)],
      ['unpack', Math.ceil(0.2 * unpacking)],
    ]) {
      for (const fault of ['failAt', 'killAt'])
        expect(bob.run(command, CRATE, bob.faults({ [fault]: step })).status).not.toBe(0);
      expectGot(ann, 1);
      // The same machine, which knows at once that the process is dead.
      bob.ok(command, CRATE);
    }
    for (const version of [1, 2, 3]) expectFolder(join(crate, `v000${version}`), version);
    expect(leftovers(root)).toEqual([]);
    expectIntact(ann);
  },
);

scenario('packing races a publish, a pin and a reader', everywhere, async ({ ann, bob }) => {
  publishHistory(ann, 4);
  ann.write({ 'again/model.bin': savedFiles(1)['model.bin'] });
  const racers = [
    bob.start(['pack', CRATE]),
    ann.start(['publish', 'again', '-u', CRATE, '--preview', 'none']),
    ann.start(['pin', 'previs', `${CRATE}@2`]),
    ann.start(['get', `${CRATE}@3`, '-o', 'out']),
  ];
  for (const { status, stderr } of await Promise.all(racers.map(({ ended }) => ended))) expect(status, stderr).toBe(0);
  expectFolder(join(ann.crate, 'v0005'), 1);
  expectFolder(join(ann.crate, 'PREVIS'), 2);
  expectFolder(join(ann.folder, 'out'), 3);
  expectGot(bob, 1);
  expectIntact(ann);
});

scenario(
  'a power cut during and after packing loses nothing',
  ({ canCutPower }) => canCutPower,
  async ({ bob, disk }) => {
    publishHistory(bob, 3);
    const steps = stepsOf(bob, 'pack', CRATE);
    for (const [round, moment] of [0.55, 0.75, 0.9, 2].entries()) {
      bob.ok('unpack', CRATE);
      bob.run('pack', CRATE, bob.faults({ killAt: Math.ceil(moment * steps) }));
      disk.cutPower({ keepJournal: round % 2 === 0 });
      await disk.restorePower();
      expectIntact(bob);
    }
    bob.ok('delete-version', `${CRATE}@1`);
    bob.ok('gc');
    disk.cutPower();
    await disk.restorePower();
    expect(bob.json('show', CRATE).packedVersions).toEqual([2]);
    expectGot(bob, 2);
  },
);

scenario('a full disk stops packing and unpacking, and loses nothing', on('ext4'), ({ bob, root, disk }) => {
  const filesOf = (version) => savedFiles(version, 3_000_000);
  publishHistory(bob, 3, filesOf);
  for (const command of ['pack', 'unpack']) {
    const [filler, spare] = ['filler', 'spare'].map((name) => join(disk.folder, name));
    execFileSync('fallocate', ['--length', '1500000', spare]);
    // It fails, and keeps all the space that it got.
    spawnSync('fallocate', ['--length', '2G', filler]);
    rmSync(spare);
    execFileSync('sync', ['--file-system', disk.folder]);
    try {
      expect(bob.fails(command, CRATE)).toContain('The disk is full');
    } finally {
      rmSync(filler);
    }
    expectGot(bob, 2, filesOf);
    bob.ok(command, CRATE);
  }
  expect(leftovers(root)).toEqual([]);
  expectIntact(bob);
});

scenario('ten versions that share 10 MiB take under 45 MiB once packed', on('exfat'), ({ bob, disk }) => {
  const free = () => statfsSync(disk.folder).bavail * statfsSync(disk.folder).bsize;
  const filesOf = (version) => ({ 'shared.bin': noise(10 << 20), 'notes.txt': `version ${version}` });
  const before = free();
  publishHistory(bob, 10, filesOf);
  bob.ok('pack', CRATE);
  expect(before - free()).toBeLessThan(45 << 20);
  expectGot(bob, 1, filesOf);
});
