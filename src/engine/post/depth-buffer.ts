// A plain depth buffer of the scene's triangles, finer than the film. Lines and fog need to know what hides them
// within a pixel, and from a light's side, whichever renderer made the film.

import { axisOnFilm, type FilmCamera, type FilmView } from '../image/film.ts';
import { invert, multiply } from '../math/matrix.ts';
import { transformAll } from '../math/packed-vectors.ts';
import { column, cross, dot } from '../math/vector.ts';
import type { Instance } from '../scene/scene.ts';

export const NO_OWNER = -1;
/** Larger films get fewer samples a pixel, down to one. */
const MAX_SAMPLES = 20e6;
const FINEST = 3;

/** A perspective view cannot start at the eye itself. */
export const nearestDepth = ({ near = 0, perspective }: FilmCamera): number => Math.max(near, perspective ? 1e-9 : 0);

/** For a one-sided instance, the sign of the area on the film of the triangles that are not seen. Otherwise 0. */
function unseenWinding({ doubleSided, oneSided, opposite, worldFromObject }: Instance): number {
  if (doubleSided ?? !oneSided) return 0;
  const [x, y, z] = [0, 1, 2].map((axis) => column(worldFromObject, axis));
  return Math.sign(dot(cross(x, y), z)) * (opposite ? -1 : 1);
}

/** Where a triangle's side crosses a row, and how that changes from row to row. */
interface Side {
  x: number;
  xStep: number;
  measure: number;
  measureStep: number;
}

function startSide(corners: Float64Array, top: number, bottom: number, y: number, side: Side): Side {
  const height = corners[bottom + 1] - corners[top + 1];
  side.xStep = (corners[bottom] - corners[top]) / height;
  side.measureStep = (corners[bottom + 2] - corners[top + 2]) / height;
  // From the nearer end, since a clipped corner may be so far away as to swamp the other's digits.
  const end = y - corners[top + 1] < corners[bottom + 1] - y ? top : bottom;
  side.x = corners[end] + side.xStep * (y - corners[end + 1]);
  side.measure = corners[end + 2] + side.measureStep * (y - corners[end + 1]);
  return side;
}

export class DepthBuffer {
  /** Samples along each side of a pixel. */
  readonly fineness: number;
  readonly columns: number;
  readonly rows: number;
  /** The depth of the nearest triangle at each sample, or Infinity. */
  readonly depths: Float32Array;
  /** The index of that triangle's instance, if asked for. */
  readonly owners: Int32Array | undefined;
  readonly #camera: FilmCamera;
  readonly #axis: readonly number[];
  /** A clipped triangle's corners: x and y in samples, and the measure of depth that is linear between them. */
  readonly #corners = new Float64Array(12);
  readonly #sides = [0, 1].map((): Side => ({ x: 0, xStep: 0, measure: 0, measureStep: 0 }));

  constructor(view: FilmView, instances: readonly Instance[], options: { fineness?: number; owners?: boolean } = {}) {
    const affordable = Math.floor(Math.sqrt(MAX_SAMPLES / (view.region.imageWidth * view.region.imageHeight)));
    this.fineness = Math.max(1, Math.min(options.fineness ?? FINEST, affordable));
    this.columns = view.width * this.fineness;
    this.rows = view.height * this.fineness;
    this.depths = new Float32Array(this.columns * this.rows).fill(Number.POSITIVE_INFINITY);
    this.owners = options.owners ? new Int32Array(this.depths.length).fill(NO_OWNER) : undefined;
    this.#camera = view.camera;
    this.#axis = axisOnFilm(view);
    const cameraFromWorld = invert(view.camera.worldFromCamera);
    for (const [owner, instance] of instances.entries()) {
      const { geometry, worldFromObject } = instance;
      const unseen = unseenWinding(instance);
      if (geometry.topology !== 'triangles') continue;
      const points = transformAll(multiply(cameraFromWorld, worldFromObject), geometry.positions);
      const count = geometry.indices?.length ?? points.length / 3;
      for (let corner = 0; corner + 2 < count; corner += 3) this.#draw(points, geometry.indices, corner, owner, unseen);
    }
  }

  /** The farthest depth among the samples around a place on the film. Beyond the film, its border's. */
  farthestNear(x: number, y: number): number {
    const column = Math.max(0, Math.min(this.columns - 1, Math.floor(x * this.fineness)));
    const row = Math.max(0, Math.min(this.rows - 1, Math.floor(y * this.fineness)));
    let farthest = 0;
    for (let down = Math.max(0, row - 1); down <= Math.min(this.rows - 1, row + 1); down++) {
      for (let across = Math.max(0, column - 1); across <= Math.min(this.columns - 1, column + 1); across++)
        farthest = Math.max(farthest, this.depths[down * this.columns + across]);
    }
    return farthest;
  }

