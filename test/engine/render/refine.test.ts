import { describe, expect, test } from 'vitest';
import { boundsOfInstances } from '../../../src/engine/backend/raster/placement.ts';
import { listMaterials } from '../../../src/engine/formats/material-files.ts';
import { skin } from '../../../src/engine/formats/mesh/deform.ts';
import { findTextureSet } from '../../../src/engine/formats/texture-set.ts';
import { assembleTextureSet } from '../../../src/engine/formats/texture-set-material.ts';
import { multiply, rotation, scaling, translation } from '../../../src/engine/math/matrix.ts';
import { refineScene } from '../../../src/engine/render/refine/refine-scene.ts';
import { primitiveCount, shapeOf } from '../../../src/engine/scene/shape.ts';
import { plane } from '../../../src/engine/scene/shapes/primitives.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { scratchFolder } from '../../support/folders.ts';
import { plainPng } from '../../support/images.ts';
import { contextOver } from '../../support/looks.ts';
import { fbxLayer, fbxObject, fbxRecords, glbFile, textFbx } from '../../support/model-files.ts';
import { load, loadFile, worldCorners } from '../../support/models.ts';
import { place, sceneOf } from '../../support/shots.ts';

const POINTS = [-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -1, -1, 1, 1, -1, 1, 1, 1, 1, -1, 1, 1];
const FACES = [0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4, 2, 3, 7, 6, 1, 2, 6, 5, 0, 4, 7, 3];
const TRIPLES = String(POINTS).replace(/(-?1,-?1,-?1)/g, '($1)');
const usdCube = (more = '') => `def Mesh "cube" {
  point3f[] points = [${TRIPLES}]
  int[] faceVertexCounts = [4,4,4,4,4,4]
  int[] faceVertexIndices = [${FACES}]
  ${more}
}`;
const usd = (prims) => load({ 'a.usda': `#usda 1.0\n${prims}` });
const fbx = (subtype, fields, more = []) => {
  const objects = [fbxObject(1, `Geometry/${subtype}`, 'g', {}, fields, more), fbxObject(2, 'Model/Mesh', 'm')];
  const links = [
    [2, 0],
    [1, 2],
  ];
  return load({ 'a.fbx': textFbx(fbxRecords({ objects, links })) });
};
const FBX_CUBE = { Vertices: POINTS, PolygonVertexIndex: FACES.map((point, at) => (at % 4 === 3 ? ~point : point)) };

const trianglesOf = ({ instances }) => instances.reduce((sum, { geometry }) => sum + primitiveCount(geometry), 0);
const farthestCorner = ({ instances: [{ geometry }] }) =>
  geometry.positions.reduce(
    (most, x, at, all) => (at % 3 ? most : Math.max(most, (x + all[at + 1] + all[at + 2]) / 3)),
    0,
  );
/** How far the worst corner of one scene is from any of the other. */
const distance = (a, b) => {
  const others = worldCorners(b);
  const gaps = (point) => others.map((other) => Math.hypot(...point.map((lane, axis) => lane - other[axis])));
  return Math.max(...worldCorners(a).map((point) => Math.min(...gaps(point))));
};

describe('subdivision', () => {
  test('the corner of a cube goes halfway in, while the file still counts twelve triangles', async () => {
    const cube = await usd(usdCube());
    expect([trianglesOf(cube), farthestCorner(refineScene(cube, 64))]).toEqual([12, expect.closeTo(0.5, 4)]);
  });

  test('a larger picture gets more levels, and many copies get fewer', async () => {
    const cube = await usd(usdCube());
    const [small, large] = [256, 1024].map((side) => trianglesOf(refineScene(cube, side)));
    expect(large).toBe(16 * small);
    const crowd = { ...cube, instances: Array(5000).fill(cube.instances[0]) };
    expect(trianglesOf(refineScene(crowd, 256))).toBe(5000 * 48);
  });

  test.each([
    ['no scheme', 'uniform token subdivisionScheme = "none"', 1],
    ['a sharp corner', 'int[] cornerIndices = [6]\nfloat[] cornerSharpnesses = [10]', 1],
    [
      'three creases',
      'int[] creaseIndices = [5,6,7,6,2]\nint[] creaseLengths = [3,2]\nfloat[] creaseSharpnesses = [10,10]',
      1,
    ],
    [
      'a creased ring',
      'int[] creaseIndices = [4,5,6,7,4]\nint[] creaseLengths = [5]\nfloat[] creaseSharpnesses = [10]',
      7 / 9,
    ],
  ])('USD with %s', async (_, attributes, corner) => {
    expect(farthestCorner(refineScene(await usd(usdCube(attributes)), 64))).toBeCloseTo(corner, 3);
  });

  test('FBX has its own levels and creases, and only where the surface is shown', async () => {
    const smooth = { ...FBX_CUBE, Smoothness: 3, RenderDivisionLevels: 2, Edges: [5, 6, 17] };
    const creases = fbxLayer('EdgeCrease', 'ByEdge', 'Direct', { EdgeCrease: [1, 1, 1] });
    expect(trianglesOf(refineScene(await fbx('Mesh', smooth), 512))).toBe(192);
    expect(trianglesOf(refineScene(await fbx('Mesh', { ...smooth, Smoothness: 0 }), 512))).toBe(12);
    expect(farthestCorner(refineScene(await fbx('Mesh', { ...smooth, Edges: [5, 6, 17] }, [creases]), 512))).toBe(1);
  });

  test('a posed cage is subdivided as it stands', async () => {
    const [{ geometry }] = (await usd(usdCube())).instances;
    const { surface, points, group } = geometry.cage;
    const [rest, doubled] = [points, points.map((lane) => 2 * lane)].map((posed) =>
      surface.partsAt(2, posed).get(group),
    );
    expect([...doubled.positions]).toEqual([...rest.positions].map((lane) => expect.closeTo(2 * lane, 5)));
  });

  test.runIf(hasCorpus)('the result is that of Maya', async () => {
    const ours = refineScene(await loadFile(corpus('hard/subdivision-fbx/maya_subsurf_cube.fbx')), 512);
    expect(distance(ours, await loadFile(corpus('hard/subdivision-fbx/expected.obj')))).toBeLessThan(1e-3);
  });
});

