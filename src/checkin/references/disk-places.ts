import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, exists, listFolder, readLink } from '../../fileio/index.ts';
import { foldName } from '../../fileio/paths.ts';
import { hasToken, NameList } from './numbered-names.ts';

/** Where a path leads. */
export interface Place {
  /** Free of links. If the path enters an asset, that asset's folder. */
  location: string;
  /** If it does: the rest of the path, as written, since following it would lose the pin and the file's name. */
  inAsset?: string[];
}

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** Follows paths on this machine, forgiving letter case and accents. It reads folders, and opens no file. */
export class DiskPlaces {
  readonly #places = new Map<string, Place | undefined>();
  readonly #listings = new Map<string, NameList>();

  /** The files that an absolute path means, by name. A way into an asset is given once, with its tokens. */
  filesAt(path: string): (Place & { name: string })[] {
    return unlessUnreadable([], () => {
      const [folder, name] = [this.follow(dirname(path)), basename(path)];
      if (!folder) return [];
      if (folder.inAsset) return [{ location: folder.location, inAsset: [...folder.inAsset, name], name }];
      const isPlain = !hasToken(name) && exists(join(folder.location, name));
      return (isPlain ? [name] : this.#namesIn(folder.location).matching(name)).flatMap((member) => {
        const place = this.follow(join(folder.location, member));
        return place && (place.inAsset || statSync(place.location).isFile()) ? [{ ...place, name: member }] : [];
      });
    });
  }

  /** `undefined` if an absolute path leads nowhere. */
  follow(path: string, links = 0): Place | undefined {
    if (!this.#places.has(path)) {
      const place = links > MOST_LINKS ? undefined : unlessUnreadable(undefined, () => this.#step(path, links));
      this.#places.set(path, place);
    }
    return this.#places.get(path);
  }

  #step(path: string, links: number): Place | undefined {
    if (dirname(path) === path) return { location: path };
    const [folder, written] = [this.follow(dirname(path), links), basename(path)];
    if (!folder) return undefined;
    if (folder.inAsset) return { location: folder.location, inAsset: [...folder.inAsset, written] };
    const name = exists(join(folder.location, written))
      ? written
      : this.#namesIn(folder.location)
          .matching(written)
          .find((other) => foldName(other) === foldName(written));
    if (name === undefined) return undefined;
    const location = join(folder.location, name);
    const target = readLink(location);
    if (target !== undefined) return this.follow(resolve(folder.location, target), links + 1);
    return { location, inAsset: exists(join(location, '.asset')) ? [] : undefined };
  }

  #namesIn(folder: string): NameList {
    const names = this.#listings.get(folder) ?? new NameList(listFolder(folder).map((entry) => entry.name));
    this.#listings.set(folder, names);
    return names;
  }
}

/** A file may name anything: a folder that is closed to us, or a name too long for the disk. */
function unlessUnreadable<T>(otherwise: T, look: () => T): T {
  try {
    return look();
  } catch (error) {
    if (errorCode(error)) return otherwise;
    throw error;
  }
}
