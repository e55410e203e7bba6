import { expect, test } from 'vitest';
import { expectLanes } from '../../../support/looks.ts';
import { boundsOf, namesIn, rounded, SQUARE, stage, worldPoints } from '../../../support/usd.ts';

/** Two squares side by side that face +Z. */
const STRIP = `
  point3f[] points = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (1, 1, 0), (2, 1, 0)]
  int[] faceVertexCounts = [4, 4]
  int[] faceVertexIndices = [0, 1, 4, 3, 1, 2, 5, 4]
`;
const meshWith = async (attributes) => (await stage(`def Mesh "M" { ${attributes} }`)).instances[0].geometry;

/** The area of each triangle as seen from +Z; negative if it faces away. */
function areas({ positions: p, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, triangle) => {
    const [a, b, c] = [...indices.subarray(3 * triangle, 3 * triangle + 3)].map((vertex) => 3 * vertex);
    return ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])) / 2;
  });
}

test.each([
  ['double3 xformOp:translate = (1, 1, 1); float3 xformOp:scale = (2, 3, 4)', 'translate scale', [3, 7, 13]],
  ['float xformOp:rotateX = 90', 'rotateX', [1, -3, 2]],
  ['float xformOp:rotateY = 90', 'rotateY', [3, 2, -1]],
  ['float xformOp:rotateZ:spin = 90', 'rotateZ:spin', [-2, 1, 3]],
  ['float3 xformOp:rotateXYZ = (90, 0, 90)', 'rotateXYZ', [3, 1, 2]],
  ['float3 xformOp:rotateZYX = (90, 0, 90)', 'rotateZYX', [-2, -3, 1]],
  ['quatf xformOp:orient = (0.7071, 0, 0, 0.7071)', 'orient', [-2, 1, 3]],
  ['double xformOp:translateY = 5; float xformOp:scaleZ = 2', 'translateY scaleZ', [1, 7, 6]],
  ['matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (10, 0, 0, 1))', 'transform', [8, 1, 3]],
  [
    'float3 xformOp:translate:pivot = (1, 0, 0); float xformOp:rotateZ = 90',
    'translate:pivot rotateZ !translate:pivot',
    [-1, 0, 3],
  ],
  [
    'double3 xformOp:translate.timeSamples = { 1: (1, 0, 0), 2: (9, 0, 0) }; float3 xformOp:scale = (5, 5, 5)',
    'translate',
    [2, 2, 3],
  ],
])('%s moves a point as "%s"', async (attributes, order, expected) => {
  const names = order.split(' ').map((name) => `"${name.replace(/^(!?)/, (mark) => `${mark && '!invert!'}xformOp:`)}"`);
  const { instances } = await stage(`def Xform "X" { ${attributes}; token[] xformOpOrder = [${names}]
    def Points "P" { point3f[] points = [(1, 2, 3)] } }`);
  expect([instances[0].geometry.topology, worldPoints(instances[0])]).toEqual(['points', [expected]]);
});

test('a prim can leave its parent’s transform behind', async () => {
  const { instances } =
    await stage(`def Xform "X" { float3 xformOp:scale = (5, 5, 5); token[] xformOpOrder = ["xformOp:scale"]
    def Cube "C" { token[] xformOpOrder = ["!resetXformStack!"] } }`);
  expect(boundsOf(instances[0])[1]).toEqual([1, 1, 1]);
});

test.each([
  ['constant', [7], undefined, [7, 7, 7, 7, 7, 7, 7, 7]],
  ['uniform', [1, 2], undefined, [1, 1, 1, 1, 2, 2, 2, 2]],
  ['uniform', [1, 2], [1, 0], [2, 2, 2, 2, 1, 1, 1, 1]],
  ['vertex', [0, 1, 2, 3, 4, 5], undefined, [0, 1, 4, 3, 1, 2, 5, 4]],
  ['varying', [8, 9], [0, 0, 0, 1, 1, 1], [8, 8, 9, 9, 8, 8, 9, 9]],
  ['faceVarying', [0, 1, 2, 3, 4, 5, 6, 7], undefined, [0, 1, 2, 3, 4, 5, 6, 7]],
  ['faceVarying', [4, 5], [0, 1, 1, 0, 0, 1, 1, 0], [4, 5, 5, 4, 4, 5, 5, 4]],
  ['faceVarying', [4, 5], [-1, 1, 1, 0, 0, 1, 1, -1], [4, 5, 5, 4, 4, 5, 5, 4]],
  ['vertex', [0, 1, 2, 3, 4, 5, 6, 7], undefined, [0, 1, 2, 3, 4, 5, 6, 7]],
])('%s values %j with indices %j reach the right corners', async (interpolation, values, indices, corners) => {
  const geometry = await meshWith(`${STRIP}
    texCoord2f[] primvars:anyName = [${values.map((value) => `(${value}, 0)`)}] (interpolation = "${interpolation}")
    ${indices ? `int[] primvars:anyName:indices = [${indices}]` : ''}`);
  expect([...geometry.indices].map((vertex) => geometry.uv0[2 * vertex])).toEqual(
    [0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7].map((corner) => corners[corner]),
  );
});

