import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBlend } from '../../../src/engine/formats/blend/file/read-blend.ts';
import { parseBinary } from '../../../src/engine/formats/fbx/parse-binary.ts';
import { SqError } from '../../../src/messages/error.ts';
import { blendFile, dataBlock, FORMS, image, material, part, zstdFrames } from '../../support/blend-files.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { scratchFolder } from '../../support/folders.ts';
import { binaryFbx, fbxObject, fbxRecords, plyFile } from '../../support/model-files.ts';
import { fileOf, mentions, mentionsIn, relinked } from '../../support/scanners.ts';

/** `width` is 8 since Maya 2014, and 4 before. A chunk is `[tag, data]`, and a group `[tag, type, chunks]`. */
function mayaBinary(chunks, width) {
  const write = ([tag, data, children]) => {
    const body = Buffer.concat([Buffer.from(data), ...(children ?? []).map(write)]);
    const head = Buffer.alloc(2 * width);
    head.write(children ? tag + width : tag);
    head.writeUInt32BE(body.length, head.length - 4);
    const padded = children ? body.length - 4 : body.length;
    return Buffer.concat([head, body, Buffer.alloc((width - (padded % width)) % width)]);
  };
  return write(['FOR', 'Maya', chunks]);
}

const mayaScene = ([reference, plain, tiled]) => [
  ['FOR', 'HEAD', [['VERS', '2024']]],
  ['FOR', 'FREF', [['FREF', `${reference}{1}\0chair\0chairRN\0`]]],
  [
    'FOR',
    'RTFT',
    [
      ['CREA', '\x01a\0'],
      ['STR ', `ftn\0 ${plain}\0`],
      ['STR ', 'cs\0 sRGB\0'],
    ],
  ],
  [
    'FOR',
    'RTFT',
    [
      ['STR ', `ftn\0 ${tiled.replace('<UDIM>', 1001)}\0`],
      ['DBLE', 'uvt\0 @\x08\0\0\0\0\0\0'],
    ],
  ],
  ['LIS', 'CONS', [['FOR', 'CONN', [['CWFL', '\0a.oc\0b.c\0']]]]],
];

const fbxScene = ([first, second], absolute = (path) => `D:/old/${path}`) =>
  fbxRecords({
    objects: [
      fbxObject(1, 'Video', 'a', { Path: absolute(first) }, { Filename: absolute(first), RelativeFilename: first }),
      fbxObject(2, 'Texture', 'a', {}, { FileName: absolute(first) }),
      fbxObject(3, 'Geometry/Mesh', 'shape', {}, { Vertices: [0.5, 1, 2] }),
      fbxObject(4, 'Texture', 'b', {}, { RelativeFilename: second }),
      fbxObject(5, 'Video', 'c', {}, { RelativeFilename: 'inside.png', Content: Buffer.from('PNG') }),
      fbxObject(6, 'Texture', 'c', {}, { RelativeFilename: 'inside.png' }),
    ],
    links: [[1, 2]],
  });

const blendScene = ([tiles, frames, library, bake]) => [
  image('skin', 1, `//${tiles.replace('<UDIM>', 1001)}`, { source: 6 }),
  image('smoke', 2, `//${frames.replace('####', '0007')}`, { source: 2 }),
  ...material('Paint', 3, 1, 2),
  dataBlock('Library', 'LIa', 4, { name: `//${library}` }),
  dataBlock('Object', 'OBa', 5),
  part('NodesModifierData', 50, { simulation_bake_directory: 51, bakes: 52 }),
  { code: 'DATA', address: 51, bytes: paddedString(`//${bake.replace('7/meta/<baked>', '')}`) },
  part('NodesModifierBake', 52, { id: 7, bake_size: 100 }, { id: 8 }),
];
const paddedString = (text) => Buffer.concat([Buffer.from(text)], 4 * Math.ceil((Buffer.byteLength(text) + 1) / 4));

const MAYA = ['/proj/Grün.mb', 'sourceimages/a 1001.png', 'b.<UDIM>.exr'];
const FBX = ['maps/Grün.png', 'b.png'];
const BLEND = ['skin.<UDIM>.png', 'Grün_####.png', '../chair.blend', 'bakes/7/meta/<baked>', 'bakes/7/blobs/<baked>'];
const points = { vertex: [['float x', 'float y', 'float z'], Array(200).fill([0, 0, 1])] };

/** Each makes a file that names these paths, as a program would have written it. */
const SAMPLES = [
  ...[4, 8].map((width) => [`${width}.mb`, MAYA, (paths) => mayaBinary(mayaScene(paths), width)]),
  ...[7400, 7500].map((version) => [
    `${version}.fbx`,
    FBX,
    (paths) => binaryFbx(fbxScene(paths, paths === FBX ? undefined : (path) => path), version),
  ]),
  ...Object.entries(FORMS).map(([name, form]) => [
    `${name}.blend`,
    BLEND,
    (paths) => blendFile(blendScene(paths), form),
  ]),
  ['a.ply', ['Grün.png'], ([path]) => plyFile('binary_little_endian', points, [`TextureFile ${path}`])],
];

