import { describe, expect, test } from 'vitest';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { corners, L_SHAPE, load, refusal, signedAreas, sum, TRIANGLE, worldCorners } from '../../../support/models.ts';

const vertices = (points) => points.map((point) => `v ${point.join(' ')}\n`).join('');
const ONE_FACE = `${vertices(TRIANGLE)}f 1 2 3\n`;
const ROOF = `${vertices([
  [0, 0, 0],
  [0, 1, 0],
  [-1, 0, -1],
  [1, 0, -1],
])}`;
const obj = (source) => load({ 'a.obj': source });
const dressed = (material, more = {}, name = 'paint') =>
  load({ 'a.obj': `mtllib a.mtl\nusemtl ${name}\n${ONE_FACE}`, 'a.mtl': `newmtl paint\n${material}\n`, ...more });
const RED = squarePng([255, 0, 0]);

describe('geometry', () => {
  test('a concave polygon is covered once', async () => {
    const areas = signedAreas(await obj(`${vertices(L_SHAPE)}f 1 2 3 4 5 6\n`));
    expect(Math.min(...areas)).toBeGreaterThanOrEqual(0);
    expect(sum(areas)).toBe(3);
  });

  test('negative indices count back from where the face stands', async () => {
    const scene = await obj(`${vertices(TRIANGLE)}vt 0 0\nvt 0.5 1\nvn 0 0 1\nf -3/-2/-1 -2/-1/-1 -1/-1/-1\nv 9 9 9\n`);
    expect(worldCorners(scene)).toEqual(TRIANGLE);
    expect(corners(scene.instances[0].geometry, 'uv0')).toEqual([
      [0, 0],
      [0.5, 1],
      [0.5, 1],
    ]);
    expect(scene.instances[0].geometry.positions).toHaveLength(9);
  });

  test('corners share a vertex only where they agree', async () => {
    const quad = `${vertices([...TRIANGLE, [1, 1, 0]])}vt 0 0\nvt 1 1\nf 1/1 2/1 3/1\n`;
    expect((await obj(`${quad}f 3/1 2/1 4/1\n`)).instances[0].geometry.positions).toHaveLength(4 * 3);
    expect((await obj(`${quad}f 3/2 2/1 4/1\n`)).instances[0].geometry.positions).toHaveLength(5 * 3);
  });

  test.each([
    ['s 1\nf 1 2 3\nf 1 4 2\n', [0, 0, 1]],
    ['s 1\nusemtl a\nf 1 2 3\nusemtl b\nf 1 4 2\n', [0, 0, 1]],
    ['s 1\nf 1 2 3\ns 2\nf 1 4 2\n', [-Math.SQRT1_2, 0, Math.SQRT1_2]],
    ['s off\nf 1 2 3\nf 1 4 2\n', [-Math.SQRT1_2, 0, Math.SQRT1_2]],
  ])('smoothing groups give the normals: %j', async (faces, atRidge) => {
    expectLanes(corners((await obj(ROOF + faces)).instances[0].geometry, 'normals')[0], atRidge);
  });

  test('missing, zero and invalid normals are left to the renderer', async () => {
    for (const faces of ['f 1 2 3', 'vn 0 0 0\nf 1//1 2//1 3//1', 'vn nan 0 1\nf 1//1 2//1 3//1', 'f 1//7 2//7 3//7']) {
      expect((await obj(`${vertices(TRIANGLE)}${faces}\n`)).instances[0].geometry.normals).toBeUndefined();
    }
  });

  test('faces with normals keep them beside faces without', async () => {
    const { instances } = await obj(`${ROOF}vn 0 1 0\nf 1//1 2//1 3//1\nf 1 4 2\n`);
    expect(instances.map(({ geometry }) => geometry.normals?.[1])).toEqual([1, undefined]);
  });

  test.each([
    'v 0 0 0 1 0.502 0\nv 1 0 0 1 0.502 0\nv 0 1 0 1 0.502 0\n',
    'v 0 0 0 255 128 0\nv 1 0 0 255 128 0\nv 0 1 0 255 128 0\n',
    `${vertices(TRIANGLE)}#MRGB ffff8000ffff8000ffff8000\n`,
  ])('vertex colours are sRGB: %j', async (points) => {
    const [{ geometry, material }] = (await obj(`${points}f 1 2 3\n`)).instances;
    expectLanes(material.baseColor, [1, 0.216, 0, 1], { color: corners(geometry, 'colors')[2] });
  });

  test('a scan in map coordinates keeps its millimetres', async () => {
    const points = TRIANGLE.map(([x, y]) => [500000 + x / 1000, 5400000 + y / 1000, 0]);
    expect(worldCorners(await obj(`${vertices(points)}f 1 2 3\n`))).toEqual(points);
  });

  test.each([
    ['CRLF', (source) => source.replaceAll('\n', '\r\n')],
    ['CR', (source) => source.replaceAll('\n', '\r')],
    ['a byte order mark', (source) => `\ufeff${source}`],
    ['UTF-16', (source) => Buffer.from(`\ufeff${source}`, 'utf16le').swap16()],
    ['tabs, indents and comments', (source) => source.replaceAll(' ', '\t ').replaceAll('\n', ' # note\n  ')],
    ['continued lines', (source) => source.replace(/(\d) (\d)/g, '$1 \\\r\n $2')],
    ['no last line ending', (source) => source.trimEnd()],
  ])('reads the same with %s', async (_, resave) => {
    expect(worldCorners(await obj(resave(ONE_FACE)))).toEqual(TRIANGLE);
  });

  test('a broken face costs only itself', async () => {
    const scene = await obj(`${ONE_FACE}v nan 0 0\nf 1 2 99\nf 1 2 4\nf 0 1 2\nsurf 0 1 0 1 1 2\n`);
    expect(worldCorners(scene)).toEqual(TRIANGLE);
    expect(scene.warnings).toEqual([expect.stringContaining('"surf"'), expect.stringContaining('3 left out')]);
  });

  test('vertices alone are points', async () => {
    const scene = await obj(vertices(TRIANGLE));
    expect(scene.instances[0].geometry.topology).toBe('points');
    expect(scene.warnings).toEqual([expect.stringContaining('no faces')]);
  });

  test.each([
    [`${ONE_FACE}v 1 2`, /truncated/],
    [`${ONE_FACE}f 1 2`, /truncated/],
    [`${ONE_FACE}vt 0 0\nf 1/1 2/1 3`, /truncated/],
    [`v 1 2\n${ONE_FACE}`, /line 1 lacks a number/],
    ['Dear all,\nhere is the model.\n', /not in the OBJ format/],
    [RED, /not in the OBJ format/],
  ])('names the cause (%#)', async (source, cause) => {
    await expect(obj(source)).rejects.toMatchObject(refusal('bad-file', cause));
  });

  test('refuses an endless polygon', async () => {
    await expect(obj(`${ONE_FACE}f ${'1 2 3 '.repeat(40_000)}\n`)).rejects.toMatchObject(refusal('limit', /corners/));
  });
});