describe('dual quaternions', () => {
  const halfway = (joints, share) => {
    const rest = { topology: 'points', positions: new Float32Array([1, 0, 0]) };
    return [...skin(rest, [{ width: 2, joints: [0, 1], weights: [0.5, 0.5] }], joints, share).positions];
  };

  test('a twisted limb keeps its girth, also when it is scaled, mirrored and moved', () => {
    const placed = multiply(translation([0, 5, 0]), scaling([2, -2, 2]));
    const joints = [-1, 1].map((angle) => multiply(placed, rotation([0, 1, 0], angle)));
    expect(halfway(joints)[0]).toBeCloseTo(2 * Math.cos(1));
    expect(halfway(joints, () => 1)).toEqual([2, 5, 0].map((lane) => expect.closeTo(lane)));
    expect(halfway(joints, () => 0.5)[0]).toBeCloseTo(1 + Math.cos(1));
  });

  test.runIf(hasCorpus)('the result is that of Maya', async () => {
    const ours = await loadFile(corpus('hard/dual-quaternion/maya_dual_quaternion.fbx'));
    expect(distance(ours, await loadFile(corpus('hard/dual-quaternion/expected.obj')))).toBeLessThan(1e-3);
  });
});

describe('lines', () => {
  const lengthOf = ({ instances }) => {
    let length = 0;
    for (const { positions, segments = [] } of instances.map(({ geometry }) => geometry))
      for (let at = 0; at < segments.length; at += 2)
        length += Math.hypot(
          ...[0, 1, 2].map((axis) => positions[3 * segments[at] + axis] - positions[3 * segments[at + 1] + axis]),
        );
    return length;
  };
  const CORNERS = [
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
  ];
  const OBJ = CORNERS.map((corner) => `v ${corner.join(' ')}\n`).join('');
  const gltf = (mode) =>
    load({
      'a.glb': glbFile(({ accessor }) => ({
        meshes: [{ primitives: [{ mode, attributes: { POSITION: accessor(CORNERS) } }] }],
      })),
    });
  const curves = (type, more) =>
    usd(`def ${type} "c" {\nint[] curveVertexCounts = [3]\npoint3f[] points = [(1,0,0),(1,1,0),(0,1,0)]\n${more}\n}`);
  const [KNOTS, PULL, QUARTER] = [[0, 0, 0, 1, 1, 1], Math.SQRT1_2, Math.PI / 2];
  const collada = (list) =>
    load({
      'a.dae': `<COLLADA><library_geometries><geometry id="g"><mesh>
<source id="p"><float_array count="9">${CORNERS.flat().join(' ')}</float_array></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices><${list}><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></${list}>
</mesh></geometry></library_geometries><library_visual_scenes><visual_scene id="s"><node><instance_geometry url="#g"/></node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>`,
    });

  test.each([
    ['glTF lines', () => gltf(1), 1],
    ['a glTF loop', () => gltf(2), 2 + Math.SQRT2],
    ['a glTF strip', () => gltf(3), 2],
    ['an OBJ line', () => load({ 'a.obj': `${OBJ}l 1/1 2 -1\n` }), 2],
    [
      'a rational OBJ curve',
      () =>
        load({
          'a.obj': `v 1 0 0\nv 1 1 0 ${PULL}\nv 0 1 0\ncstype rat bezier\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend\n`,
        }),
      QUARTER,
    ],
    ['an FBX line', () => fbx('Line', { Points: CORNERS.flat(), PointsIndex: [0, ~1, 2, ~0] }), 1 + Math.SQRT2],
    [
      'an FBX NURBS',
      () => fbx('NurbsCurve', { Order: 3, KnotVector: KNOTS, Points: [1, 0, 0, 1, 1, 1, 0, PULL, 0, 1, 0, 1] }),
      QUARTER,
    ],
    [
      'linear USD curves',
      () => curves('BasisCurves', 'uniform token type = "linear"\nuniform token wrap = "periodic"'),
      2 + Math.SQRT2,
    ],
    [
      'a USD NURBS',
      () =>
        curves('NurbsCurves', `int[] order = [3]\ndouble[] knots = [${KNOTS}]\ndouble[] pointWeights = [1,${PULL},1]`),
      QUARTER,
    ],
    ['COLLADA strips', () => collada('linestrips'), 2],
    [
      'PLY edges',
      () =>
        load({
          'a.ply': `ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n${OBJ.replaceAll('v ', '')}0 2\n`,
        }),
      Math.SQRT2,
    ],
  ])('%s', async (_, loading, length) => {
    const scene = await loading();
    expect(scene.warnings).toEqual([]);
    expect(lengthOf(scene)).toBeCloseTo(length, 2);
    expect(refineScene(scene, 64).instances.map(({ geometry }) => geometry.topology)).toEqual(['triangles']);
  });

  test.each(['bspline', 'catmullRom'])('a pinned %s curve reaches its ends', async (basis) => {
    const { positions } = (
      await curves('BasisCurves', `uniform token basis = "${basis}"\nuniform token wrap = "pinned"`)
    ).instances[0].geometry;
    expect([...positions.subarray(0, 3), ...positions.subarray(-3)]).toEqual(
      [1, 0, 0, 0, 1, 0].map((lane) => expect.closeTo(lane)),
    );
  });

  test('a line to a missing point is left out with a warning', async () => {
    const scene = await load({ 'a.obj': `${OBJ}l 1 2 9\n` });
    expect([lengthOf(scene), scene.warnings.length]).toEqual([1, 1]);
  });

  test('a width gives a closed tube of that width', async () => {
    const scene = await curves('BasisCurves', 'uniform token type = "linear"\nfloat[] widths = [0.2]');
    // Two prisms of twelve sides.
    expect(shapeOf(refineScene(scene, 256).instances[0].geometry).volume).toBeCloseTo(2 * 3 * 0.1 ** 2, 3);
  });
});

