// Geometry of the kinds Line and NurbsCurve.

import { IDENTITY } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { CurveBuilder, linesOf, nurbsSamples, stepsFor } from '../mesh/curves.ts';
import { countUp } from '../mesh/polygon-mesh.ts';
import type { FbxObject } from './document.ts';
import { arrayIn, childNamed, type FbxNode } from './fbx-node.ts';
import type { FbxMesh } from './meshes.ts';

export const isCurve = ({ subtype }: FbxObject): boolean => subtype === 'Line' || subtype === 'NurbsCurve';

export function readCurve({ node, subtype }: FbxObject, path: string): FbxMesh {
  const geometry = subtype === 'Line' ? readLine(node) : readNurbs(node, path);
  const positionCount = Math.floor(geometry.positions.length / 3);
  return {
    parts: [{ group: 0, geometry, sources: countUp(positionCount) }],
    geometryFromParts: IDENTITY,
    positionCount,
  };
}

/** The last point of each line is written with its bits inverted. */
function readLine(node: FbxNode): Geometry {
  const points = [...(arrayIn(node, 'PointsIndex') ?? [])];
  const segments = points.slice(1).flatMap((to, at) => (points[at] < 0 ? [] : [points[at], to < 0 ? ~to : to]));
  return linesOf(new Float32Array(arrayIn(node, 'Points') ?? []), segments);
}

/** A control point is x, y, z and its weight. */
function readNurbs(node: FbxNode, path: string): Geometry {
  const [points, knots] = ['Points', 'KnotVector'].map((name): ArrayLike<number> => arrayIn(node, name) ?? []);
  const [order, count] = [Number(childNamed(node, 'Order')?.values[0]), Math.floor(points.length / 4)];
  const builder = new CurveBuilder(path);
  const samples = nurbsSamples({ knots, order, count, pullOf: (index) => points[4 * index + 3] }, stepsFor(count));
  builder.add(samples, (index, axis) => points[4 * index + axis]);
  return builder.geometry();
}
