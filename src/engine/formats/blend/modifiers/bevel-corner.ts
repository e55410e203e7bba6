// The shape of a bevel where its edges meet at a point.
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import type { MeshBuilder } from '../mesh/mesh-builder.ts';
import { blendTowards } from './deformers.ts';

/** An edge as it leaves a point. Those of one point are listed counter-clockwise. */
export interface Spoke {
  direction: Vec3;
  /** How far the bevel reaches into the faces beside it: 0 if it has none. */
  width: number;
  /** The corner and normal of the face between it and the next spoke. `ABSENT` at a border. */
  corner: number;
  normal: Vec3;
  /** Where the faces on either side of it end, from the point. One and the same unless it has a bevel. */
  before: Vec3;
  after: Vec3;
}

/** Below this sine, two spokes are in line. */
const IN_LINE = 0.035;

const sineBetween = (a: Vec3, b: Vec3): number => Math.hypot(...cross(a, b));

/** Sets `before` and `after`. Spokes that share an end share the very same array. */
export function placeEnds(spokes: readonly Spoke[]): void {
  const at = (index: number): Spoke => spokes[index % spokes.length];
  const beveled = spokes.flatMap(({ width }, index) => (width > 0 ? [index] : []));
  if (beveled.length === 1) {
    placeLastEnds(spokes.map((_, step) => at(beveled[0] + step)));
    return;
  }
  for (const [order, first] of beveled.entries()) {
    const last = beveled[order + 1] ?? beveled[0] + spokes.length;
    const sector = Array.from({ length: last - first + 1 }, (_, step) => at(first + step));
    const end = endBetween(sector);
    for (const spoke of sector.slice(0, -1)) spoke.after = end;
    for (const spoke of sector.slice(1)) spoke.before = end;
  }
}

/** Where two bevels meet, at the ends of `sector`. It slides along an edge between them, if just one stands out. */
function endBetween(sector: readonly Spoke[]): Vec3 {
  const [first, last, inner] = [sector[0], sector[sector.length - 1], sector.slice(1, -1)];
  const bent = inner.filter(({ corner, normal }, at) => corner === ABSENT || dot(normal, sector[at].normal) < 0.9995);
  const [rail, ...others] = bent.length > 0 ? bent : inner;
  if (rail && others.length === 0) {
    const [toFirst, toLast] = [first, last].map(({ direction }) => sineBetween(direction, rail.direction));
    if (Math.min(toFirst, toLast) > IN_LINE)
      return scale(rail.direction, (first.width / toFirst + last.width / toLast) / 2);
  }
  const normal = normalize(sector.slice(0, -1).reduce<Vec3>((sum, spoke) => add(sum, spoke.normal), [0, 0, 0]));
  const across = cross(first.direction, last.direction);
  const sine = Math.hypot(...across) * (dot(across, normal) < 0 ? -1 : 1);
  if (Math.abs(sine) < IN_LINE) return scale(normalize(cross(normal, first.direction)), (first.width + last.width) / 2);
  return scale(add(scale(first.direction, last.width), scale(last.direction, first.width)), 1 / sine);
}

/** Where the bevel of the first spoke runs out. */
function placeLastEnds([own, ...others]: readonly Spoke[]): void {
  const [next, previous] = [others[0], others[others.length - 1]];
  const beside = (spoke: Spoke, aside: Vec3): Vec3 => {
    const sine = sineBetween(own.direction, spoke.direction);
    return others.length > 1 && sine > IN_LINE
      ? scale(spoke.direction, own.width / sine)
      : scale(normalize(aside), own.width);
  };
  own.after = beside(next, cross(own.normal, own.direction));
  own.before = beside(previous, cross(own.direction, previous.normal));
  for (const spoke of others) {
    const shared =
      others.length === 1 ? undefined : spoke === next ? own.after : spoke === previous ? own.before : undefined;
    spoke.before = spoke.after = shared ?? scale(spoke.direction, own.width);
  }
}

export interface Profile {
  segments: number;
  /** Of a superellipse: 1 is a flat chamfer, 2 a quarter circle, and more is squarer. */
  exponent: number;
}

/** The point so far along the profile from `from` to `to`, which bulges towards `corner`. */
export function onProfile(from: Vec3, corner: Vec3, to: Vec3, share: number, { exponent }: Profile): Vec3 {
  const [cosine, sine] = [Math.cos((share * Math.PI) / 2), Math.sin((share * Math.PI) / 2)];
  const radius = (Math.abs(cosine) ** exponent + sine ** exponent) ** (-1 / exponent);
  return add(
    corner,
    add(scale(subtract(from, corner), 1 - radius * sine), scale(subtract(to, corner), 1 - radius * cosine)),
  );
}

/** The points of one profile, and where its middle is, which is no point if it has an odd number of segments. */
export interface Arc {
  points: number[];
  middle: Vec3;
}

/** Makes the middle of three quarter circles lie on their sphere. */
const FULLNESS_POWER = 1.82;

/** Fills the hole between three or more arcs with a grid at each of their joints: a Coons patch. */
export function fillCorner(
  builder: MeshBuilder,
  arcs: readonly Arc[],
  { point, position }: { point: number; position: Vec3 },
  { segments, exponent }: Profile,
  addFace: (points: number[], joint: number) => void,
): void {
  const half = Math.floor(segments / 2);
  const mean = scale(
    arcs.reduce<Vec3>((sum, arc) => add(sum, arc.middle), [0, 0, 0]),
    1 / arcs.length,
  );
  const bulge = 2 * 2 ** (-1 / exponent) - 1;
  const centre = blendTowards(mean, position, Math.sign(bulge) * Math.abs(bulge) ** FULLNESS_POWER);
  const made = new Map<string, number>();
  const gridPoint = (joint: number, along: number, back: number): number => {
    const [ahead, behind] = [arcs[joint % arcs.length], arcs[(joint + arcs.length - 1) % arcs.length]];
    if (back === 0) return ahead.points[along];
    if (along === 0) return behind.points[segments - back];
    if (2 * along === segments && back < half) return gridPoint(joint + 1, back, half);
    const key = 2 * along === segments ? 'centre' : `${joint % arcs.length} ${along} ${back}`;
    const [u, v] = [(2 * along) / segments, (2 * back) / segments];
    const [origin, bottom, left] = [ahead.points[0], ahead.points[along], behind.points[segments - back]].map((known) =>
      builder.positionOf(known),
    );
    const [top, right] = [blendTowards(behind.middle, centre, u), blendTowards(ahead.middle, centre, v)];
    const flat = blendTowards(blendTowards(origin, ahead.middle, u), top, v);
    if (!made.has(key))
      made.set(
        key,
        builder.point(point, subtract(add(blendTowards(bottom, top, v), blendTowards(left, right, u)), flat)),
      );
    return made.get(key) as number;
  };
  for (let joint = 0; joint < arcs.length; joint++) {
    const at = (along: number, back: number): number => gridPoint(joint, along, back);
    for (let back = 0; back < half; back++) {
      for (let along = 0; along < half; along++) {
        addFace([at(along, back), at(along + 1, back), at(along + 1, back + 1), at(along, back + 1)], joint);
      }
      if (segments % 2 === 0) continue;
      addFace(
        [at(half, back), gridPoint(joint + 1, back, half), gridPoint(joint + 1, back + 1, half), at(half, back + 1)],
        joint,
      );
    }
  }
  if (segments % 2 === 1)
    addFace(
      arcs.map((_, joint) => gridPoint(joint, half, half)),
      0,
    );
}
