// The summed influence of blobs, on a grid that has cells only where there are some.

import { lengthOf } from '../../../math/packed-vectors.ts';
import { TripleTable } from '../../../scene/triple-table.ts';
import { addSwirl } from '../swirl.ts';
import type { Emitter } from './particle-schema.ts';
import { LIFE_STEPS, type Sprites } from './sprites.ts';

/** What a cell holds: the influence, its gradient, and the life and the tint, each weighted by the influence. */
export const CELL = { gradient: 1, life: 4, tint: 5, size: 8 };
/** Cells come in cubes of four along each side. */
const BLOCK = 4;
const BLOCK_CELLS = BLOCK ** 3;
/** A lone blob reaches this many radii, and at the usual threshold its mesh then lies at about one. */
const REACH = 1.8;
const CELLS_IN_A_RADIUS = 1.6;
/** Past this, the grid is made coarser. */
const MOST_BLOCKS = 60_000;
const COARSENING = 1.4;
/** A blob that reached fewer cells than this would come and go between them. */
const LEAST_REACH = 1.4;
const MOST_REACH = 24;
const MOST_STREAK_BLOBS = 32;
const [NOISE, PLACE] = [new Float64Array(3), new Int32Array(3)];

export class BlobField {
  lanes = new Float32Array(0);
  /** The first cell of each block: X, Y and Z. */
  readonly #origins: number[] = [];
  readonly #blocks = new TripleTable(MOST_BLOCKS + 1);

  private constructor(
    /** Of a cell, in units. */
    readonly side: number,
  ) {}

  static of(sprites: Sprites, emitter: Emitter): BlobField {
    const mean = sprites.radii.reduce((sum, radius) => sum + radius, 0) / sprites.count;
    const largest = sprites.radii.reduce((most, radius) => Math.max(most, radius), 0);
    for (let side = Math.max(mean / CELLS_IN_A_RADIUS, (largest * REACH) / MOST_REACH) || 1; ; side *= COARSENING) {
      const field = new BlobField(side);
      if (!field.#forEachBlob(sprites, (x, y, z, reach) => field.#claim(x, y, z, reach))) continue;
      field.lanes = new Float32Array(field.#blocks.size * BLOCK_CELLS * CELL.size);
      field.#forEachBlob(sprites, (x, y, z, reach, index) => field.#add(x, y, z, reach, sprites, index));
      if (emitter.blobNoise > 0) field.#roughen(emitter.blobNoise, (10 * emitter.noiseFreq * side) / mean);
      return field;
    }
  }

  /** The number of a cell, or -1 where there is none. */
  cellAt(x: number, y: number, z: number): number {
    const block = this.#blocks.find(x >> 2, y >> 2, z >> 2);
    return block < 0 ? -1 : block * BLOCK_CELLS + (x & 3) + 4 * (y & 3) + 16 * (z & 3);
  }

  locate(cell: number, place: Int32Array): void {
    const first = 3 * Math.floor(cell / BLOCK_CELLS);
    for (let axis = 0; axis < 3; axis++) place[axis] = this.#origins[first + axis] + ((cell >> (2 * axis)) & 3);
  }

  /** Places and reaches are in cells. It stops, and returns false, once `visit` does. */
  #forEachBlob(
    sprites: Sprites,
    visit: (x: number, y: number, z: number, reach: number, index: number) => boolean,
  ): boolean {
    const { count, positions, tails, radii } = sprites;
    const { side } = this;
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      if (radii[index] === 0) continue;
      const reach = Math.max(LEAST_REACH, (REACH * radii[index]) / side);
      const dx = tails ? tails[at] / side : 0;
      const dy = tails ? tails[at + 1] / side : 0;
      const dz = tails ? tails[at + 2] / side : 0;
      const blobs = Math.min(MOST_STREAK_BLOBS, Math.ceil((1.5 * lengthOf(dx, dy, dz)) / reach) || 1);
      for (let blob = 0; blob < blobs; blob++) {
        const x = positions[at] / side + (dx * blob) / blobs;
        const y = positions[at + 1] / side + (dy * blob) / blobs;
        if (!visit(x, y, positions[at + 2] / side + (dz * blob) / blobs, reach, index)) return false;
      }
    }
    return true;
  }

  /** With a cell to spare below, where the surface may begin. */
  #claim(x: number, y: number, z: number, reach: number): boolean {
    for (let k = Math.floor(z - reach) >> 2; k <= Math.floor(z + reach) >> 2; k++) {
      for (let j = Math.floor(y - reach) >> 2; j <= Math.floor(y + reach) >> 2; j++) {
        for (let i = Math.floor(x - reach) >> 2; i <= Math.floor(x + reach) >> 2; i++) {
          if (3 * this.#blocks.add(i, j, k) === this.#origins.length)
            this.#origins.push(BLOCK * i, BLOCK * j, BLOCK * k);
          if (this.#blocks.size > MOST_BLOCKS) return false;
        }
      }
    }
    return true;
  }

  /** Wyvill's falloff. */
  #add(x: number, y: number, z: number, reach: number, { lives, tints }: Sprites, index: number): boolean {
    const { lanes } = this;
    const perSquare = 1 / (reach * reach);
    for (let k = Math.ceil(z - reach); k <= z + reach; k++) {
      for (let j = Math.ceil(y - reach); j <= y + reach; j++) {
        for (let i = Math.ceil(x - reach), cell = -1; i <= x + reach; i++) {
          const inside = 1 - ((i - x) * (i - x) + (j - y) * (j - y) + (k - z) * (k - z)) * perSquare;
          if (inside <= 0) continue;
          cell = cell >= 0 && (i & 3) !== 0 ? cell + 1 : this.cellAt(i | 0, j | 0, k | 0);
          const at = CELL.size * cell;
          const influence = inside * inside * inside;
          const slope = inside * inside * perSquare;
          lanes[at] += influence;
          lanes[at + CELL.gradient] += slope * (i - x);
          lanes[at + CELL.gradient + 1] += slope * (j - y);
          lanes[at + CELL.gradient + 2] += slope * (k - z);
          lanes[at + CELL.life] += (influence * (lives[index] + 0.5)) / LIFE_STEPS;
          for (let lane = 0; lane < 3; lane++)
            lanes[at + CELL.tint + lane] += influence * (tints ? tints[3 * index + lane] : 1);
        }
      }
    }
    return true;
  }

  #roughen(amount: number, frequency: number): void {
    const { lanes } = this;
    for (let at = 0, cell = 0; at < lanes.length; at += CELL.size, cell++) {
      if (lanes[at] === 0) continue;
      this.locate(cell, PLACE);
      addSwirl(PLACE[0] * frequency, PLACE[1] * frequency, PLACE[2] * frequency, amount, NOISE.fill(0), 0);
      const gain = Math.exp(1.5 * NOISE[0]);
      for (let lane = 0; lane < CELL.size; lane++) lanes[at + lane] *= gain;
    }
  }
}
