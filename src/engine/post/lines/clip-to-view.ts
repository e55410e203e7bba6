import { axisOnFilm, type FilmView } from '../../image/film.ts';
import type { Vec2, Vec3, Vec4 } from '../../math/vector.ts';
import { nearestDepth } from '../depth-buffer.ts';

/** In image heights. A line just off the film may still be wide enough to reach it. */
const MARGIN = 0.1;

/** Gives the fractions of the way between two points of camera space at which a line comes into view and leaves it. */
export function viewClipper(view: FilmView): (from: Vec3, to: Vec3) => Vec2 | undefined {
  const { camera, width, height, region } = view;
  const [axisX, axisY] = axisOnFilm(view);
  const margin = MARGIN * region.imageHeight + 2;
  const side = (x: number, y: number, room: number): Vec4 =>
    camera.perspective ? [x, y, -room - margin, 0] : [x, y, 0, room + margin];
  const [zoomX, zoomY] = camera.zoom;
  const planes: Vec4[] = [
    side(zoomX, 0, axisX),
    side(-zoomX, 0, width - axisX),
    side(0, -zoomY, axisY),
    side(0, zoomY, height - axisY),
    [0, 0, -1, -nearestDepth(camera)],
    [0, 0, 1, camera.far ?? Number.MAX_VALUE],
  ];
  return (from, to) => {
    let enters = 0;
    let leaves = 1;
    for (const plane of planes) {
      const start = plane[0] * from[0] + plane[1] * from[1] + plane[2] * from[2] + plane[3];
      const end = plane[0] * to[0] + plane[1] * to[1] + plane[2] * to[2] + plane[3];
      if (!(start >= 0 || end >= 0)) return undefined;
      if (start < 0) enters = Math.max(enters, start / (start - end));
      if (end < 0) leaves = Math.min(leaves, start / (start - end));
    }
    return enters <= leaves ? [enters, leaves] : undefined;
  };
}
