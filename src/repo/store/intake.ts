import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import {
  flushAll,
  flushFolder,
  ignoring,
  listFolder,
  MISSING,
  makeFolder,
  move,
  openWrite,
  remove,
  tryHardLink,
  tryReflink,
} from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Digest, ManifestFile } from '../records/manifest.ts';
import { checksumFile } from './digest.ts';
import { statExactly } from './digest-memo.ts';
import { FlushQueue } from './flush-queue.ts';
import type { HeldContent } from './held-content.ts';
import { SourceReader } from './source-reader.ts';

/** A file to be stored. */
export interface SourceFile {
  /** Its path in the version. */
  path: string;
  /** Where it is now. */
  location: string;
  size: number;
  /** Default: as the file at `location` is. */
  executable?: boolean;
}

export interface IntakeOptions {
  /** Where new objects wait for the commit. */
  staging: string;
  /** Where other assets keep this content. */
  donors: (sha256: string) => string[];
  /** A large file of one of these sizes is probably stored already, so it is hashed before any copying. */
  likelySizes: ReadonlySet<number>;
  /** Read every copy back and compare. */
  readBack?: boolean;
  onBytes: (count: number) => void;
}

type HealedObject = { object: string; path: string };

type Stored = { digest: Digest; object: string };

interface StagedObject {
  location: string;
  digest: Digest;
  /** The path of a file that has this content, for messages. */
  path: string;
  /** False for a link to content that the repository had. */
  isNew: boolean;
  /** It replaces an object that is damaged or missing. */
  heals: boolean;
}

const READ_ATTEMPTS = 3;
/** A smaller file is hashed in memory, and written only if its content is new. */
const SMALLEST_STREAMED = 1 << 20;

/** Brings content into an asset: each file is found in it, linked from another asset, or copied. */
export class Intake {
  readonly #staged = new Map<string, StagedObject>();
  readonly #stagedByHash = new Map<string, string>();
  readonly #unflushed = new FlushQueue<StagedObject>((objects) => this.#flushObjects(objects));
  /** Fresh memory for each file would cost more than reading it. */
  readonly #spareBuffers: Uint8Array[] = [];
  #names = 0;

  constructor(
    readonly held: HeldContent,
    readonly options: IntakeOptions,
  ) {}

