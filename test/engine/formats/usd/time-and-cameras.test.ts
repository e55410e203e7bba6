import { expect, test } from 'vitest';
import { parseLayer } from '../../../../src/engine/formats/usd/parse-layer.ts';
import { boundsOf, SQUARE, stage, usda } from '../../../support/usd.ts';
import { VALUES_USDC } from '../../../support/usd-values.ts';

const MESH = `def Mesh "M" { ${SQUARE} }`;
const MOVING = `def Mesh "M" { ${SQUARE}
  double3 xformOp:translate = (-5, 0, 0)
  double3 xformOp:translate.timeSamples = { 0: (0, 0, 0), 100: (100, 0, 0) }
  token[] xformOpOrder = ["xformOp:translate"] }`;

test.each([
  ['the default, with no start', MOVING, '', -5],
  ['between samples', MOVING, 'startTimeCode = 25', 25],
  ['past the last', MOVING, 'startTimeCode = 1001', 100],
  ['through a reference', 'def "A" (references = @b.usda@ (offset = 1000; scale = 2)) {}', 'startTimeCode = 1010', 5],
  ['through a sublayer', '', 'startTimeCode = 1010\nsubLayers = [@b.usda@ (offset = 1000)]', 10],
  ['at another rate', '', 'startTimeCode = 10\ntimeCodesPerSecond = 48\nsubLayers = [@b.usda@]', 5],
])('a stage is shown at its start: %s', async (_, body, metadata, x) => {
  const { instances } = await stage({ 'a.usda': usda(body, metadata), 'b.usda': usda(MOVING) });
  expect(boundsOf(instances[0])[0][0]).toBe(x);
});

test('a binary layer knows the times of its samples', () => {
  const [prim] = parseLayer(VALUES_USDC).children.values();
  expect(prim.properties.get('moving').times()).toEqual([3, 4]);
});

test('a hidden camera counts, with its offset and its clipping', async () => {
  const { cameras, instances } = await stage(`${MESH} def Xform "Rig" { token visibility = "invisible"
    def Cube "Icon" {}
    def Camera "C" { float horizontalAperture = 20; float horizontalApertureOffset = 10; float2 clippingRange = (2, 50) } }`);
  expect(cameras).toMatchObject([{ shift: [0.5, 0], near: 2, far: 50 }]);
  expect(instances).toHaveLength(1);
});

test.each([
  ['{ float inputs:shaping:cone:angle = 90 }', { type: 'spot', spread: 180 }],
  ['(prepend apiSchemas = ["ShapingAPI"]) {}', { type: 'spot', spread: 180 }],
  ['{ float inputs:shaping:cone:angle = 180 }', { type: 'point' }],
])('a sphere light %s', async (body, expected) => {
  expect((await stage(`${MESH} def SphereLight "L" ${body}`)).lights).toMatchObject([expected]);
});

test('a warm light is orange, and a dome that is not drawn is named', async () => {
  const { lights, warnings } = await stage(`${MESH} def DomeLight "D" { asset inputs:texture:file = @sky.exr@ }
    def SphereLight "L" { bool inputs:enableColorTemperature = true; float inputs:colorTemperature = 2700 }`);
  expect(lights[0].color[0]).toBeGreaterThan(4 * lights[0].color[2]);
  expect(warnings).toEqual([expect.stringContaining('DomeLight')]);
});

test('an opacity that means presence fades a surface, and makes no glass', async () => {
  const { instances } = await stage(`def Mesh "M" { ${SQUARE} rel material:binding = </L> }
    def Material "L" { token outputs:surface.connect = </L/S.outputs:surface>
      def Shader "S" { token info:id = "UsdPreviewSurface"; float inputs:opacity = 0.25; token inputs:opacityMode = "presence" } }`);
  expect(instances[0].material).toMatchObject({ alphaMode: 'blend', opacity: 0.25, transmission: 0 });
});