describe('displacement', () => {
  const heightsOf = (material) => {
    const { instances } = refineScene(sceneOf([{ ...place(plane(4)), material }]), 64);
    const { low, high } = boundsOfInstances(instances);
    return { low: low[1], high: high[1], triangles: trianglesOf({ instances }) };
  };
  const materialX = (scale) => {
    const folder = scratchFolder({
      'a.mtlx': `<materialx version="1.38"><texcoord name="uv" type="vector2"/>
<extract name="u" type="float"><input name="in" type="vector2" nodename="uv"/></extract>
<displacement name="d" type="displacementshader"><input name="displacement" type="float" nodename="u"/><input name="scale" type="float" value="${scale}"/></displacement>
<standard_surface name="s" type="surfaceshader"/><surfacematerial name="m" type="material">
<input name="surfaceshader" type="surfaceshader" nodename="s"/><input name="displacementshader" type="displacementshader" nodename="d"/></surfacematerial></materialx>`,
    });
    return listMaterials('a.mtlx', contextOver(folder))[0].load();
  };

  test('MaterialX raises a finer mesh by its own scale, unless that would burst it', async () => {
    const modest = heightsOf(await materialX(0.05));
    expect(modest).toMatchObject({ low: expect.closeTo(0), high: expect.closeTo(0.05) });
    expect(modest.triangles).toBeGreaterThan(100);
    expect(heightsOf(await materialX(30))).toMatchObject({ low: expect.closeTo(-0.1), high: expect.closeTo(0.1) });
  });

  test.each([
    ['height', 0.05],
    ['bump', 0],
  ])('a white %s map of a set raises it by %d', async (name, height) => {
    const white = await plainPng([255, 255, 255]);
    const files = { 'wall_color.png': white, [`wall_${name}.png`]: white };
    const { material } = await assembleTextureSet(
      findTextureSet(Object.keys(files)),
      contextOver(scratchFolder(files)),
    );
    expect(heightsOf(material).high).toBeCloseTo(height, 3);
  });
});
