import { expect, test } from 'vitest';
import { materialFacts } from '../../../../src/engine/jobs/previewers/materials/material-facts.ts';
import { modelFacts } from '../../../../src/engine/jobs/previewers/models/model-facts.ts';
import { tellingNames } from '../../../../src/engine/jobs/previewers/telling-names.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { attribute, math, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { load, loadFile } from '../../../support/models.ts';

/** Two texels side by side. */
const map = (left, right) => ({
  node: 'image',
  image: { width: 2, height: 1, pixels: Uint8Array.of(...left, ...right) },
});
const [BLACK, GREEN, BLUE] = [
  [0, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
];

test.each([
  ['plastic', {}, undefined],
  ['polished gold', { metallic: 1, roughness: 0.1 }, ['metal', 'shiny']],
  ["glTF's default", { metallic: 1, roughness: 1 }, undefined],
  ['a map that is half metal', { metallic: math('multiply', swizzle(map(GREEN, BLUE), 'b'), 1) }, ['metal']],
  ['a map with roughness alone', { metallic: math('multiply', swizzle(map(GREEN, GREEN), 'b'), 1) }, undefined],
  ['a map that is switched off', { metallic: math('multiply', swizzle(map(BLUE, BLUE), 'b'), 0) }, undefined],
  ['a value that only the kernels know', { metallic: attribute('color') }, undefined],
  ['glass', { transmission: 1 }, ['glass']],
  ['a veil', { alphaMode: 'blend', opacity: 0.4 }, ['transparent']],
  ['a lamp', { emission: map(BLACK, BLUE) }, ['glowing']],
  ['a black emission map', { emission: map(BLACK, BLACK) }, undefined],
])('the traits of %s', (_, parameters, traits) => {
  expect(materialFacts([createMaterial(parameters)]).traits).toEqual(traits);
});

test('names that nobody chose are left out, and copies count once', () => {
  const names = [
    'Cube.001',
    'pCube12',
    'Material #25',
    'lambert2SG',
    '',
    '/World/Car/Wheel_01',
    'Wheel.002',
    '椅子',
    'Ice cube',
  ];
  expect(tellingNames(names)).toEqual(['Car', 'Wheel', '椅子', 'Ice cube']);
  expect(tellingNames(Array.from({ length: 5000 }, (_, at) => `part${at}`))).toHaveLength(200);
});

test("an OBJ file's objects, groups and materials are named", async () => {
  const scene = await load({
    'a.obj': 'mtllib a.mtl\no Lid\ng Brass hinge\nusemtl Walnut\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
    'a.mtl': 'newmtl Walnut\nKd 1 0 0\n',
  });
  expect(modelFacts(scene, 'a.obj')).toMatchObject({
    objectnames: expect.arrayContaining(['Lid', 'Brass hinge']),
    materialnames: ['Walnut'],
  });
});

test.skipIf(!hasCorpus).each([
  ['models/character-fbx/maya_kenney_character_7700_binary.fbx', ['rigged', 'animated']],
  ['models/cesium-usdz/CesiumMan.usdz', ['rigged', 'animated']],
  ['models/cube-ascii-fbx/maya_cube_7500_ascii.fbx', undefined],
])('%s has the traits %s', async (path, traits) => {
  expect(modelFacts(await loadFile(corpus(path)), path).traits).toEqual(traits);
});