test('corners that agree share a vertex', async () => {
  const normals = `normal3f[] normals = [${'(0, 0, 2),'.repeat(8)}] (interpolation = "faceVarying")`;
  expect([...(await meshWith(STRIP + normals)).normals]).toEqual(Array(6).fill([0, 0, 1]).flat());
});

test('a primvar that does not fit is left out, by name', async () => {
  const scene = await stage(
    `def Mesh "M" { ${STRIP} texCoord2f[] primvars:st = [(0, 0)]; int[] primvars:st:indices = [3] }`,
  );
  expect([scene.instances[0].geometry.uv0, scene.warnings]).toEqual([
    undefined,
    [expect.stringMatching(/primvars:st.*\/M/)],
  ]);
});

test('orientation, holes and concave faces', async () => {
  const left = await meshWith(`${SQUARE} token orientation = "leftHanded"`);
  expect([areas(left), left.normals[2]]).toEqual([[-0.5, -0.5], -1]);
  expect(rounded((await meshWith(`${STRIP} int[] holeIndices = [0]`)).positions)).toEqual([
    1, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0,
  ]);
  const dart = await meshWith(SQUARE.replace(/\[\(.*\)\]/, '[(4, 0, 0), (1, 1, 0), (0, 4, 0), (0, 0, 0)]'));
  expect(areas(dart)).toEqual([2, 2]);
});

test('a subdivision surface is smooth across a fold and a UV seam; polygons keep their own normals', async () => {
  const roof = `${STRIP.replace('(1, 0, 0)', '(1, 0, 1)').replace('(1, 1, 0)', '(1, 1, 1)')}
    float2[] primvars:st = [(0, 0), (1, 1)] (interpolation = "uniform")\n`;
  const sideways = 'normal3f[] primvars:normals = [(1, 0, 0)]\n';
  const ridge = async (more) => {
    const { positions, normals } = await meshWith(roof + more);
    return normals && rounded(normals.filter((_, at) => at % 3 === 0 && positions[at] === 1));
  };
  expect(await ridge('')).toEqual([0, 0, 0, 0]);
  expect(await ridge(`${sideways} token subdivisionScheme = "catmullClark"`)).toEqual([0, 0, 0, 0]);
  expect(await ridge(sideways)).toEqual([1, 1, 1, 1]);
  expect(await ridge('token subdivisionScheme = "none"')).toBeUndefined();
});

test('display colour and opacity show without a material, and are inherited', async () => {
  const { instances } = await stage(`def Xform "X" { color3f[] primvars:displayColor = [(1, 0, 0.5)]
    def Mesh "M" { ${SQUARE} float[] primvars:displayOpacity = [0.25] }
    def Sphere "S" {} }`);
  expect(instances.map(({ geometry }) => [...geometry.colors.subarray(-4)])).toEqual([
    [1, 0, 0.5, 0.25],
    [1, 0, 0.5, 1],
  ]);
  expect(instances.map(({ material }) => material.alphaMode)).toEqual(['blend', 'opaque']);
  expectLanes(instances[1].material.baseColor, [1, 0, 0.5], { color: [1, 0, 0.5, 1] });
});

test('a colour for each face and an opacity for each point meet at the corners', async () => {
  const { positions, indices, colors } = await meshWith(`${STRIP}
    color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "uniform")
    float[] primvars:displayOpacity = [0, 0.25, 0.5, 0, 0.25, 0.5] (interpolation = "vertex")`);
  expect([...indices].map((vertex) => [...colors.subarray(4 * vertex, 4 * vertex + 4)])).toEqual(
    [...indices].map((vertex, corner) => [...(corner < 6 ? [1, 0, 0] : [0, 1, 0]), positions[3 * vertex] / 4]),
  );
});

