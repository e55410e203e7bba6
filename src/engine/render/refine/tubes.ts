// Lines become tubes, which every renderer can draw, light and shadow.

import { vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { selectVertices } from '../../scene/select-vertices.ts';

export interface TubeStyle {
  /** Of lines that have no width. */
  radius: number;
  /** No tube is thinner, or it would vanish between the samples of a pixel. */
  leastRadius: number;
  sides: number;
  /** Only every so many lines are kept, and made that much wider. */
  thinning: number;
}

/** At a sharper bend than this cosine, one tube ends and another begins. */
const BEND = 0.6;

/** Each a list of points: segments that follow on from one another without a corner. */
function* runsOf({ positions, segments = new Uint32Array(0) }: Geometry, thinning: number): Generator<number[]> {
  let [run, heading, line]: [number[], Vec3, number] = [[], [0, 0, 0], -1];
  for (let at = 0; at < segments.length; at += 2) {
    if (segments[at] !== segments[at - 1]) line++;
    if (line % thinning !== 0) continue;
    const next = normalize(subtract(vectorAt(positions, segments[at + 1]), vectorAt(positions, segments[at])));
    if (dot(next, next) === 0) continue;
    if (run.at(-1) !== segments[at] || dot(next, heading) < BEND) {
      if (run.length > 0) yield run;
      run = [segments[at]];
    }
    run.push(segments[at + 1]);
    heading = next;
  }
  if (run.length > 0) yield run;
}

export function tubesOf(lines: Geometry, { radius, leastRadius, sides, thinning }: TubeStyle): Geometry {
  const runs = [...runsOf(lines, thinning)];
  const rings = runs.reduce((sum, run) => sum + run.length, 0);
  const sources = new Uint32Array(rings * sides);
  const [positions, normals] = [new Float32Array(3 * sources.length), new Float32Array(3 * sources.length)];
  // A hairline has no end to be seen.
  const capCorners = sides > 4 ? 3 * (sides - 2) : 0;
  const indices = new Uint32Array(6 * sides * (rings - runs.length) + 2 * capCorners * runs.length);
  const angles = Array.from({ length: sides }, (_, side) => (2 * Math.PI * side) / sides);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  let [vertex, corner] = [0, 0];
  const addTriangle = (a: number, b: number, c: number): void => {
    indices[corner++] = a;
    indices[corner++] = b;
    indices[corner++] = c;
  };
  for (const run of runs) {
    const points = run.map((point) => vectorAt(lines.positions, point));
    const first = vertex;
    let across: Vec3 | undefined;
    for (const [at, point] of points.entries()) {
      const along = normalize(
        add(normalize(subtract(point, points[at - 1] ?? point)), normalize(subtract(points[at + 1] ?? point, point))),
      );
      // Carried on from the last ring, so that the tube does not twist.
      const up = normalize(cross(along, across ?? (Math.abs(along[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0])));
      across = cross(up, along);
      const own = Math.max(leastRadius, lines.widths ? (lines.widths[run[at]] * thinning) / 2 : radius);
      for (let side = 0; side < sides; side++, vertex++) {
        const normal = add(scale(across, cosines[side]), scale(up, sines[side]));
        sources[vertex] = run[at];
        normals.set(normal, 3 * vertex);
        positions.set(add(point, scale(normal, own)), 3 * vertex);
        const next = vertex - side + ((side + 1) % sides);
        if (at === 0) continue;
        addTriangle(vertex - sides, next - sides, next);
        addTriangle(vertex - sides, next, vertex);
      }
    }
    for (let side = 2; capCorners > 0 && side < sides; side++) {
      addTriangle(first, first + side, first + side - 1);
      addTriangle(vertex - sides, vertex - sides + side - 1, vertex - sides + side);
    }
  }
  const { uv0, uv1, colors } = selectVertices(lines, sources);
  return { topology: 'triangles', positions, normals, indices, uv0, uv1, colors };
}
