import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import { describe, expect, test } from 'vitest';
import { IDENTITY } from '../../../../src/engine/math/vector.ts';
import { glbFile, gltfParts } from '../../../support/model-files.ts';
import { corners, load, refusal, signedAreas, TRIANGLE, worldCorners } from '../../../support/models.ts';

const glb = (describe) => load({ 'a.glb': glbFile(describe) });
const plain = ({ triangle }) => ({ meshes: [triangle()] });
const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const moved = (x, y = 0) => TRIANGLE.map((corner) => [corner[0] + x, corner[1] + y, 0]);

describe('hierarchy', () => {
  test('transforms nest, and instances share their geometry', async () => {
    const scene = await glb((make) => ({
      ...plain(make),
      nodes: [
        { children: [1, 2], translation: [10, 0, 0], scale: [2, 2, 2] },
        { mesh: 0, rotation: QUARTER_TURN },
        { mesh: 0, matrix: [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 3, 1] },
      ],
    }));
    expect(worldCorners(scene)).toEqual([
      [10, 0, 0],
      [10, 2, 0],
      [8, 0, 0],
      [10, 0, 6],
      [12, 0, 6],
      [12, 2, 6],
    ]);
    expect(scene.instances[0].geometry).toBe(scene.instances[1].geometry);
  });

  test('EXT_mesh_gpu_instancing places copies within the node', async () => {
    const scene = await glb((make) => ({
      ...plain(make),
      nodes: [
        {
          mesh: 0,
          translation: [0, 5, 0],
          extensions: {
            EXT_mesh_gpu_instancing: {
              attributes: {
                TRANSLATION: make.accessor([
                  [1, 0, 0],
                  [3, 0, 0],
                ]),
              },
            },
          },
        },
      ],
    }));
    expect(worldCorners(scene)).toEqual([...moved(1, 5), ...moved(3, 5)]);
  });

  test('shows the default scene, less hidden nodes; with no scene, everything', async () => {
    const nodes = [
      { mesh: 0 },
      { mesh: 0, translation: [2, 0, 0] },
      { children: [3], extensions: { KHR_node_visibility: { visible: false } } },
      { mesh: 0 },
    ];
    expect(
      worldCorners(
        await glb((make) => ({ ...plain(make), nodes, scene: 1, scenes: [{ nodes: [0] }, { nodes: [1, 2] }] })),
      ),
    ).toEqual(moved(2));
    expect((await glb((make) => ({ ...plain(make), nodes, scenes: undefined }))).instances).toHaveLength(2);
  });

  test('a skin follows its joints and ignores its own node', async () => {
    const scene = await glb(({ accessor, triangle }) => ({
      meshes: [
        triangle({
          NORMAL: accessor(Array(3).fill([1, 0, 0])),
          JOINTS_0: accessor(Array(3).fill([0, 1, 0, 0]), Uint8Array),
          WEIGHTS_0: accessor(
            [
              [255, 0, 0, 0],
              [0, 255, 0, 0],
              [51, 204, 0, 0],
            ],
            Uint8Array,
            { normalized: true },
          ),
        }),
      ],
      skins: [{ joints: [1, 2], inverseBindMatrices: accessor([IDENTITY, IDENTITY.with(12, -2)]) }],
      nodes: [
        { mesh: 0, skin: 0, translation: [50, 0, 0] },
        { children: [2] },
        { translation: [2, 0, 0], rotation: QUARTER_TURN },
      ],
      scenes: [{ nodes: [0, 1] }],
    }));
    expect(worldCorners(scene)).toEqual([
      [0, 0, 0],
      [2, -1, 0],
      [0.8, -1.4, 0],
    ]);
    expect(corners(scene.instances[0].geometry, 'normals')[1]).toEqual([0, 1, 0]);
  });

  test('morph targets take the node’s weights, else the mesh’s', async () => {
    const scene = await glb(({ accessor, triangle }) => ({
      meshes: [{ ...triangle({}, { targets: [{ POSITION: accessor(Array(3).fill([4, 0, 0])) }] }), weights: [0.5] }],
      nodes: [
        { mesh: 0, children: [1] },
        { mesh: 0, weights: [1] },
      ],
    }));
    expect(worldCorners(scene)).toEqual([...moved(2), ...moved(4)]);
  });

  test('reads punctual lights, and cameras opened up to their whole width', async () => {
    const light = (index) => ({ extensions: { KHR_lights_punctual: { light: index } } });
    const scene = await glb((make) => ({
      ...plain(make),
      nodes: [
        { mesh: 0, children: [1, 2] },
        { camera: 0, translation: [0, 0, 4], ...light(0) },
        { camera: 1, ...light(1) },
      ],
      cameras: [
        { perspective: { yfov: Math.PI / 2, aspectRatio: Math.sqrt(3) } },
        { orthographic: { xmag: 1, ymag: 2 } },
      ],
      extensions: {
        KHR_lights_punctual: {
          lights: [
            { type: 'spot', intensity: 7, spot: { outerConeAngle: 0.3 } },
            { type: 'directional', color: [1, 0, 0] },
          ],
        },
      },
    }));
    expect(scene.cameras).toMatchObject([
      { lens: { verticalFov: expect.closeTo((2 * Math.PI) / 3) }, worldFromCamera: IDENTITY.with(14, 4) },
      { lens: { type: 'orthographic', height: 4 } },
    ]);
    expect(scene.lights).toMatchObject([
      { type: 'spot', intensity: 7 / Math.PI, spread: expect.closeTo(34.38), penumbra: expect.closeTo(-34.38) },
      { type: 'directional', color: [1, 0, 0] },
    ]);
  });
});

