import type { Spline } from './splines.ts';

/** An area of a flat curve. Its outline runs clockwise, and those of its holes the other way. */
export interface Shape {
  outline: Spline;
  holes: Spline[];
}

/** Past this many loops in one group, none is searched for holes: that takes time in their number squared. */
const MOST_NESTED = 5000;

/** Sorts closed splines into outlines and holes: one inside an odd number of others is a hole. */
export function shapesOf(splines: readonly Spline[]): Shape[] {
  const groups = new Map<number, Spline[]>();
  for (const spline of splines) groups.get(spline.group)?.push(spline) ?? groups.set(spline.group, [spline]);
  return [...groups.values()].flatMap((members) => {
    const loops = members.map((spline) => ({ spline, area: areaOf(spline) }));
    loops.sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
    const shapes = new Map<Spline, Shape>();
    for (const [at, { spline, area }] of loops.entries()) {
      const around = at < MOST_NESTED ? loops.slice(0, at).findLast((other) => holds(other.spline, spline)) : undefined;
      const shape = around && shapes.get(around.spline);
      const wound = area < 0 === !shape ? spline : { ...spline, points: spline.points.toReversed() };
      if (shape) shape.holes.push(wound);
      else shapes.set(spline, { outline: wound, holes: [] });
    }
    return [...shapes.values()];
  });
}

function areaOf({ points }: Spline): number {
  return points.reduce((sum, { position: [x, y] }, at) => {
    const [nextX, nextY] = points[(at + 1) % points.length].position;
    return sum + (x * nextY - nextX * y) / 2;
  }, 0);
}

/** By three points of the inner one, so that the strokes of a letter that merely overlap are not taken for holes. */
function holds({ points }: Spline, inner: Spline): boolean {
  return [0, 1, 2].every((third) => {
    const [x, y] = inner.points[Math.floor((third * inner.points.length) / 3)].position;
    let isInside = false;
    for (let at = 0; at < points.length; at++) {
      const [[ax, ay], [bx, by]] = [points[at].position, points[(at + 1) % points.length].position];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) isInside = !isInside;
    }
    return isInside;
  });
}
