// OBJ, PLY, STL, 3DS and DXF do not say which way is up. The program that signed the file has a habit,
// and the shape gives clues.

import { boundsOf } from '../math/bounds.ts';
import { transformAt } from '../math/packed-vectors.ts';
import type { Instance, Scene, UpAxis } from '../scene/scene.ts';
import {
  boxOf,
  middleOf,
  primitiveCount,
  roughShapeOf,
  type Shape,
  shapeMover,
  shapeOfAll,
  sidesOf,
} from '../scene/shape.ts';
import type { ModelFormat } from './model-formats.ts';

/** `isFirm` is for programs that leave their users no choice, or whose users hardly ever change it. */
const HABITS: { formats: ModelFormat[]; signature: RegExp; up: UpAxis; isFirm?: true }[] = [
  {
    formats: ['obj'],
    signature:
      /\b(Blender|Maya|3ds Max|SketchUp|ZBrush|Houdini|Cinema 4D|Modo|MagicaVoxel|Blockbench|Asset Forge|Kenney)\b/i,
    up: 'y',
    isFirm: true,
  },
  {
    formats: ['obj', 'ply', 'stl'],
    signature:
      /\b(FreeCAD|OpenSCAD|Tinkercad|RealityCapture|RealityScan|CloudCompare|Pix4D|PrusaSlicer|Slic3r|AutoCAD)/i,
    up: 'z',
    isFirm: true,
  },
  {
    formats: ['obj', 'ply', 'stl'],
    signature: /\b(Rhino|Rhinoceros|Onshape|Revit|ArchiCAD|Open ?CASCADE)\b/i,
    up: 'z',
  },
  { formats: ['stl'], signature: /\b(ZBrush|Maya|Houdini|Cinema 4D|Sculptris|SculptGL)\b|^solid exported\b/i, up: 'y' },
];

/** Habit is worth a little less than one clue of the shape. */
const WORTH = { habit: 0.9, origin: 1, base: 1, eitherEnd: 0.5, landscape: 1.5 };
const [Y, Z] = [1, 2];
export const SIGNED_BYTES = 1000;

/** The header of an STL, or the comments of the others. */
const signedPart = (bytes: Buffer, format: ModelFormat): string => {
  const head = bytes.toString('latin1', 0, format === 'stl' ? 80 : SIGNED_BYTES);
  return format === 'stl' ? head : (head.match(/^(#|comment|obj_info).*/gm) ?? []).join('\n');
};

/** The loader's own `up` is the habit of files that nobody signed. */
export function guessUp(scene: Scene, format: ModelFormat, bytes: Buffer): UpAxis {
  if (scene.up !== 'y' && scene.up !== 'z') return scene.up;
  const signed = signedPart(bytes, format);
  const habit = HABITS.find(({ formats, signature }) => formats.includes(format) && signature.test(signed));
  const usual = habit?.up ?? scene.up;
  if (habit?.isFirm) return usual;

  const shape = shapeOfAll(
    scene.instances.map(({ geometry, worldFromObject }) =>
      shapeMover(worldFromObject)({ ...roughShapeOf(geometry), ...boxOf(boundsOf(geometry.positions)) }),
    ),
  );
  // A card or a plate looks the same standing as lying.
  if (Math.min(...sidesOf(shape)) < 0.01 * Math.max(...sidesOf(shape))) return usual;
  const [own, other] = usual === 'y' ? [Y, Z] : [Z, Y];
  const cluesFor = (axis: number): number =>
    WORTH.origin * Number(standsOnOrigin(shape, axis)) +
    WORTH.landscape * Number(isLandscape(shape, axis)) +
    baseClue(scene.instances, shape, axis);
  const against = cluesFor(other);
  if (against <= WORTH.habit || against <= WORTH.habit + cluesFor(own)) return usual;
  return other === Y ? 'y' : 'z';
}

/** Modellers work around the origin, and upwards from it. */
function standsOnOrigin(shape: Shape, up: number): boolean {
  const [sides, middle] = [sidesOf(shape), middleOf(shape)];
  const isCentred = (axis: number): boolean => axis === up || Math.abs(middle[axis]) < 0.2 * sides[axis];
  return shape.low[up] > -0.02 * sides[up] && shape.low[up] < 0.25 * sides[up] && [0, 1, 2].every(isCentred);
}

function isLandscape(shape: Shape, up: number): boolean {
  const sides = sidesOf(shape);
  return shape.net[up] > 0.6 * shape.area && sides[up] < 0.35 * Math.min(sides[0], sides[Y + Z - up]);
}

/** Things are made to stand on a flat base or on feet. What is as flat at the top may only have been extruded. */
function baseClue(instances: readonly Instance[], shape: Shape, up: number): number {
  const sides = sidesOf(shape);
  const across = Y + Z - up;
  const least = 0.005 * sides[0] * sides[across];
  const ends = [shape.low[up] + 0.002 * sides[up], shape.high[up] - 0.002 * sides[up]];
  let [base, top] = [0, 0];
  const at = new Float64Array(9);
  for (const { geometry, worldFromObject } of instances) {
    const { topology, positions, indices } = geometry;
    if (topology !== 'triangles') continue;
    const [lowest, highest] = ends.map((level) => level - worldFromObject[12 + up]);
    for (let first = 0, end = 3 * primitiveCount(geometry); first < end; first += 3) {
      const level = positions[3 * (indices ? indices[first] : first) + up];
      if (level > lowest && level < highest) continue;
      for (let corner = 0; corner < 3; corner++)
        transformAt(worldFromObject, positions, 3 * (indices?.[first + corner] ?? first + corner), at, 3 * corner);
      const area =
        Math.abs((at[3] - at[0]) * (at[6 + across] - at[across]) - (at[6] - at[0]) * (at[3 + across] - at[across])) / 2;
      if (Math.max(at[up], at[3 + up], at[6 + up]) <= ends[0]) base += area;
      else if (Math.min(at[up], at[3 + up], at[6 + up]) >= ends[1]) top += area;
    }
  }
  if (base < least) return 0;
  return Math.abs(top - base) < 0.3 * base ? WORTH.eitherEnd : WORTH.base;
}
