// Rounds edges off: the faces shrink, a strip replaces each edge, and a patch each point where strips meet.

import { checkLimit } from '../../../base/limits.ts';
import { distanceBetween, dot, radians, subtract, type Vec3 } from '../../../math/vector.ts';
import { findEdges, oppositeSides } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { forEachFace, type Mesh, tripleAt, valuesOf, withChanged, without } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import { angleBetween, faceNormals } from '../mesh/normals.ts';
import { evenlyWound, withoutLooseEdges } from '../mesh/operations.ts';
import type { Profile } from './bevel-corner.ts';
import { cutHub, findHubs, type Hub, type Plan, type Surface, shareThatFits } from './bevel-hubs.ts';
import { type Modifier, weightsFor } from './modifier.ts';

const FLAGS = { onlyPoints: 2, invertsGroup: 4, mayOverlap: 1 << 13, hardensNormals: 1 << 15 };
const LIMITS = { angle: 8, weight: 16, group: 32 };
const MEASURES = { width: 1, depth: 2, percent: 3 };
const CUSTOM_PROFILE = 1;

export const bevel: Modifier = (given, settings, { file, omit }) => {
  const cutsPoints = settings.has('affect_type')
    ? settings.number('affect_type') === 0
    : hasBits(settings, 'flags', FLAGS.onlyPoints);
  if (cutsPoints || settings.number('profile_type') === CUSTOM_PROFILE) omit('Bevel');
  if (settings.number('miter_inner') || settings.number('miter_outer')) omit('Bevel Miter');
  if (cutsPoints || !(settings.number('value') > 0)) return given;

  const mesh = evenlyWound(without(withoutLooseEdges(given), 'normal', 'packedNormal'));
  const edges = findEdges(mesh);
  const surface = {
    mesh,
    edges,
    opposites: oppositeSides(mesh, edges),
    faces: polygonOfCorners(mesh),
    normals: faceNormals(mesh),
  };
  const widths = widthsOfSides(surface, settings);
  const shape = Math.min(Math.max(settings.number('profile') || 0.5, 0.01), 0.99);
  const profile = { segments: Math.max(1, settings.number('res')), exponent: -2 / Math.log2(shape) };
  checkLimit('triangles', widths.filter(Boolean).length * (profile.segments + 1) ** 2, file.path);

  const hubs = findHubs(surface, widths);
  const room = hasBits(settings, 'flags', FLAGS.mayOverlap) ? 1 : shareThatFits(surface, hubs);
  const { built, firstNewFace } = build(surface, hubs, room, profile);
  const slot = settings.number('mat', -1);
  const dressed = withChanged(built, 'material', 'face', (own, face) =>
    slot >= 0 && face >= firstNewFace ? slot : own,
  );
  return hasBits(settings, 'flags', FLAGS.hardensNormals) ? { ...dressed, favoursLargeFaces: true } : dressed;
};

function widthsOfSides({ mesh, edges, opposites, faces, normals }: Surface, settings: BlendStruct): Float32Array {
  const limitedBy = (limit: number): boolean => hasBits(settings, 'lim_flags', limit);
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flags', FLAGS.invertsGroup));
  const [amount, measure, stated] = ['value', 'val_flags', 'bevel_angle'].map((field) => settings.number(field));
  // Up to 2.69 the angle was in degrees.
  const leastBend = stated > Math.PI + 0.001 ? radians(stated) : stated;
  const lengthOf = (side: number): number =>
    distanceBetween(
      tripleAt(mesh.positions, mesh.corners[side]),
      tripleAt(mesh.positions, mesh.corners[edges.next[side]]),
    );
  return Float32Array.from(opposites, (other, side) => {
    if (other === ABSENT) return 0;
    const bend = angleBetween(tripleAt(normals, faces[side]), tripleAt(normals, faces[other]));
    if (limitedBy(LIMITS.angle) && bend <= leastBend + 1e-6) return 0;
    if (limitedBy(LIMITS.group) && Math.min(weightAt(mesh.corners[side]), weightAt(mesh.corners[other])) < 0.5)
      return 0;
    const weights = valuesOf(mesh, 'bevel');
    const width = amount * (limitedBy(LIMITS.weight) ? Math.max(weights?.[side] ?? 0, weights?.[other] ?? 0) : 1);
    if (measure === MEASURES.width) return width / Math.max(2 * Math.cos(bend / 2), 0.01);
    if (measure === MEASURES.depth) return width / Math.max(Math.sin(bend / 2), 0.01);
    if (measure !== MEASURES.percent) return width;
    return (
      (width / 100) * Math.min(...[side, other].flatMap((one) => [edges.next[one], edges.previous[one]]).map(lengthOf))
    );
  });
}

