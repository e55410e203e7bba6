import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { damage, leftovers, readTree, sha256 } from '../../support/disk.ts';
import { everywhere, exceptTheSlowest, onEachKind, scenario } from '../scenario.ts';
import { CRATE, crateFiles, expectIntact, expectPins, expectVersions } from '../studio.ts';

const objectOf = (asset, text) => join(asset, '.data', `${sha256(text)}.txt`);

scenario('colleagues take turns to publish', everywhere, ({ ann, bob, crate, root }) => {
  ann.publishCrate(1, '-k', 'wood');
  expect(bob.publishCrate(2, '-k', 'prop', '-n', 'new lid')).toMatchObject({ version: 2, bytesStored: 7 });
  expectVersions(crate, [1, 2]);
  expectPins(ann, { LATEST: 2 });

  ann.publishCrate(3);
  expectVersions(crate, [1, 2, 3]);
  expect(readTree(join(bob.crate, 'LATEST'))).toEqual(crateFiles(3));
  expect(bob.json('search', 'wood')).toMatchObject([{ uri: CRATE, versions: [1, 2, 3], keywords: ['PROP', 'WOOD'] }]);
  bob.ok('get', `${CRATE}@1`, '-o', join(bob.disk, 'delivery'));
  expect(readTree(join(bob.disk, 'delivery'))).toEqual(crateFiles(1));
  expectIntact(bob);
  expect(leftovers(root)).toEqual([]);
});

scenario('moving, locking and deleting pins leaves the versions whole', everywhere, ({ ann, bob, crate }) => {
  ann.publishCrate(1, '--pin', 'previs');
  ann.publishCrate(2, '--pin', 'draft');

  bob.ok('pin', 'previs', `${CRATE}@2`, '--lock');
  expectVersions(crate, [1, 2]);
  bob.ok('delete-pin', 'draft', CRATE);
  expectVersions(crate, [1, 2]);
  expect(existsSync(join(crate, 'DRAFT'))).toBe(false);
  expectPins(ann, { LATEST: 2, PREVIS: 2 });

  expect(ann.fails('pin', 'previs', `${CRATE}@1`)).toContain('locked');
  ann.ok('unlock-pin', 'previs', CRATE);
  ann.ok('pin', 'previs', `${CRATE}@1`);
  expectVersions(crate, [1, 2]);
  expectPins(bob, { LATEST: 2, PREVIS: 1 });
  expectIntact(bob);
});

scenario('a deleted version can be restored until gc frees it', everywhere, ({ ann, bob, crate }) => {
  ann.publishCrate(1, '--pin', 'previs');
  ann.publishCrate(2);
  ann.publishCrate(3);
  expect(bob.fails('delete-version', `${CRATE}@1`)).toContain('PREVIS');

  bob.ok('delete-version', `${CRATE}@3`);
  expect(readTree(join(crate, 'LATEST'))).toEqual(crateFiles(2));
  bob.ok('restore', `${CRATE}@3`);
  expectVersions(crate, [1, 2, 3]);

  ann.ok('delete-version', `${CRATE}@2`);
  expect(bob.json('gc')).toMatchObject({ versions: 1, warnings: [] });
  expect(existsSync(objectOf(crate, 'model 2'))).toBe(false);
  expectVersions(crate, [1, 3]);
  expectPins(ann, { LATEST: 3, PREVIS: 1 });
  expectIntact(ann);
});

scenario(
  'an asset is copied, renamed, and moved to another disk and back',
  exceptTheSlowest,
  ({ ann, bob, crate, root }) => {
    ann.publishCrate(1, '--pin', 'previs');
    ann.publishCrate(2);

    bob.ok('copy', CRATE, 'studio:/prop#twin');
    bob.ok('move', 'studio:/prop#twin', 'studio:/set#box');
    expect(existsSync(join(root, 'prop/twin'))).toBe(false);
    expectVersions(join(root, 'set/box'), [1, 2]);
    expect(readTree(join(root, 'set/box/PREVIS'))).toEqual(crateFiles(1));

    bob.ok('make-repo', '-d', 'laptop');
    bob.ok('move', CRATE, 'laptop:');
    expect(existsSync(crate)).toBe(false);
    expectVersions(join(bob.folder, 'laptop/prop/crate'), [1, 2]);
    bob.ok('move', 'laptop:/prop#crate', 'studio:');
    expectVersions(crate, [1, 2]);
    expectPins(ann, { LATEST: 2, PREVIS: 1 });
    expectIntact(ann);
    expect(leftovers(root)).toEqual([]);
  },
);

scenario('a clone takes everything, gives work back, and heals damage', exceptTheSlowest, ({ ann, bob, crate }) => {
  ann.publishCrate(1, '--pin', 'previs');
  bob.ok('clone', bob.repository, 'laptop', '--name', 'laptop');
  const clone = join(bob.folder, 'laptop/prop/crate');
  expectVersions(clone, [1]);
  expect(readTree(join(clone, 'PREVIS'))).toEqual(crateFiles(1));

  bob.write({ 'model.txt': 'model 2' });
  bob.publish('model.txt', '-u', 'laptop:/prop#crate');
  bob.ok('push', bob.repository, 'laptop:');
  expectVersions(crate, [1, 2]);

  damage(objectOf(crate, 'model 1'));
  const { status, stdout } = bob.run('verify', 'studio:');
  expect([status, stdout]).toEqual([1, expect.stringContaining('model.txt')]);
  bob.ok('repair', 'studio:');
  expectVersions(crate, [1, 2]);
  expectPins(ann, { LATEST: 2, PREVIS: 1 });
  expectIntact(ann);
});

scenario('repair puts back a file that was deleted from a version', exceptTheSlowest, ({ ann, bob, crate }) => {
  ann.publishCrate(1);
  rmSync(join(crate, 'v0001/model.txt'));
  expect(bob.run('verify').status).toBe(1);
  bob.ok('repair');
  expectVersions(crate, [1]);
  expectIntact(ann);
});

scenario('a large file, a long path and an empty file are stored', onEachKind, ({ bob, crate }) => {
  // From 32 MiB on, a file is written past the system's cache, which not every disk allows.
  const files = {
    'cache.bin': Buffer.alloc(2 ** 25 + 1, 'frame'),
    [`${'a long folder name/'.repeat(15)}deep.txt`]: 'deep',
    'empty.txt': '',
  };
  bob.write(Object.fromEntries(Object.entries(files).map(([path, bytes]) => [`crate/${path}`, bytes])));
  bob.publish('crate', '-u', CRATE);
  bob.ok('get', CRATE, '-o', 'copy');

  const digests = (tree) => Object.fromEntries(Object.entries(tree).map(([path, bytes]) => [path, sha256(bytes)]));
  expect(digests(readTree(join(bob.folder, 'copy')))).toEqual(digests(files));
  expect(digests(readTree(join(crate, 'v0001')))).toEqual(digests(files));
  expect(readdirSync(join(crate, '.data'))).toHaveLength(3);
});
