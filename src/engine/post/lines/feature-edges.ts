// Creases and borders, in world space. Neither depends on the view.
import { getOrInsert } from '../../base/memoize.ts';
import type { Instance } from '../../scene/scene.ts';
import { angleBetween, moveSegments, type Segment, weldEnds } from './line.ts';
import { edgeSegment, type Mesh, meshOf, normalsAcross, OPEN } from './mesh.ts';

/** Scattered copies share a mesh, and so the search through it. */
function segmentFinder(find: (mesh: Mesh, isFlat: boolean) => Segment[]): (instance: Instance) => Segment[] {
  const [smooth, flat] = [new Map<Mesh, Segment[]>(), new Map<Mesh, Segment[]>()];
  return (instance) => {
    const mesh = meshOf(instance);
    if (!mesh) return [];
    const found = instance.smoothShading === false ? flat : smooth;
    const segments = getOrInsert(found, mesh, () => find(mesh, found === flat));
    return moveSegments(instance.worldFromObject, segments);
  };
}

/** For each instance. `weightOf` gives a crease's width from the angle between its faces, in degrees. */
export function findCreases(
  instances: readonly Instance[],
  hardOnly: boolean,
  weightOf: (angle: number) => number,
): Segment[][] {
  return instances.map(
    segmentFinder((mesh, isFlat) => {
      const segments: Segment[] = [];
      for (let edge = 0; edge < mesh.isHard.length; edge++) {
        if (mesh.edges[edge * 2 + 1] === OPEN || (hardOnly && !isFlat && !mesh.isHard[edge])) continue;
        const weight = weightOf(angleBetween(...normalsAcross(mesh, edge)));
        if (weight > 0) segments.push(edgeSegment(mesh, edge, weight));
      }
      return segments;
    }),
  );
}

function openEdges(mesh: Mesh): Segment[] {
  const segments: Segment[] = [];
  for (let edge = 0; edge < mesh.isHard.length; edge++) {
    if (mesh.edges[edge * 2 + 1] === OPEN) segments.push(edgeSegment(mesh, edge));
  }
  return segments;
}

/**
 * For each instance. A surface with several shaders is several instances, so an edge is truly open only if no other
 * instance has it too, and is a shader boundary if one with another shader does.
 */
export function findBorders(
  instances: readonly Instance[],
  wanted: { open: boolean; betweenShaders: boolean },
): Segment[][] {
  const lists = instances.map(segmentFinder(openEdges));
  const places = weldEnds(lists.flat());
  const edges = new Map<number, { segment: Segment; owners: number[] }>();
  let end = 0;
  for (const [owner, segments] of lists.entries()) {
    for (const segment of segments) {
      const key = Math.min(places[end], places[end + 1]) * places.length + Math.max(places[end], places[end + 1]);
      getOrInsert(edges, key, () => ({ segment, owners: [] })).owners.push(owner);
      end += 2;
    }
  }
  const borders = instances.map((): Segment[] => []);
  for (const { segment, owners } of edges.values()) {
    const isBoundary = owners.some((owner) => instances[owner].material !== instances[owners[0]].material);
    if (owners.length === 1 ? wanted.open : wanted.betweenShaders && isBoundary) borders[owners[0]].push(segment);
  }
  return borders;
}
