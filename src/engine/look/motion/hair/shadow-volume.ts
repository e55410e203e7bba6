// How much hair lies between a light and any point: a grid that faces the light, summed along its rays, as in Kim and
// Neumann, "Opacity Shadow Maps" (2001). Solid objects go into an ordinary depth map beside it.
import { invert, multiply } from '../../../math/matrix.ts';
import { lengthOf, transformAll } from '../../../math/packed-vectors.ts';
import { facingAway, type Mat4, type Vec3 } from '../../../math/vector.ts';
import type { Instance } from '../../../scene/scene.ts';
import type { Groom } from './groom.ts';

/** All the hair lies within it. */
export interface Ball {
  center: Vec3;
  radius: number;
}

const SIDE = 64;
const LAYERS = 48;
/** The solid map has this many texels to a cell, each way. */
const FINER = 3;
const SOLID_SIDE = SIDE * FINER;
/** In layers. It keeps a surface from shading itself. */
const SOLID_BIAS = 1;
/** Hairs lie every way, so the light sees this fraction of their length. */
const SLANT = 0.8;
/** In layers. */
const FADE = 24;
const MARGIN = 1.06;
/** Nearer than so many radii, a light's rays are taken to be parallel, since no one view could hold all the hair. */
const NEAREST = 1.3;
const GOLDEN = 0.618034;

export class ShadowVolume {
  /** Where `locate` found its point, in cells. */
  u = 0.5;
  v = 0.5;
  w = 0.5;
  readonly #depths = new Float32Array(SIDE * SIDE * LAYERS);
  #solids?: Float32Array;
  /** Into a space where the ball is the unit sphere, and the light lies along +Z. */
  readonly #view: Float64Array;
  /** 1 over the light's distance there. */
  readonly #nearness: number;
  readonly #zoom: number;
  readonly #cellArea: number;

  /** The light lies `distance` from the ball's middle, along the unit vector `toward`. */
  constructor({ center, radius }: Ball, toward: Vec3, distance: number) {
    const pose = facingAway(toward, center);
    this.#view = Float64Array.from(invert(pose), (lane) => lane / radius);
    this.#nearness = distance > NEAREST * radius ? radius / distance : 0;
    this.#zoom = ((SIDE / 2) * Math.sqrt(1 - this.#nearness ** 2)) / MARGIN;
    this.#cellArea = (radius / this.#zoom) ** 2;
  }

  /** False if no hair can lie between the light and this point. */
  locate(x: number, y: number, z: number): boolean {
    const view = this.#view;
    const height = view[2] * x + view[6] * y + view[10] * z + view[14];
    const zoom = this.#zoom / (1 - height * this.#nearness);
    const u = (view[0] * x + view[4] * y + view[8] * z + view[12]) * zoom + SIDE / 2 - 0.5;
    const v = (view[1] * x + view[5] * y + view[9] * z + view[13]) * zoom + SIDE / 2 - 0.5;
    this.u = u;
    this.v = v;
    this.w = ((1 - height) * (LAYERS - 3)) / 2;
    return u >= 0 && v >= 0 && u < SIDE - 1 && v < SIDE - 1 && height <= 1;
  }

  /** The optical depth of the hair before the point last located. */
  depth(): number {
    const depths = this.#depths;
    const w = Math.min(this.w, LAYERS - 1.001);
    const column = this.u | 0;
    const row = this.v | 0;
    const layer = w | 0;
    const right = this.u - column;
    const deeper = w - layer;
    const at = (row * SIDE + column) * LAYERS + layer;
    const up = at + SIDE * LAYERS;
    const a = depths[at] + deeper * (depths[at + 1] - depths[at]);
    const b = depths[at + LAYERS] + deeper * (depths[at + LAYERS + 1] - depths[at + LAYERS]);
    const c = depths[up] + deeper * (depths[up + 1] - depths[up]);
    const d = depths[up + LAYERS] + deeper * (depths[up + LAYERS + 1] - depths[up + LAYERS]);
    const low = a + right * (b - a);
    return low + (this.v - row) * (c + right * (d - c) - low);
  }

  /** The same, but nothing for a point that lies behind all the hair. */
  depthWithin(): number {
    return this.w < LAYERS ? this.depth() * Math.min(1, (LAYERS - this.w) / FADE) : 0;
  }

  /** From 0 to 1: how much of the light gets past solid objects to the point last located. */
  openness(): number {
    const solids = this.#solids;
    if (!solids) return 1;
    const x = this.u * FINER;
    const y = this.v * FINER;
    const right = x - (x | 0);
    const up = y - (y | 0);
    const at = (y | 0) * SOLID_SIDE + (x | 0);
    // Far behind the hair, a floor is seen at a slant, and needs more room.
    const w = this.w - SOLID_BIAS - (this.w > LAYERS ? (this.w - LAYERS) / LAYERS : 0);
    const low = (solids[at] > w ? 1 - right : 0) + (solids[at + 1] > w ? right : 0);
    const high = (solids[at + SOLID_SIDE] > w ? 1 - right : 0) + (solids[at + SOLID_SIDE + 1] > w ? right : 0);
    return low + up * (high - low);
  }

