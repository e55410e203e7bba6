import { join } from 'node:path';
import { removeVisible } from '../../fileio/folders.ts';
import {
  announce,
  exists,
  ignoring,
  isAbandoned,
  LockError,
  listFolder,
  MISSING,
  move,
  type Presence,
  remove,
  uniqueToken,
} from '../../fileio/index.ts';

const PREFIX = '.sq-transit-';
const OWNER = '.owner';

/**
 * A hidden place in a category for an asset on its way in or out. It never holds the only copy of anything, so what a
 * dead process left there can be removed.
 */
export class Transit implements Disposable {
  /** Does not exist yet. */
  readonly folder: string;
  readonly #presence: Presence;

  constructor(category: string) {
    this.folder = join(category, PREFIX + uniqueToken());
    this.#presence = announce(this.folder + OWNER);
  }

  /** Throws if another host took this process for dead, and may have removed part of the folder. */
  assertAlive(): void {
    if (!exists(this.folder + OWNER)) throw new LockError('lost', this.folder);
  }

  [Symbol.dispose](): void {
    removeVisible(this.folder);
    this.#presence[Symbol.dispose]();
  }
}

/** Removes what killed moves and copies left in a category. */
export function sweepTransits(category: string): void {
  const names = listFolder(category).flatMap(({ name }) => (name.startsWith(PREFIX) ? name.replace(OWNER, '') : []));
  for (const name of new Set(names)) {
    const folder = join(category, name);
    if (!isAbandoned(folder + OWNER)) continue;
    ignoring([...MISSING, 'EACCES', 'EPERM'], () => {
      remove(folder + OWNER);
      // Taken away whole, so that an owner who was only stalled cannot rename half a folder into place.
      const swept = join(category, PREFIX + uniqueToken());
      move(folder, swept);
      removeVisible(swept);
    });
  }
}