describe('geometry', () => {
  const withMode = (mode, points) =>
    glb(({ accessor }) => ({ meshes: [{ primitives: [{ mode, attributes: { POSITION: accessor(points) } }] }] }));

  test('strips and fans keep their winding, and points are points', async () => {
    expect(signedAreas(await withMode(5, [...TRIANGLE, [1, 1, 0], [0, 2, 0]]))).toEqual([0.5, 0.5, 0.5]);
    expect(signedAreas(await withMode(6, [...TRIANGLE, [-1, 0, 0], [0, -1, 0]]))).toEqual([0.5, 0.5, 0.5]);
    expect((await withMode(0, TRIANGLE)).instances[0].geometry.topology).toBe('points');
  });

  test('lines are kept beside triangles', async () => {
    const scene = await glb(({ triangle }) => ({
      meshes: [{ primitives: [...triangle().primitives, ...triangle({}, { mode: 3 }).primitives] }],
    }));
    expect(scene.instances.map(({ geometry }) => geometry.segments)).toEqual([undefined, Uint32Array.of(0, 1, 1, 2)]);
    expect(scene.warnings).toEqual([]);
  });

  test('reads sparse, quantised and interleaved accessors', async () => {
    const scene = await glb(({ accessor, view }) => {
      const bufferView = view(Int16Array.from([0, 0, 0, 7, 32767, 0, 0, 7, 0, -32768, 0, 7]), { byteStride: 8 });
      const sparse = {
        count: 1,
        indices: { bufferView: view(Uint8Array.of(2)), componentType: 5121 },
        values: { bufferView: view(Float32Array.of(0.25, 0.25)) },
      };
      const attributes = {
        POSITION: accessor(TRIANGLE, Int16Array, { bufferView, normalized: true }),
        TEXCOORD_0: accessor(Array(3).fill([0, 0]), Float32Array, { bufferView: undefined, sparse }),
      };
      return { meshes: [{ primitives: [{ attributes }] }] };
    });
    expect(worldCorners(scene)).toEqual([
      [0, 0, 0],
      [1, 0, 0],
      [0, -1, 0],
    ]);
    expect(corners(scene.instances[0].geometry, 'uv0')).toEqual([
      [0, 1],
      [0, 1],
      [0.25, 0.75],
    ]);
  });

  test('a primitive keeps only the vertices it uses', async () => {
    const scene = await glb(({ accessor }) => ({
      meshes: [
        {
          primitives: [
            {
              attributes: { POSITION: accessor([[99, 99, 99], ...TRIANGLE]) },
              indices: accessor([1, 2, 3], Uint8Array),
            },
          ],
        },
      ],
    }));
    expect([...scene.instances[0].geometry.positions]).toEqual(TRIANGLE.flat());
    expect(scene.warnings).toEqual([]);
  });

  test.each([KHRDracoMeshCompression, EXTMeshoptCompression])('unpacks $EXTENSION_NAME', async (Compression) => {
    await MeshoptEncoder.ready;
    const encoders = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
    const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(encoders);
    const document = await io.readBinary(
      new Uint8Array(
        glbFile(({ accessor, triangle }) => ({
          meshes: [triangle({}, { indices: accessor([0, 1, 2], Uint16Array) })],
        })),
      ),
    );
    document.createExtension(Compression).setRequired(true);
    const compressed = Buffer.from(await io.writeBinary(document));
    expect(compressed.includes(`"${Compression.EXTENSION_NAME}":{`)).toBe(true);
    const scene = await load({ 'a.glb': compressed });
    expect(signedAreas(scene)).toEqual([0.5]);
    expect(scene.warnings).toEqual([]);
  });
});

