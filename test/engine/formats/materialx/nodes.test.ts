import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDefinitionName } from '../../../../src/engine/formats/materialx/shading-node.ts';
import { NODES } from '../../../../src/engine/formats/materialx/translate.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { contextOver, expectLanes, mtlx, mtlxNode, squarePng } from '../../../support/looks.ts';
import { loadMaterialX } from '../../../support/materialx.ts';

/** Each pixel's red and green are its place in UV, in quarters. */
const RULER = squarePng((x, y) => [x * 64, (3 - y) * 64, 0], 4);

async function materialWith(input, ...nodes) {
  const document = mtlx(...nodes, mtlxNode('gltf_pbr', 'surface', 'surfaceshader', input));
  const context = contextOver(scratchFolder({ 'a.mtlx': document, 'ruler.png': RULER }));
  const [material] = await loadMaterialX('a.mtlx', context);
  expect(context.warnings).toEqual([]);
  return material;
}

const SOURCES = [
  mtlxNode('texcoord', 'uv', 'vector2'),
  mtlxNode('extract', 'u', 'float', { in: 'vector2:@uv', index: 'integer:0' }),
];

// The point is at UV (0.25, 0.75) and position (0.1, 0.2, 0.3), and faces +Z. Noise gives its position's x.
// biome-ignore format: one case to a line
test.each([
  ['multiply', 'color3', { in1: 'color3:1,2,3', in2: 'float:@u' }, [0.25, 0.5, 0.75]],
  ['multiply', 'float', { in1: 'float:@u' }, 0.25],
  ['invert', 'float', { in: 'float:@u' }, 0.75],
  ['modulo', 'float', { in1: 'float:-0.25' }, 0.75],
  ['safepower', 'float', { in1: 'float:-2', in2: 'float:2' }, -4],
  ['ceil', 'float', { in: 'float:@u' }, 1],
  ['asin', 'float', { in: 'float:0.5' }, Math.PI / 6],
  ['atan2', 'float', { iny: 'float:1', inx: 'float:0' }, Math.PI / 2],
  ['trianglewave', 'float', { in: 'float:1.8' }, 0.2],
  ['magnitude', 'float', { in: 'vector4:1,1,1,1' }, 2],
  ['normalize', 'vector2', { in: 'vector2:3,4' }, [0.6, 0.8]],
  ['dotproduct', 'float', { in1: 'vector2:@uv', in2: 'vector2:2,2' }, 2],
  ['rotate2d', 'vector2', { in: 'vector2:@uv', amount: 'float:90' }, [0.75, -0.25]],
  ['rotate3d', 'vector3', { in: 'vector3:1,2,0', amount: 'float:90' }, [0, 2, 1]],
  ['transformmatrix', 'vector2', { in: 'vector2:@uv', mat: 'matrix33:2,0,0, 0,1,0, 5,6,1' }, [5.5, 6.75]],
  ['ifgreater', 'float', { value1: 'float:@u', value2: 'float:0.25', in1: 'float:1', in2: 'float:2' }, 2],
  ['ifgreatereq', 'float', { value1: 'float:@u', value2: 'float:0.25', in1: 'float:1', in2: 'float:2' }, 1],
  ['ifequal', 'float', { value1: 'boolean:true', value2: 'boolean:false', in1: 'float:1', in2: 'float:2' }, 2],
  ['switch', 'float', { which: 'integer:1', in1: 'float:1', in2: 'float:2' }, 2],
  ['switch', 'float', { which: 'float:@u', in1: 'float:1', in2: 'float:2' }, 1],
  ['combine2', 'color4', { in1: 'color3:1,2,3', in2: 'float:@u' }, [1, 2, 3, 0.25]],
  ['convert', 'vector4', { in: 'vector2:@uv' }, [0.25, 0.75, 0, 1]],
  ['swizzle', 'color3', { in: 'vector2:@uv', channels: 'string:y1x' }, [0.75, 1, 0.25]],
  ['dot', 'float', { in: 'float:@uv|channels="y"' }, 0.75],
  ['remap', 'float', { in: 'float:@u', inhigh: 'float:0.5', outlow: 'float:2', outhigh: 'float:4' }, 3],
  ['range', 'float', { in: 'float:@u', gamma: 'float:2' }, 0.5],
  ['range', 'float', { in: 'float:3', doclamp: 'boolean:true' }, 1],
  ['smoothstep', 'float', { in: 'float:@u' }, 0.156],
  ['contrast', 'float', { in: 'float:@u', amount: 'float:2' }, 0],
  ['luminance', 'color4', { in: 'color4:0,1,0,0.5' }, [0.674, 0.674, 0.674, 0.5]],
  ['rgbtohsv', 'color3', { in: 'color3:0.2,0.4,0.8' }, [220 / 360, 0.75, 0.8]],
  ['rgbtohsv', 'color3', { in: 'color3:0.5,0.5,0.5' }, [0, 0, 0.5]],
  ['hsvtorgb', 'color3', { in: 'color3:0.61111,0.75,0.8' }, [0.2, 0.4, 0.8]],
  ['hsvadjust', 'color3', { in: 'color3:1,0,0', amount: 'vector3:0.33333,1,0.5' }, [0, 0.5, 0]],
  ['colorcorrect', 'color3', { in: 'color3:0.25,0,1', gamma: 'float:2', lift: 'float:0.2', exposure: 'float:1' }, [1.2, 0.4, 2]],
  ['mix', 'float', { bg: 'float:4', fg: 'float:8', mix: 'float:@u' }, 5],
  ['minus', 'float', { bg: 'float:4', fg: 'float:1', mix: 'float:0.5' }, 3.5],
  ['screen', 'float', { bg: 'float:0.5', fg: 'float:0.5' }, 0.75],
  ['overlay', 'color3', { bg: 'color3:0.25,0.75,0.5', fg: 'color3:0.2,0.2,0.2' }, [0.1, 0.6, 0.2]],
  ['burn', 'color3', { bg: 'color3:0.75,0.75,0.75', fg: 'color3:0.5,0,1' }, [0.5, 0, 0.75]],
  ['dodge', 'color3', { bg: 'color3:0.25,0.25,0.25', fg: 'color3:0.5,1,0' }, [0.5, 0, 0.25]],
  ['over', 'color4', { bg: 'color4:0,0,1,1', fg: 'color4:0.5,0,0,0.5' }, [0.5, 0, 0.5, 1]],
  ['ramplr', 'float', { valuer: 'float:4' }, 1],
  ['ramptb', 'float', { valuet: 'float:4' }, 3],
  ['ramp', 'color4', { color2: 'color4:1,0,0,1', interpolation: 'integer:0' }, [0.25, 0, 0]],
  ['splitlr', 'float', { valuel: 'float:1', valuer: 'float:2' }, 1],
  ['checkerboard', 'color3', { uvtiling: 'vector2:2,2' }, [1, 1, 1]],
  ['noise3d', 'float', { amplitude: 'float:2', pivot: 'float:1' }, 1.2],
  ['fractal3d', 'float', { lacunarity: 'float:3' }, 0.1 + 0.3 / 2 + 0.9 / 4],
  ['unifiednoise2d', 'float', { freq: 'vector2:2,2' }, 0.75],
  ['geompropvalue', 'vector2', { geomprop: 'string:st' }, [0.25, 0.75]],
  ['geompropvalue', 'float', { geomprop: 'string:wear', default: 'float:0.4' }, 0.4],
  ['place2d', 'vector2', { scale: 'vector2:0.5,0.5', pivot: 'vector2:0.5,0.5', offset: 'vector2:0.1,0' }, [-0.1, 1]],
  ['UsdTransform2d', 'vector2', { in: 'vector2:@uv', rotation: 'float:90', translation: 'vector2:1,0' }, [0.25, 0.25]],
  ['image', 'vector3', { file: 'filename:ruler.png' }, [0.25, 0.753, 0]],
  ['image', 'float', { file: 'filename:ruler.png' }, [0.25, 0.25, 0.25]],
  ['image', 'float', { file: 'filename:ruler.png', texcoord: 'vector2:2,0', uaddressmode: 'string:constant', default: 'float:7' }, 7],
  ['tiledimage', 'vector2', { file: 'filename:ruler.png', uvtiling: 'vector2:2,1', uvoffset: 'vector2:0,0.5' }, [0.5, 0.25]],
  ['hextiledimage', 'vector2', { file: 'filename:ruler.png', tiling: 'vector2:2,1' }, [0.5, 0.753]],
  ['randomfloat', 'float', { in: 'integer:1', min: 'float:2', max: 'float:3' }, 3],
  ['switch', 'float', { which: 'integer:12', in10: 'float:2' }, 2],
  ['colorcorrect', 'color3', { gain: 'float:0.5' }, [0.5, 0.5, 0.5]],
  ['unpremult', 'color4', { in: 'color4:0.1,0.2,0.3,0.5' }, [0.2, 0.4, 0.6, 0.5]],
  ['unpremult', 'color4', { in: 'color4:0.1,0.2,0.3,0' }, [0.1, 0.2, 0.3, 0]],
  ['facingratio', 'float', { viewdirection: 'vector3:0,0.8,0.6', normal: 'vector3:0,0,1' }, 0.6],
  ['facingratio', 'float', { viewdirection: 'vector3:0,0.8,0.6', normal: 'vector3:0,0,1', faceforward: 'boolean:false' }, -0.6],
  ['gltf_image', 'vector2', { file: 'filename:ruler.png', scale: 'vector2:2,1', offset: 'vector2:0.05,0.2' }, [0.5, 0.5]],
  ['gltf_image', 'vector2', { file: 'filename:ruler.png', scale: 'vector2:2,1', offset: 'vector2:0.15,0.2', operationorder: 'integer:1' }, [0.753, 0.5]],
  ['triplanarprojection', 'vector2', { filez: 'filename:ruler.png', position: 'vector3:0.3,0.4,0', upaxis: 'integer:0' }, [0.5, 0.25]],
  ['hextilednormalmap', 'vector3', {}, [0, 0, 1]],
  ['gltf_normalmap', 'vector3', {}, [0, 0, 1]],
  ['triplanarprojection', 'vector2', { filez: 'filename:ruler.png', position: 'vector3:0.6,0.3,0' }, [0.5, 0.25]],
  ['line', 'float', { point1: 'vector2:0,0.7', point2: 'vector2:1,0.7' }, 1],
  ['line', 'float', {}, 0],
  ['hexagon', 'float', { texcoord: 'vector2:0,0.55' }, 1],
  ['hexagon', 'float', { texcoord: 'vector2:0.55,0' }, 0],
  ['cloverleaf', 'float', { texcoord: 'vector2:0,-0.45' }, 1],
  ['cloverleaf', 'float', { texcoord: 'vector2:0.3,0.3' }, 0],
  ['grid', 'color3', { texcoord: 'vector2:0.5,1.5' }, [0, 0, 0]],
  ['grid', 'color3', { texcoord: 'vector2:0.5,1.5', staggered: 'boolean:true' }, [1, 1, 1]],
  ['crosshatch', 'color3', {}, [1, 1, 1]],
  ['crosshatch', 'color3', { texcoord: 'vector2:0.25,0.5' }, [0, 0, 0]],
  ['tiledcircles', 'color3', { texcoord: 'vector2:2.5,3.7' }, [1, 1, 1]],
  ['tiledcircles', 'color3', { texcoord: 'vector2:0.5,0.5', staggered: 'boolean:true' }, [0, 0, 0]],
  ['tiledhexagons', 'color3', { texcoord: 'vector2:0.5,0.9', staggered: 'boolean:true' }, [1, 1, 1]],
  ['tiledcloverleafs', 'color3', { texcoord: 'vector2:0.5,0.7' }, [1, 1, 1]],
  ['ramp', 'color4', { type: 'integer:3', interpolation: 'integer:0' }, [0.5, 0.5, 0.5, 1]],
  ['ramp', 'color4', { type: 'integer:1', interpolation: 'integer:0' }, [0.375, 0.375, 0.375, 1]],
  ['ramp_gradient', 'color4', { x: 'float:@u', interpolation: 'integer:0' }, [0.25, 0.25, 0.25, 1]],
  ['randomcolor', 'color3', { saturationlow: 'float:1', huelow: 'float:0.5', huehigh: 'float:0.5' }, [0, 1, 1]],
  ['reflect', 'vector3', { in: 'vector3:0.6,0,-0.8' }, [0.6, 0, 0.8]],
  ['refract', 'vector3', { in: 'vector3:0.8,0,-0.6', ior: 'float:0.75' }, [0.6, 0, -0.8]],
  ['refract', 'vector3', { in: 'vector3:0.8,0,-0.6', ior: 'float:1.5' }, [0, 0, 0]],
  ['determinant', 'float', { in: 'matrix33:2,0,1, 1,3,0, 0,1,4' }, 25],
  ['disjointover', 'color4', { fg: 'color4:0.6,0,0,0.6', bg: 'color4:0,0.8,0,0.8' }, [0.6, 0.4, 0, 1]],
  ['latlongimage', 'color3', { file: 'filename:ruler.png|colorspace="raw"', viewdir: 'vector3:0.6,0.5,0.62' }, [0.251, 0.502, 0]],
  ['blur', 'float', { in: 'float:@u', size: 'float:0.1' }, 0.25],
  ['blackbody', 'color3', { temperature: 'float:6500' }, [1, 1, 1]],
  ['roughness_anisotropy', 'vector2', { roughness: 'float:0.5', anisotropy: 'float:0.75' }, [0.5, 0.125]],
  ['acescg_to_lin_rec709', 'color3', { in: 'color3:0.6131,0.0702,0.0206' }, [1, 0, 0]],
  ['rotate2d', 'vector2', { in: 'vector2:@uv', amount: 'float:1.5708|unit="radian"' }, [0.75, -0.25]],
])('%s %s %j', async (category, type, inputs, expected) => {
  const material = await materialWith({ base_color: `${type}:@node` }, ...SOURCES, mtlxNode(category, 'node', type, inputs));
  expectLanes(material.baseColor, expected);
});

