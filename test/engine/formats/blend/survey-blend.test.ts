import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AssetFiles } from '../../../../src/engine/base/asset-files.ts';
import { surveyBlend } from '../../../../src/engine/formats/blend/survey/survey-blend.ts';
import { chooseBlend } from '../../../../src/engine/jobs/choose/choose-blend.ts';
import { blendFile, dataBlock, image, linkingBlend, material, part } from '../../../support/blend-files.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';

const survey = (blocks) =>
  surveyBlend({ path: 'a.blend', location: join(scratchFolder({ 'a.blend': blendFile(blocks) }), 'a.blend') });
const pathsIn = async (blocks) => (await survey(blocks)).named.map(({ written }) => written);

test('an image counts if it is on disk, and used or marked as an asset', async () => {
  const blocks = [
    dataBlock('bScreen', 'SRLayout', 20, { image: 5 }),
    image('used', 1, '//maps\\used.png', { id: { next: 4 } }),
    image('packed', 2, '//packed.png', { packedfiles: { first: 99 } }),
    image('generated', 3, '//generated.png', { source: 4 }),
    image('unused', 4, '//unused.png'),
    image('only open in an editor', 5, '//viewed.png'),
    image('marked', 6, 'C:\\skies\\marked.hdr', { id: { asset_data: 30 } }),
    part('AssetMetaData', 30, {}),
    ...material('Paint', 10, 1, 2, 3),
  ];
  expect(await pathsIn(blocks)).toEqual(['maps\\used.png', 'C:\\skies\\marked.hdr']);
});

test.each([
  [2, '//take2/smoke_v3.0012.jp2', 'take2/smoke_v3.####.jp2'],
  [2, '//take2/still.png', 'take2/still.png'],
  [3, '//clip_01.mp4', 'clip_01.mp4'],
  [6, '//2048/skin_1024.1001.png', '2048/skin_1024.<UDIM>.png'],
  [6, '//skin_1024.<UVTILE>.png', 'skin_1024.<UVTILE>.png'],
])('an image of source %i saved as %s means %s', async (source, saved, written) => {
  expect(await pathsIn([image('a', 1, saved, { source }), ...material('Paint', 10, 1)])).toEqual([written]);
});

test('a library that is packed, or from which only packed copies come, is not needed', async () => {
  const blocks = [
    dataBlock('Library', 'LIpacked', 1, { name: '//packed.blend', packedfile: 99 }),
    dataBlock('Library', 'LIessentials', 2, { name: '/blender/essentials.blend' }),
    dataBlock('Library', 'LIarchive', 3, { name: '/blender/essentials.blend', archive_parent_library: 2 }),
    dataBlock('Library', 'LIboth', 4, { name: '//both.blend' }),
    dataBlock('ID', 'MAa', 5, { lib: 4 }),
    dataBlock('Library', 'LIarchive', 6, { name: '//both.blend', archive_parent_library: 4 }),
  ];
  expect(await pathsIn(blocks)).toEqual(['both.blend']);
});

test('what is marked as an asset has its name, tags and description', async () => {
  const { marks } = await survey([
    dataBlock('Object', 'OBLehnstuhl', 1, { type: 1, id: { asset_data: 30 } }),
    part('AssetMetaData', 30, { description: 31, tags: { first: 32 } }),
    part('char', 31, 'Grün, gepolstert'),
    part('AssetTag', 32, { name: 'seat', next: 33 }),
    part('AssetTag', 33, { name: 'art deco' }),
    dataBlock('Object', 'OBFloor', 2, { type: 1 }),
  ]);
  expect(marks).toEqual([{ name: 'Lehnstuhl', tags: ['seat', 'art deco'], description: 'Grün, gepolstert' }]);
});

describe('the kind', () => {
  let address = 0;
  const object = (type, fields) => dataBlock('Object', 'OBa', ++address, { type, ...fields });
  const mesh = (totvert, totcol) => [object(1), dataBlock('Mesh', 'MEa', ++address, { totvert, totcol })];
  const marked = () => dataBlock('Material', 'MAa', ++address, { id: { asset_data: 999 } });
  const startup = [object(11), object(10, { loc: [4.0762, 1.0055, 5.9039] })];

  test.each([
    ['model', 'shapes with the camera and lamp of the startup file', [...mesh(8, 1), ...mesh(9, 1), ...startup]],
    ['scene', 'shapes that were lit for a camera', [...mesh(8, 1), ...mesh(9, 1), object(11), object(10)]],
    ['scene', 'linked objects', [dataBlock('ID', 'GRChairs', 500)]],
    ['model', 'a shape with a linked material', [...mesh(8, 1), dataBlock('ID', 'MAOak', 500)]],
    ['shader', 'materials alone', [...material('Oak', 500), ...startup]],
    ['shader', 'marked materials on samples', [...mesh(482, 1), ...mesh(482, 1), marked(), marked()]],
    ['model', 'a shape that wears several marked materials', [...mesh(482, 2), marked(), marked()]],
    ['other', 'neither shapes nor materials', startup],
  ])('is %s for %s', async (kind, _, blocks) => {
    expect((await survey(blocks)).kind).toBe(kind);
  });

  test('of several files is that of the one that links the others', async () => {
    const contents = { 'chair.blend': blendFile(mesh(8, 1)), 'sets/room.blend': linkingBlend('//../chair.blend') };
    const folder = scratchFolder(contents);
    const files = Object.keys(contents).map((path) => ({ path, location: join(folder, path), size: 1 }));
    const chosen = await chooseBlend(Object.keys(contents), new AssetFiles(files));
    expect(chosen).toEqual({ path: 'sets/room.blend', kind: 'scene', roots: [] });
  });
});

test.skipIf(!hasCorpus).each([
  ['releases/33_udim', 'model', ['test.<UDIM>.png', 'test2.<UDIM>.png', 'test4.<UDIM>.png', 'test3.<UDIM>.png']],
  ['releases/01_linked_collection', 'scene', ['collection_to_link.blend']],
  ['releases/collection_to_link', 'model', []],
  ['releases/XX_blender_global_test', 'model', []],
])('%s, from a Blender newer than 3.4, is a %s that names %j', async (name, kind, paths) => {
  const found = await surveyBlend({ path: 'a.blend', location: corpus(`blend/${name}.blend`) });
  expect([found.kind, found.named.map(({ written }) => written)]).toEqual([kind, paths]);
});
