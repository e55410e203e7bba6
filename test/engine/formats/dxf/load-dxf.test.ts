import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { expectCutsRefused, expectDamageSurvived } from '../../../support/damage.ts';
import { load, loadFile, packed, signedAreas, sum, worldCorners } from '../../../support/models.ts';

/** `0 LINE 10 0` and so on, as the lines of a file. */
const pairs = (words) => [...words.matchAll(/(\S+)\s+(\S+)/g)].map(([, code, value]) => [Number(code), value]);
const section = (name, content) => `0 SECTION 2 ${name} ${content} 0 ENDSEC `;
const drawing = (entities, { layers = '', blocks = '' } = {}) =>
  pairs(`${section('TABLES', layers)}${section('BLOCKS', blocks)}${section('ENTITIES', entities)} 0 EOF`);
const asText = (list) => list.map(([code, value]) => `${String(code).padStart(3)}\n${value}\n`).join('');
const open = (...parts) => load({ 'a.dxf': asText(drawing(...parts)) });

const FACE = '0 3DFACE 10 0 20 0 11 1 21 0 12 0 22 1 13 0 23 1';
const vertices = (flags, ...points) => points.map(([x, y]) => `0 VERTEX 10 ${x} 20 ${y} 70 ${flags}`).join(' ');

test.each([
  ['a face', FACE, 0.5],
  [
    'a polyface',
    `0 POLYLINE 70 64 ${vertices(192, [0, 0], [2, 0], [2, 1], [0, 1])} 0 VERTEX 70 128 71 1 72 -2 73 3 74 4 0 SEQEND`,
    2,
  ],
  ['a grid', `0 POLYLINE 70 16 71 3 72 2 ${vertices(64, [0, 0], [0, 1], [1, 0], [1, 1], [3, 0], [3, 1])} 0 SEQEND`, 3],
  ['a mesh', '0 MESH 92 3 10 0 20 0 30 0 10 4 20 0 30 0 10 0 20 2 30 0 93 4 90 3 90 0 90 1 90 2 94 0 90 0', 4],
])('%s has its area', async (_, entities, area) => {
  expect(sum(signedAreas(await open(entities)))).toBe(area);
});

test('a block is placed by its base point, and takes the colour and layer of what inserts it', async () => {
  const layers = '0 LAYER 2 Green 62 3 0 LAYER 2 Off 62 -1';
  const blocks = `0 BLOCK 2 Tile 10 1 20 0 ${FACE} 62 0 ${FACE} 8 0 0 ENDBLK`;
  const scene = await open(`0 INSERT 8 GREEN 62 30 2 tile 10 5 20 5 41 2 50 90 ${FACE} 8 Off`, { layers, blocks });
  expect(worldCorners(scene).slice(0, 3)).toEqual([
    [5, 3, 0],
    [5, 5, 0],
    [4, 3, 0],
  ]);
  expect(scene.instances.map(({ material }) => material.baseColor)).toEqual([
    [1, expect.closeTo(0.216), 0],
    [0, 1, 0],
  ]);
});

test.each([
  ['a circle', '0 CIRCLE 10 1 20 0 40 2', [-1, 3, -2, 2]],
  ['an arc seen from below', '0 ARC 10 1 20 0 40 2 50 0 51 90 230 -1', [-3, -1, 0, 2]],
  ['a bulge', '0 LWPOLYLINE 10 0 20 0 42 1 10 2 20 0', [0, 2, -1, 0]],
  ['an ellipse', '0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5', [-2, 2, -1, 1]],
  ['a spline', '0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 2 10 2 20 0', [0, 2, 0, 1]],
])('%s is drawn as a wire that stands', async (_, entities, bounds) => {
  const scene = await open(entities);
  const lanes = [0, 1].map((axis) => worldCorners(scene).map((point) => point[axis]));
  expect(lanes.flatMap((values) => [Math.min(...values), Math.max(...values)])).toEqual(
    bounds.map((bound) => expect.closeTo(bound, 1)),
  );
  expect(scene.up).toBe('y');
});

test('it reads the same however it was saved', async () => {
  const list = drawing(FACE);
  const binary = list.flatMap(([code, value]) => [
    packed([2, code]),
    code < 10 ? Buffer.from(`${value}\0`) : Buffer.from(Float64Array.of(Number(value)).buffer),
  ]);
  const text = asText([[999, 'Größe'], [999, ''], ...list]);
  const forms = [
    text.replaceAll('\n', '\r\n'),
    Buffer.from(text, 'latin1'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...binary]),
  ];
  for (const form of forms) expect(signedAreas(await load({ 'a.dxf': form }))).toEqual([0.5]);
});

test('what is not drawn is named', async () => {
  const { warnings } = await open(`${FACE} 0 3DSOLID 0 INSERT 2 gone`);
  expect(warnings).toEqual([expect.stringContaining('3DSOLID'), expect.stringContaining('gone')]);
  await expect(open('0 INSERT 2 a', { blocks: '0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK' })).rejects.toThrow(
    /contains itself/,
  );
});

test('damage gives a clear error', async () => {
  const [whole, read] = [Buffer.from(asText(drawing(`${FACE} ${FACE}`))), (bytes) => load({ 'a.dxf': bytes })];
  await expectCutsRefused(whole, 'a.dxf', read, 9);
  await expectDamageSurvived(whole, read);
});

test.skipIf(!hasCorpus)('a real file has all its faces, and stands on its feet', async () => {
  const scene = await loadFile(corpus('more/wuson.dxf'));
  expect([worldCorners(scene).length / 3, scene.up]).toEqual([3732, 'y']);
});
