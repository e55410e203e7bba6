import type { Vec2, Vec3 } from '../../../math/vector.ts';
import { NumberList } from '../../number-list.ts';
import type { Attribute, AttributeName, Mesh } from '../mesh/mesh.ts';
import type { Spline } from './splines.ts';

type Finish = Pick<Spline, 'material' | 'isSmooth'>;

/** Collects the faces of curves and surfaces. A grid has UVs from 0 to 1 along its rows and columns. */
export class SheetBuilder {
  readonly #positions = new NumberList(Float32Array);
  readonly #corners = new NumberList(Int32Array);
  readonly #sizes = new NumberList(Int32Array);
  readonly #uvs = new NumberList(Float32Array);
  readonly #materials = new NumberList(Float32Array);
  readonly #flat = new NumberList(Float32Array);

  /** `closed` says whether the last row joins the first, and whether the last column does. */
  grid(rows: readonly Vec3[][], closed: readonly [boolean, boolean], finish: Finish): void {
    const [first, columns] = [this.#addPoints(rows.flat()), rows[0]?.length ?? 0];
    const [along, across] = [rows.length - Number(!closed[0]), columns - Number(!closed[1])];
    for (let row = 0; row < along; row++) {
      for (let column = 0; column < across; column++) {
        for (const [u, v] of [
          [row, column],
          [row, column + 1],
          [row + 1, column + 1],
          [row + 1, column],
        ]) {
          this.#addCorner(first + (u % rows.length) * columns + (v % columns), [u / along, v / across]);
        }
        this.#endFace(4, finish);
      }
    }
  }

  polygon(points: readonly Vec3[], { material }: Finish): void {
    const first = this.#addPoints(points);
    for (let at = 0; at < points.length; at++) this.#addCorner(first + at, [0, 0]);
    this.#endFace(points.length, { material, isSmooth: false });
  }

  triangles(points: readonly Vec3[], indices: readonly number[], { material }: Finish): void {
    const first = this.#addPoints(points);
    for (const [at, index] of indices.entries()) {
      this.#addCorner(first + index, [points[index][0], points[index][1]]);
      if (at % 3 === 2) this.#endFace(3, { material, isSmooth: false });
    }
  }

  finish(): Mesh {
    const attributes = new Map<AttributeName, Attribute>([
      ['uv:', { domain: 'corner', width: 2, values: this.#uvs.view() }],
      ['material', { domain: 'face', width: 1, values: this.#materials.view() }],
      ['flat', { domain: 'face', width: 1, values: this.#flat.view() }],
    ]);
    return { positions: this.#positions.view(), corners: this.#corners.view(), sizes: this.#sizes.view(), attributes };
  }

  #addPoints(points: readonly Vec3[]): number {
    const first = this.#positions.length / 3;
    for (const point of points) this.#positions.pushThree(...point);
    return first;
  }

  #addCorner(point: number, [u, v]: Vec2): void {
    this.#corners.push(point);
    this.#uvs.push(u);
    this.#uvs.push(v);
  }

  #endFace(size: number, { material, isSmooth }: Finish): void {
    this.#sizes.push(size);
    this.#materials.push(material);
    this.#flat.push(Number(!isSmooth));
  }
}