  /** The index of one of a pixel's `fineness` squared samples. */
  sampleOf(x: number, y: number, sample: number): number {
    const { fineness } = this;
    return (y * fineness + Math.floor(sample / fineness)) * this.columns + x * fineness + (sample % fineness);
  }

  #setCorner(corner: number, x: number, y: number, depth: number): void {
    const { perspective, zoom } = this.#camera;
    const shrink = perspective ? 1 / depth : 1;
    this.#corners[corner * 3] = (this.#axis[0] + zoom[0] * x * shrink) * this.fineness;
    this.#corners[corner * 3 + 1] = (this.#axis[1] - zoom[1] * y * shrink) * this.fineness;
    this.#corners[corner * 3 + 2] = perspective ? shrink : depth;
  }

  /** Cuts off what is nearer than the camera sees, which leaves up to four corners. */
  #draw(points: Float64Array, indices: Uint32Array | undefined, first: number, owner: number, unseen: number): void {
    const near = nearestDepth(this.#camera);
    let count = 0;
    for (let corner = 0; corner < 3; corner++) {
      const following = first + (corner === 2 ? 0 : corner + 1);
      const a = (indices ? indices[first + corner] : first + corner) * 3;
      const b = (indices ? indices[following] : following) * 3;
      const isInside = -points[a + 2] >= near;
      if (isInside) this.#setCorner(count++, points[a], points[a + 1], -points[a + 2]);
      if (isInside === -points[b + 2] >= near) continue;
      const fraction = (near + points[a + 2]) / (points[a + 2] - points[b + 2]);
      this.#setCorner(
        count++,
        points[a] + (points[b] - points[a]) * fraction,
        points[a + 1] + (points[b + 1] - points[a + 1]) * fraction,
        near,
      );
    }
    const p = this.#corners;
    if (unseen * ((p[3] - p[0]) * (p[7] - p[1]) - (p[4] - p[1]) * (p[6] - p[0])) > 0) return;
    for (let corner = 2; corner < count; corner++) this.#fill(corner * 3 - 3, corner * 3, owner);
  }

  /** Fills the triangle of the first corner and those at `b` and `c`, as an upper and a lower half. */
  #fill(b: number, c: number, owner: number): void {
    const p = this.#corners;
    const upper = p[b + 1] < p[c + 1] ? b : c;
    const lower = b + c - upper;
    const top = p[1] <= p[upper + 1] ? 0 : upper;
    const bottom = p[1] > p[lower + 1] ? 0 : lower;
    const middle = b + c - top - bottom;
    this.#fillBetween(top, bottom, top, middle, owner);
    this.#fillBetween(top, bottom, middle, bottom, owner);
  }

  /** Fills the rows that a short side spans, from that side across to the long one. */
  #fillBetween(longTop: number, longBottom: number, shortTop: number, shortBottom: number, owner: number): void {
    const p = this.#corners;
    const first = Math.max(0, Math.ceil(p[shortTop + 1] - 0.5));
    const last = Math.min(this.rows, Math.ceil(p[shortBottom + 1] - 0.5));
    if (!(first < last)) return;
    const { depths, owners, columns } = this;
    const { perspective, far = Number.POSITIVE_INFINITY } = this.#camera;
    const long = startSide(p, longTop, longBottom, first + 0.5, this.#sides[0]);
    const short = startSide(p, shortTop, shortBottom, first + 0.5, this.#sides[1]);
    for (let step = 0, row = (first * columns) | 0; step < last - first; step++, row += columns) {
      const longX = long.x + long.xStep * step;
      const shortX = short.x + short.xStep * step;
      const onLong = long.measure + long.measureStep * step;
      const slope = (short.measure + short.measureStep * step - onLong) / (shortX - longX);
      const start = Math.max(0, Math.min(columns, Math.ceil(Math.min(longX, shortX) - 0.5))) | 0;
      const end = Math.max(0, Math.min(columns, Math.ceil(Math.max(longX, shortX) - 0.5))) | 0;
      let measure = onLong + slope * (start + 0.5 - longX);
      for (let at = row + start; at < row + end; at++, measure += slope) {
        const depth = perspective ? 1 / measure : measure;
        if (!(depth < depths[at]) || depth > far) continue;
        depths[at] = depth;
        if (owners) owners[at] = owner;
      }
    }
  }
}
