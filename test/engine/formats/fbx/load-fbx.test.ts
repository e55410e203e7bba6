import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../../../src/engine/math/matrix.ts';
import { IDENTITY } from '../../../../src/engine/math/vector.ts';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { binaryFbx, fbxLayer, fbxObject, fbxRecords, textFbx } from '../../../support/model-files.ts';
import { corners, L_SHAPE, load, refusal, signedAreas, sum, TRIANGLE, worldCorners } from '../../../support/models.ts';

const [SHAPE, MODEL, MATERIAL] = [1, 2, 3];
const shape = (layers = [], points = TRIANGLE, polygons = [0, 1, ~2]) =>
  fbxObject(SHAPE, 'Geometry/Mesh', '', {}, { Vertices: points.flat(), PolygonVertexIndex: polygons }, layers);

function records({ geometry = shape(), model = {}, objects = [], links = [], ...rest } = {}) {
  return fbxRecords({
    objects: [geometry, fbxObject(MODEL, 'Model/Mesh', 'Stück', model), ...objects],
    links: [[SHAPE, MODEL], ...links],
    ...rest,
  });
}

describe.each([
  ['text', textFbx],
  ['binary', binaryFbx],
  ['wide binary', (written) => binaryFbx(written, 7500)],
])('%s', (_, write) => {
  const fbx = (description, files) => load({ 'a.fbx': write(records(description)), ...files });
  const texture = (id, file, properties) =>
    fbxObject(id, 'Texture', '', properties, { RelativeFilename: file, FileName: `D:/old/${file}` });
  const material = async (properties, { objects = [], links = [], ...rest } = {}, files = {}) => {
    const paint = fbxObject(MATERIAL, 'Material', 'paint', properties);
    return (await fbx({ objects: [paint, ...objects], links: [[MATERIAL, MODEL], ...links], ...rest }, files))
      .instances[0].material;
  };

  test('reads a concave polygon, its name and the up axis', async () => {
    const scene = await fbx({
      geometry: shape([], L_SHAPE, [0, 1, 2, 3, 4, ~5]),
      settings: { UpAxis: 2, UpAxisSign: 1 },
    });
    expect(sum(signedAreas(scene).map(Math.abs))).toBe(3);
    expect(scene).toMatchObject({ up: 'z', instances: [{ name: 'Stück' }] });
  });

  test('reads layers by corner, by point and by polygon, direct and indexed', async () => {
    const layers = [
      fbxLayer('Normal', 'ByPolygon', 'Direct', { Normals: [0, 0, 1] }),
      fbxLayer('UV', 'ByPolygonVertex', 'IndexToDirect', { UV: [0.5, 0, 1, 0.25], UVIndex: [1, 1, 0] }),
      fbxLayer('Color', 'ByVertice', 'Direct', { Colors: [1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0.5, 1] }),
    ];
    const [{ geometry }] = (await fbx({ geometry: shape(layers, TRIANGLE, [2, 0, ~1]) })).instances;
    expect(corners(geometry, 'normals')).toEqual(Array(3).fill([0, 0, 1]));
    expect(corners(geometry, 'uv0')).toEqual([
      [1, 0.25],
      [1, 0.25],
      [0.5, 0],
    ]);
    expect(corners(geometry, 'colors')).toEqual([
      [0, 0, 0.214, 1],
      [1, 0, 0, 1],
      [0, 1, 0, 1],
    ]);
  });

  test('polygons take their own materials, even with ids too large for a double', async () => {
    const ids = [2n ** 60n, 2n ** 60n + 1n];
    const { instances } = await fbx({
      geometry: shape(
        [fbxLayer('Material', 'ByPolygon', 'IndexToDirect', { Materials: [1, 0, 1] })],
        TRIANGLE,
        Array(3).fill([0, 1, ~2]).flat(),
      ),
      objects: ids.map((id, index) => fbxObject(id, 'Material', `slot ${index}`)),
      links: ids.map((id) => [id, MODEL]),
    });
    expect(instances.map((each) => [each.material.name, each.geometry.indices.length])).toEqual([
      ['slot 1', 6],
      ['slot 0', 3],
    ]);
  });

  test.each([
    [{ 'Lcl Translation': [1, 2, 3], 'Lcl Rotation': [0, 0, 90], 'Lcl Scaling': [2, 1, 1] }, [1, 4, 3]],
    [{ 'Lcl Rotation': [90, 0, 90] }, [0, 1, 0]],
    [{ 'Lcl Rotation': [90, 0, 90], RotationOrder: 5 }, [0, 0, 1]],
    [{ 'Lcl Rotation': [0, 0, 90], PreRotation: [90, 0, 0] }, [0, 0, 1]],
    [{ PostRotation: [0, 0, 90] }, [0, -1, 0]],
    [{ PreRotation: [0, 0, 90], RotationActive: 0 }, [1, 0, 0]],
    [{ 'Lcl Rotation': [0, 0, 90], RotationPivot: [2, 0, 0], RotationOffset: [0, 0, 5] }, [2, -1, 5]],
    [{ 'Lcl Scaling': [3, 3, 3], ScalingPivot: [2, 0, 0] }, [-1, 0, 0]],
    [{ 'Lcl Scaling': [2, 2, 2], GeometricTranslation: [0, 1, 0] }, [2, 2, 0]],
  ])('transform %j', async (model, corner) => {
    expect(worldCorners(await fbx({ model }))[1]).toEqual(corner);
  });

  test.each([
    [0, [3, 3, 0]],
    [1, [3, 1, 0]],
    [2, [3, 1, 0]],
  ])('inherits scale in way %i', async (InheritType, corner) => {
    const parent = fbxObject(9, 'Model/Null', '', { 'Lcl Scaling': [3, InheritType === 2 ? 7 : 1, 1] });
    const model = { InheritType, 'Lcl Translation': [1, 0, 0], 'Lcl Rotation': [0, 0, 90] };
    expect(worldCorners(await fbx({ model, objects: [parent], links: [[MODEL, 9]] }))[1]).toEqual(corner);
  });

  test('leaves out hidden models, collision shapes and lower detail levels', async () => {
    const others = [
      fbxObject(4, 'Model/Mesh', 'hidden', { Visibility: 0 }),
      fbxObject(5, 'Model/Mesh', 'UCX_crate'),
      fbxObject(6, 'Model/Mesh', 'far'),
    ];
    const links = [
      [SHAPE, 4],
      [SHAPE, 5],
      [SHAPE, 6],
      [MODEL, 7],
      [6, 7],
    ];
    const { instances } = await fbx({ objects: [...others, fbxObject(7, 'Model/LodGroup', '')], links });
    expect(instances.map(({ name }) => name)).toEqual(['Stück']);
  });

  test('a skin follows its bones, and an unweighted point its model', async () => {
    const objects = [
      fbxObject(4, 'Deformer/Skin', ''),
      fbxObject(
        5,
        'Deformer/Cluster',
        '',
        {},
        { Indexes: [1, 2], Weights: [1, 0.5], Transform: IDENTITY.with(12, -2) },
      ),
      fbxObject(6, 'Model/LimbNode', '', { 'Lcl Translation': [2, 0, 0], 'Lcl Rotation': [0, 0, 90] }),
    ];
    const scene = await fbx({
      model: { 'Lcl Translation': [0, 0, 9] },
      objects,
      links: [
        [4, SHAPE],
        [5, 4],
        [6, 5],
      ],
    });
    expect(worldCorners(scene)).toEqual([
      [0, 0, 9],
      [2, -1, 0],
      [1, -2, 0],
    ]);
  });

  test('a blend shape takes its saved weight', async () => {
    const objects = [
      fbxObject(4, 'Deformer/BlendShape', ''),
      fbxObject(5, 'Deformer/BlendShapeChannel', '', {}, { DeformPercent: 50 }),
      fbxObject(6, 'Geometry/Shape', '', {}, { Indexes: [2], Vertices: [0, 4, 0] }),
    ];
    expect(
      worldCorners(
        await fbx({
          objects,
          links: [
            [4, SHAPE],
            [5, 4],
            [6, 5],
          ],
        }),
      )[2],
    ).toEqual([0, 3, 0]);
  });

  test('reads Phong over the file’s defaults, and each vendor’s PBR values', async () => {
    const phong = {
      ShininessExponent: 25,
      ReflectionFactor: 0.5,
      TransparencyFactor: 1,
      TransparentColor: [0.25, 0.25, 0.25],
    };
    expect(await material(phong, { defaults: { Material: { DiffuseColor: [1, 0, 0] } } })).toMatchObject({
      baseColor: [1, 0, 0],
      roughness: 0.5,
      metallic: 0,
      opacity: 0.75,
    });
    expect((await material(phong, { creator: 'Blender (stable FBX IO)' })).metallic).toBe(0.5);
    expect(
      await material({ 'Maya|baseColor': [0, 1, 0], 'Maya|metalness': 1, 'Maya|specularRoughness': 0.2 }),
    ).toMatchObject({ baseColor: [0, 1, 0], metallic: 1, roughness: 0.2 });
    expect(
      await material({
        '3dsMax|Parameters|roughness': 0.75,
        '3dsMax|Parameters|roughness_inv': 1,
        '3dsMax|Parameters|transparency': 1,
      }),
    ).toMatchObject({ roughness: 0.25, transmission: 1 });
  });

  test('finds a texture beside the file, with its placement and UV set', async () => {
    const sets = ['map1', 'lightmap'].map((Name) => fbxLayer('UV', 'AllSame', 'Direct', { Name, UV: [0, 0] }));
    const objects = [texture(4, '..\\maps\\Wood 1.png', { Scaling: [2, 3, 1], UVSet: 'lightmap' })];
    const { baseColor } = await material(
      {},
      { geometry: shape(sets), objects, links: [[4, MATERIAL, 'DiffuseColor']] },
      { 'wood 1.png': squarePng([255, 0, 0]) },
    );
    expectLanes(baseColor, [1, 0, 0]);
    expect(baseColor).toMatchObject({ uv: { name: 'uv1' }, transform: [2, 0, -0, 3, 0, 0] });
  });

  test('an embedded image serves every texture that names it; as a mask it leaves the surface solid', async () => {
    const video = fbxObject(6, 'Video/Clip', '', {}, { RelativeFilename: 'a.png', Content: squarePng([0, 255, 0]) });
    const links = [
      [4, MATERIAL, 'DiffuseColor'],
      [5, MATERIAL, 'TransparentColor'],
      [6, 5],
    ];
    const paint = await material({}, { objects: [texture(4, 'a.png'), texture(5, 'a.png'), video], links });
    expectLanes(paint.baseColor, [0, 1, 0]);
    expect(paint.alphaMode).toBe('opaque');
  });

  test.each([
    ['Blender (stable FBX IO)', 50, 'opaque'],
    ['Blender (stable FBX IO)', 0, 'blend'],
    ['Blender (stable FBX IO)', 160, 'blend'],
    ['FBX SDK', 50, 'blend'],
  ])('from %s, a transparency map of grey %i is %s', async (creator, grey, alphaMode) => {
    const Content = squarePng([grey, grey, grey]);
    const objects = [texture(4, 'a.png'), fbxObject(6, 'Video/Clip', '', {}, { RelativeFilename: 'a.png', Content })];
    const links = [
      [4, MATERIAL, 'TransparencyFactor'],
      [6, 4],
    ];
    expect((await material({}, { creator, objects, links })).alphaMode).toBe(alphaMode);
  });

  test('a lost colour map is named, and does not leave black', async () => {
    const objects = [fbxObject(MATERIAL, 'Material', '', { DiffuseColor: [0, 0, 0] }), texture(4, 'lost.png')];
    const scene = await fbx({
      objects,
      links: [
        [MATERIAL, MODEL],
        [4, MATERIAL, 'DiffuseColor'],
      ],
    });
    expectLanes(scene.instances[0].material.baseColor, 0.6);
    expect(scene.warnings).toEqual([expect.stringContaining('lost.png')]);
  });

  test('a camera looks along +X and a light shines down', async () => {
    const objects = [
      fbxObject(4, 'Model/Camera', ''),
      fbxObject(5, 'NodeAttribute/Camera', '', { FilmHeight: 1, FocalLength: 12.7 }),
      fbxObject(6, 'Model/Light', ''),
      fbxObject(7, 'NodeAttribute/Light', '', { LightType: 2, OuterAngle: 90, Intensity: 200 }),
    ];
    const { cameras, lights } = await fbx({
      objects,
      links: [
        [5, 4],
        [7, 6],
      ],
    });
    expectLanes(transformPoint(cameras[0].worldFromCamera, [0, 0, -1]), [1, 0, 0]);
    expectLanes(transformPoint(lights[0].worldFromLight, [0, 0, -1]), [0, -1, 0]);
    expect([cameras[0].lens.verticalFov, lights[0].spread, lights[0].intensity]).toEqual([
      expect.closeTo(Math.PI / 2),
      expect.closeTo(90),
      2 / Math.PI,
    ]);
  });

  test('names a cycle, an old version and a truncation', async () => {
    await expect(
      fbx({
        objects: [fbxObject(4, 'Model/Null', '')],
        links: [
          [4, MODEL],
          [MODEL, 4],
        ],
      }),
    ).rejects.toMatchObject(refusal('bad-file', /contains itself/));
    await expect(fbx({ version: 5800 })).rejects.toMatchObject(refusal('bad-file', /FBX 5.8/));
    const whole = Buffer.from(write(records()));
    for (let length = 30; length < whole.length - 1; length += 41) {
      await expect(load({ 'a.fbx': whole.subarray(0, length) })).rejects.toMatchObject(
        refusal('bad-file', /truncated/),
      );
    }
  });
});