describe.each(SAMPLES)('%s', (name, paths, make) => {
  test('names its files', async () => {
    expect(await mentions(name, make(paths))).toEqual(paths);
  });

  test('is rewritten into what would have been saved with the new paths, longer or shorter', async () => {
    const long = paths.map((path) => `../a rather long folder/${path.replace(/^\W+/, '')}`);
    for (const [before, folder] of [
      [paths, '../n°1/'],
      [paths, 'x/'],
      [long, 'y/'],
    ]) {
      const after = paths.map((path) => folder + path.replace(/^\W+/, ''));
      const changes = before.map((path, at) => [path, after[at]]);
      expect(await relinked(name, make(before), changes)).toEqual(make(after));
    }
  });

  test('is read or refused clearly, however it is cut or altered', async () => {
    const [whole, folder] = [make(paths), scratchFolder()];
    const place = fc.noBias(fc.nat(whole.length - 1));
    const damage = fc.tuple(fc.option(place, { freq: 2, nil: undefined }), fc.array(fc.tuple(place, fc.nat(255))));
    let runs = 0;
    const property = fc.asyncProperty(damage, async ([length, changes]) => {
      const bytes = Buffer.from(whole.subarray(0, length));
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await mentionsIn(name, fileOf(`${runs++}`, bytes, folder)).catch((error) => error);
      expect(Array.isArray(outcome) || outcome instanceof SqError, String(outcome)).toBe(true);
    });
    await fc.assert(property, { seed: 17, numRuns: 60 });
  });
});

test.each([
  ['gzip', gzipSync],
  ['zstd', (bytes) => zstdFrames(bytes, 500)],
])('a .blend file packed with %s stays packed', async (_, pack) => {
  const after = await relinked('a.blend', pack(blendFile(blendScene(BLEND))), [
    ['../chair.blend', 'C:/assets/chair.blend'],
  ]);
  expect(after.length).toBeLessThan(1500);
  expect(readBlend(after, 'a.blend').all('LI')[0].string('name')).toBe('C:/assets/chair.blend');
});

test('a share on the network is written so that Blender does not take it for a relative path', async () => {
  const after = await relinked('a.blend', blendFile(blendScene(BLEND)), [['../chair.blend', '//nas/chair.blend']]);
  expect(await mentions('a.blend', after)).toContain('\\\\nas\\chair.blend');
});

test('a path that Blender has no room for is refused', async () => {
  const paths = [['../chair.blend', `${'a/'.repeat(600)}chair.blend`]];
  await expect(relinked('a.blend', blendFile(blendScene(BLEND)), paths)).rejects.toThrow('room for 1023 bytes');
});

test('a COLLADA document of one line names its image wherever a chunk ends', async () => {
  for (const length of [2 ** 18 - 2 ** 13 - 30, 2 ** 18 - 2 ** 13 - 12, 2 ** 18 - 30, 2 ** 18 - 12]) {
    const document = (path) =>
      `<a>${'1'.repeat(length)}</a><image><init_from>${path}</init_from></image>${' '.repeat(9000)}`;
    const after = await relinked('a.dae', document('old.png'), [['old.png', 'C:/new maps/a.png']]);
    expect(String(after) === document('file:///C:/new%20maps/a.png')).toBe(true);
  }
});

test.skipIf(!hasCorpus)(
  'real binary FBX files keep all but their paths, and the alignment of their footers',
  async () => {
    const files = readdirSync(corpus(''), { recursive: true }).filter((path) =>
      /(models|hard|more).*\.fbx$|wand\.fbx$/.test(path),
    );
    const records = (bytes) =>
      JSON.stringify(parseBinary(bytes, ''), (_, value) =>
        typeof value === 'function' ? value().length : /\.(png|jpg|tga)$/i.test(value) ? '' : value,
      );
    let changed = 0;
    for (const path of files) {
      const before = readFileSync(join(corpus(''), path));
      const named = await mentions('a.fbx', before);
      if (named.length === 0) continue;
      const paths = named.map((written, at) => [written, `moved/${at}.png`]);
      const after = await relinked('a.fbx', before, paths);
      expect(await mentions('a.fbx', after)).toEqual(paths.map(([, moved]) => moved));
      expect(records(after) === records(before), path).toBe(true);
      expect([after.length % 16, after.subarray(-140)]).toEqual([before.length % 16, before.subarray(-140)]);
      changed++;
    }
    expect(changed).toBeGreaterThan(0);
  },
);
