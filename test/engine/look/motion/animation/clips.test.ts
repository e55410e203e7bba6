import { describe, expect, test } from 'vitest';
import { DEFAULT_EULER_FILTER } from '../../../../../src/engine/math/euler-filter.ts';
import { IDENTITY } from '../../../../../src/engine/math/vector.ts';
import { animatedFbx, animation, slidingTriangle } from '../../../../support/clips.ts';
import { binaryFbx, fbxLayer, fbxObject, glbFile, textFbx } from '../../../../support/model-files.ts';
import { load, worldCorners } from '../../../../support/models.ts';
import { shotOf } from '../../../../support/scenes.ts';

const at = ({ clips }, seconds, filter = undefined) =>
  worldCorners({ instances: clips[0].instancesAt(seconds, filter) });
const gltf = (describe) => load({ 'a.glb': glbFile(describe) });
const moving = (...track) =>
  gltf(({ accessor, triangle }) => ({ meshes: [triangle()], animations: [animation(accessor, 'a', 0, ...track)] }));
const HALF = Math.SQRT1_2;

describe('glTF', () => {
  test.each([
    [
      'LINEAR',
      [
        [0, 0, 0],
        [4, 0, 0],
      ],
      1,
    ],
    [
      'STEP',
      [
        [0, 0, 0],
        [4, 0, 0],
      ],
      0,
    ],
    // x = t² has the slopes 0 and 4 at 0 and 2.
    ['CUBICSPLINE', [0, 0, 0, 4, 4, 4].map((x) => [x, 0, 0]), 0.25],
  ])('%s keys', async (interpolation, values, x) => {
    const scene = await moving('translation', [1, 3], values, interpolation);
    expect(scene.clips[0].seconds).toBe(2);
    expect(at(scene, 0.5)[0]).toEqual([x, 0, 0]);
  });

  test('a rotation turns evenly, and the shorter way', async () => {
    const scene = await moving(
      'rotation',
      [0, 3],
      [
        [0, 0, 0, 1],
        [0, 0, -HALF, -HALF],
      ],
    );
    expect(at(scene, 1)[1]).toEqual([0.866, 0.5, 0]);
  });

  test('a skin follows its joint, after its morph target', async () => {
    const scene = await gltf(({ accessor, triangle }) => ({
      meshes: [
        triangle(
          {
            JOINTS_0: accessor(Array(3).fill([0, 0, 0, 0]), Uint8Array),
            WEIGHTS_0: accessor(Array(3).fill([1, 0, 0, 0])),
          },
          {
            targets: [
              {
                POSITION: accessor([
                  [0, 0, 0],
                  [2, 0, 0],
                  [0, 0, 0],
                ]),
              },
            ],
          },
        ),
      ],
      scenes: [{ nodes: [0, 1] }],
      nodes: [{ mesh: 0, skin: 0 }, {}],
      skins: [{ joints: [1] }],
      animations: [
        animation(
          accessor,
          'bend',
          1,
          'rotation',
          [0, 1],
          [
            [0, 0, 0, 1],
            [0, 0, HALF, HALF],
          ],
        ),
        animation(accessor, 'swell', 0, 'weights', [0, 2], [0, 1]),
      ],
    }));
    expect(scene.clips.map(({ name }) => name)).toEqual(['', 'bend', 'swell']);
    expect(at(scene, 1)[1]).toEqual([0, 2, 0]);
    expect(worldCorners(scene)[1]).toEqual([1, 0, 0]);
  });

  test('what is scaled to nothing is left out', async () => {
    const scene = await moving(
      'scale',
      [0, 1],
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
    );
    expect([at(scene, 0).length, at(scene, 1).length]).toEqual([0, 3]);
  });

  test('an animation that moves no mesh is no clip, and a damaged one gives a warning', async () => {
    expect(
      (
        await moving(
          'translation',
          [0, 1],
          [
            [1, 0, 0],
            [1, 0, 0],
          ],
        )
      ).clips,
    ).toBeUndefined();
    const damaged = await moving(
      'translation',
      [0, 1, 2],
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
    );
    expect(damaged.clips).toBeUndefined();
    expect(damaged.warnings).toEqual([expect.stringContaining('damaged')]);
  });
});