  /** With `inPlace` the file is hashed and left where it is. Throws if it will not stop changing. */
  async add(source: SourceFile, inPlace = false): Promise<ManifestFile> {
    let reported = 0;
    const report = (count: number): void => {
      this.options.onBytes(Math.min(count, source.size - reported));
      reported = Math.min(source.size, reported + count);
    };
    const { memo, signal } = this.held;
    for (let attempt = 1; ; attempt++) {
      try {
        const reader = new SourceReader(source.location, memo, { signal, onBytes: report });
        const file = await (inPlace ? describeInPlace(source, reader) : this.#store(source, reader));
        report(source.size);
        await this.#unflushed.keepUp();
        return file;
      } catch (error) {
        const hasChanged = error instanceof SqError && error.code === 'source-changed';
        if (!hasChanged || attempt === READ_ATTEMPTS) throw error;
      }
    }
  }

  /** Makes everything staged so far durable. */
  flush(): Promise<void> {
    return this.#unflushed.finish();
  }

  /** Moves the flushed objects that `files` need into `.data`. Needs the asset's lock. */
  commit(
    files: readonly ManifestFile[],
    beforeHealing: (location: string, path: string) => void,
  ): { bytesStored: number; healed: HealedObject[] } {
    const outcome = { bytesStored: 0, healed: [] as HealedObject[] };
    makeFolder(this.held.folder);
    const present = new Set(this.#staged.size > 0 ? listFolder(this.held.folder).map(({ name }) => name) : []);
    for (const name of new Set(files.flatMap((file) => file.object ?? []))) {
      const object = this.#staged.get(name);
      // A colleague may have stored the same content in the meantime.
      if (!object || (!object.heals && present.has(name))) continue;
      const destination = join(this.held.folder, name);
      if (object.isNew) outcome.bytesStored += object.digest.size;
      if (object.heals) outcome.healed.push({ object: name, path: object.path });
      if (object.heals) beforeHealing(destination, object.path);
      move(object.location, destination);
      this.held.memo.remember(destination, statExactly(destination), object.digest);
    }
    flushFolder(this.held.folder);
    return outcome;
  }

  async #flushObjects(objects: readonly StagedObject[]): Promise<void> {
    await flushAll(objects.map((object) => object.location));
    for (const { location, digest, path } of this.options.readBack ? objects : []) {
      const { xxh64 } = await checksumFile(location, { signal: this.held.signal });
      if (xxh64 !== digest.xxh64) throw new SqError('io', text.storage.copyDiffers(path));
    }
  }

  async #store(source: SourceFile, reader: SourceReader): Promise<ManifestFile> {
    const { path, executable = reader.executable } = source;
    const isSmall = reader.size < SMALLEST_STREAMED;
    const hashesFirst = !isSmall && this.options.likelySizes.has(reader.size);
    const known = reader.recall() ?? (hashesFirst ? await reader.hash() : undefined);
    const held = known && (await this.#reuse(known, path));
    if (known && held) return { path, ...known, executable, object: held };

    const mode = executable ? 0o555 : 0o444;
    const { digest, object } = await (isSmall
      ? this.#copySmall(reader, path, mode)
      : this.#copyLarge(reader, path, mode));
    return { path, ...digest, executable, object };
  }

  async #copySmall(reader: SourceReader, path: string, mode: number): Promise<Stored> {
    const buffer = this.#spareBuffers.pop() ?? new Uint8Array(SMALLEST_STREAMED);
    const digest = await reader.load(buffer);
    const write = (): string => writeCopy(this.#stagingName(), buffer.subarray(0, digest.size), mode);
    const object = await this.#keep(digest, path, write);
    this.#spareBuffers.push(buffer);
    return { digest, object };
  }

  async #copyLarge(reader: SourceReader, path: string, mode: number): Promise<Stored> {
    const copy = this.#stagingName();
    const digest = await reader.copy(copy, mode);
    const object = await this.#keep(digest, path, () => copy);
    if (this.#staged.get(object)?.location !== copy) remove(copy);
    return { digest, object };
  }

  /** The name of an object with this content. `makeCopy` is called only if none can be reused. */
  async #keep(digest: Digest, path: string, makeCopy: () => string): Promise<string> {
    const twin = this.#stagedByHash.get(digest.sha256);
    const object = await this.#reuse(digest, path);
    if (object !== undefined) return object;
    // Another file with this content may have been staged while we looked.
    if (this.#stagedByHash.get(digest.sha256) !== twin) return this.#keep(digest, path, makeCopy);
    return this.#stage(makeCopy(), digest, path, true);
  }

  /** The name of an object that has this content without a new copy of it, if there is one or one can be linked. */
  async #reuse(digest: Digest, path: string): Promise<string | undefined> {
    const name = this.held.nameFor(digest, path);
    if (this.#staged.has(name)) return name;
    const found = await this.held.find(digest, path);
    if (found !== undefined) return found;

    const twin = this.#stagedByHash.get(digest.sha256);
    const siblings = this.held.namesOf(digest).map((sibling) => join(this.held.folder, sibling));
    for (const donor of [...(twin ? [twin] : []), ...siblings, ...this.options.donors(digest.sha256)]) {
      const link = await this.#linkIntact(donor, digest);
      if (link !== undefined) return this.#stage(link, digest, path, false);
    }
    return undefined;
  }

  /** The link is checked, and not the donor, which its own asset could replace in between. */
  async #linkIntact(donor: string, digest: Digest): Promise<string | undefined> {
    const link = this.#stagingName();
    const isLinked = ignoring(
      MISSING,
      () => lstatSync(donor).isFile() && (tryHardLink(donor, link) || tryReflink(donor, link)),
    );
    if (isLinked && (await this.held.isIntact(link, digest))) return link;
    remove(link);
    return undefined;
  }

  #stage(location: string, digest: Digest, path: string, isNew: boolean): string {
    const name = this.held.nameFor(digest, path);
    // Two files with one content can arrive here side by side; the second's copy goes with the staging folder.
    if (this.#staged.has(name)) return name;
    const object = { location, digest, path, isNew, heals: this.held.isExpected(digest, path) };
    this.#staged.set(name, object);
    this.#stagedByHash.set(digest.sha256, location);
    this.#unflushed.add(object);
    return name;
  }

  #stagingName(): string {
    return join(this.options.staging, String(this.#names++));
  }
}

async function describeInPlace(source: SourceFile, reader: SourceReader): Promise<ManifestFile> {
  const { path, location, executable = reader.executable } = source;
  return { path, ...(reader.recall() ?? (await reader.hash())), executable, original: location };
}

function writeCopy(path: string, bytes: Uint8Array, mode: number): string {
  using file = openWrite(path, { mode });
  file.write(bytes);
  return path;
}
