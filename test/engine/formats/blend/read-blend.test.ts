import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBlend } from '../../../../src/engine/formats/blend/file/read-blend.ts';
import { surveyBlend } from '../../../../src/engine/formats/blend/survey/survey-blend.ts';
import { SqError } from '../../../../src/messages/error.ts';
import { blendFile, dataBlock, FORMS, image, material, part, zstdFrames } from '../../../support/blend-files.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';

/** Both meshes keep their vertices at the same address, as newer releases do. */
const BLOCKS = [
  dataBlock('Object', 'OBStück', 1, { data: 3, type: 1, loc: [1, -2, 0.5], modifiers: { first: 50 } }),
  part('NodesModifierData', 50, { modifier: { next: 51, mode: -3 }, simulation_bake_directory: 52 }),
  part('char', 52, '//bakes'),
  part('ModifierData', 51, { mode: 7 }),
  dataBlock('Mesh', 'MEFirst', 2, { mvert: 60 }),
  part('MVert', 60, { co: [9, 9, 9] }),
  dataBlock('Mesh', 'MESecond', 3, { mvert: 60, weights: 61, mat: 62 }),
  part('MVert', 60, { co: [1, 2, 3], no: [-1, 0, 300], flag: 200, weight: -5 }, { co: [4, 5, 6] }),
  part('float', 61, 0.25, 0.75),
  part('void *', 62, 4, 0, 7),
  ...material('Paint', 4, 5),
  image('wood', 5, '//wood.png'),
  dataBlock('Library', 'LIparts', 6, { name: '//parts.blend' }),
  dataBlock('ID', 'MALinked', 7, { lib: 6 }),
];

const PACKINGS = {
  plain: (bytes) => bytes,
  gzip: (bytes) => gzipSync(bytes),
  zstd: (bytes) => zstdFrames(bytes, 1000),
  'zstd of unstated size': (bytes) => zstdFrames(bytes, 1000, { statesSize: false }),
};

function survey(bytes, folder = scratchFolder(), name = 'a.blend') {
  writeFileSync(join(folder, name), bytes);
  return surveyBlend({ path: 'a.blend', location: join(folder, name) });
}

describe.each(Object.entries(FORMS))('a %s file', (_, form) => {
  test.each(Object.keys(PACKINGS))('gives its fields, lists, arrays and pointers when it is %s', async (packing) => {
    const bytes = PACKINGS[packing](blendFile(BLOCKS, form));
    const file = readBlend(bytes, 'a.blend');
    expect(file.version).toBe(Number(form.header.slice(-3)));
    const [object] = file.all('OB');
    expect([object.idName, object.number('type'), object.numbers('loc')]).toEqual(['Stück', 1, [1, -2, 0.5]]);
    const [nodes, last] = object.list('modifiers');
    expect([nodes.number('modifier.mode'), nodes.string('simulation_bake_directory')]).toEqual([-3, '//bakes']);
    expect([last.type, last.number('mode')]).toEqual(['ModifierData', 7]);

    const mesh = object.struct('data');
    expect(mesh).toBe(file.find('ME', 'Second'));
    const vertices = mesh.array('mvert');
    expect([...vertices.floats('co')]).toEqual([1, 2, 3, 4, 5, 6]);
    expect(['no', 'flag', 'weight'].map((name) => vertices.at(0).numbers(name))).toEqual([[-1, 0, 300], [200], [-5]]);
    expect([...file.find('ME', 'First').array('mvert').floats('co')]).toEqual([9, 9, 9]);
    expect([...mesh.array('weights').floats()]).toEqual([0.25, 0.75]);
    const slots = mesh.pointers('mat').map((slot) => slot && [slot.idName, slot.library?.string('name')]);
    expect(slots).toEqual([['Paint', undefined], undefined, ['Linked', '//parts.blend']]);

    expect((await survey(bytes)).named.map(({ written }) => written)).toEqual(['wood.png', 'parts.blend']);
  });
});

test('a field that this release lacks reads as nothing', () => {
  const [object] = readBlend(blendFile(BLOCKS), 'a.blend').all('OB');
  const read = [object.has('x'), object.number('x', 4), object.string('x'), object.struct('x.y'), object.list('x')];
  expect(read).toEqual([false, 4, '', undefined, []]);
});

