import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collectGarbage } from '../../../src/repo/integrity/gc.ts';
import { Bases, LARGEST_FAMILY, MOST_DELTAS } from '../../../src/repo/pack/bases.ts';
import { unlessUnreadable } from '../../../src/repo/pack/content.ts';
import { listPacks, PART_SIZE } from '../../../src/repo/pack/pack-file.ts';
import { openPack } from '../../../src/repo/pack/pack-reader.ts';
import { deleteVersion } from '../../../src/repo/trash.ts';
import { noise } from '../../support/clones.ts';
import { sha256 } from '../../support/disk.ts';
import { edited, packOf } from '../../support/histories.ts';
import { crateHistory, packedCrate } from '../../support/packed-crate.ts';

const MINUTE = { timeout: 120_000 };
const sizeOfPack = ({ crate }, content) => statSync(packOf(crate, content)).size;
const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** The last version only makes the others cold. */
const packedAs = (...trees) => packedCrate(trees.length + 1, (version) => trees[version - 1] ?? { 'last.txt': '' });

function chainsOf({ crate }) {
  const folder = join(crate, '.data/packs');
  const bases = new Bases(folder);
  return listPacks(folder).map((content) => bases.chainOf(content));
}

test('any edits of any content come back exactly, whole and at any offset', MINUTE, async () => {
  const sizes = fc.constantFrom(0, 1, 5000, 70_000, PART_SIZE - 1, PART_SIZE, PART_SIZE + 1, 3 * PART_SIZE + 7);
  const fillings = fc.constantFrom(noise, Buffer.alloc, (size) => Buffer.alloc(size, 'v 0.5 1 0\n'));
  const edits = fc.array(fc.tuple(fc.double({ min: 0, max: 1, noNaN: true }), sizes, sizes), { maxLength: 3 });
  const property = fc.asyncProperty(sizes, fillings, edits, async (size, fill, changes) => {
    const contents = [fill(size)];
    for (const [share, removed, inserted] of changes) {
      const [last, at] = [contents.at(-1), Math.floor(share * contents.at(-1).length)];
      contents.push(
        Buffer.concat([last.subarray(0, at), noise(inserted, contents.length), last.subarray(at + removed)]),
      );
    }
    const trees = contents.map((content) => ({ 'file.bin': content }));
    const owner = await packedCrate(trees.length + 1, (version) => trees[version - 1] ?? { 'last.txt': 'last' });
    await owner.expectWhole(upTo(contents.length));
    const last = contents.at(-1);
    using content = await openPack([join(owner.crate, '.data/packs')], sha256(last));
    for (const offset of [last.length, last.length >> 1, 1]) {
      expect(sha256(content.read(offset, PART_SIZE + 9))).toBe(sha256(last.subarray(offset, offset + PART_SIZE + 9)));
    }
  });
  await fc.assert(property, { seed: 16, numRuns: 12 });
});

test('data is found wherever an edit has moved it', MINUTE, async () => {
  const [a, b, c] = [1, 2, 3].map((seed) => noise(3 * PART_SIZE + 1000, seed));
  const [first, second] = [Buffer.concat([a, b, c]), Buffer.concat([c, a, b])];
  const owner = await packedAs({ 'scene.bin': first }, { 'scene.bin': second });
  expect(sizeOfPack(owner, second)).toBeLessThan(second.length / 100);
  await owner.expectWhole([2]);
});

test.for([
  ['a number in the name', 20_000, ['chair_v12.blend', 'table_v12.blend'], ['chair_v13.blend', 'table_v13.blend']],
  ['any other name', 300_000, ['a.tga', 'b.tga'], ['final/wood.tga', 'final/metal.tga']],
  ["each other's names", 300_000, ['a.tga', 'b.tga'], ['b.tga', 'a.tga']],
])('files are matched that got %s', async ([, size, ...names]) => {
  const trees = names.map((pair, edits) =>
    Object.fromEntries(pair.map((name, seed) => [name, edited(edits, size, seed)])),
  );
  const owner = await packedAs(...trees);
  for (const content of Object.values(trees[1])) expect(sizeOfPack(owner, content)).toBeLessThan(size / 50);
});