function build(
  surface: Surface,
  hubs: readonly Hub[],
  room: number,
  profile: Profile,
): { built: Mesh; firstNewFace: number } {
  const { mesh, edges, opposites, faces } = surface;
  const builder = new MeshBuilder(mesh).keepPoints();
  const plan: Plan = { outlines: new Map(), arcs: new Map(), patches: [] };
  for (const hub of hubs) cutHub(builder, mesh, hub, room, profile, plan);
  const hasLayers = [...mesh.attributes.values()].some(({ domain }) => domain === 'corner');
  const sourceAt = (point: number, corner: number): number =>
    hasLayers ? cornerAt(builder, surface, corner, builder.positionOf(point)) : corner;

  forEachFace(mesh, (face, first, size) => {
    for (let corner = first; corner < first + size; corner++) {
      const outline = plan.outlines.get(corner);
      if (!outline) builder.corner(mesh.corners[corner], corner);
      for (const [at, point] of outline?.entries() ?? []) {
        const keepsSide = at + 1 === outline?.length && !plan.arcs.has(corner);
        builder.corner(point, sourceAt(point, corner), keepsSide ? corner : ABSENT);
      }
    }
    builder.face(face);
  });
  for (const [side, start] of plan.arcs) {
    const [other, { segments }] = [opposites[side], profile];
    const end = plan.arcs.get(other);
    for (let step = 0; end && side < other && step < segments; step++) {
      const [atStart, atEnd] = 2 * step < segments ? [side, edges.next[side]] : [edges.next[other], other];
      const quad = [
        [end[step], atEnd],
        [start[segments - step], atStart],
        [start[segments - step - 1], atStart],
        [end[step + 1], atEnd],
      ];
      for (const [point, corner] of quad) builder.corner(point, sourceAt(point, corner), ABSENT);
      builder.face(faces[atStart]);
    }
  }
  for (const { points, corner } of plan.patches) {
    for (const point of points) builder.corner(point, sourceAt(point, corner), ABSENT);
    builder.face(faces[corner]);
  }
  return { built: builder.finish(), firstNewFace: mesh.sizes.length };
}

/** A source whose UVs and colours are those that the corner's face has at `position`. */
function cornerAt(builder: MeshBuilder, { mesh, edges }: Surface, corner: number, position: Vec3): number {
  const [next, previous, origin] = [
    edges.next[corner],
    edges.previous[corner],
    tripleAt(mesh.positions, mesh.corners[corner]),
  ];
  const [a, b] = [next, previous].map((other) => subtract(tripleAt(mesh.positions, mesh.corners[other]), origin));
  const [offset, aa, ab, bb] = [subtract(position, origin), dot(a, a), dot(a, b), dot(b, b)];
  const determinant = aa * bb - ab * ab;
  if (!(determinant > 1e-3 * aa * bb)) return corner;
  const alongA = (bb * dot(offset, a) - ab * dot(offset, b)) / determinant;
  const alongB = (aa * dot(offset, b) - ab * dot(offset, a)) / determinant;
  return builder.between([corner, 1 - alongA - alongB], [next, alongA], [previous, alongB]);
}
