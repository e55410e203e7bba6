import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { posix } from 'node:path';
import { foldName } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { otherReadings } from './code-pages.ts';
import { isLfsPointer } from './lfs-pointer.ts';
import { getOrInsert } from './memoize.ts';
import { FIRST_TILE, LAST_TILE, TILE_TOKEN } from './sequences.ts';

/** A file that the renderer may read. */
export interface AssetFile {
  /** Its path in the version, with forward slashes. Files of referenced assets lie in folders of their own. */
  path: string;
  /** Where its bytes are on this machine. */
  location: string;
  size: number;
  /** Set on files of a referenced asset: they can be read, but are not what the preview is about. */
  referenced?: boolean;
  /** Through how many versions it has been carried forward since it was last published. */
  carried?: number;
}

/** Says that `written`, as it stands in the file `from`, means the listed file `path`. */
export interface FileLink {
  from: string;
  written: string;
  path: string;
}

/** What a render depended on: while these give the same answers, it gives the same picture. */
export interface FileUse {
  read: string[];
  lookups: { from: string; written: string; path: string | null }[];
}

/** As in `library:/shader#marble@2/`. */
const REFERENCED_FOLDER = /^[^/]+:\/[^#]*#[^/]+@\d+\//;

/** The only way the engine reaches files: a closed list, so a path or URL that a file merely names is never opened. */
export class AssetFiles {
  /** The version's own paths, in the order given. */
  readonly paths: readonly string[];
  readonly #byPath = new Map<string, AssetFile>();
  readonly #byFoldedPath = new Map<string, string>();
  readonly #byFoldedName = new Map<string, string[]>();
  readonly #links = new Map<string, string>();
  readonly #read = new Set<string>();
  readonly #lookups = new Map<string, FileUse['lookups'][number]>();

  constructor(files: readonly AssetFile[], links: readonly FileLink[] = []) {
    this.paths = files.filter((file) => !file.referenced).map((file) => file.path);
    for (const file of files) {
      const folded = foldName(file.path);
      this.#byPath.set(file.path, file);
      if (!this.#byFoldedPath.has(folded)) this.#byFoldedPath.set(folded, file.path);
      getOrInsert(this.#byFoldedName, posix.basename(folded), () => []).push(file.path);
    }
    for (const link of links) this.#links.set(`${link.from}\0${link.written}`, link.path);
  }

  /** All of them, the referenced ones too. Listing a file is no use of it. */
  listed(): Pick<AssetFile, 'path' | 'size'>[] {
    return [...this.#byPath.values()];
  }

  size(path: string): number {
    return this.#use(path).size;
  }

  /** 0 for a file that was published with this version, and more the longer it has only been carried forward. */
  age(path: string): number {
    return this.#byPath.get(path)?.carried ?? 0;
  }

  read(path: string): Buffer {
    return readFileSync(this.#content(path).location);
  }

  /** At most `length` bytes from the start. */
  head(path: string, length: number): Buffer {
    const file = this.#content(path);
    const bytes = Buffer.alloc(Math.min(length, file.size));
    const descriptor = openSync(file.location, 'r');
    try {
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
    } finally {
      closeSync(descriptor);
    }
  }

  /** For decoders that stream from disk themselves. */
  location(path: string): string {
    return this.#content(path).location;
  }

  /**
   * The listed file that `written` means in the file `from`: by a recorded link, by relative path, then by base name.
   * Backslashes, letter case, the form of accents and the code page do not matter.
   */
  resolve(written: string, from: string): string | undefined {
    const key = `${from}\0${written}`;
    const path =
      this.#links.get(key) ?? this.#search(written.replaceAll('\\', '/'), from) ?? this.#searchRecoded(written, from);
    this.#lookups.set(key, { from, written, path: path ?? null });
    return path;
  }

  /**
   * As `resolve`, for a file whose name matches one of `patterns`. A URI of a whole asset leads to the file that its
   * preview shows. If that is of another kind, this gives the asset's topmost file of the first kind that it has.
   */
  resolveAs(patterns: readonly RegExp[], written: string, from: string): string | undefined {
    const path = this.resolve(written, from);
    const folder = REFERENCED_FOLDER.exec(path ?? '')?.[0];
    const isWholeAsset = folder !== undefined && /^[^/]{2,}:\//.test(written) && !/#[^/]*\//.test(written);
    if (path === undefined || !isWholeAsset || patterns.some((pattern) => pattern.test(path))) return path;
    const members = [...this.#byPath.keys()].filter((member) => member.startsWith(folder));
    members.sort((a, b) => a.split('/').length - b.split('/').length || (a < b ? -1 : 1));
    return patterns.flatMap((pattern) => members.filter((member) => pattern.test(member)))[0] ?? path;
  }

  /** The listed files that a path with `<UDIM>` means, by tile number. Absent tiles are lookups too: one may be added. */
  resolveTiles(written: string, from: string): Map<number, string> {
    const tiles = new Map<number, string>();
    for (let tile = FIRST_TILE; tile <= LAST_TILE; tile++) {
      const path = this.resolve(written.replace(TILE_TOKEN, String(tile)), from);
      if (path !== undefined) tiles.set(tile, path);
    }
    return tiles;
  }

  /** The listed files that a path with `####` in its name means, in the order of their numbers. */
  resolveNumbered(written: string, from: string): { number: number; path: string }[] {
    const [, before = written, after = ''] = /^(.*?)#+([^#/\\]*)$/s.exec(written) ?? [];
    const digitsIn = (known: string, start: string): string[] =>
      known.startsWith(start) && known.endsWith(after) ? [known.slice(start.length, known.length - after.length)] : [];
    const relative = posix.join(posix.dirname(from), `${before.replaceAll('\\', '/')}#`).slice(0, -1);
    const linked = [...this.#links.keys()].flatMap((key) => digitsIn(key, `${from}\0${before}`));
    const beside = [...this.#byPath.keys()].flatMap((path) => digitsIn(path, relative));
    return [...new Set([...linked, ...beside])]
      .filter((digits) => /^\d{1,9}$/.test(digits))
      .map((digits) => ({ number: Number(digits), path: this.resolve(before + digits + after, from) as string }))
      .sort((a, b) => a.number - b.number);
  }

  /** Everything read and looked up so far. */
  use(): FileUse {
    return { read: [...this.#read].sort(), lookups: [...this.#lookups.values()] };
  }

  #use(path: string): AssetFile {
    const file = this.#byPath.get(path);
    if (!file) throw new Error(`Not a file of this asset: ${path}`);
    this.#read.add(path);
    return file;
  }

  #content(path: string): AssetFile {
    const file = this.#use(path);
    if (isLfsPointer(file)) throw new SqError('bad-file', text.moreFormats.lfsPointer(path));
    return file;
  }

  #search(written: string, from: string): string | undefined {
    const relative = posix.join(posix.dirname(from), written);
    if (this.#byPath.has(relative)) return relative;
    return this.#byFoldedPath.get(foldName(relative)) ?? this.#closestNamesake(foldName(written));
  }

  #searchRecoded(written: string, from: string): string | undefined {
    for (const reading of otherReadings(written)) {
      const path = this.#search(reading, from);
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** Of the files with this base name, the one whose folders match the end of the written path best. */
  #closestNamesake(written: string): string | undefined {
    const wanted = written.split('/').reverse();
    let best: string | undefined;
    let bestDepth = 0;
    for (const path of this.#byFoldedName.get(wanted[0]) ?? []) {
      const parts = foldName(path).split('/').reverse();
      let depth = 1;
      while (depth < parts.length && parts[depth] === wanted[depth]) depth++;
      if (depth > bestDepth) [best, bestDepth] = [path, depth];
    }
    return best;
  }
}
