// The entities of a DXF file that are lines.
import { add, cross, radians, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { nurbsSamples, sampled } from '../mesh/curves.ts';
import { inWorld, normalOf } from './plane.ts';
import type { DxfRecord } from './records.ts';

const TURN = 2 * Math.PI;
const STEPS_TO_A_TURN = 48;
const STEPS_TO_A_SPAN = 8;
const POLYLINE = { closed: 1, inSpace: 8 };
const SPLINE_CONTROL = 16;

/** Points along it; `undefined` for an entity of another sort. */
export function lineOf(entity: DxfRecord): Vec3[] | undefined {
  switch (entity.type) {
    case 'LINE':
    case '3DLINE':
      return [entity.point(10), entity.point(11)];
    case 'CIRCLE':
    case 'ARC': {
      const [radius, start, end] = [entity.number(40), radians(entity.number(50)), radians(entity.number(51))];
      return inWorld(entity, arc(entity.point(10), [radius, 0, 0], [0, radius, 0], start, sweepOf(start, end)));
    }
    case 'ELLIPSE': {
      const [major, start] = [entity.point(11), entity.number(41)];
      const minor = scale(cross(normalOf(entity), major), entity.number(40));
      return arc(entity.point(10), major, minor, start, sweepOf(start, entity.number(42)));
    }
    case 'LWPOLYLINE':
      return inWorld(entity, bulged(lightVertices(entity), entity));
    case 'POLYLINE': {
      const members = entity.members.filter((member) => !(member.number(70) & SPLINE_CONTROL));
      const points = bulged(
        members.map((member) => ({ point: member.point(10), bulge: member.number(42) })),
        entity,
      );
      return entity.number(70) & POLYLINE.inSpace ? points : inWorld(entity, points);
    }
    case 'SPLINE':
      return spline(entity);
    default:
      return undefined;
  }
}

/** Equal angles mean a whole turn. */
const sweepOf = (start: number, end: number): number => {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  return sweep < 1e-6 ? TURN : sweep;
};

function arc(centre: Vec3, x: Vec3, y: Vec3, start: number, sweep: number): Vec3[] {
  const steps = Math.ceil((Math.abs(sweep) / TURN) * STEPS_TO_A_TURN) || 1;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = start + (sweep * step) / steps;
    return add(centre, add(scale(x, Math.cos(angle)), scale(y, Math.sin(angle))));
  });
}

interface Vertex {
  point: Vec3;
  /** The tangent of a quarter of the angle through which the line turns on its way to the next. */
  bulge: number;
}

function lightVertices(entity: DxfRecord): Vertex[] {
  const [vertices, elevation]: [Vertex[], number] = [[], entity.number(38)];
  for (const [at, code] of entity.codes.entries()) {
    const value = Number(entity.values[at]);
    if (code === 10) vertices.push({ point: [value, Number(entity.values[at + 1]), elevation], bulge: 0 });
    if (code === 42 && vertices.length > 0) vertices[vertices.length - 1].bulge = value;
  }
  return vertices;
}

function bulged(vertices: Vertex[], entity: DxfRecord): Vec3[] {
  const path = entity.number(70) & POLYLINE.closed ? [...vertices, ...vertices.slice(0, 1)] : vertices;
  return path.flatMap(({ point, bulge }, index) => {
    if (Math.abs(bulge) < 1e-6 || index + 1 === path.length) return [point];
    const half = scale(subtract(path[index + 1].point, point), 0.5);
    const toCentre = add(half, scale([-half[1], half[0], 0], (1 / bulge - bulge) / 2));
    const centre = add(point, toCentre);
    return arc(centre, scale(toCentre, -1), [toCentre[1], -toCentre[0], 0], 0, 4 * Math.atan(bulge)).slice(0, -1);
  });
}

/** One that has only points to pass through is drawn straight between them. */
function spline(entity: DxfRecord): Vec3[] {
  const [points, weights] = [entity.points(10), entity.numbers(41)];
  const curve = { knots: entity.numbers(40), order: entity.number(71) + 1, count: points.length };
  const samples = nurbsSamples({ ...curve, pullOf: (index) => weights[index] ?? 1 }, STEPS_TO_A_SPAN);
  if (samples.length === 0) return points.length > 0 ? points : entity.points(11);
  return samples.map((basis) => {
    const [x, y, z] = [0, 1, 2].map((axis) => sampled(basis, (index) => points[index][axis]));
    return [x, y, z];
  });
}
