// Scenes as artists build them, and props that only look like such scenes. Each is a list of instances, Y up.

import { multiply, scaling, translation } from '../../src/engine/math/matrix.ts';
import { transformAll } from '../../src/engine/math/packed-vectors.ts';
import { turnAboutY } from '../../src/engine/math/vector.ts';
import { box, cylinder, disk, plane, sphere, torus } from '../../src/engine/scene/shapes/primitives.ts';
import { place } from './shots.ts';

export const [RED, BLUE, GREEN, WHITE, WOOD] = [
  [0.8, 0.03, 0.03],
  [0.03, 0.1, 0.7],
  [0.1, 0.5, 0.1],
  [0.8, 0.8, 0.75],
  [0.4, 0.22, 0.08],
];

export const at = (geometry, position, baseColor = WHITE, material = {}) =>
  place(geometry, { baseColor, ...material }, translation(position));

/** A box that stands on `position`. */
export const block = (size, [x, y, z], color, material) => at(box(size), [x, y + size[1] / 2, z], color, material);

export const insideOut = (geometry) => ({
  ...geometry,
  indices: geometry.indices.toReversed(),
  normals: geometry.normals?.map((lane) => -lane),
});

export const moved = (instances, matrix) =>
  instances.map((instance) => ({ ...instance, worldFromObject: multiply(matrix, instance.worldFromObject) }));

/** One mesh without indices, as in an STL. */
export function merged(instances, material = {}) {
  const positions = instances.flatMap(({ geometry, worldFromObject }) => {
    const points = transformAll(worldFromObject, geometry.positions);
    return [...geometry.indices].flatMap((vertex) => [...points.subarray(3 * vertex, 3 * vertex + 3)]);
  });
  return [place({ topology: 'triangles', positions: new Float32Array(positions) }, material)];
}

const table = (x, z) => [
  block([1.4, 0.06, 0.8], [x, 0.7, z], WOOD),
  ...[-0.6, 0.6].flatMap((dx) => [-0.3, 0.3].map((dz) => block([0.07, 0.7, 0.07], [x + dx, 0, z + dz], WOOD))),
];
const furniture = () => [
  ...table(0, 0),
  at(sphere(0.2, 16), [0, 0.96, 0], RED),
  block([2, 0.45, 0.8], [0, 0, -1.5], BLUE),
  block([2, 0.5, 0.2], [0, 0.45, -1.8], BLUE),
  block([0.5, 2, 1], [-2.2, 0, 0.5], RED),
];
const thickWalls = () => [
  block([5.4, 0.2, 4.4], [0, -0.2, 0], WOOD),
  block([5.4, 2.6, 0.2], [0, 0, -2.1]),
  block([0.2, 2.6, 4], [-2.6, 0, 0]),
];
const otherWalls = () => [block([5.4, 2.6, 0.2], [0, 0, 2.1]), block([0.2, 2.6, 4], [2.6, 0, 0])];
const pictures = () => [-1.97, 1.97].map((z) => block([1, 0.7, 0.04], [0.5, 1.3, z], GREEN));
const closedRoom = () => [
  ...thickWalls(),
  ...otherWalls(),
  block([5.4, 0.2, 4.4], [0, 2.6, 0]),
  ...pictures(),
  ...furniture(),
];
export const hut = () => [block([2, 1.5, 2], [0, 0, 0], RED), at(cylinder(1.6, 1, 4, 1, 0), [0, 2, 0], WOOD)];
const tree = (x, z) => [at(cylinder(0.1, 1, 8), [x, 0.5, z], WOOD), at(sphere(0.6, 12), [x, 1.4, z], GREEN)];
const diorama = () => [at(cylinder(4, 0.4, 24), [0, -0.2, 0], GREEN), ...hut(), ...tree(2.5, 1), ...tree(-2.3, 1.5)];

function hills(width, height) {
  const { positions, indices } = plane(width, width, 40);
  for (let vertex = 0; vertex < positions.length; vertex += 3)
    positions[vertex + 1] =
      height * Math.sin((14 * positions[vertex]) / width) * Math.sin((11 * positions[vertex + 2]) / width);
  return { topology: 'triangles', positions, indices };
}

