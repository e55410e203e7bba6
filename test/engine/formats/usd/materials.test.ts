import { expect, test } from 'vitest';
import { expectLanes, mtlx, mtlxNode, squarePng } from '../../../support/looks.ts';
import { SQUARE, stage, usda } from '../../../support/usd.ts';

const shader = (name, id, inputs = '') => `def Shader "${name}" { uniform token info:id = "${id}"\n${inputs} }\n`;
const texture = (file, inputs = '') => shader('T', 'UsdUVTexture', `asset inputs:file = @${file}@\n${inputs}`);
const material = (name, inputs = '', nodes = '') => `def Material "${name}" {
  token outputs:surface.connect = <S.outputs:surface>
  ${shader('S', 'UsdPreviewSurface', inputs)} ${nodes} }\n`;

const IMAGES = {
  'grey.png': squarePng([128, 128, 255, 64]),
  // Red at the top left, black elsewhere.
  'corner.png': squarePng((x, y) => [x === 0 && y === 0 ? 255 : 0, 0, 0]),
  'tile.1002.png': squarePng([0, 255, 0]),
};
const MIDDLE = { uv0: [0.5, 0.5] };

async function shaded(look, attributes = '') {
  const root = usda(`def Mesh "M" { ${SQUARE} ${attributes}\nrel material:binding = </Look> }\n${look}`);
  const { instances, warnings } = await stage({ 'root.usda': root, ...IMAGES });
  return { ...instances[0].material, geometry: instances[0].geometry, warnings };
}

test.each([
  ['an ancestor', 'rel material:binding = </A>', '', '/A'],
  ['the prim itself', 'rel material:binding = </A>', 'rel material:binding = </B>', '/B'],
  [
    'a strong ancestor',
    'rel material:binding = </A> (bindMaterialAs = "strongerThanDescendants")',
    'rel material:binding = </B>',
    '/A',
  ],
  ['the preview purpose', 'rel material:binding:preview = </A>', 'rel material:binding = </B>', '/A'],
  ['the full purpose, when alone', '', 'rel material:binding:full = </B>', '/B'],
  [
    'a collection',
    'rel material:binding = </A>; rel material:binding:collection:set = [</G.collection:set>, </B>]; rel collection:set:includes = </G>',
    '',
    '/B',
  ],
  [
    'no collection that excludes it',
    'rel material:binding = </A>; rel material:binding:collection:set = [</G.collection:set>, </B>]; rel collection:set:includes = </G>; rel collection:set:excludes = </G/C>',
    '',
    '/A',
  ],
])('the binding comes from %s', async (_, outer, inner, expected) => {
  const { instances } = await stage(
    `def Xform "G" { ${outer}\ndef Cube "C" { ${inner} } }\n${material('A')}${material('B')}`,
  );
  expect(instances[0].material.name).toBe(expected);
});

test('each subset has its own material', async () => {
  const { instances } = await stage(`def Mesh "M" { ${SQUARE.replace('[4]', '[3, 3]').replace('2, 3]', '2, 0, 2, 3]')}
    rel material:binding = </A>
    def GeomSubset "S" { int[] indices = [0]; rel material:binding = </B> } }\n${material('A')}${material('B')}`);
  expect(instances.map(({ material }) => material.name)).toEqual(['/B', '/A']);
});

test('constants come through the interfaces of materials and node graphs', async () => {
  const look = await shaded(`def Material "Look" {
    color3f inputs:tint = (0.1, 0.2, 0.3)
    token outputs:surface.connect = <G.outputs:out>
    def NodeGraph "G" {
      color3f inputs:color = (9, 9, 9); color3f inputs:color.connect = </Look.inputs:tint>
      float inputs:unset
      token outputs:out.connect = <S.outputs:surface>
      ${shader('S', 'UsdPreviewSurface', 'color3f inputs:diffuseColor.connect = </Look/G.inputs:color>; float inputs:metallic = 1; float inputs:metallic.connect = </Look/G.inputs:unset>')} } }`);
  expectLanes(look.baseColor, [0.1, 0.2, 0.3]);
  expect(look.metallic).toBe(1);
});

test.each([
  ['color3f', 'diffuseColor', 'rgb', '', 'baseColor', [0.216, 0.216, 1]],
  ['color3f', 'diffuseColor', 'rgb', 'token inputs:sourceColorSpace = "raw"', 'baseColor', [0.502, 0.502, 1]],
  ['float', 'roughness', 'g', '', 'roughness', 0.502],
  ['float', 'roughness', 'rgb', '', 'roughness', 0.502],
  [
    'float',
    'roughness',
    'b',
    'float4 inputs:scale = (1, 1, -1, 1); float4 inputs:bias = (0, 0, 1.25, 0)',
    'roughness',
    0.25,
  ],
  ['float', 'opacity', 'a', '', 'opacity', 0.251],
  ['normal3f', 'normal', 'rgb', '', 'normal', [0.004, 0.004, 1]],
  [
    'normal3f',
    'normal',
    'rgb',
    'float4 inputs:scale = (2, 2, 2, 1); float4 inputs:bias = (-1, -0.5, -1, 0)',
    'normal',
    [0.004, 0.504, 1],
  ],
])('a texture on %s %s from "%s" with "%s"', async (type, input, output, settings, parameter, expected) => {
  const look = await shaded(
    material('Look', `${type} inputs:${input}.connect = <../T.outputs:${output}>`, texture('grey.png', settings)),
  );
  expectLanes(look[parameter], expected, MIDDLE);
  expect(look.warnings).toEqual([]);
});