test('a list that runs in a circle is refused', () => {
  const blocks = [dataBlock('Object', 'OBa', 1, { modifiers: { first: 5 } }), part('ModifierData', 5, { next: 5 })];
  const [object] = readBlend(blendFile(blocks), 'a.blend').all('OB');
  expect(() => object.list('modifiers')).toThrow('a.blend is damaged');
});

test.each([
  ['PK\x03\x04 something else entirely', 'a.blend is not a Blender file'],
  ['', 'a.blend is not a Blender file'],
  ['BLENDER17-02v0700 and what follows', 'too new'],
  ['\x28\xb5\x2f\xfd\x00\xf8\x01\x00\x00', 'compression window'],
])('%j is refused by its cause', async (content, cause) => {
  const bytes = Buffer.from(content, 'latin1');
  expect(() => readBlend(bytes, 'a.blend')).toThrow(cause);
  await expect(survey(bytes)).rejects.toThrow(cause);
});

test('a small file that unpacks without end is refused', async () => {
  const start = blendFile([{ code: 'DATA', bytes: Buffer.of() }], FORMS['Blender 5']).subarray(0, 17 + 32);
  start.writeBigInt64LE(2n ** 40n, 17 + 16);
  // Says that it holds 8 MiB.
  const frame = Buffer.from('28b52ffda00000800003001000', 'hex');
  const bytes = Buffer.concat([zstdFrames(start, 100), ...Array(600).fill(frame)]);
  await expect(survey(bytes)).rejects.toThrow('4,294,967,296 bytes when unpacked');
});

/** Reads all that can be reached from the data-blocks. */
function readAll(bytes) {
  const file = readBlend(bytes, 'a.blend');
  for (const struct of ['OB', 'ME', 'MA', 'IM', 'LI', 'ID'].flatMap((code) => file.all(code))) {
    for (const name of struct.layout.fields.keys()) {
      for (const read of ['numbers', 'string', 'struct', 'structs', 'pointers', 'list']) struct[read](name);
      struct.array(name)?.floats('co');
    }
  }
}

const SAMPLES = [
  ...Object.entries(PACKINGS).map(([name, pack]) => [name, () => pack(blendFile(BLOCKS)), 150]),
  ['32-bit', () => blendFile(BLOCKS, FORMS['32-bit big-endian']), 150],
  ['long-headed', () => blendFile(BLOCKS, FORMS['Blender 5']), 150],
  ...(hasCorpus ? [['real', () => readFileSync(corpus('blend/made/rounded_cube.blend')), 15]] : []),
];

describe.each(SAMPLES)('a %s file', { timeout: 60_000 }, (_, make, numRuns) => {
  const isClear = (error) => error instanceof SqError && error.message.startsWith('a.blend ');
  /** Whole and in passing: what each way of reading throws. */
  async function failures(bytes, folder, name) {
    const ways = [(async () => readAll(bytes))(), survey(bytes, folder, name)];
    return (await Promise.allSettled(ways)).flatMap(({ reason }) => reason ?? []);
  }

  test('that is cut short gives a clear error', async () => {
    const [whole, folder] = [make(), scratchFolder()];
    // The last bytes hold only the end mark, or the table of frames.
    const property = fc.asyncProperty(fc.nat(whole.length - 80), async (length) => {
      expect((await failures(whole.subarray(0, length), folder, `${length}`)).filter(isClear)).toHaveLength(2);
    });
    await fc.assert(property, { seed: 17, numRuns });
  });

  test('that is altered is read, or gives a clear error', async () => {
    const [whole, folder] = [make(), scratchFolder()];
    const change = fc.tuple(fc.noBias(fc.nat(whole.length - 1)), fc.nat(255));
    let [runs, refused] = [0, 0];
    const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 8 }), async (changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      const errors = await failures(bytes, folder, `${runs++}`);
      refused += errors.length;
      expect(errors.filter((error) => !isClear(error))).toEqual([]);
    });
    await fc.assert(property, { seed: 17, numRuns });
    expect(refused).toBeGreaterThan(0);
  });
});
