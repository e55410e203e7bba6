// Landmarks are places that a file's own bytes single out, so the same ones turn up in an edited copy, wherever the
// edits have pushed them. They tell which files are alike, and where in its base each part of a file came from.
import { LONGEST_BASIS, PART_SIZE } from './pack-file.ts';

/** A landmark is chosen, and told from others, by so many bytes before it. */
const CONTEXT = 32;
const CLOSEST_SPACING = 1024;
/** Larger files have theirs further apart. */
const MOST_LANDMARKS = 1 << 16;
const LONGEST_SKETCH = 32;
/** So a sketch is no noticeable part of a small file's pack. */
const BYTES_PER_PRINT = 1 << 14;
/** A basis begins this far before the first landmark's match, and ends this far after the last one's. */
const MARGIN = 1 << 14;

/** The gear hash of FastCDC (Xia et al.), over any fixed random numbers. */
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => mix(mix(byte + 1)));

function mix(value: number): number {
  const spread = Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  return Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35) ^ (spread >>> 16);
}

export class Landmarks {
  /** In the order of the file. */
  readonly #offsets: number[] = [];
  readonly #prints: number[] = [];
  readonly #spacingBits: number;
  #seen = 0;

  constructor(readonly size: number) {
    this.#spacingBits = Math.ceil(Math.log2(Math.max(CLOSEST_SPACING, size / MOST_LANDMARKS)));
  }

  /** Takes the file's next bytes. A landmark whose context straddles two calls is missed, which does no harm. */
  scan(bytes: Uint8Array): void {
    const mask = -1 << (32 - this.#spacingBits);
    // In a run of equal bytes every place may qualify.
    const gap = 2 ** (this.#spacingBits - 3);
    for (let at = nextLandmark(bytes, 0, mask); at >= 0; at = nextLandmark(bytes, at + gap, mask)) {
      this.#offsets.push(this.#seen + at);
      this.#prints.push(printOf(bytes, at));
    }
    this.#seen += bytes.length;
  }

  /** Of those that occur only once. */
  get count(): number {
    return [...this.#places().values()].filter((place) => place !== undefined).length;
  }

  /** The smallest prints. The more of them two files share, the more they are alike (Broder's MinHash). */
  sketch(): number[] | undefined {
    const length = Math.min(LONGEST_SKETCH, Math.floor(this.size / BYTES_PER_PRINT));
    return length > 0 ? [...new Set(Int32Array.from(this.#prints).sort())].slice(0, length) : undefined;
  }

  /** For each part of this file, how far on in `base` each of its landmarks is found, in rising order. */
  shiftsIn(base: Landmarks): number[][] {
    const places = base.#places();
    const shifts = Array.from({ length: Math.ceil(this.size / PART_SIZE) }, (): number[] => []);
    for (const [at, offset] of this.#offsets.entries()) {
      const place = places.get(this.#prints[at]);
      if (place !== undefined) shifts[Math.floor(offset / PART_SIZE)]?.push(place - offset);
    }
    return shifts.map((list) => list.sort((a, b) => a - b));
  }

  /** The offset of each print. One that occurs twice says nothing of the place. */
  #places(): Map<number, number | undefined> {
    const places = new Map<number, number | undefined>();
    for (const [at, print] of this.#prints.entries())
      places.set(print, places.has(print) ? undefined : this.#offsets[at]);
    return places;
  }
}

/** The least and the greatest of the most shifts that one basis can serve, with a margin. `shifts` is not empty. */
export function commonShifts(shifts: readonly number[]): [least: number, greatest: number] {
  const reach = LONGEST_BASIS - PART_SIZE - 2 * MARGIN;
  let best = [0, 0];
  for (let first = 0, last = 0; last < shifts.length; last++) {
    while (shifts[last] - shifts[first] > reach) first++;
    if (last - first > best[1] - best[0]) best = [first, last];
  }
  return [shifts[best[0]] - MARGIN, shifts[best[1]] + MARGIN];
}

/** The offset after the first byte from `start` on that makes a landmark, or -1. */
function nextLandmark(bytes: Uint8Array, start: number, mask: number): number {
  let gear = 0;
  for (let at = start; at < bytes.length; at++) {
    gear = ((gear << 1) + GEAR[bytes[at]]) | 0;
    if ((gear & mask) === 0 && at >= start + CONTEXT) return at + 1;
  }
  return -1;
}

/** FNV-1a, mixed, in 30 bits. */
function printOf(bytes: Uint8Array, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = end - CONTEXT; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return mix(hash) >>> 2;
}
