// A tiny picture of which triangle is seen where. Every choice of the survey is made by comparing such pictures.

import { add, column, directionAt, dot, facingAway, type Mat4, scale, type Vec3 } from '../../math/vector.ts';
import { type Box, middleOf, perAxis, sidesOf, sizeOf } from '../../scene/shape.ts';
import type { Piece } from './pieces.ts';
import type { ProxyScene } from './proxy.ts';

/** A rigid, upright pose, and the tangent of half its square field. */
export interface Eye {
  pose: Mat4;
  slope: number;
}

export interface Glance {
  proxy: ProxyScene;
  /** For each pixel, a triangle of the proxy or `NOTHING`, and its depth. */
  triangles: Int32Array;
  depths: Float64Array;
  /** The width of a pixel at depth 1. */
  pixel: number;
}

/** Whether a triangle of the proxy is drawn. `isBack` says that the eye is behind it. */
export type Filter = (triangle: number, isBack: boolean) => boolean;

export const NOTHING = -1;
const SIDE = 48;
export const PIXELS = SIDE * SIDE;
/** In diagonals of what is framed: about where the turntable's camera stands. */
const DISTANCE = 2.2;
/** Where a front and a back face coincide, the front wins. */
const BACK_FACE_DEPTH = 1.0001;
/** Neighbouring pixels show an edge if their faces turn by more than this cosine, or lie so many pixels apart in depth. */
const EDGE = { cosine: 0.8, pixels: 5 };

/** The four three-quarter views of a turn. */
export const QUARTERS = [32, 122, 212, 302];

export function eyeOn(box: Box, azimuth: number, elevation: number): Eye {
  const [backward, distance] = [directionAt(azimuth, elevation), DISTANCE * sizeOf(box)];
  const pose = facingAway(backward, add(middleOf(box), scale(backward, distance)));
  const reachAlong = (axis: number): number => {
    const direction = column(pose, axis);
    const magnitudes = perAxis((lane) => Math.abs(direction[lane]));
    return dot(magnitudes, sidesOf(box)) / 2;
  };
  return { pose, slope: Math.max(reachAlong(0), reachAlong(1)) / distance };
}

export const pieceAt = ({ pieces, owners }: ProxyScene, triangle: number): Piece => pieces[owners[triangle]];

export const isSeeThrough = ({ instance: { material } }: Piece): boolean =>
  material.alphaMode === 'blend' || material.transmission !== 0;

/** What the renderer would show, but that glass is clear. */
export const asRendered =
  (proxy: ProxyScene): Filter =>
  (triangle, isBack) => {
    const piece = pieceAt(proxy, triangle);
    return !(isBack && piece.instance.oneSided) && !isSeeThrough(piece);
  };

/** The first or last pixel that a triangle may reach along one axis of the view. It is not clipped, so may reach all. */
function reach(view: Float64Array, axis: number, sign: number, pixel: number): number {
  if (view[2] <= 0 || view[5] <= 0 || view[8] <= 0) return sign < 0 ? 0 : SIDE - 1;
  const a = (sign * view[axis]) / view[2];
  const b = (sign * view[axis + 3]) / view[5];
  const c = (sign * view[axis + 6]) / view[8];
  const place = (sign * Math.max(a, b, c)) / pixel + (SIDE - 1) / 2;
  return sign < 0 ? Math.max(0, Math.ceil(place)) : Math.min(SIDE - 1, Math.floor(place));
}

