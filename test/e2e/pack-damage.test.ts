import { chmodSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BACK_ENDS, person } from '../support/clones.ts';
import { damage, sha256, snapshot } from '../support/disk.ts';
import { edited, formatOf, hashesIn, packOf, plainObjects } from '../support/histories.ts';
import { CRATE, crateHistory, packedCrate, withCrate } from '../support/packed-crate.ts';

const problems = ({ sq }) => JSON.parse(sq.run('verify', '--json').stdout).problems;
const affected = (owner) => problems(owner).flatMap(({ versions }) => versions);
const objectOf = ({ crate }, version) => join(crate, '.data', `${sha256(edited(version))}.bin`);

const HARMS = {
  'a flipped bit': damage,
  'a lost end': (pack) => {
    chmodSync(pack, 0o644);
    truncateSync(pack, 30);
  },
  'a lost file': rmSync,
};

test('a save over every plain file harms no packed version, and the packs heal what they share', async () => {
  const owner = await packedCrate(4);
  for (const name of plainObjects(owner.crate)) damage(join(owner.crate, '.data', name));
  await owner.expectWhole([1, 2, 3]);
  expect(new Set(affected(owner))).toEqual(new Set([4]));
  rmSync(join(owner.sq.folder, 'source/tex'), { recursive: true });
  owner.sq.ok('repair');
  await owner.expectWhole([4]);
});

test.for(Object.entries(HARMS))('%s is found, passed on nowhere, and healed from a backup', async ([, harm]) => {
  const owner = await packedCrate(5);
  const { sq, crate } = owner;
  sq.ok('make-repo', '-d', 'backup');
  sq.ok('copy', CRATE, 'backup:');
  harm(packOf(crate, edited(2)));
  expect(affected(owner)).toEqual([2, 3, 4]);
  await owner.expectWhole([1, 5]);
  expect(sq.fails('get', `${CRATE}@3`, '-o', 'out')).toContain('sq repair');
  expect(Object.keys(hashesIn(join(sq.folder, 'out')))).not.toContain('model.bin');

  expect(sq.json('repair', CRATE)).toMatchObject({ ok: true, repaired: { length: 3 } });
  expect(owner.packed()).toEqual([1, 2, 3, 4]);
  await owner.expectWhole([1, 2, 3, 4, 5]);
  await owner.expectSound();
});

test.for(Object.entries(BACK_ENDS))('repair heals packs and plain files from a remote, by %s', async ([, locate]) => {
  const hub = await packedCrate(4);
  const ana = withCrate(person());
  await ana.clone(await locate(hub));
  await ana.pack();
  damage(packOf(ana.crate, edited(1)));
  damage(objectOf(ana, 4));
  expect(affected(ana)).toEqual([1, 2, 3, 4]);
  ana.sq.ok('repair');
  await ana.expectWhole([1, 2, 3, 4]);
  expect([ana.packed(), hub.packed()]).toEqual([
    [1, 2, 3],
    [1, 2, 3],
  ]);
});

test('with no copy anywhere, nothing more is lost, and the other files can be had', async () => {
  const owner = await packedCrate(5);
  const { sq, crate } = owner;
  damage(packOf(crate, edited(3)));
  sq.ok('delete-version', `${CRATE}@3`);
  const before = snapshot(join(crate, '.data'));
  expect(sq.json('gc').warnings).toEqual([expect.stringContaining('sq repair')]);
  expect(sq.run('repair').status).toBe(1);
  expect(sq.fails('pin', 'previs', `${CRATE}@4`)).toContain('model.bin');
  expect(sq.json('show', CRATE).pins).toEqual({ LATEST: 5 });
  expect(Object.keys(hashesIn(owner.folderOf(4)))).toEqual(['PACKED-BY-SQ.txt', 'tex/old wood é.txt']);
  expect(snapshot(join(crate, '.data'))).toEqual(before);

  sq.ok('delete-version', `${CRATE}@4`);
  expect(sq.json('gc').warnings).toEqual([]);
  await owner.expectWhole([1, 2, 5]);
  await owner.expectSound();
});

test('damaged content is not packed, and no original goes for a damaged pack', async () => {
  const owner = await crateHistory(4);
  damage(objectOf(owner, 1));
  expect((await owner.pack()).warnings).toEqual([expect.stringMatching(/model\.bin.*@1/)]);
  expect(owner.packed()).toEqual([2, 3]);

  owner.sq.ok('path', `${CRATE}@3`);
  damage(packOf(owner.crate, edited(3)));
  await owner.pack();
  expect(owner.packed()).toEqual([2]);
  owner.sq.run('repair');
  await owner.pack();
  expect(owner.packed()).toEqual([2, 3]);
  await owner.expectWhole([2, 3, 4]);
});

test.for([
  ['a damaged manifest', '.v0001/manifest.json', (path) => writeFileSync(path, '{')],
  ['a lost manifest', '.v0001/manifest.json', rmSync],
  ['a damaged asset.json', '.metadata/asset.json', (path) => writeFileSync(path, '{')],
  ['a lost folder', 'v0001', (path) => rmSync(path, { recursive: true })],
  ['a lost mark', '.v0001/packed.json.gz', rmSync],
])('repair mends a packed version with %s', async ([, path, harm]) => {
  const owner = await packedCrate(3);
  harm(join(owner.crate, path));
  expect(problems(owner)).not.toEqual([]);
  const packs = snapshot(join(owner.crate, '.data/packs'));
  owner.sq.ok('gc');
  expect(snapshot(join(owner.crate, '.data/packs'))).toEqual(packs);
  if (path.endsWith('manifest.json')) owner.sq.fails('get', `${CRATE}@1`, '-o', 'out');
  owner.sq.ok('repair');
  await owner.expectWhole([1, 2, 3]);
  expect(formatOf(owner.crate)).toBe(2);
});

test('what was saved through a link of an unpacked version is kept when it is packed again', async () => {
  const owner = await packedCrate(3);
  const model = join(owner.sq.json('path', `${CRATE}@1`).path, 'model.bin');
  chmodSync(model, 0o644);
  writeFileSync(model, 'a day of work');
  const { warnings } = await owner.pack();
  expect(readFileSync(/now at (.*)/.exec(warnings[0])[1], 'utf8')).toBe('a day of work');
  expect(readdirSync(owner.folderOf(1))).toEqual(['PACKED-BY-SQ.txt']);
  await owner.expectWhole([1]);
});
