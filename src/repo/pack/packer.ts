import { dirname } from 'node:path';
import { flushAll, flushFolder, makeFolder, move, openWrite } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { Bases, type Choice, stepAfterLargeChange } from './bases.ts';
import { chunksIn, digestOpened, openContent, type Stored, unlessUnreadable } from './content.ts';
import { Landmarks } from './landmarks.ts';
import { packPath, packsFolder } from './pack-file.ts';
import { type Content, openPack } from './pack-reader.ts';
import { type Base, isWorthADelta, writePack } from './pack-writer.ts';

/** Content to be packed, and the path of a file that has it. */
export type Source = Stored & { sha256: string; path: string };

interface PackerOptions {
  /** Where new packs wait. Without it they are only measured. */
  folder?: string;
  onBytes?: (count: number) => void;
  signal?: AbortSignal;
}

/** Each takes a megabyte at most. A base that is not among them is scanned again. */
const LANDMARKS_KEPT = 48;
/** A content that shares less than this with its base. */
const LARGE_CHANGE = 0.5;

/** Makes new packs for an asset: `add` each, then `prove` them, then `commit` them under the lock. */
export class Packer {
  readonly bases: Bases;
  /** Bases come before their deltas. */
  readonly #added = new Map<string, { source: Source; bytes: number }>();
  readonly #landmarks = new Map<string, Landmarks>();

  constructor(
    private readonly asset: Asset,
    private readonly options: PackerOptions,
  ) {
    this.bases = new Bases(packsFolder(asset));
    if (options.folder !== undefined) makeFolder(options.folder);
  }

  /** The size of a new pack. */
  sizeOf(sha256: string): number | undefined {
    return this.#added.get(sha256)?.bytes;
  }

  /** False if the source is missing or damaged. `choose` says what the base should be, in place of the most alike. */
  async add(source: Source, choose?: () => Choice | undefined): Promise<boolean> {
    const { folder, onBytes, signal } = this.options;
    using content = await unlessUnreadable(() => openContent(source));
    if (!content) return false;
    const landmarks = new Landmarks(content.size);
    const digest = await unlessUnreadable(() =>
      digestOpened(content, { signal, onChunk: (chunk) => landmarks.scan(chunk) }),
    );
    if (digest?.sha256 !== source.sha256) return false;

    const sketch = landmarks.sketch();
    const choice = choose ? choose() : this.bases.choose(source.path, sketch);
    using baseContent = choice && (await unlessUnreadable(() => this.#open(choice.base)));
    const base = choice && baseContent && (await this.#asBase(choice.base, baseContent, content, landmarks));
    using file = folder === undefined ? undefined : openWrite(packPath(folder, source.sha256), { mode: 0o444 });
    let bytes = 0;
    const write = (data: Uint8Array): void => {
      file?.write(data);
      bytes += data.length;
    };
    const step = base && choice && (base.likeness < LARGE_CHANGE ? stepAfterLargeChange(choice.step) : choice.step);
    const index = await writePack(content, { base, step, sketch, write, onBytes, signal });
    this.bases.add(source.sha256, index);
    this.#added.set(source.sha256, { source, bytes });
    this.#remember(source.sha256, landmarks);
    return true;
  }

  /** Forgets those of the new packs for which `isUnwanted` holds, unless one that stays is built on them. */
  drop(isUnwanted: (sha256: string, bytes: number) => boolean): void {
    const wanted = [...this.#added].filter(([sha256, { bytes }]) => !isUnwanted(sha256, bytes));
    const needed = new Set(wanted.flatMap(([sha256]) => this.bases.chainOf(sha256) ?? sha256));
    for (const sha256 of this.#added.keys()) if (!needed.has(sha256)) this.#added.delete(sha256);
  }

  get added(): string[] {
    return [...this.#added.keys()];
  }

  /** Flushes the new packs, and reads each back through its whole chain, as a later reader will. */
  async prove(): Promise<void> {
    const { folder, onBytes, signal } = this.options;
    if (folder === undefined) return;
    await flushAll(this.added.map((sha256) => packPath(folder, sha256)));
    for (const [sha256, { source }] of this.#added) {
      using pack = await openPack([folder, packsFolder(this.asset)], sha256);
      const read = await digestOpened(pack, { signal, onChunk: ({ length }) => onBytes?.(length) });
      if (read.sha256 !== sha256) throw new SqError('io', text.storage.copyDiffers(source.path));
    }
  }

  /** Renames the proven packs into the asset, over any of the same name, and returns their size. Needs the lock. */
  commit(): number {
    const [from, to] = [this.options.folder as string, packsFolder(this.asset)];
    if (makeFolder(to)) flushFolder(dirname(to));
    // Bases go a round before their deltas, so that no power cut can keep a delta and lose its base.
    const depths = new Map(this.added.map((sha256) => [sha256, this.bases.chainOf(sha256)?.length ?? 0]));
    for (const depth of [...new Set(depths.values())].sort((a, b) => a - b)) {
      for (const [sha256, own] of depths) if (own === depth) move(packPath(from, sha256), packPath(to, sha256));
      flushFolder(to);
    }
    // A killed process may have renamed the older packs here, and never flushed the folder.
    if (depths.size === 0) flushFolder(to);
    return [...this.#added.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** What was just packed is quicker to read from its source. `prove` finds out if that has changed. */
  #open(sha256: string): Promise<Content> {
    const source = this.#added.get(sha256)?.source;
    return source ? openContent(source) : openPack([packsFolder(this.asset)], sha256);
  }

  /** `undefined` if the two have too little in common, or the base turns out to be damaged. */
  #asBase(sha256: string, content: Content, of: Content, landmarks: Landmarks): Promise<Base | undefined> {
    return unlessUnreadable(async () => {
      const theirs = this.#landmarks.get(sha256) ?? new Landmarks(content.size);
      if (!this.#landmarks.has(sha256)) {
        for await (const chunk of chunksIn(content, this.options)) theirs.scan(chunk);
      }
      this.#remember(sha256, theirs);
      const shifts = landmarks.shiftsIn(theirs);
      // Content that repeats itself has next to no landmarks to go by.
      const base = { sha256, content, shifts, likeness: (shifts.flat().length + 1) / (landmarks.count + 1) };
      return (await isWorthADelta(of, base)) ? base : undefined;
    });
  }

  #remember(sha256: string, landmarks: Landmarks): void {
    this.#landmarks.delete(sha256);
    this.#landmarks.set(sha256, landmarks);
    const [oldest] = this.#landmarks.keys();
    if (this.#landmarks.size > LANDMARKS_KEPT) this.#landmarks.delete(oldest);
  }
}
