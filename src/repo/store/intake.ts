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
  remove,
  tryHardLink,
  tryReflink,
} from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Digest, ManifestFile } from '../records/manifest.ts';
import { checksumFile } from './digest.ts';
import { signatureOf, statExactly } from './digest-memo.ts';
import { digestOnEitherThread } from './digest-thread.ts';
import type { HeldContent } from './held-content.ts';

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
  /** A file of one of these sizes is probably stored already, so it is hashed before any copying. */
  likelySizes: ReadonlySet<number>;
  /** Read every copy back and compare. */
  readBack?: boolean;
  onBytes: (count: number) => void;
}

type HealedObject = { object: string; path: string };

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
/** So many objects are flushed while the next ones are copied. */
const FLUSH_BATCH = 128;

/** Brings content into an asset: each file is found in it, linked from another asset, or copied. */
export class Intake {
  readonly #staged = new Map<string, StagedObject>();
  readonly #stagedByHash = new Map<string, string>();
  readonly #unflushed: StagedObject[] = [];
  #flushing: Promise<void> = Promise.resolve();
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
    for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
      const file = await this.#tryAdd(source, inPlace, report);
      if (!file) continue;
      report(source.size);
      if (this.#unflushed.length >= FLUSH_BATCH) await this.#flushBehind();
      return file;
    }
    throw new SqError('source-changed', text.storage.sourceChanged(source.location));
  }

  /** Makes everything staged so far durable. */
  async flush(): Promise<void> {
    await this.#flushBehind();
    await this.#flushing;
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

  /** Waits for the batch that is being flushed, and starts the next. A failure is thrown by every later call. */
  async #flushBehind(): Promise<void> {
    const [earlier, objects] = [this.#flushing, this.#unflushed.splice(0)];
    this.#flushing = earlier.then(() => this.#flushObjects(objects));
    this.#flushing.catch(() => undefined);
    await earlier;
  }

  async #flushObjects(objects: readonly StagedObject[]): Promise<void> {
    await flushAll(objects.map((object) => object.location));
    for (const { location, digest, path } of this.options.readBack ? objects : []) {
      const { xxh64 } = await checksumFile(location, { signal: this.held.signal });
      if (xxh64 !== digest.xxh64) throw new SqError('io', text.storage.copyDiffers(path));
    }
  }

  /** `undefined` if the file changed while it was read. */
  async #tryAdd(
    source: SourceFile,
    inPlace: boolean,
    report: (count: number) => void,
  ): Promise<ManifestFile | undefined> {
    const { path, location } = source;
    const { memo, signal } = this.held;
    const [readAt, before] = [Date.now(), statExactly(location)];
    if (!before.isFile()) throw new SqError('bad-file', text.storage.sourceNotAFile(location));
    const executable = source.executable ?? (before.mode & 0o100n) !== 0n;
    const read = (copying = {}): Promise<Digest> =>
      digestOnEitherThread(location, Number(before.size), { ...copying, signal, onBytes: report });

    let digest = memo.recall(location, before);
    const isRecalled = digest !== undefined;
    const hashesFirst = inPlace || this.options.likelySizes.has(Number(before.size));
    if (hashesFirst) digest ??= await read();
    const object = digest && !inPlace ? await this.#reuse(digest, path) : undefined;

    // What is stored is always hashed as it is copied, so a name can never disagree with its content.
    const copy = !inPlace && object === undefined ? this.#stagingName() : undefined;
    if (copy || !digest) digest = await read({ to: copy, mode: executable ? 0o555 : 0o444, uncached: true });
    if (digest.size !== Number(before.size) || signatureOf(statExactly(location)) !== signatureOf(before)) {
      if (copy) remove(copy);
      return undefined;
    }
    if (copy || !isRecalled) memo.remember(location, before, digest, readAt);

    const file = { path, size: digest.size, sha256: digest.sha256, xxh64: digest.xxh64, executable };
    if (inPlace) return { ...file, original: location };
    return { ...file, object: copy ? await this.#keep(copy, digest, path) : object };
  }

  /** Stages a fresh copy, unless its hash shows that it was not needed. */
  async #keep(copy: string, digest: Digest, path: string): Promise<string> {
    const object = await this.#reuse(digest, path);
    if (object === undefined) return this.#stage(copy, digest, path, true);
    remove(copy);
    return object;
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
    this.#unflushed.push(object);
    return name;
  }

  #stagingName(): string {
    return join(this.options.staging, String(this.#names++));
  }
}
