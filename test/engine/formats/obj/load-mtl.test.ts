import { expect, test } from 'vitest';
import { buildMaterial } from '../../../../src/engine/formats/obj/load-mtl.ts';
import { parseMtl } from '../../../../src/engine/formats/obj/parse-mtl.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { graphValue } from '../../../support/graph-value.ts';
import { contextOver, expectLanes, squarePng } from '../../../support/looks.ts';

async function material(lines, files = {}, head = '') {
  const context = contextOver(scratchFolder({ 'a.mtl': `${head}newmtl paint\n${lines}\n`, ...files }));
  return buildMaterial(parseMtl(context.files.read('a.mtl'), 'a.mtl')[0], context);
}

test('a black Kd does not hide its map', async () => {
  expectLanes(
    (await material('Kd 0 0 0\nmap_Kd a.png', { 'a.png': squarePng([255, 128, 0]) })).baseColor,
    [1, 0.216, 0],
  );
});

test('reads Phong and PBR values', async () => {
  expect(await material('Kd 0.5\nKs 0.25 0.25 0.25\nNs 250\nKe 1 2 3\nNi 1.33')).toMatchObject({
    baseColor: [0.5, 0.5, 0.5],
    specular: 0.5,
    roughness: 0.5,
    emission: [1, 2, 3],
    ior: 1.33,
  });
  expect(await material('Ns 250\nPr 0.1\nPm 1\nPs 0.3\nPc 0.4\nPcr 0.2')).toMatchObject({
    roughness: 0.1,
    metallic: 1,
    sheenColor: 0.3,
    clearcoat: 0.4,
    clearcoatRoughness: 0.2,
  });
});

test('knows a metal from Blender and a classic mirror', async () => {
  expect((await material('Ka 1 1 1\nillum 3', {}, '# Blender 4.2 MTL File\n')).metallic).toBe(1);
  expect((await material('Ka 1 1 1\nillum 3')).metallic).toBe(0);
  expect(await material('Kd 0 0 0\nKs 1 0.8 0.3\nillum 3')).toMatchObject({ metallic: 1, baseColor: [1, 0.8, 0.3] });
});

test.each([
  ['d 0.25', { alphaMode: 'blend', opacity: 0.25 }],
  ['Tr 0.25', { alphaMode: 'blend', opacity: 0.75 }],
  ['Tr 1', { alphaMode: 'opaque' }],
  ['illum 4\nTf 1 1 1', { alphaMode: 'opaque', transmission: 0 }],
  ['illum 7\nd 0.25', { alphaMode: 'opaque', transmission: 0.75, thinWalled: false }],
])('transparency: %j', async (lines, expected) => {
  expect(await material(lines)).toMatchObject(expected);
});

test('a mask is its alpha, else its brightness, but never the colour map’s brightness', async () => {
  const files = { 'grey.png': squarePng([51, 51, 51]), 'leaf.png': squarePng([0, 255, 0, 102]) };
  expectLanes((await material('map_d grey.png', files)).opacity, 0.2);
  expectLanes((await material('map_Kd leaf.png\nmap_d leaf.png', files)).opacity, 0.4);
  expect((await material('map_Kd grey.png\nmap_d grey.png', files)).alphaMode).toBe('opaque');
});

test('map options place the image and choose its channel', async () => {
  const { baseColor, roughness } = await material(
    'map_Kd -o 0.5 0.25 -s 2 3 1 -clamp on 1 a.png\nmap_Pr -imfchan g 1 a.png',
    { '1 a.png': squarePng([0, 51, 0]) },
  );
  expect(baseColor).toMatchObject({ transform: [2, 0, 0, 3, 0.5, 0.25], wrap: ['clamp', 'clamp'] });
  expectLanes(roughness, 0.2);
});

test('a bump map that is a normal map is used as one', async () => {
  expectLanes(
    (await material('map_Bump -bm 0.5 n.png', { 'n.png': squarePng([204, 128, 230]) })).normal,
    [0.3, 0, 0.8],
  );
});

test('a bump map of heights tilts the normal downhill', async () => {
  // It rises to the right and towards the top.
  const slope = squarePng((x, y) => Array(3).fill(128 + 2 * x - 2 * y), 60);
  const [u, v, w] = graphValue((await material('bump h.png -bm 20', { 'h.png': slope })).normal);
  expect(u).toBeLessThan(-0.02);
  expect(v).toBeCloseTo(u, 2);
  expect(w).toBeCloseTo(1, 1);
});

test('UDIM tiles cover their squares, also above 1100', async () => {
  const { baseColor } = await material('map_Kd skin.<UDIM>.png', {
    'skin.1001.png': squarePng([255, 0, 0]),
    'skin.1102.png': squarePng([0, 255, 0]),
  });
  expectLanes(baseColor, [1, 0, 0], { uv0: [0.5, 0.5] });
  expectLanes(baseColor, [0, 1, 0], { uv0: [1.5, 10.5] });
});

test('no-break spaces separate like others', async () => {
  expect((await material('Kd\u00a01\u00a00.5\u00a00')).baseColor).toEqual([1, 0.5, 0]);
});

test('a Shift JIS name that ends in the byte of a backslash does not swallow the next line', () => {
  const [entry] = parseMtl(Buffer.from('newmtl \x95\x5c\nKd 1 0 0\n', 'latin1'), 'a.mtl');
  expect(entry.numbers.get('kd')).toEqual([1, 0, 0]);
});
