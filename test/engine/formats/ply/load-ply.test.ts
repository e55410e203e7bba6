import { describe, expect, test } from 'vitest';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { plyFile } from '../../../support/model-files.ts';
import { corners, L_SHAPE, load, refusal, signedAreas, sum, TRIANGLE, worldCorners } from '../../../support/models.ts';

const XYZ = ['float x', 'float y', 'float z'];
const CORNERS = 'list uchar int vertex_indices';
const MESH = { vertex: [XYZ, TRIANGLE], face: [[CORNERS], [[[0, 1, 2]]]] };
const rgb = (type, prefix = '') => ['red', 'green', 'blue'].map((name) => `${type} ${prefix}${name}`);

describe.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('%s', (format) => {
  const ply = (elements, comments, files) => load({ 'a.ply': plyFile(format, elements, comments), ...files });

  test('reads a concave face past properties and elements that it does not know', async () => {
    const scene = await ply({
      camera: [['list uchar double lens'], [[[1, 2]]]],
      vertex: [['ushort quality', ...XYZ], L_SHAPE.map((point) => [7, ...point])],
      face: [[CORNERS, 'int flags'], [[[0, 1, 2, 3, 4, 5], 9]]],
    });
    expect(sum(signedAreas(scene).map(Math.abs))).toBe(3);
  });

  test.each([
    [rgb('uchar'), [255, 128, 0]],
    [rgb('uchar', 'diffuse_'), [255, 128, 0]],
    [rgb('ushort'), [65535, 32896, 0]],
    [rgb('float'), [1, 0.502, 0]],
    [
      ['float f_dc_0', 'float f_dc_1', 'float f_dc_2'],
      [1.8, 0.007, -1.8],
    ],
  ])('a point cloud is coloured by %j', async (properties, color) => {
    const [{ geometry, material }] = (
      await ply({
        vertex: [[...XYZ, ...properties], TRIANGLE.map((point) => [...point, ...color])],
        face: [[CORNERS], []],
      })
    ).instances;
    expect(geometry.topology).toBe('points');
    expectLanes(material.baseColor, [1, 0.216, 0], { color: corners(geometry, 'colors')[1] });
  });

  test('faces may have the colours', async () => {
    const { instances } = await ply({
      ...MESH,
      face: [
        [CORNERS, ...rgb('uchar')],
        [
          [[0, 1, 2], 255, 0, 0],
          [[0, 2, 1], 0, 0, 255],
        ],
      ],
    });
    expect(corners(instances[0].geometry, 'colors').map(([red]) => red)).toEqual([1, 1, 1, 0, 0, 0]);
  });

  test('a scan takes the textures that its comments name', async () => {
    const face = [[CORNERS, 'list uchar float texcoord', 'int texnumber'], [[[0, 1, 2], [0, 0, 1, 0, 0.5, 1], 1]]];
    const files = { 'red.png': squarePng([255, 0, 0]), 'Grün 2.png': squarePng([0, 255, 0]) };
    const [{ geometry, material }] = (
      await ply({ ...MESH, face }, ['TextureFile red.png', 'TextureFile Grün 2.png'], files)
    ).instances;
    expect(corners(geometry, 'uv0')).toEqual([
      [0, 0],
      [1, 0],
      [0.5, 1],
    ]);
    expectLanes(material.baseColor, [0, 1, 0]);
  });

  test('strips keep their winding and restart', async () => {
    const scene = await ply({
      vertex: [XYZ, [...TRIANGLE, [1, 1, 0]]],
      tristrips: [[CORNERS], [[[0, 1, 2, 3, -1, 0, 1, 2]]]],
    });
    expect(signedAreas(scene)).toEqual([0.5, 0.5, 0.5]);
  });

  test('doubles far from the origin keep their detail', async () => {
    const points = TRIANGLE.map(([x, y]) => [5400000 + x / 1000, y / 1000, 0]);
    expect(worldCorners(await ply({ vertex: [['double x', 'double y', 'double z'], points] }))).toEqual(points);
  });

  test('is Y up, unless a Z-up program signed it', async () => {
    expect([(await ply(MESH)).up, (await ply(MESH, ['Created in Blender version 4.2'])).up]).toEqual(['y', 'z']);
  });

  test('a scan of the ground that faces down is turned over', async () => {
    const facing = (y) =>
      ply({ vertex: [[...XYZ, 'float nx', 'float ny', 'float nz'], TRIANGLE.map((point) => [...point, 0, y, 0.6])] });
    expect([(await facing(-0.8)).up, (await facing(0.8)).up]).toEqual(['-y', 'y']);
  });

  test('reads a header with CRLF', async () => {
    const windows = plyFile(format, MESH)
      .toString('latin1')
      .replace(/^[\s\S]*end_header\n/, (header) => header.replaceAll('\n', '\r\n'));
    expect(worldCorners(await load({ 'a.ply': Buffer.from(windows, 'latin1') }))).toEqual(TRIANGLE);
  });

  const edited = (from, to) => ({
    'a.ply': Buffer.from(plyFile(format, MESH).toString('latin1').replace(from, to), 'latin1'),
  });

  test('colour codes in the header do not cost it its faces', async () => {
    const scene = await load(edited('element face 1', '\x1b[1;31melement\x1b[0m face 1'));
    expect(scene.instances[0].geometry.topology).toBe('triangles');
    expect(worldCorners(scene)).toEqual(TRIANGLE);
  });

  test('skips a bare signature, but refuses a damaged declaration', async () => {
    expect(worldCorners(await load(edited('element vertex', 'Made by us\nelement vertex')))).toEqual(TRIANGLE);
    await expect(load(edited('element face', 'elemnt face'))).rejects.toMatchObject(refusal('bad-file', /line/));
  });

  test('names a truncation, and refuses a count past the limit', async () => {
    const whole = plyFile(format, MESH);
    const claiming = Buffer.from(whole.toString('latin1').replace('face 1', 'face 60000000'), 'latin1');
    await expect(load({ 'a.ply': whole.subarray(0, -3) })).rejects.toMatchObject(refusal('bad-file', /truncated/));
    await expect(load({ 'a.ply': whole.subarray(0, 60) })).rejects.toMatchObject(refusal('bad-file', /truncated/));
    await expect(load({ 'a.ply': claiming })).rejects.toMatchObject(refusal('limit', /triangles/));
  });
});
