import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readTree } from '../../support/disk.ts';
import { on, scenario } from '../scenario.ts';
import { CRATE, crateFiles, expectIntact, expectPins, expectVersions, freelancer } from '../studio.ts';

const WOOD = 'tex/old wood é.txt';

/** As a program does that is told to save over a read-only file. */
function saveInPlace(path, text) {
  chmodSync(path, 0o644);
  writeFileSync(path, text);
}

const withHardLinks = on('ext4', 'btrfs', 'nfs', 'windows');

scenario('a save in place reaches no other repository', withHardLinks, ({ bob, crate }) => {
  bob.publishCrate(1);
  const [copy, push, again] = ['copy', 'push', 'again'].map(bob.makeRepository);
  bob.ok('copy', CRATE, 'copy:');
  bob.ok('push', push, CRATE);
  bob.publish('crate', '-u', 'again:/prop#crate');
  bob.ok('clone', bob.repository, join(bob.disk, 'clone'), '--name', 'clone');

  saveInPlace(join(bob.crate, 'v0001', WOOD), 'paint');
  for (const backup of [copy, push, again, join(bob.disk, 'clone')]) expectVersions(join(backup, 'prop/crate'), [1]);
  expect(bob.run('verify', 'studio:').status).toBe(1);
  bob.ok('repair', 'studio:');
  expectVersions(crate, [1]);
  expect(Object.values(readTree(join(crate, '.metadata/found')))).toContain('paint');
});

scenario('with reflinks, a save in place reaches no other asset', on('btrfs'), ({ bob, crate, root }) => {
  bob.publishCrate(1);
  expect(bob.publish('crate', '-u', 'studio:/prop#barrel').bytesStored).toBe(0);
  bob.ok('copy', CRATE, 'twin');

  saveInPlace(join(crate, 'v0001', WOOD), 'paint');
  for (const asset of ['barrel', 'twin']) expectVersions(join(root, 'prop', asset), [1]);
});

scenario('repair separates repositories that share files', on('ext4', 'btrfs'), ({ bob, crate, root }) => {
  bob.publishCrate(1);
  const backup = bob.makeRepository('backup');
  // Earlier releases made such copies.
  cpSync(join(root, 'prop/.repo'), join(backup, 'prop/.repo'));
  execFileSync('cp', ['-a', crate, join(backup, 'prop')]);
  execFileSync('cp', ['-alf', join(crate, '.data'), join(backup, 'prop/crate')]);
  expect(statSync(join(crate, 'v0001', WOOD)).nlink).toBe(2);

  bob.ok('repair');
  saveInPlace(join(crate, 'v0001', WOOD), 'paint');
  expectVersions(join(backup, 'prop/crate'), [1]);
});

const COPIERS = {
  'drops links': (from, to) =>
    cpSync(from, to, { recursive: true, filter: (path) => !lstatSync(path).isSymbolicLink() }),
  'follows links': (from, to) => execFileSync('cp', ['-rL', from, to]),
};

for (const [habit, copy] of Object.entries(COPIERS)) {
  scenario(`a copy that ${habit} keeps its pins`, on('ext4', 'exfat', 'links-then-samba'), ({ bob, root }) => {
    const author = freelancer();
    author.publishCrate(1);
    author.ok('pin', 'final', CRATE, '--lock');
    author.publishCrate(2);
    rmSync(root, { recursive: true });
    copy(author.repository, root);

    bob.ok('repair');
    expectPins(bob, { FINAL: 1, LATEST: 2 });
    expect(bob.fails('delete-version', `${CRATE}@1`)).toContain('FINAL');
    bob.publishCrate(3);
    expectVersions(join(root, 'prop/crate'), [1, 2, 3]);
    expectIntact(bob);
  });
}

const withoutLinks = on('exfat', 'samba');

scenario('stats counts every copy on a disk without links', withoutLinks, ({ bob, root }) => {
  bob.write({ 'crate/large.txt': 'x'.repeat(1_000_000) });
  bob.publishCrate(1, '--pin', 'previs');
  bob.publishCrate(2);

  const sizes = readdirSync(root, { recursive: true }).map((path) => lstatSync(join(root, path)).size);
  const megabytes = sizes.filter((size) => size === 1_000_000).length;
  expect(megabytes).toBeGreaterThan(2);
  expect(bob.json('stats').storedBytes / 1e6).toBeCloseTo(megabytes, 1);
});

scenario("an edit in a pin's copy is noticed, and kept", withoutLinks, ({ bob, crate }) => {
  bob.publishCrate(1, '--pin', 'previs');
  saveInPlace(join(bob.crate, 'PREVIS/model.txt'), 'model X');

  const { stdout, stderr } = bob.run('verify');
  expect(stdout + stderr).toMatch(/PREVIS.*model\.txt|model\.txt.*PREVIS/);
  bob.ok('repair');
  expect(readFileSync(join(crate, 'PREVIS/model.txt'), 'utf8')).toBe(crateFiles(1)['model.txt']);
  expect(Object.values(readTree(join(crate, '.metadata/found')))).toEqual(['model X']);
  expectVersions(crate, [1]);
  expectIntact(bob);
});