/** Rasterises in homogeneous coordinates, which needs no clipping (Olano and Greer 1997). */
export function glance(proxy: ProxyScene, { pose, slope }: Eye, isDrawn: Filter = asRendered(proxy)): Glance {
  const { corners, faces } = proxy;
  const triangles = new Int32Array(PIXELS).fill(NOTHING);
  const depths = new Float64Array(PIXELS).fill(Number.POSITIVE_INFINITY);
  const pixel = (2 * slope) / SIDE;
  const [view, edges] = [new Float64Array(9), new Float64Array(9)];
  for (let triangle = 0; triangle < proxy.count; triangle++) {
    let facing = 0;
    for (let at = 0; at < 9; at += 3) {
      const x = corners[9 * triangle + at] - pose[12];
      const y = corners[9 * triangle + at + 1] - pose[13];
      const z = corners[9 * triangle + at + 2] - pose[14];
      view[at] = x * pose[0] + y * pose[1] + z * pose[2];
      view[at + 1] = x * pose[4] + y * pose[5] + z * pose[6];
      view[at + 2] = -(x * pose[8] + y * pose[9] + z * pose[10]);
      facing = x * faces[4 * triangle] + y * faces[4 * triangle + 1] + z * faces[4 * triangle + 2];
    }
    if (view[2] <= 0 && view[5] <= 0 && view[8] <= 0) continue;
    const left = reach(view, 0, -1, pixel);
    const right = reach(view, 0, 1, pixel);
    const bottom = reach(view, 1, -1, pixel);
    const top = reach(view, 1, 1, pixel);
    if (left > right || bottom > top || !isDrawn(triangle, facing > 0)) continue;
    setUpEdges(view, edges);
    const bias = facing > 0 ? BACK_FACE_DEPTH : 1;
    for (let row = bottom; row <= top; row++) {
      const y = (row - (SIDE - 1) / 2) * pixel;
      for (let column = left; column <= right; column++) {
        const x = (column - (SIDE - 1) / 2) * pixel;
        const a = edges[0] * x + edges[1] * y + edges[2];
        const b = edges[3] * x + edges[4] * y + edges[5];
        const c = edges[6] * x + edges[7] * y + edges[8];
        const depth = bias / (a + b + c);
        if (!(a >= 0 && b >= 0 && c >= 0 && depth > 0 && depth < depths[row * SIDE + column])) continue;
        depths[row * SIDE + column] = depth;
        triangles[row * SIDE + column] = triangle;
      }
    }
  }
  return { proxy, triangles, depths, pixel };
}

/** The inverse of the matrix of the corners: its rows give each corner's weight over the depth. */
function setUpEdges(view: Float64Array, edges: Float64Array): void {
  for (let at = 0; at < 9; at += 3) {
    const a = (at + 3) % 9;
    const b = (at + 6) % 9;
    edges[at] = view[a + 1] * view[b + 2] - view[a + 2] * view[b + 1];
    edges[at + 1] = view[a + 2] * view[b] - view[a] * view[b + 2];
    edges[at + 2] = view[a] * view[b + 1] - view[a + 1] * view[b];
  }
  const determinant = view[0] * edges[0] + view[1] * edges[1] + view[2] * edges[2];
  for (let at = 0; at < 9; at++) edges[at] /= determinant;
}

/** The fraction of the picture that shows triangles of this kind. */
export function shareOf({ triangles }: Glance, counts: (triangle: number) => boolean = () => true): number {
  let count = 0;
  for (let at = 0; at < PIXELS; at++) if (triangles[at] !== NOTHING && counts(triangles[at])) count++;
  return count / PIXELS;
}

/** How much there is to see: the length, in widths of the picture, of the lines that an artist would draw within the outline. */
export function detailOf({ proxy: { owners, faces }, triangles, depths, pixel }: Glance): number {
  const isEdge = (here: number, there: number): boolean => {
    const a = triangles[here];
    const b = triangles[there];
    if (a === b || a === NOTHING || b === NOTHING) return false;
    const cosine =
      faces[4 * a] * faces[4 * b] + faces[4 * a + 1] * faces[4 * b + 1] + faces[4 * a + 2] * faces[4 * b + 2];
    return (
      owners[a] !== owners[b] ||
      Math.abs(cosine) < EDGE.cosine ||
      Math.abs(depths[here] - depths[there]) > EDGE.pixels * pixel * depths[here]
    );
  };
  let count = 0;
  for (let at = 0; at < PIXELS; at++) {
    if (at % SIDE > 0 && isEdge(at, at - 1)) count++;
    if (at >= SIDE && isEdge(at, at - SIDE)) count++;
  }
  return count / SIDE;
}

export const eyePosition = ({ pose }: Eye): Vec3 => column(pose, 3);
