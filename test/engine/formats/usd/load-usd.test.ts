import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usdAssetPaths } from '../../../../src/engine/formats/usd/asset-paths.ts';
import { loadUsd } from '../../../../src/engine/formats/usd/load-usd.ts';
import { parseLayer } from '../../../../src/engine/formats/usd/parse-layer.ts';
import { relinkUsd } from '../../../../src/engine/formats/usd/relink.ts';
import { SqError } from '../../../../src/messages/error.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder, writeTree } from '../../../support/folders.ts';
import { contextOver } from '../../../support/looks.ts';
import { boundsOf, SQUARE, usda } from '../../../support/usd.ts';
import { layerWithArcs } from '../../../support/usd-crate.ts';
import { VALUES_USDA, VALUES_USDC } from '../../../support/usd-values.ts';

test.skipIf(!hasCorpus).each([
  ['knight-usd', 'Knight.usd', 'M_Knight_B', 'image', 0.119],
  ['teapot-usd', 'Teapot.usd', '/Teapot/Materials/Ceramic', 'attribute', 0.23],
  ['cesium-usdz', 'CesiumMan.usdz', '/CesiumMan/Materials/Cesium_Man_effect', 'image', 1.447],
])('%s stands upright in its own material', async (folder, root, material, colorNode, height) => {
  const context = contextOver(corpus(`models/${folder}`));
  const { instances, up } = await loadUsd(root, context);
  expect(instances).toMatchObject([{ material: { name: material, baseColor: { node: colorNode } } }]);
  expect([up, boundsOf(instances[0])[1][1], context.warnings]).toEqual(['y', height, []]);
});

const SCENE = usda(`
  class "Style" { color3f[] primvars:displayColor = [(1, 0, 0)] }
  def Xform "A" (inherits = </Style>; variantSets = "v"; variants = { string v = "x" }) {
    float3 xformOp:rotateXYZ = (1, 2, 3); token[] xformOpOrder = ["xformOp:rotateXYZ"]
    variantSet "v" = { "x" { def Mesh "M" { ${SQUARE} rel material:binding = </A/Look>
      texCoord2f[] primvars:st = [(0, 0), (1, 1)] (interpolation = "faceVarying"); int[] primvars:st:indices = [0, 1, 1, 0]
      def GeomSubset "S" { token familyName = "materialBind"; int[] indices = [0] } } } }
    def Material "Look" { token outputs:surface.connect = <S.outputs:surface>
      def Shader "S" { token info:id = "UsdPreviewSurface"; color3f inputs:diffuseColor = (0, 1, 0) } }
  }
  def "B" (references = </A>; instanceable = true) { def Capsule "C" { double radius = 2 } }
  def PointInstancer "P" { rel prototypes = </B>; int[] protoIndices = [0, 0] }`);

function decodeAll(prim) {
  for (const { values } of prim.properties.values()) for (const value of values) value();
  for (const child of prim.children.values()) decodeAll(child);
}

test.each([
  ['a text scene', Buffer.from(SCENE)],
  ['text values', Buffer.from(VALUES_USDA)],
  ['binary values', VALUES_USDC],
  ['binary arcs', layerWithArcs()],
])('mutations of %s end in a result or a clear error', { timeout: 60_000 }, async (_, original) => {
  const folder = scratchFolder();
  const place = fc.noBias(fc.nat(original.length - 1));
  const byte = fc.oneof(
    fc.nat(255),
    place.map((at) => original[at]),
  );
  const mutations = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  for (const [run, changes] of fc.sample(mutations, { seed: 11, numRuns: 300 }).entries()) {
    const bytes = Buffer.from(run % 20 === 0 ? original.subarray(0, changes[0][0]) : original);
    for (const [at, value] of changes) bytes[at] = value;
    const uses = [
      () => decodeAll(parseLayer(bytes)),
      () => relinkUsd(bytes, new Map(usdAssetPaths(bytes).map((path) => [path, 'new.usd']))),
      () => loadUsd('root.usd', contextOver(writeTree(folder, { 'root.usd': bytes }))),
    ];
    for (const use of uses) {
      try {
        await use();
        outcomes.add('result');
      } catch (error) {
        outcomes.add(error instanceof SqError ? 'clear error' : error.stack);
      }
    }
  }
  expect(outcomes).toEqual(new Set(['result', 'clear error']));
});