test('each subset carries the primvar that its own material reads', async () => {
  const look = (name) => `def Material "${name}" { token outputs:surface.connect = <S.outputs:surface>
    def Shader "S" { token info:id = "UsdPreviewSurface"; color3f inputs:diffuseColor.connect = <../R.outputs:result> }
    def Shader "R" { token info:id = "UsdPrimvarReader_float3"; string inputs:varname = "${name}" } }`;
  const { instances } = await stage(`${look('rust')} ${look('moss')}
    def Mesh "M" { ${STRIP} rel material:binding = </rust>
      color3f[] primvars:rust = [(1, 0, 0)]; color3f[] primvars:moss = [(0, 1, 0)]
      def GeomSubset "Right" { int[] indices = [1]; rel material:binding = </moss> } }`);
  expect(instances.map(({ geometry }) => [...geometry.colors])).toEqual([
    Array(4).fill([0, 1, 0, 1]).flat(),
    Array(4).fill([1, 0, 0, 1]).flat(),
  ]);
});

test('subsets split a mesh, and the faces left over keep the mesh’s material', async () => {
  const scene = await stage(`def Mesh "M" { ${STRIP}
    def GeomSubset "Right" { token familyName = "materialBind"; int[] indices = [1, 1, 99] }
    def GeomSubset "Physics" { token familyName = "other"; int[] indices = [0] } }`);
  expect(namesIn(scene)).toEqual(['/M/Right', '/M']);
  expect(scene.instances.map((part) => [boundsOf(part)[0][0], areas(part.geometry).length])).toEqual([
    [1, 2],
    [0, 2],
  ]);
});

test.each([
  ['Cube', 'double size = 3', [1.5, 1.5, 1.5]],
  ['Sphere', '', [1, 1, 1]],
  ['Cylinder', 'double height = 6', [1, 1, 3]],
  ['Cylinder_1', 'double radiusTop = 4; token axis = "Y"', [4, 1, 4]],
  ['Cone', 'double radius = 2; token axis = "X"', [1, 2, 2]],
  ['Capsule', '', [0.5, 0.5, 1]],
  ['Plane', 'double width = 4; double length = 6', [2, 3, 0]],
  ['Plane', 'double width = 4; double length = 6; token axis = "X"', [0, 3, 2]],
])('a %s with "%s" has the size of its schema', async (type, attributes, corner) => {
  const [shape] = (await stage(`def ${type} "S" { ${attributes} }`)).instances;
  expect(boundsOf(shape)).toEqual([corner.map((reach) => 0 - reach), corner]);
});

test.each(['X', 'Y', 'Z'])('a cone points along +%s', async (axis) => {
  const [cone] = (await stage(`def Cone "C" { token axis = "${axis}" }`)).instances;
  const top = worldPoints(cone).filter((point) => point['XYZ'.indexOf(axis)] === 1);
  expect(new Set(top.map((point) => Math.hypot(...point)))).toEqual(new Set([1]));
});

test('a point instancer scales, turns and moves its prototypes, and hides some by id', async () => {
  const { instances } = await stage(`def PointInstancer "P" (inactiveIds = [13]) {
    double xformOp:translateZ = 100; token[] xformOpOrder = ["xformOp:translateZ"]
    rel prototypes = [<Kinds/Dot>, <Kinds/Missing>]
    int[] protoIndices = [0, 0, 0, 0, 1]; int64[] ids = [10, 11, 12, 13, 14]; int64[] invisibleIds = [12]
    point3f[] positions = [(0, 0, 0), (10, 0, 0), (0, 0, 0), (0, 0, 0), (0, 0, 0)]
    quath[] orientations = [(1, 0, 0, 0), (0.707, 0, 0, 0.707)]
    float3[] scales = [(1, 1, 1), (3, 1, 1)]
    def Xform "Kinds" { double xformOp:translateY = 50; token[] xformOpOrder = ["xformOp:translateY"]
      def Points "Dot" { point3f[] points = [(0, 0, 0)]; double xformOp:translateX = 1; token[] xformOpOrder = ["xformOp:translateX"] } } }`);
  expect(instances.flatMap(worldPoints)).toEqual([
    [1, 0, 100],
    [10, 3, 100],
  ]);
});