describe.each([
  ['binary', binaryFbx, [0.5, 4.5, 0, 0]],
  ['text', textFbx, [...new Int32Array(Float32Array.of(0.5, 4.5, 0, 0).buffer)]],
])('%s FBX', (_, write, slopes) => {
  const fbx = (track) => load({ 'a.fbx': write(animatedFbx(track)) });

  test.each([
    ['linear', 4, 1],
    ['constant', 2, 0],
    ['cubic', 8, 0.5],
  ])('%s keys', async (_, flag, x) => {
    const curve = { KeyAttrFlags: [flag], KeyAttrDataFloat: slopes, KeyAttrRefCount: [2] };
    const scene = await fbx({ property: 'Lcl Translation', lane: 'X', values: [0, 2], curve });
    expect(scene.clips[0]).toMatchObject({ name: 'Take 001', seconds: expect.closeTo(1) });
    expect(at(scene, 0.5)[0]).toEqual([x, 0, 0]);
  });

  test('a bone moves its skin', async () => {
    const objects = [
      fbxObject(4, 'Deformer/Skin', ''),
      fbxObject(5, 'Deformer/Cluster', '', {}, { Indexes: [1], Weights: [1], Transform: IDENTITY }),
      fbxObject(6, 'Model/LimbNode', ''),
    ];
    const scene = await fbx({
      target: 6,
      property: 'Lcl Rotation',
      lane: 'Z',
      values: [0, 180],
      objects,
      links: [
        [4, 2],
        [5, 4],
        [6, 5],
      ],
    });
    expect(at(scene, 0.5)).toEqual([
      [0, 0, 0],
      [0, 1, 0],
      [0, 1, 0],
    ]);
  });

  test.each([
    [0.6, 0.8, 0.6],
    [0.6, -0.8, 0],
  ])('normals of a skin that face away are replaced: %d, %d', async (x, z, expected) => {
    const objects = [fbxObject(4, 'Deformer/Skin', ''), fbxObject(5, 'Deformer/Cluster', '')];
    const records = animatedFbx({
      property: 'Lcl Translation',
      lane: 'X',
      values: [0, 1],
      objects,
      links: [
        [4, 2],
        [5, 4],
      ],
    });
    const [, , [, geometry]] = records.find(([name]) => name === 'Objects');
    geometry[2].push(fbxLayer('Normal', 'AllSame', 'Direct', { Normals: [x, 0, z] }));
    const { clips } = await load({ 'a.fbx': write(records) });
    expect(clips[0].instancesAt(0)[0].geometry.normals[0]).toBeCloseTo(expected);
  });

  test('a blend shape leaves its saved weight', async () => {
    const objects = [
      fbxObject(4, 'Deformer/BlendShape', ''),
      fbxObject(5, 'Deformer/BlendShapeChannel', '', {}, { DeformPercent: 50 }),
      fbxObject(6, 'Geometry/Shape', '', {}, { Indexes: [2], Vertices: [0, 4, 0] }),
    ];
    const scene = await fbx({
      target: 5,
      property: 'DeformPercent',
      lane: 'DeformPercent',
      values: [0, 100],
      objects,
      links: [
        [4, 2],
        [5, 4],
        [6, 5],
      ],
    });
    expect([at(scene, 0.25)[2], worldCorners(scene)[2]]).toEqual([
      [0, 2, 0],
      [0, 3, 0],
    ]);
  });

  test('the Euler filter takes a flip out, on request', async () => {
    const scene = await fbx({ property: 'Lcl Rotation', lane: 'Z', values: [170, -170] });
    expect([at(scene, 0.5)[1], at(scene, 0.5, DEFAULT_EULER_FILTER)[1]]).toEqual([
      [1, 0, 0],
      [-1, 0, 0],
    ]);
  });
});

describe('in a scene file', () => {
  const FILES = { 'a.glb': slidingTriangle(), 'b.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' };
  const cornersAt = async (object, frame) =>
    worldCorners(
      (await shotOf({ objects: [{ type: 'model', file: 'a.glb', ...object }], render: { fps: 10 } }, FILES, { frame }))
        .scene,
    );

  test.each([
    [{}, 6, [1, 0, 0]],
    [{}, 11, [2, 0, 0]],
    [{}, 13, [0.4, 0, 0]],
    [{ clipRepeat: false }, 13, [2, 0, 0]],
    [{ clip: 'lift' }, 6, [0, 1.5, 0]],
    [{ clip: false }, 6, [0, 0, 0]],
    [{ clipStart: 5, clipSpeed: 2 }, 6, [0.4, 0, 0]],
    [{ clipSpeed: -1 }, 2, [1.8, 0, 0]],
  ])('%j at frame %d', async (object, frame, corner) => {
    expect((await cornersAt(object, frame))[0]).toEqual(corner);
  });

  test('keyframes of a rotation are filtered', async () => {
    const rotate = {
      keys: [
        [1, [0, 0, 170]],
        [3, [0, 0, -170]],
      ],
    };
    const turned = async (eulerFilter) => (await cornersAt({ file: 'b.obj', rotate, eulerFilter }, 2))[1];
    expect([await turned(false), await turned(true), await turned({ smooth: 1 })]).toEqual([
      [1, 0, 0],
      [-1, 0, 0],
      [1, 0, 0],
    ]);
  });

  test.each([
    [{ clip: 'slid' }, /clip.*"slide"/],
    [{ file: 'b.obj', clipSpeed: 2 }, /clipSpeed.*has no clip/],
    [{ clip: false, clipStart: 2 }, /clipStart/],
    [{ eulerFilter: true }, /no angles to filter/],
    [{ eulerFilter: { smooth: 'turns', weight: [1, 2, 1] } }, /weight/],
  ])('%j is refused', async (object, message) => {
    await expect(cornersAt(object, 1)).rejects.toThrow(message);
  });
});