const DIFFUSE = 'color3f inputs:diffuseColor.connect = <../T.outputs:rgb>';

test('a texture reads the UV set it names, through a transform that turns counter-clockwise', async () => {
  const nodes = [
    texture('corner.png', 'float2 inputs:st.connect = <../X.outputs:result>'),
    shader(
      'X',
      'UsdTransform2d',
      'float2 inputs:in.connect = <../R.outputs:result>; float inputs:rotation = 90; float2 inputs:translation = (1, 0)',
    ),
    shader('R', 'UsdPrimvarReader_float2', 'token inputs:varname.connect = </Look.inputs:set>'),
    'token inputs:set = "second"',
  ];
  const uvSets = 'texCoord2f[] primvars:st = [(1, 1)]; texCoord2f[] primvars:second = [(2, 3)]';
  const look = await shaded(material('Look', DIFFUSE, nodes.join('')), uvSets);
  expect([...look.geometry.uv0.subarray(0, 2)]).toEqual([2, 3]);
  expectLanes(look.baseColor, [1, 0, 0], { uv0: [0.75, 0.75] });
  expectLanes(look.baseColor, [0, 0, 0], { uv0: [0.25, 0.25] });
});

test('UDIM tiles', async () => {
  const look = await shaded(material('Look', DIFFUSE, texture('tile.<UDIM>.png')));
  expectLanes(look.baseColor, [0, 1, 0], { uv0: [1.5, 0.5] });
});

test('a colour primvar is read where the mesh has it, and the fallback where not', async () => {
  const reader = shader(
    'T',
    'UsdPrimvarReader_float3',
    'string inputs:varname = "paint"; float3 inputs:fallback = (0, 0, 1)',
  );
  const look = material('Look', DIFFUSE.replace('rgb', 'result'), reader);
  const painted = await shaded(look, 'color3f[] primvars:paint = [(1, 0.5, 0)]');
  expectLanes(painted.baseColor, [1, 0.5, 0], { color: [...painted.geometry.colors.subarray(0, 4)] });
  expectLanes((await shaded(look)).baseColor, [0, 0, 1]);
});

test.each([
  [/lost\.png/, texture('lost.png')],
  [/PxrVoronoise/, shader('T', 'PxrVoronoise')],
  [/\/Look\/T/, texture('grey.png', 'float2 inputs:st.connect = </Look/T.outputs:rgb>')],
])('the loss of %s costs only its input', async (named, node) => {
  const look = await shaded(material('Look', `${DIFFUSE}; float inputs:roughness = 0.25`, node));
  expect([look.roughness, look.warnings]).toEqual([0.25, [expect.stringMatching(named)]]);
});

test.each([
  [/\/Look is not on the stage/, ''],
  [
    /\/Look.*only PxrSurface/,
    `def Material "Look" { token outputs:ri:surface.connect = <S.outputs:out>\n${shader('S', 'PxrSurface')} }`,
  ],
  [/\/Look.*loop/, 'def Material "Look" { token outputs:surface.connect = </Look.outputs:surface> }'],
])('display colour stands in when %s', async (named, body) => {
  const look = await shaded(body, 'color3f[] primvars:displayColor = [(1, 0, 0)]');
  expect([look.baseColor, look.warnings]).toEqual([
    { node: 'attribute', name: 'color' },
    [expect.stringMatching(named)],
  ]);
});

test('a MaterialX network in USD is preferred to its preview surface', async () => {
  const nodes = `token outputs:mtlx:surface.connect = <X.outputs:out>
    ${shader('X', 'ND_standard_surface_surfaceshader', 'color3f inputs:base_color.connect = <../Dim.outputs:out>; float inputs:metalness = 1')}
    ${shader('Dim', 'ND_multiply_color3FA', 'color3f inputs:in1.connect = <../I.outputs:out>; float inputs:in2 = 0.5')}
    ${shader('I', 'ND_image_color3', 'asset inputs:file = @grey.png@ (colorSpace = "lin_rec709")')}`;
  const look = await shaded(material('Look', '', nodes));
  expectLanes(look.baseColor, [0.251, 0.251, 0.5], MIDDLE);
  expect([look.metallic, look.warnings]).toEqual([1, []]);
});

test('a referenced MaterialX document gives the bound material, and loads no other', async () => {
  const document = mtlx(
    mtlxNode('image', 'lost', 'color3', { file: 'filename:lost.png' }),
    mtlxNode('standard_surface', 'a', 'surfaceshader', { base_color: 'color3:@lost' }),
    mtlxNode('standard_surface', 'b', 'surfaceshader', { base_color: 'color3:0, 1, 0' }),
    mtlxNode('surfacematerial', 'Unused', 'material', { surfaceshader: 'surfaceshader:@a' }),
    mtlxNode('surfacematerial', 'Green', 'material', { surfaceshader: 'surfaceshader:@b' }),
  );
  const { instances, warnings } = await stage({
    'root.usda': usda(`def Cube "C" { rel material:binding = </Looks/Green> }
      def "Looks" (references = @looks.mtlx@</MaterialX/Materials>) {}`),
    'looks.mtlx': document,
  });
  expectLanes(instances[0].material.baseColor, [0, 1, 0]);
  expect(warnings).toEqual([]);
});