  /** Of many hairs, one in every `stride` stands for the rest. */
  fill(grooms: readonly Groom[], stride: number): void {
    for (const groom of grooms) if (groom.shading.castShadows) this.#addHair(groom, stride);
    const depths = this.#depths;
    for (let first = 0; first < depths.length; first += LAYERS) {
      for (let at = first + 1; at < first + LAYERS; at++) depths[at] += depths[at - 1];
    }
  }

  #addHair({ strands: { starts, positions, widths }, shading }: Groom, stride: number): void {
    const depths = this.#depths;
    const gain = (SLANT * stride * shading.opacity) / this.#cellArea;
    for (let strand = 0; strand < starts.length - 1; strand += stride) {
      for (let point = starts[strand], at = 3 * point; point < starts[strand + 1] - 1; point++, at += 3) {
        const x = positions[at + 3] - positions[at];
        const y = positions[at + 4] - positions[at + 1];
        const z = positions[at + 5] - positions[at + 2];
        // Each piece counts at another place along it, or the points of all hairs would form shells.
        const fraction = point * GOLDEN - Math.floor(point * GOLDEN);
        if (
          !this.locate(positions[at] + fraction * x, positions[at + 1] + fraction * y, positions[at + 2] + fraction * z)
        )
          continue;
        const amount = gain * widths[point] * lengthOf(x, y, z);
        const right = this.u - (this.u | 0);
        const upper = amount * (this.v - (this.v | 0));
        // A layer further in, so that a hair does not shade itself.
        const cell = ((this.v | 0) * SIDE + (this.u | 0)) * LAYERS + ((this.w + 1.5) | 0);
        depths[cell] += (amount - upper) * (1 - right);
        depths[cell + LAYERS] += (amount - upper) * right;
        depths[cell + SIDE * LAYERS] += upper * (1 - right);
        depths[cell + SIDE * LAYERS + LAYERS] += upper * right;
      }
    }
  }

  addSolids(instances: readonly Instance[]): void {
    const solids = new Float32Array(SOLID_SIDE * SOLID_SIDE).fill(Number.POSITIVE_INFINITY);
    for (const { geometry, worldFromObject } of instances) {
      if (geometry.topology !== 'triangles') continue;
      const corners = this.#projected(geometry.positions, worldFromObject);
      const { indices } = geometry;
      for (let at = 0; at < (indices?.length ?? corners.length / 3); at += 3) {
        if (indices) this.#drawSolid(solids, corners, 3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2]);
        else this.#drawSolid(solids, corners, 3 * at, 3 * at + 3, 3 * at + 6);
      }
    }
    this.#solids = solids;
  }

  /** In texels, and a height that is linear across them. Behind the light it is not a number. */
  #projected(positions: Float32Array, worldFromObject: Mat4): Float64Array {
    const corners = transformAll(multiply([...this.#view.subarray(0, 15), 1], worldFromObject), positions);
    for (let at = 0; at < corners.length; at += 3) {
      const away = 1 - corners[at + 2] * this.#nearness;
      const shrink = away > 0 ? 1 / away : Number.NaN;
      corners[at] = (corners[at] * shrink * this.#zoom + SIDE / 2 - 0.5) * FINER;
      corners[at + 1] = (corners[at + 1] * shrink * this.#zoom + SIDE / 2 - 0.5) * FINER;
      corners[at + 2] *= shrink;
    }
    return corners;
  }

  #drawSolid(solids: Float32Array, corners: Float64Array, a: number, b: number, c: number): void {
    const x = corners[a];
    const y = corners[a + 1];
    const bx = corners[b] - x;
    const by = corners[b + 1] - y;
    const cx = corners[c] - x;
    const cy = corners[c + 1] - y;
    const inverse = 1 / (bx * cy - by * cx);
    const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx)));
    const right = Math.min(SOLID_SIDE - 1, x + Math.max(0, bx, cx));
    const top = Math.min(SOLID_SIDE - 1, y + Math.max(0, by, cy));
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy))); row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const toB = ((column - x) * cy - (row - y) * cx) * inverse;
        const toC = ((row - y) * bx - (column - x) * by) * inverse;
        if (!(toB >= 0 && toC >= 0 && toB + toC <= 1)) continue;
        const level =
          corners[a + 2] + toB * (corners[b + 2] - corners[a + 2]) + toC * (corners[c + 2] - corners[a + 2]);
        const w = ((1 - level / (1 + level * this.#nearness)) * (LAYERS - 3)) / 2;
        if (w < solids[row * SOLID_SIDE + column]) solids[row * SOLID_SIDE + column] = w;
      }
    }
  }
}