test('matrices are made, inverted and transposed', async () => {
  const material = await materialWith(
    { base_color: 'vector3:@moved' },
    ...SOURCES,
    mtlxNode('combine3', 'row', 'vector3', { in1: 'float:@u', in2: 'float:1' }),
    mtlxNode('creatematrix', 'made', 'matrix33', { in1: 'vector3:@row' }),
    mtlxNode('invertmatrix', 'back', 'matrix33', { in: 'matrix33:@made' }),
    mtlxNode('transpose', 'turned', 'matrix33', { in: 'matrix33:@back' }),
    mtlxNode('transformmatrix', 'moved', 'vector3', { in: 'vector3:3,2,1', mat: 'matrix33:@turned' }),
  );
  expectLanes(material.baseColor, [4, 2, 1]);
});

test('a node with several outputs gives the one asked for', async () => {
  const material = await materialWith(
    { roughness: 'float:@parts|output="outy"', metallic: 'float:@map|output="g"' },
    mtlxNode('separate3', 'parts', 'multioutput', { in: 'vector3:0.1,0.2,0.3' }),
    mtlxNode('UsdUVTexture', 'map', 'multioutput', { file: 'filename:ruler.png', scale: 'color4:1,0.5,1,1' }),
  );
  expectLanes(material.roughness, 0.2);
  expectLanes(material.metallic, 0.376);
});