describe('finding materials', () => {
  test.each([
    'C:\\My Maps\\wood 1.png',
    '.\\maps\\wood 1.png',
    '"maps/wood 1.png"',
    'MAPS/Wood 1.PNG',
    '-s 1 1 -clamp off wood 1.png',
  ])('reads the whole path %s', async (written) => {
    const scene = await dressed(`map_Kd ${written}`, { 'maps/wood 1.png': RED });
    expectLanes(scene.instances[0].material.baseColor, [1, 0, 0]);
    expect(scene.warnings).toEqual([]);
  });

  test('names match across code pages and forms of accents', async () => {
    const files = {
      'a.obj': Buffer.from(`mtllib grün 1.mtl\nusemtl grün\n${ONE_FACE}`, 'latin1'),
      ['grün 1.mtl'.normalize('NFD')]: 'newmtl grün\nKd 0 1 0'.normalize('NFD'),
    };
    expect((await load(files)).instances[0].material.baseColor).toEqual([0, 1, 0]);
  });

  test.each([
    ['GBK', '\xc4\xbe\xce\xc6', '木纹'],
    ['GBK that is also valid UTF-8', '\xc4\xbe\xcd\xb7', '木头'],
    ['Shift JIS with the byte of a backslash', '\x95\x5c\x96\xca', '表面'],
    ['Big5', '\xa4\xec\xaf\xbe', '木紋'],
    ['Korean', '\xb3\xaa\xb9\xab', '나무'],
    ['Cyrillic', '\xc4\xf3\xe1', 'дуб'],
    ['Polish', 'd\xb9b', 'dąb'],
    ['UTF-8 beside a stray byte', 'ch\xc3\xaane', 'chêne'],
  ])('a material, a library and a texture are found by names in %s', async (_, bytes, name) => {
    const { instances, warnings } = await load({
      'a.obj': Buffer.from(`mtllib ${bytes}.mtl\nusemtl ${bytes}\n${ONE_FACE}`, 'latin1'),
      [`${name}.mtl`]: Buffer.from(`# \xa9\nnewmtl b\nnewmtl ${bytes}\nmap_Kd maps\\${bytes}.png\n`, 'latin1'),
      [`maps/${name}.png`]: RED,
    });
    expect(warnings).toEqual([]);
    expectLanes(instances[0].material.baseColor, [1, 0, 0]);
  });

  test('a name that fits no file in any code page is reported', async () => {
    const { warnings } = await dressed('map_Kd Ä¾ÎÆ.png', { '木头.png': RED });
    expect(warnings).toEqual([expect.stringContaining('Ä¾ÎÆ.png')]);
  });

  test.each(['<UDIM>', '<udim>', '{udim}', '%(UDIM)d'])('%s stands for tiles', async (token) => {
    const { instances } = await dressed(`map_Kd t.${token}.png`, { 't.1001.png': RED, 't.1012.png': RED });
    expect([...instances[0].material.baseColor.tiles.keys()]).toEqual([1001, 1012]);
  });

  test('takes several libraries on a line, and a renamed one', async () => {
    const libraries = { 'a.mtl': 'newmtl x\nKd 1 0 0', 'b.mtl': 'newmtl y\nKd 0 1 0' };
    const colorOf = async (head) =>
      (await load({ 'a.obj': `${head}\n${ONE_FACE}`, ...libraries })).instances[0].material.baseColor;
    expect(await colorOf('mtllib a.mtl b.mtl\nusemtl y')).toEqual([0, 1, 0]);
    expect(await colorOf('mtllib old name.mtl\nusemtl x')).toEqual([1, 0, 0]);
  });

  test('whatever is missing gives a readable grey and is named', async () => {
    const scenes = [
      await obj(`mtllib lost.mtl\nusemtl paint\n${ONE_FACE}`),
      await dressed('Kd 0 0 0', {}, 'lost'),
      await dressed('Kd 0 0 0\nmap_Kd lost.png'),
    ];
    for (const { instances, warnings } of scenes) {
      expectLanes(instances[0].material.baseColor, [0.6, 0.6, 0.6]);
      expect(warnings).toEqual([expect.stringContaining('lost')]);
    }
  });

  test('the maps of unused materials are not looked for', async () => {
    expect((await dressed('Kd 1 1 1\nnewmtl spare\nmap_Kd lost.png')).warnings).toEqual([]);
  });
});
