// A save into one hard link changes all the others. So none may join two repositories, of which one may be the other's
// backup, and none is needed between assets where the disk has reflinks. Older releases made both kinds.
import { type BigIntStats, lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { mayHaveReflinks } from '../../fileio/file-system.ts';
import { flushFile } from '../../fileio/flush.ts';
import { flushFolder, ignoring, move, remove, temporaryName, transfer, tryReflink, walk } from '../../fileio/index.ts';
import { shareOrCopy, tryShare } from '../../fileio/links.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, STORES, storeFolder } from '../asset.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { haveSameBytes } from './found.ts';
import { filesUnder } from './listing.ts';
import { probeDisk } from './probe-disk.ts';

/** The names that one file has under some folder, and how many it has in all. */
interface Linked {
  names: string[];
  links: number;
}

/** Separates the assets of one repository from what they should not be linked with. */
export class Separator {
  /** The files that also have a name outside the repository. Finding them takes a walk through all of it. */
  #foreign?: Set<string>;
  #reflinks?: boolean;
  /** The copy that took a file's place, for the repository's other assets to share. */
  readonly #copies = new Map<string, string>();

  /** With `isolate`, an asset is separated from everything outside it, as after a move from another repository. */
  constructor(
    readonly repository: Repository,
    readonly isolate?: boolean,
  ) {}

  isNeeded(asset: Asset): boolean {
    return this.#entangled(asset).length > 0;
  }

  /** Returns how many files got a copy of their own. Needs the asset's lock. */
  async separate(asset: Asset, task: Task): Promise<number> {
    const entangled = this.#entangled(asset);
    for (const [id, { names }] of entangled) {
      const fresh = temporaryName(storeFolder(asset, '.data'));
      try {
        await this.#copy(id, names[0], fresh, task);
        // An object sorts first and is replaced last, so that after a kill it still shows what is left to do.
        for (const name of names.toReversed()) replace(asset, name, fresh, name === names[0]);
        this.#copies.set(id, names[0]);
      } finally {
        remove(fresh);
      }
    }
    return entangled.length;
  }

  #entangled(asset: Asset): [string, Linked][] {
    const stored = STORES.flatMap((store) => filesUnder(storeFolder(asset, store)));
    const objects = new Set(stored.map(({ location }) => location).filter(linkedStats));
    if (objects.size === 0) return [];
    const isLeaving = (file: Linked): boolean => leavesFolder(file) && file.names.some((name) => objects.has(name));
    const leaving = [...hardLinksUnder(asset.folder)].filter(([, file]) => isLeaving(file));
    if (this.isolate || leaving.length === 0 || this.#hasReflinks(asset)) return leaving;
    this.#foreign ??= new Set(
      [...hardLinksUnder(this.repository.root)].flatMap(([id, file]) => (leavesFolder(file) ? id : [])),
    );
    return leaving.filter(([id]) => this.#foreign?.has(id));
  }

  #hasReflinks(asset: Asset): boolean {
    this.#reflinks ??=
      mayHaveReflinks(asset.folder) &&
      ignoring(['EACCES', 'EROFS'], () => probeDisk(asset.repository.root).reflinks) === true;
    return this.#reflinks;
  }

  async #copy(id: string, file: string, fresh: string, { signal }: Task): Promise<void> {
    const earlier = this.#copies.get(id);
    const shared = earlier !== undefined && haveSameBytes(earlier, file) ? tryShare(earlier, fresh) : undefined;
    if (!shared && !tryReflink(file, fresh))
      await transfer(file, { to: fresh, mode: lstatSync(file).mode & 0o555, signal });
    if (shared !== 'hardlink') flushFile(fresh);
    if (!haveSameBytes(file, fresh)) throw new SqError('io', text.storage.copyDiffers(file));
  }
}

function replace(asset: Asset, name: string, fresh: string, isLast: boolean): void {
  const twin = isLast ? fresh : temporaryName(storeFolder(asset, '.data'));
  if (!isLast && shareOrCopy(fresh, twin) === 'copy') flushFile(twin);
  move(twin, name);
  flushFolder(dirname(name));
}

const leavesFolder = ({ names, links }: Linked): boolean => names.length < links;

function linkedStats(path: string): BigIntStats | undefined {
  const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() && stats.nlink > 1n && stats.ino !== 0n ? stats : undefined;
}

function hardLinksUnder(folder: string): Map<string, Linked> {
  const files = new Map<string, Linked>();
  for (const { location, type } of walk(folder)) {
    const stats = type === 'file' ? linkedStats(location) : undefined;
    if (!stats) continue;
    const id = `${stats.dev} ${stats.ino}`;
    const file = files.get(id) ?? { names: [], links: Number(stats.nlink) };
    file.names.push(location);
    files.set(id, file);
  }
  return files;
}
