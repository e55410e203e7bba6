// The points that a bevel reaches, each with the edges and faces around it.
import { add, distanceBetween, dot, scale, type Vec3 } from '../../../math/vector.ts';
import { type Edges, forEachFan } from '../../mesh/edges.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { type Mesh, tripleAt } from '../mesh/mesh.ts';
import type { MeshBuilder } from '../mesh/mesh-builder.ts';
import { heading } from '../mesh/normals.ts';
import { type Arc, fillCorner, onProfile, type Profile, placeEnds, type Spoke } from './bevel-corner.ts';

export interface Surface {
  mesh: Mesh;
  edges: Edges;
  opposites: Int32Array;
  faces: Int32Array;
  normals: Float32Array;
}

export interface Hub {
  spokes: Spoke[];
  /** The corners of faces, each between the spokes of its two sides. */
  wedges: { corner: number; from: Spoke; to: Spoke }[];
  /** By the point at their other end. */
  known: Map<number, Spoke>;
}

const NONE: Vec3 = [0, 0, 0];

/** Sheets that branch at a point, or only touch there, share one hub, so that they stay joined. */
export function findHubs({ mesh, edges, opposites, faces, normals }: Surface, widths: Float32Array): Hub[] {
  const hubs: Hub[] = [];
  const openHubs = new Map<number, Hub>();
  const reached = new Set(mesh.corners.filter((_, corner) => widths[corner] > 0));
  forEachFan(edges, opposites, (fan, isClosed) => {
    const point = mesh.corners[fan[0]];
    if (!reached.has(point)) return;
    const hub: Hub = (isClosed ? undefined : openHubs.get(point)) ?? { spokes: [], wedges: [], known: new Map() };
    if (hub.spokes.length === 0) hubs.push(hub);
    if (!isClosed) openHubs.set(point, hub);
    const spokeTo = (far: number): Spoke => {
      const known = hub.known.get(mesh.corners[far]);
      const spoke = known ?? {
        direction: heading(mesh, fan[0], far),
        width: 0,
        corner: ABSENT,
        normal: NONE,
        before: NONE,
        after: NONE,
      };
      if (!known) hub.known.set(mesh.corners[far], hub.spokes[hub.spokes.push(spoke) - 1]);
      return spoke;
    };
    for (const corner of fan) {
      const from = spokeTo(edges.next[corner]);
      if (from.corner === ABSENT)
        Object.assign(from, { corner, width: widths[corner], normal: tripleAt(normals, faces[corner]) });
      hub.wedges.push({ corner, from, to: spokeTo(edges.previous[corner]) });
    }
  });
  const beveled = hubs.filter(({ spokes }) => spokes.length > 1 && spokes.some(({ width }) => width > 0));
  for (const { spokes } of beveled) placeEnds(spokes);
  return beveled;
}

/** How much of the width is left once no side of a face may shrink past nothing. */
export function shareThatFits({ mesh, edges }: Surface, hubs: readonly Hub[]): number {
  const losses = new Float64Array(mesh.corners.length);
  for (const { corner, from, to } of hubs.flatMap(({ wedges }) => wedges)) {
    losses[corner] += dot(from.after, from.direction);
    losses[edges.previous[corner]] += dot(to.before, to.direction);
  }
  const positionOf = (corner: number): Vec3 => tripleAt(mesh.positions, mesh.corners[corner]);
  return losses.reduce((share, loss, side) => {
    return loss > 0 ? Math.min(share, distanceBetween(positionOf(side), positionOf(edges.next[side])) / loss) : share;
  }, 1);
}

/** A busier hub than this is no branch of a few sheets, and searching it would take time in its size squared. */
const MOST_BRANCHING_SPOKES = 32;

/** None for neighbours. The face of a branch spans several, and follows their rim. */
function spokesBetween(spokes: readonly Spoke[], from: Spoke, to: Spoke): Spoke[] {
  if (spokes.length > MOST_BRANCHING_SPOKES) return [];
  const start = spokes.indexOf(from);
  const onwards = [...spokes.slice(start + 1), ...spokes.slice(0, start)];
  const steps = Math.max(0, onwards.indexOf(to));
  return steps === onwards.length - 1 && from.width === 0 && to.width === 0 ? [] : onwards.slice(0, steps);
}

export interface Plan {
  /** The points that take the place of a corner. */
  outlines: Map<number, number[]>;
  /** The points of the profile at the start of a side, ending on that side's face. */
  arcs: Map<number, number[]>;
  patches: { points: number[]; corner: number }[];
}

/** Makes the points of a hub, and plans the faces that use them. */
export function cutHub(
  builder: MeshBuilder,
  mesh: Mesh,
  { spokes, wedges }: Hub,
  room: number,
  profile: Profile,
  plan: Plan,
): void {
  const point = mesh.corners[spokes[0].corner];
  const position = tripleAt(mesh.positions, point);
  const ends = new Map<Vec3, number>();
  for (const end of spokes.flatMap(({ before, after }) => [before, after])) {
    if (!ends.has(end)) ends.set(end, builder.point(point, add(position, scale(end, room))));
  }
  const pointAt = (end: Vec3): number => ends.get(end) as number;
  const beveled = spokes.filter(({ width }) => width > 0);
  const arcOf = ({ before, after, direction }: Spoke): Arc => {
    const depth = beveled.length > 2 ? (room * dot(add(before, after), direction)) / 2 : 0;
    const [from, corner, to] = [
      builder.positionOf(pointAt(before)),
      add(position, scale(direction, depth)),
      builder.positionOf(pointAt(after)),
    ];
    const inner = Array.from({ length: profile.segments - 1 }, (_, step) => {
      return builder.point(point, onProfile(from, corner, to, (step + 1) / profile.segments, profile));
    });
    return { points: [pointAt(before), ...inner, pointAt(after)], middle: onProfile(from, corner, to, 0.5, profile) };
  };
  const arcs = (beveled.length === 2 ? [beveled[0]] : beveled).map(arcOf);
  // Two bevels run into each other, and share their profile.
  for (const [at, { corner }] of beveled.entries())
    plan.arcs.set(corner, arcs[at]?.points ?? arcs[0].points.toReversed());

  const endsOnFace = beveled.length === 1 && spokes.length === 3;
  const rim = (spoke: Spoke): number[] =>
    spoke.width > 0 ? (plan.arcs.get(spoke.corner) ?? []) : [pointAt(spoke.after)];
  for (const { corner, from, to } of wedges) {
    const passed = spokesBetween(spokes, from, to).flatMap(rim);
    const isCutOff = endsOnFace && from.width === 0 && to.width === 0;
    plan.outlines.set(
      corner,
      isCutOff ? arcs[0].points : [pointAt(from.after), ...passed, pointAt(to.before)].reverse(),
    );
  }
  if (beveled.length > 2) {
    fillCorner(builder, arcs, { point, position }, profile, (points, joint) =>
      plan.patches.push({ points, corner: beveled[joint].corner }),
    );
  } else if (beveled.length === 1 && !endsOnFace) {
    const start = spokes.indexOf(beveled[0]);
    const others = [...spokes.slice(start + 1), ...spokes.slice(0, start)].map(({ after }) => pointAt(after));
    plan.patches.push({ points: [...arcs[0].points, ...others], corner: beveled[0].corner });
  }
}