test('a normal map mixed with the plain normal stays in tangent space', async () => {
  const material = await materialWith(
    { normal: 'vector3:@half' },
    mtlxNode('normalmap', 'map', 'vector3', { in: 'vector3:1,0.5,0.5' }),
    mtlxNode('normal', 'plain', 'vector3', { space: 'string:world' }),
    mtlxNode('mix', 'half', 'vector3', { fg: 'vector3:@map', bg: 'vector3:@plain', mix: 'float:0.5' }),
  );
  expectLanes(material.normal, [0.5, 0, 0.5], { worldNormal: [0, 1, 0] });
});

test('a normal map whose image names no file is flat', async () => {
  const material = await materialWith(
    { normal: 'vector3:@map' },
    mtlxNode('image', 'empty', 'vector3', { default: 'vector3:0,0,0' }),
    mtlxNode('normalmap', 'map', 'vector3', { in: 'vector3:@empty' }),
  );
  expectLanes(material.normal, [0, 0, 1]);
});

test('a bump keeps the normal map under it', async () => {
  const material = await materialWith(
    { normal: 'vector3:@bump' },
    mtlxNode('normalmap', 'map', 'vector3', { in: 'vector3:0.5,1,1' }),
    mtlxNode('bump', 'bump', 'vector3', { normal: 'vector3:@map' }),
  );
  expectLanes(material.normal, [0, Math.SQRT1_2, Math.SQRT1_2]);
});