test('unrelated content depends on nothing, and grows by less than 1%', async () => {
  const trees = [1, 2].map((seed) => ({ 'large.bin': noise(1_200_000, seed), 'small.bin': noise(16_384, 2 + seed) }));
  const owner = await packedAs(...trees);
  expect(chainsOf(owner).map(({ length }) => length)).toEqual([1, 1, 1, 1]);
  for (const content of trees.flatMap(Object.values))
    expect(sizeOfPack(owner, content)).toBeLessThan(1.01 * content.length);
});

test("content that begins like one of Zstandard's dictionaries is a base like any other", async () => {
  const contents = [0, 1].map((edits) => Buffer.concat([Buffer.from('37a430ec', 'hex'), edited(edits)]));
  const owner = await packedAs(...contents.map((content) => ({ 'file.bin': content })));
  expect(sizeOfPack(owner, contents[1])).toBeLessThan(2000);
  await owner.expectWhole([1, 2]);
});

test('no damaged byte of a pack ever gives wrong content', MINUTE, async () => {
  const contents = [0, 1].map((edits) => Buffer.from(edited(edits, 150).toString('hex').repeat(3)));
  const owner = await packedAs(...contents.map((content) => ({ 'file.txt': content })));
  const read = () =>
    unlessUnreadable(async () => {
      using content = await openPack([join(owner.crate, '.data/packs')], sha256(contents[1]));
      return Buffer.from(content.read(0, content.size));
    });
  for (const pack of contents.map((content) => packOf(owner.crate, content))) {
    const intact = readFileSync(pack);
    chmodSync(pack, 0o644);
    let noticed = 0;
    for (let at = 0; at < intact.length; at++) {
      writeFileSync(pack, Buffer.from(intact).fill(intact[at] ^ (1 << (at % 8)), at, at + 1));
      const bytes = await read();
      if (bytes) expect(bytes.equals(contents[1]), `byte ${at}`).toBe(true);
      else noticed++;
    }
    expect(noticed).toBeGreaterThan(0.9 * intact.length);
    writeFileSync(pack, intact);
  }
});

test('chains and families stay bounded, packed at once or in turn, and after gc', { timeout: 300_000 }, async () => {
  const filesOf = (version) => ({ 'model.bin': edited(version, 40_000) });
  const owner = await crateHistory(70, filesOf);
  await owner.pack({ keep: 60 });
  await owner.pack({ keep: 59 });
  await owner.pack();
  const expectBounded = () => {
    const chains = chainsOf(owner);
    expect(Math.max(...chains.map(({ length }) => length - 1))).toBeLessThanOrEqual(MOST_DELTAS);
    const firsts = chains.map((chain) => chain.at(-1));
    const families = [...new Set(firsts)].map((first) => firsts.filter((each) => each === first).length);
    expect(families).toHaveLength(2);
    expect(Math.max(...families)).toBeLessThanOrEqual(LARGEST_FAMILY);
    const packs = join(owner.crate, '.data/packs');
    expect(readdirSync(packs).reduce((sum, name) => sum + statSync(join(packs, name)).size, 0)).toBeLessThan(105_000);
  };
  expectBounded();

  const deleted = [1, 2, 3, 9, 10, 17, 20, 33, 65, 69];
  for (const version of deleted) await deleteVersion(owner.workspace, { asset: owner.asset(), version });
  expect((await collectGarbage(owner.workspace, [owner.asset()])).warnings).toEqual([]);
  expectBounded();
  expect(chainsOf(owner)).toHaveLength(69 - deleted.length);
  await owner.expectWhole(upTo(70).filter((version) => !deleted.includes(version)));
});
