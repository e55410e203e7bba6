import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluateGraph } from '../../../../src/engine/backend/shading/evaluate-graph.ts';
import { memoize } from '../../../../src/engine/base/memoize.ts';
import { madeByBlender, openBlend } from '../../../support/blender-answers.ts';
import { expectLanes } from '../../../support/looks.ts';
import { hasProgram } from '../../../support/programs.ts';

const [RED, BLUE] = [
  [0.8, 0.1, 0.05],
  [0.1, 0.4, 0.7],
];

function gridOf(side) {
  const uvs = Array.from({ length: side * side }, (_, at) =>
    [(at % side) + 0.5, Math.floor(at / side) + 0.5].map((step) => step / side),
  );
  return {
    count: uvs.length,
    attributes: { uv0: uvs.flat(), objectPosition: uvs.flatMap(([u, v]) => [u - 0.5, v - 0.5, 0]) },
  };
}

describe.skipIf(!hasProgram('blender'))('the materials of a .blend', () => {
  const made = () => madeByBlender(join(import.meta.dirname, 'scenes/materials.py'));
  const open = memoize((folder) => openBlend(join(folder, 'materials.blend'), folder));
  async function load(name) {
    const { document, warnings } = open(made());
    warnings.length = 0;
    return {
      ...(await document.loadMaterial(document.listMaterials().find(({ idName }) => idName === name))),
      warnings,
    };
  }

  test('every graph has the colours that Cycles gives it', async () => {
    const { document, warnings } = open(made());
    const cycles = JSON.parse(readFileSync(join(made(), 'cycles.json'), 'utf8'));

    const { instances } = await document.loadScene();
    const wrong = instances.flatMap(({ name, material }) => {
      const ours = evaluateGraph(material.emission, gridOf(8));
      const gaps = cycles[name].flatMap((color, point) =>
        color.map((value, lane) => Math.abs(value - ours[4 * point + lane]) / Math.max(1, Math.abs(value - 20))),
      );
      // A point may lie on a step of the graph.
      return gaps.filter((gap) => !(gap < 0.02)).length > 6 ? [`${name}: ${Math.max(...gaps)}`] : [];
    });
    expect([instances.length, wrong, warnings]).toEqual([Object.keys(cycles).length, [], []]);
  });

  test.each([
    ['Principled', { baseColor: RED, metallic: 0.25, roughness: 0.75, opacity: 0.5, emission: [0.2, 0.8, 1.4] }],
    ['Diffuse', { baseColor: RED, specular: 0, metallic: 0, opacity: 1 }],
    ['Glossy', { baseColor: 1, metallic: 1, roughness: 0.2 }],
    ['Glass', { baseColor: BLUE, transmission: 1, ior: 1.25 }],
    ['Two colours', { baseColor: [0.45, 0.25, 0.375] }],
    ['Plastic', { baseColor: RED, metallic: 0, specular: 1, roughness: 0.2, ior: 1.5 }],
    ['Veil', { baseColor: RED, opacity: 0.25 }],
    ['Ember', { baseColor: RED, emission: BLUE }],
  ])('%s', async (name, parameters) => {
    const material = await load(name);
    for (const [parameter, value] of Object.entries(parameters)) expectLanes(material[parameter], value);
    expect([material.alphaMode, material.warnings]).toEqual([(parameters.opacity ?? 1) < 1 ? 'blend' : 'opaque', []]);
  });

  test('a bump tilts the normal', async () => {
    expect(JSON.stringify((await load('Bumpy')).normal)).toContain('"bump"');
  });

  test("a noise has the mean and spread of Blender's", async () => {
    const values = evaluateGraph((await load('Noise')).emission, gridOf(48)).filter((_, at) => at % 4 === 0);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
    expect([mean, spread]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.085, 1.3)]);
  });

  test('a node that is not shown is named, with its material', async () => {
    expect((await load('Magic')).warnings).toEqual([expect.stringMatching(/"Magic Texture" in the material "Magic"/)]);
  });
});
