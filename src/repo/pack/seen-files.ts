import { lstatSync } from 'node:fs';
import { removeFile } from '../../fileio/folders.ts';
import { ignoring, MISSING } from '../../fileio/index.ts';

/** People save into an asset's folder without its lock. So packing removes only files that are as they were when it read them. */
export class SeenFiles {
  readonly #stamps = new Map<string, string>();

  /** Call it before reading the file. False if no file or link is there. */
  see(location: string): boolean {
    const stamp = look(location)?.stamp;
    if (stamp !== undefined) this.#stamps.set(location, stamp);
    return stamp !== undefined;
  }

  forget(location: string): void {
    this.#stamps.delete(location);
  }

  /** Whether it is there, and was not seen as it is now. */
  isNews(location: string): boolean {
    const stamp = look(location)?.stamp;
    return stamp !== undefined && stamp !== this.#stamps.get(location);
  }

  /** Returns the space that this has freed. */
  removeIfUnchanged(location: string): number {
    const now = look(location);
    if (now === undefined || now.stamp !== this.#stamps.get(location)) return 0;
    removeFile(location);
    return now.links === 1 ? now.size : 0;
  }
}

/** A symbolic link has no size and no hard links. A folder is not looked at. */
export function look(location: string): { stamp: string; size: number; links: number } | undefined {
  // SMB says EINVAL for a name that it does not allow.
  const stats = ignoring([...MISSING, 'EINVAL'], () => lstatSync(location, { bigint: true }));
  if (!stats || stats.isDirectory()) return undefined;
  const [size, links] = stats.isFile() ? [Number(stats.size), Number(stats.nlink)] : [0, 0];
  return { stamp: `${stats.isFile()} ${stats.size} ${stats.mtimeNs}`, size, links };
}