test('a skinned mesh takes the first frame of its animation, else the rest pose', async () => {
  const at = (x, y) => `((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (${x}, ${y}, 0, 1))`;
  const rig = (animation) => `def SkelRoot "Rig" { rel skel:skeleton = <Bones>
    def Skeleton "Bones" { token[] joints = ["hip", "hip/knee"]; ${animation}
      matrix4d[] bindTransforms = [${at(0, 0)}, ${at(1, 0)}]; matrix4d[] restTransforms = [${at(0, 5)}, ${at(1, 0)}]
      double xformOp:translateZ = 2; token[] xformOpOrder = ["xformOp:translateZ"] }
    def SkelAnimation "Kick" { token[] joints = ["hip/knee"]; float3[] translations = [(1, 0, 0)]
      quatf[] rotations.timeSamples = { 1: [(0.7071, 0, 0, 0.7071)], 2: [(1, 0, 0, 0)] } }
    def Mesh "Leg" { ${SQUARE} token[] skel:joints = ["hip/knee", "hip"]
      double xformOp:translateX = 77; token[] xformOpOrder = ["xformOp:translateX"]
      matrix4d primvars:skel:geomBindTransform = ${at(1, 0)}
      int[] primvars:skel:jointIndices = [0, 1, 0, 1, 0, 1, 0, 1] (elementSize = 2; interpolation = "vertex")
      float[] primvars:skel:jointWeights = [0, 1, 1, 0, 0.5, 0.5, 0, 1] (elementSize = 2; interpolation = "vertex") } }`;
  const posed = async (animation) => worldPoints((await stage(rig(animation))).instances[0]);
  expect(await posed('')).toEqual([
    [1, 5, 2],
    [2, 5, 2],
    [2, 6, 2],
    [1, 6, 2],
  ]);
  expect(await posed('rel skel:animationSource = <../Kick>')).toEqual([
    [1, 5, 2],
    [1, 6, 2],
    [1, 6, 2],
    [1, 6, 2],
  ]);
});

test('a copy of a skinned mesh that overrides only the weights is posed by its own', async () => {
  const at = (y) => `((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, ${y}, 0, 1))`;
  const { instances } = await stage(`def SkelRoot "Rig" { rel skel:skeleton = <Bones>
    def Skeleton "Bones" { token[] joints = ["a", "b"]
      matrix4d[] bindTransforms = [${at(0)}, ${at(0)}]; matrix4d[] restTransforms = [${at(1)}, ${at(5)}] }
    def Mesh "One" { ${SQUARE} int[] primvars:skel:jointIndices = [0, 1] (elementSize = 2)
      float[] primvars:skel:jointWeights = [1, 0] (elementSize = 2) }
    def Mesh "Two" (references = </Rig/One>) { float[] primvars:skel:jointWeights = [0, 1] } }`);
  expect(instances.map((instance) => boundsOf(instance)[0][1])).toEqual([1, 5]);
});

test('cameras and lights', async () => {
  const { cameras, lights } = await stage(`def Cube "C" {}
    def Camera "Tall" { float focalLength = 10; float verticalAperture = 20; float horizontalAperture = 5 }
    def Camera "Wide" { float focalLength = 10; float verticalAperture = 5; float horizontalAperture = 20 }
    def Camera "Flat" { token projection = "orthographic"; float verticalAperture = 10; float horizontalAperture = 20 }
    def DistantLight "Sun" {}
    def DistantLight "Plain" { float intensity = 2; color3f color = (1, 0.5, 0) }
    def SphereLight "Bulb" { float inputs:intensity = 3; float inputs:exposure = 2; bool inputs:normalize = 1 }
    def SphereLight "Spot" { float inputs:radius = 1; float inputs:shaping:cone:angle = 30; float inputs:shaping:cone:softness = 0.5 }
    def RectLight "Panel" { float inputs:width = 2; float inputs:height = 3 }
    def DomeLight "Sky" {}`);
  expect(cameras.map(({ lens }) => lens)).toEqual([
    { type: 'perspective', verticalFov: expect.closeTo(Math.PI / 2, 12) },
    { type: 'perspective', verticalFov: expect.closeTo(Math.PI / 2, 12) },
    { type: 'orthographic', height: 2 },
  ]);
  expect(lights).toMatchObject([
    { type: 'directional', intensity: expect.closeTo(3.36 / Math.PI) },
    { type: 'directional', intensity: 2 / Math.PI, color: [1, 0.5, 0] },
    { type: 'point', intensity: 3 / Math.PI },
    { type: 'spot', intensity: 1, spread: expect.closeTo(60), penumbra: expect.closeTo(-30) },
    { type: 'spot', intensity: 6 / Math.PI, spread: expect.closeTo(180) },
  ]);
});
