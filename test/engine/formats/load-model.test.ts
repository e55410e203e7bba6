import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Box3, Vector3 } from 'three';
import { FBXLoader } from 'three/examples/jsm/loaders/FBXLoader.js';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';
import { PLYLoader } from 'three/examples/jsm/loaders/PLYLoader.js';
import { STLLoader } from 'three/examples/jsm/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../../src/engine/formats/load-model.ts';
import { MODEL_EXTENSIONS } from '../../../src/engine/formats/model-formats.ts';
import { SqError } from '../../../src/messages/error.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { scratchFolder } from '../../support/folders.ts';
import { contextOver, squarePng } from '../../support/looks.ts';
import * as write from '../../support/model-files.ts';
import { L_SHAPE, load, loadFile, refusal, TRIANGLE, worldCorners, zipFile } from '../../support/models.ts';

test.each(MODEL_EXTENSIONS)('an empty file and a picture named .%s are refused by name', async (extension) => {
  await expect(load({ [`a.${extension}`]: '' })).rejects.toMatchObject(refusal('bad-file', `a.${extension} is empty`));
  await expect(load({ [`a.${extension}`]: squarePng([1, 2, 3]) })).rejects.toMatchObject(
    refusal('bad-file', `a.${extension}.* not `),
  );
});

const OBJ = `mtllib a.mtl\n${L_SHAPE.map((point) => `v ${point.join(' ')} 1 0 0\n`).join('')}vt 0 1\nvn 0 0 1\nusemtl x\ns 1\nf 1/1 2/1 3/1 4/1 5/1 6/1\nf -1//1 -2//1 -3//1\n`;
const MTL = 'newmtl x\nKd 1 0.5 0\nNs 10\nd 0.5\nillum 7\nmap_Kd -s 2 2 1 -o 0 1 a.png\nbump -bm 2 a.png\n';
const FBX = write.fbxRecords({
  objects: [
    write.fbxObject(1, 'Geometry/Mesh', '', {}, { Vertices: L_SHAPE.flat(), PolygonVertexIndex: [0, 1, 2, 3, 4, ~5] }, [
      write.fbxLayer('UV', 'ByVertice', 'IndexToDirect', { UV: [0, 0.5], UVIndex: [0, 0, 0, 0, 0, 0] }),
    ]),
    write.fbxObject(2, 'Model/Mesh', 'a', { 'Lcl Rotation': [1, 2, 3] }),
    write.fbxObject(3, 'Material', 'b', { DiffuseColor: [1, 0, 0] }),
  ],
  links: [
    [1, 2],
    [3, 2],
  ],
});
const PLY = {
  vertex: [['float x', 'float y', 'float z'], L_SHAPE],
  face: [['list uchar int vertex_indices'], [[[0, 1, 2, 3, 4, 5]]]],
};
const THREE_MF = write.threeMfModel(
  `<colorgroup id="2"><color color="#102030"/></colorgroup>${write.threeMfObject(1, 'pid="2"', ['p1="0"', ''])}`,
  '<item objectid="1"/>',
);
const POLYLIST =
  '<polylist><input semantic="VERTEX" source="#points" offset="0"/><vcount>6</vcount><p>0 1 2 3 4 5</p></polylist>';

/** A name, the file to load, the bytes to mutate, and where they go if not into that file. */
const SAMPLES = [
  ['OBJ', 'a.obj', OBJ],
  ['MTL', 'a.obj', MTL, (bytes) => ['a.mtl', bytes]],
  [
    'GLB',
    'a.glb',
    write.glbFile(({ accessor, triangle }) => ({
      meshes: [triangle({}, { indices: accessor([0, 1, 2], Uint8Array), material: 0 })],
      materials: [{}],
    })),
  ],
  ['text FBX', 'a.fbx', write.textFbx(FBX)],
  ['binary FBX', 'a.fbx', write.binaryFbx(FBX)],
  ['text PLY', 'a.ply', write.plyFile('ascii', PLY)],
  ['binary PLY', 'a.ply', write.plyFile('binary_little_endian', PLY)],
  ['text STL', 'a.stl', write.textStl([TRIANGLE, TRIANGLE])],
  ['binary STL', 'a.stl', write.binaryStl([TRIANGLE, TRIANGLE])],
  ['COLLADA', 'a.dae', write.colladaFile({ points: L_SHAPE, surfaces: POLYLIST })],
  ['3MF archive', 'a.3mf', write.threeMfFile(write.threeMfObject(1))],
  ['3MF model', 'a.3mf', THREE_MF, (bytes) => ['a.3mf', zipFile({ '3D/3dmodel.model': bytes })]],
];
const SPLICES = [
  '',
  '0',
  '-1',
  '99999999999',
  '1e999',
  '0.5',
  'nan',
  ' ',
  '\n',
  '\\',
  '/',
  '"',
  '{',
  '}',
  '<',
  '\0',
  '\xff\xff\xff\x7f',
  '\xff\xff\xff\xff',
];

