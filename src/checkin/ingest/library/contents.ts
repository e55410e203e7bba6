import type { Asset } from '../../../repo/asset.ts';
import type { Manifest } from '../../../repo/records/manifest.ts';
import { digestFile, digestFrom } from '../../../repo/store/digest.ts';
import { DigestMemo } from '../../../repo/store/digest-memo.ts';
import type { InputFile } from '../inputs/input-file.ts';
import { type Run, unlessUnreadable } from '../run.ts';

/** Compares input files with stored ones. It reads a file only if sizes leave the answer open, and then once. */
export class Contents {
  readonly #hashes = new Map<InputFile, string | undefined>();
  #memo?: DigestMemo;

  constructor(private readonly run: Run) {}

  /** Files that are unchanged since they were stored in this asset need not be read. */
  recallFrom(asset: Asset | undefined): void {
    this.#memo = asset && new DigestMemo(this.run.workspace, asset);
  }

  /** `undefined` for a damaged entry of an archive. */
  async hashOf(file: InputFile): Promise<string | undefined> {
    if (!this.#hashes.has(file)) this.#hashes.set(file, await unlessUnreadable(this.run, file, () => this.#read(file)));
    return this.#hashes.get(file);
  }

  /** Whether all that can be read of `files` is in a stored version, under whatever names. */
  async areAmong(files: readonly InputFile[], stored: Manifest['files']): Promise<boolean> {
    const sizes = new Set(stored.map(({ size }) => size));
    // A damaged entry was never stored, which only reading it shows.
    if (files.some(({ size, content }) => !sizes.has(size) && typeof content === 'string')) return false;
    const hashes = new Set(stored.map(({ sha256 }) => sha256));
    return this.#areIn(files, hashes);
  }

  /** Whether each of `files` has the content of one of `others`. */
  async areAmongInputs(files: readonly InputFile[], others: readonly InputFile[]): Promise<boolean> {
    const [sizes, otherSizes] = [files, others].map((each) => new Set(each.map(({ size }) => size)));
    if (files.some(({ size }) => !otherSizes.has(size))) return false;
    return this.#areIn(files, await this.hashesOf(others.filter(({ size }) => sizes.has(size))));
  }

  async hashesOf(files: readonly InputFile[]): Promise<Set<string | undefined>> {
    const hashes = new Set<string | undefined>();
    for (const file of files) hashes.add(await this.hashOf(file));
    return hashes;
  }

  async #areIn(files: readonly InputFile[], hashes: ReadonlySet<string | undefined>): Promise<boolean> {
    let found = 0;
    for (const file of files) {
      const hash = await this.hashOf(file);
      if (hash === undefined) continue;
      if (!hashes.has(hash)) return false;
      found++;
    }
    return found > 0;
  }

  async #read(file: InputFile): Promise<string> {
    const { signal, unpacker } = this.run;
    const { content } = file;
    if (typeof content === 'string')
      return (await (this.#memo?.digest(content, { signal }) ?? digestFile(content, { signal }))).sha256;
    const digest = await digestFrom(async (hash) => {
      for await (const chunk of unpacker.chunks(file)) hash(chunk);
    });
    return digest.sha256;
  }
}
