import type { Vec3 } from '../../../math/vector.ts';
import { ABSENT, gather } from '../../mesh/vertex-pool.ts';
import { NumberList } from '../../number-list.ts';
import { type Attribute, type Domain, EMPTY_MESH, type Mesh, pointCount, tripleAt } from './mesh.ts';

type Share = readonly [corner: number, share: number];

/** Makes a mesh from another. Each new element names the one whose attributes it takes, or `ABSENT` for zeros. */
export class MeshBuilder {
  readonly #positions = new NumberList(Float32Array);
  readonly #corners = new NumberList(Int32Array);
  readonly #sizes = new NumberList(Int32Array);
  readonly #sources: Record<Domain, NumberList<Int32Array>> = {
    point: new NumberList(Int32Array),
    side: new NumberList(Int32Array),
    corner: new NumberList(Int32Array),
    face: new NumberList(Int32Array),
  };
  readonly #blends: Share[][] = [];
  #firstCorner = 0;

  constructor(private readonly source: Mesh = EMPTY_MESH) {}

  /** Returns its number. */
  point(source: number, [x, y, z]: Vec3 = tripleAt(this.source.positions, source)): number {
    this.#positions.pushThree(x, y, z);
    this.#sources.point.push(source);
    return this.#sources.point.length - 1;
  }

  /** Before any other, so that they keep their numbers. */
  keepPoints(): this {
    for (let point = 0; point < pointCount(this.source); point++) this.point(point);
    return this;
  }

  positionOf(point: number): Vec3 {
    return tripleAt(this.#positions.values, point);
  }

  /** A corner on the same point as the one before it is one with it. */
  corner(point: number, source = ABSENT, sourceSide = source): void {
    const { length, values } = this.#corners;
    if (length > this.#firstCorner && values[length - 1] === point) {
      this.#sources.side.values[length - 1] = sourceSide;
      return;
    }
    this.#corners.push(point);
    this.#sources.corner.push(source);
    this.#sources.side.push(sourceSide);
  }

  /** Ends a face with the corners since the last one. It is dropped if it has fewer than `least`. */
  face(source = ABSENT, least = 3): void {
    const { length, values } = this.#corners;
    const comesRound = length > this.#firstCorner + 1 && values[length - 1] === values[this.#firstCorner];
    const size = length - this.#firstCorner - Number(comesRound);
    if (size >= least) {
      this.#sizes.push(size);
      this.#sources.face.push(source);
      this.#firstCorner += size;
    }
    this.#corners.length = this.#sources.corner.length = this.#sources.side.length = this.#firstCorner;
  }

  /** A whole face whose corners take after one corner, and whose sides are plain. */
  polygon(points: readonly number[], sourceFace = ABSENT, sourceCorner = ABSENT): void {
    for (const point of points) this.corner(point, sourceCorner, ABSENT);
    this.face(sourceFace);
  }

  /** A source for `corner` whose attributes are a blend of those of several corners. */
  between(...shares: Share[]): number {
    return this.source.corners.length + this.#blends.push(shares) - 1;
  }

  #withBlends({ width, values }: Attribute): Float32Array {
    if (this.#blends.length === 0) return values;
    const all = new Float32Array(values.length + width * this.#blends.length);
    all.set(values);
    for (const [index, shares] of this.#blends.entries()) {
      for (const [corner, share] of shares) {
        for (let lane = 0; lane < width; lane++)
          all[values.length + width * index + lane] += share * all[width * corner + lane];
      }
    }
    return all;
  }

  finish(): Mesh {
    const attributes = [...this.source.attributes].map(([name, attribute]) => {
      const { domain, width } = attribute;
      const values = domain === 'corner' ? this.#withBlends(attribute) : attribute.values;
      return [name, { domain, width, values: gather(values, width, this.#sources[domain].view()) }] as const;
    });
    return {
      ...this.source,
      positions: this.#positions.view(),
      corners: this.#corners.view(),
      sizes: this.#sizes.view(),
      attributes: new Map(attributes),
    };
  }
}