/** One skin that faces inwards, with the furniture as humps in its floor. */
function scannedRoom() {
  const { positions, indices } = insideOut(box([5, 2.6, 4], 0, 30));
  for (let vertex = 0; vertex < positions.length; vertex += 3) {
    const [x, y, z] = positions.subarray(vertex);
    const isUnder = (atX, atZ) => Math.abs(x - atX) < 0.6 && Math.abs(z - atZ) < 0.4;
    if (y < -1.29 && (isUnder(0, 0) || isUnder(-1.4, -1.2) || isUnder(1.3, 1))) positions[vertex + 1] += 0.8;
    for (const axis of [0, 1, 2]) positions[vertex + axis] += 0.008 * Math.sin(37 * x + 53 * y + 71 * z + axis);
  }
  return [place({ topology: 'triangles', positions, indices })];
}

const skyBox = () =>
  [0, 1, 2].flatMap((axis) =>
    [-30, 30].map((offset) => at(box([60, 60, 60].with(axis, 0.01)), [0, 0, 0].with(axis, offset), BLUE)),
  );

/** With what the survey must set aside. */
export const LOCATIONS = {
  'a room that is one box': [() => [block([5, 2.6, 4], [0, 0, 0]), ...furniture()], ['walls']],
  'a room with baked light, of finely cut furniture': [
    () => [
      at(insideOut(box([5, 2.6, 4])), [0, 1.3, 0], WHITE, { unlit: true }),
      ...furniture(),
      ...[-1.8, 1.8].map((x) => at(sphere(0.4), [x, 0.4, 1.3], GREEN)),
    ],
    ['walls'],
  ],
  'the same in one mesh': [
    () =>
      merged([
        at(insideOut(box([5, 2.6, 4])), [0, 1.3, 0]),
        ...[-1.8, 0, 1.8].map((x) => at(sphere(0.5), [x, 0.5, 0.7 * x])),
      ]),
    ['walls'],
  ],
  'a room with thick walls': [closedRoom, ['walls']],
  'a room in one mesh, turned and tiny': [
    () => moved(merged(closedRoom()), multiply(turnAboutY(27), scaling([1e-3, 1e-3, 1e-3]))),
    ['walls'],
  ],
  'a corner of a room that faces away': [() => moved([...thickWalls(), ...furniture()], turnAboutY(180)), ['walls']],
  'a round room': [() => [at(cylinder(3.2, 2.6, 48), [0, 1.3, 0]), ...furniture()], ['walls']],
  'a flat of two rooms': [
    () => [
      block([10, 2.6, 4], [2.5, 0, 0]),
      block([0.1, 2.6, 3], [2.2, 0, -0.5]),
      ...furniture(),
      ...moved(furniture(), translation([5.2, 0, 0])),
    ],
    ['walls'],
  ],
  'a room with a garden': [
    () => [...closedRoom(), block([5.4, 0.2, 7], [0, -1, 5.7], GREEN), block([5.4, 1, 0.2], [0, -1, 9])],
    ['walls'],
  ],
  'a scanned room': [scannedRoom, ['walls']],
  'a room on a wide ground': [() => [...closedRoom(), at(plane(90), [0, -0.2, 0], GREEN)], ['ground', 'walls']],
  'a diorama under a far sky': [() => [at(sphere(60, 32), [0, 0, 0], BLUE), ...diorama()], ['surroundings']],
  'a diorama that fills its sky': [
    () => [at(insideOut(sphere(4.5, 32)), [0, 0, 0], BLUE, { unlit: true }), ...diorama()],
    ['surroundings'],
  ],
  'a diorama in a glowing ball': [
    () => [at(sphere(6, 32), [0, 0, 0], BLUE, { emission: BLUE }), ...diorama()],
    ['surroundings'],
  ],
  'a sky of six faces': [() => [...skyBox(), ...diorama()], ['surroundings']],
  'a sky and a ground': [
    () => [at(insideOut(sphere(50, 24)), [0, 0, 0], BLUE), at(disk(60), [0, 0, 0], GREEN), ...hut(), ...tree(2, 1)],
    ['surroundings', 'ground'],
  ],
  'a hut on a fine grid, in one mesh': [() => merged([at(plane(100, 100, 40), [0, 0, 0]), ...hut()]), ['ground']],
  'a hut on a slab, before a backdrop': [
    () => [block([40, 0.2, 40], [0, -0.2, 0], GREEN), block([40, 20, 0.1], [0, 0, -20]), ...hut()],
    ['surroundings', 'ground'],
  ],
  'a copse among hills': [
    () => [at(hills(120, 2), [0, 0, 0], GREEN), ...hut(), ...tree(2, 1), ...tree(-2, 1), ...tree(0, -2)],
    ['ground'],
  ],
  'a prop and a forgotten cube': [
    () => [at(torus(0.5, 0.2), [0, 0, 0], RED), block([2, 2, 2], [40, 0, 9])],
    ['strays'],
  ],
  'a scan with floaters': [
    () => merged([at(sphere(1, 48), [0, 0, 0]), ...[4, -6, 9].map((x) => at(sphere(0.03, 4), [x, x / 2, 2]))]),
    ['strays'],
  ],

  'a table with a ball': [() => [...table(0, 0), at(sphere(0.08), [0, 0.84, 0], RED)], []],
  'a diorama': [diorama, []],
  'a landscape with a pebble': [() => [at(hills(50, 4), [0, 0, 0], GREEN), block([1, 1, 1], [0, 0, 0], RED)], []],
  'a head with eyes': [
    () => [at(sphere(1), [0, 0, 0]), ...[-0.3, 0.3].map((x) => at(sphere(0.15), [x, 0.2, 0.85], BLUE))],
    [],
  ],
  'a snow globe': [() => [at(sphere(4.5, 32), [0, 0, 0], WHITE, { transmission: 1, roughness: 0 }), ...diorama()], []],
  'a hollow print': [() => merged([at(box([2, 1, 2]), [0, 0, 0]), at(insideOut(box([1.8, 0.8, 1.8])), [0, 0, 0])]), []],
  'a crate with a leftover inside': [() => [block([2, 2, 2], [0, 0, 0], WOOD), block([0.3, 0.3, 0.3], [0, 1, 0])], []],
  'a sofa with cushions': [
    () => [
      block([2, 0.25, 0.9], [0, 0, 0], BLUE),
      block([2, 0.9, 0.2], [0, 0, -0.45], BLUE),
      ...[-1, 1].map((x) => block([0.2, 0.8, 0.9], [x, 0, 0], BLUE)),
      ...[-0.6, 0.6].map((x) => block([0.4, 0.35, 0.2], [x, 0.25, -0.2], RED)),
    ],
    [],
  ],
  'a house with a porch and a table': [
    () => [
      block([5, 2.6, 4], [0, 0, 0]),
      at(cylinder(3.8, 1.5, 4, 1, 0), [0, 3.35, 0], RED),
      ...[-1.6, 0, 1.6].flatMap((x) => [-2, 2].map((z) => block([0.9, 1, 0.1], [x, 1, z], BLUE))),
      ...[-1, 1].flatMap((z) => [-2.5, 2.5].map((x) => block([0.1, 1, 0.9], [x, 1, z], BLUE))),
      ...table(0, 0),
    ],
    [],
  ],
  'a chest of drawers': [
    () => [
      block([1, 0.6, 0.6], [0, 0, 0], WOOD),
      ...[0.02, 0.31].flatMap((y) => [
        block([0.9, 0.26, 0.56], [0, y, 0.03]),
        at(sphere(0.03, 8), [0, y + 0.13, 0.33]),
      ]),
    ],
    [],
  ],
  'a circuit board': [() => [block([10, 0.16, 7], [0, 0, 0], GREEN), block([2, 0.15, 2], [1, 0.16, 0], BLUE)], []],
  'a row of props': [() => [0, 3, 6, 9].flatMap((x) => tree(x, 0)), []],
};