test.each(SAMPLES)(
  'any damage to %s ends in a sound scene or a clear error',
  async (_, main, sample, place = (bytes) => [main, bytes]) => {
    const folder = scratchFolder({ 'a.obj': OBJ, 'a.mtl': MTL, 'a.png': squarePng([9, 9, 9]) });
    const original = Buffer.from(sample).toString('latin1');
    const edit = fc.record({
      at: fc.noBias(fc.nat(original.length)),
      splice: fc.constantFrom(...SPLICES),
      overwrite: fc.boolean(),
    });
    let loaded = 0;
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const damaged = edits.reduce(
        (source, { at, splice, overwrite }) =>
          source.slice(0, at) + splice + source.slice(at + (overwrite ? splice.length : 1)),
        original,
      );
      const [name, bytes] = place(Buffer.from(damaged, 'latin1'));
      writeFileSync(join(folder, name), bytes);
      const outcome = await loadModel(main, contextOver(folder)).catch((error) => error);
      if (outcome instanceof Error)
        return void expect(outcome instanceof SqError && outcome.message.includes(main)).toBe(true);
      loaded++;
      expect(worldCorners(outcome).flat().every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 11, numRuns: 300 });
    expect(loaded).toBeGreaterThan(0);
  },
);

describe.skipIf(!hasCorpus)('real files', () => {
  const arrayBufferOf = (path) => new Uint8Array(readFileSync(path)).buffer;
  const boundsOfGeometry = (geometry) => new Box3().setFromBufferAttribute(geometry.attributes.position);
  const boundsOfObject = (object) => {
    object.updateMatrixWorld(true);
    return new Box3().setFromObject(object, true);
  };
  const THREE_BOUNDS = {
    fbx: (path) => boundsOfObject(new FBXLoader().parse(arrayBufferOf(path), '')),
    obj: (path) => boundsOfObject(new OBJLoader().parse(readFileSync(path, 'utf8'))),
    ply: (path) => boundsOfGeometry(new PLYLoader().parse(arrayBufferOf(path))),
    STL: (path) => boundsOfGeometry(new STLLoader().parse(arrayBufferOf(path))),
  };

  test.each([
    'character-fbx/maya_kenney_character_7700_binary.fbx',
    'cube-ascii-fbx/maya_cube_7500_ascii.fbx',
    'suzanne-fbx/blender_suzanne_multimaterial_7400_binary.fbx',
    'spider/spider.obj',
    'wuson-ply/Wuson.ply',
    'pond-points/pond.0.ply',
    'max-stl/3DSMaxExport.STL',
  ])('%s lies where three’s loader puts it', async (name) => {
    const path = corpus(`models/${name}`);
    const scene = await loadFile(path);
    const ours = new Box3().setFromPoints(worldCorners(scene).map((point) => new Vector3(...point)));
    const theirs = THREE_BOUNDS[name.slice(-3)](path);
    const tolerance = theirs.min.distanceTo(theirs.max) / 1000;
    expect(Math.max(ours.min.distanceTo(theirs.min), ours.max.distanceTo(theirs.max))).toBeLessThan(tolerance);
    expect(scene.warnings).toEqual([]);
  });

  test.each([
    ['helmet/DamagedHelmet.glb', 15452, true],
    ['shaderball/shaderball.glb', 88264, false],
    ['engine-draco/2CylinderEngine.gltf', 110336, false],
    ['box-utf16/box_UTF16BE.obj', 12, false],
    ['spider/spider.obj', 1368, true],
    ['embedded-fbx/blender_293_embedded_textures_7400_binary.fbx', 12, true],
  ])('%s has its triangles and colour maps', async (name, triangles, textured) => {
    const scene = await loadFile(corpus(`models/${name}`));
    expect(worldCorners(scene)).toHaveLength(3 * triangles);
    expect(scene.instances.every(({ material }) => material.baseColor.node === 'image')).toBe(textured);
    expect(scene.warnings).toEqual([]);
  });
});