test('the manual lists exactly the nodes that are read', () => {
  const manual = readFileSync(new URL('../../../../docs/reference/materials.md', import.meta.url), 'utf8');
  const table = /### Nodes\n\n(.*?)\n\n/s.exec(manual)[1];
  expect(new Set(table.match(/(?<=`)\w+(?=`)/g))).toEqual(new Set(NODES.keys()));
});

test('a bump that rises to the right tilts the normal to the left', async () => {
  const bump = mtlxNode('bump', 'bump', 'vector3', { height: 'float:@u', scale: 'float:16' });
  const material = await materialWith({ normal: 'vector3:@bump' }, ...SOURCES, bump);
  expectLanes(material.normal, [-Math.SQRT1_2, 0, Math.SQRT1_2]);
});

test.each([
  ['ND_image_color3', 'image', 'color3'],
  ['ND_multiply_vector2FA', 'multiply', 'vector2'],
  ['ND_convert_float_color3', 'convert', 'color3'],
  ['ND_open_pbr_surface_surfaceshader', 'open_pbr_surface', 'surfaceshader'],
  ['ND_standard_surface_surfaceshader_100', 'standard_surface', 'surfaceshader'],
  ['ND_UsdUVTexture_23', 'UsdUVTexture', 'multioutput'],
])('the definition name %s', (name, category, type) => {
  expect(parseDefinitionName(name)).toMatchObject({ category, type });
});