describe('files', () => {
  const { json, binary } = gltfParts(plain);
  const naming = (uri) => JSON.stringify({ ...json, buffers: [{ uri, byteLength: binary.length }] });

  test.each([
    ['bin/my%20mesh.bin', 'bin/my mesh.bin'],
    ['100%.bin', '100%.bin'],
    ['Mesh.BIN', 'mesh.bin'],
    [`data:application/octet-stream;base64,${binary.toString('base64')}`, 'unused'],
  ])('finds its buffer (%#)', async (uri, path) => {
    expect(worldCorners(await load({ 'a.gltf': `\ufeff${naming(uri)}`, [path]: binary }))).toEqual(TRIANGLE);
  });

  test('a buffer outside the asset is not opened', async () => {
    await expect(load({ 'a.gltf': naming(import.meta.filename) })).rejects.toMatchObject(
      refusal('not-found', /not in the asset/),
    );
  });

  test.each([
    [{ 'a.glb': glbFile(plain).subarray(0, -9) }, /a.glb is truncated/],
    [{ 'a.gltf': naming('a.bin').slice(0, 80) }, /a.gltf is truncated/],
    [{ 'a.gltf': naming('a.bin'), 'a.bin': binary.subarray(4) }, /a.bin is truncated/],
    [{ 'a.gltf': '{"name": "package"}' }, /not in the glTF format/],
    [{ 'a.gltf': '{"asset": {"version": "1.0"}}' }, /glTF 1.0/],
    [{ 'a.glb': glbFile(() => ({ nodes: [{}] })) }, /no visible surfaces/],
    [{ 'a.glb': glbFile(() => ({ nodes: [{ mesh: 4 }] })) }, /meshes\[4\]/],
    [
      { 'a.glb': glbFile(() => ({ nodes: [{ name: 'arm', children: [1] }, { children: [0] }] })) },
      /"arm" contains itself/,
    ],
    [
      {
        'a.glb': glbFile(({ accessor, triangle }) => ({
          meshes: [triangle({ NORMAL: accessor(TRIANGLE, Float32Array, { count: 4 }) })],
        })),
      },
      /runs past/,
    ],
  ])('names the cause (%#)', async (files, cause) => {
    await expect(load(files)).rejects.toMatchObject(refusal('bad-file', cause));
  });

  test('refuses what is past a limit before building it', async () => {
    const zeros =
      (count) =>
      ({ accessor }) => ({
        meshes: [
          {
            primitives: [
              { attributes: { POSITION: accessor(TRIANGLE, Float32Array, { bufferView: undefined, count }) } },
            ],
          },
        ],
      });
    const chain = Array.from({ length: 600 }, (_, index) => ({ children: [index + 1] }));
    const crowd = [{ children: Array(600).fill(1) }, { mesh: 0 }];
    await expect(glb(zeros(1e9))).rejects.toMatchObject(refusal('limit', /bytes/));
    await expect(glb(() => ({ nodes: chain }))).rejects.toMatchObject(refusal('limit', /nesting/));
    await expect(glb((make) => ({ ...zeros(3e5)(make), nodes: crowd }))).rejects.toMatchObject(
      refusal('limit', /50,000,000 triangles/),
    );
  });
});
