// Which pack a new one should be a delta of. A pack without a base and all that are built on it are a family.
import { posix } from 'node:path';
import { ignoring, MISSING, openRead } from '../../fileio/index.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { listPacks, PART_SIZE, type PackIndex, packPath, readIndex } from './pack-file.ts';

/** So one damaged byte reaches no more contents than this. */
export const LARGEST_FAMILY = 64;
/** Every eighth edit is a delta of the one eight before it, so 63 edits are at most 14 deltas from their first. */
const STRIDE = 8;
export const MOST_DELTAS = 14;

export interface Choice {
  base: string;
  /** Counts the edits since the family's first content. */
  step: number;
}

interface Known extends Pick<PackIndex, 'base'> {
  step: number;
  sketch: readonly number[];
  isScattered: boolean;
}

export class Bases {
  readonly #known = new Map<string, Known>();
  /** By the first of each family. */
  readonly #familySizes = new Map<string, number>();
  /** The latest content with a path, with a name less its digits, or with a print in its sketch. */
  readonly #latest = new Map<string | number, string>();

  /** A pack whose index cannot be read stays unknown. */
  constructor(folder: string) {
    for (const sha256 of listPacks(folder)) {
      const index = unlessDamaged(() => ignoring(MISSING, () => indexOf(packPath(folder, sha256))));
      if (index) this.#known.set(sha256, knownBy(index));
    }
    for (const sha256 of this.#known.keys()) this.#count(sha256);
  }

  add(sha256: string, index: PackIndex): void {
    this.#known.set(sha256, knownBy(index));
    this.#count(sha256);
  }

  /** Call it for the files of each version in turn, so that the nearest version is preferred. */
  see(sha256: string, path: string): void {
    const sketch = this.#known.get(sha256)?.sketch;
    for (const key of sketch ? [...namesOf(path), ...sketch] : []) this.#latest.set(key, sha256);
  }

  stepOf(sha256: string): number {
    return this.#known.get(sha256)?.step ?? 0;
  }

  /** A pack, its base, and so on. `undefined` if one of them is missing or has a damaged index. */
  chainOf(sha256: string): string[] | undefined {
    const chain: string[] = [];
    for (let link: string | undefined = sha256; link !== undefined; link = this.#known.get(link)?.base) {
      if (!this.#known.has(link) || chain.includes(link)) return undefined;
      chain.push(link);
    }
    return chain;
  }

  choose(path: string, sketch: readonly number[] = []): Choice | undefined {
    const earlier = this.#mostAlike(path, sketch);
    const chain = earlier === undefined ? undefined : this.chainOf(earlier);
    if (!chain || (this.#familySizes.get(chain[chain.length - 1]) ?? 0) >= LARGEST_FAMILY) return undefined;
    const step = this.stepOf(chain[0]) + 1;
    const canBeBase = (link: string, at: number): boolean =>
      chain.length - at <= MOST_DELTAS &&
      !this.#known.get(link)?.isScattered &&
      (step % STRIDE !== 0 || this.stepOf(link) % STRIDE === 0);
    return { base: chain.find(canBeBase) ?? chain[chain.length - 1], step };
  }

  /** By content, so that a file is matched under any new name. Between the nearly equal, the name decides. */
  #mostAlike(path: string, sketch: readonly number[]): string | undefined {
    const namesakes = namesOf(path).map((name) => this.#latest.get(name));
    const likeness = (sha256: string): number => {
      const shared = this.#known.get(sha256)?.sketch.filter((print) => sketch.includes(print)).length ?? 0;
      return namesakes.includes(sha256) ? 1.25 * shared + (sha256 === namesakes[0] ? 2.5 : 1.5) : shared;
    };
    const candidates = [...namesakes, ...sketch.map((print) => this.#latest.get(print))];
    return candidates.filter((sha256) => sha256 !== undefined).sort((a, b) => likeness(b) - likeness(a))[0];
  }

  #count(sha256: string): void {
    const first = this.chainOf(sha256)?.at(-1);
    if (first !== undefined) this.#familySizes.set(first, (this.#familySizes.get(first) ?? 0) + 1);
    for (const print of this.#known.get(sha256)?.sketch ?? []) this.#latest.set(print, sha256);
  }
}

/** Later deltas must not reach back past a large change, or each would repeat it. */
export const stepAfterLargeChange = (step: number): number => Math.ceil(step / STRIDE) * STRIDE;

/** The path, and what `chair_v12.blend` has in common with `chair_v13.blend`. No path begins with a slash. */
export const namesOf = (path: string): string[] => [path, `/${posix.basename(path).toLowerCase().replace(/\d+/g, '')}`];

function indexOf(path: string): PackIndex {
  using file = openRead(path);
  return readIndex(file);
}

/** A delta that jumps about in its base reads much of it twice. A chain of those would multiply the work. */
function knownBy({ base, step = 0, sketch = [], parts }: PackIndex): Known {
  const jumps = parts.filter(([, , offset], at) => at > 0 && Math.abs(offset - parts[at - 1][2]) > 2 * PART_SIZE);
  return { base, step, sketch, isScattered: jumps.length > 2 + parts.length / 8 };
}
