import { posix } from 'node:path';
import { AssetFiles } from '../../engine/client.ts';
import { foldName } from '../../fileio/paths.ts';
import { BAKED, hasToken, NameList } from './numbered-names.ts';
import { plainPath } from './written-path.ts';

/** Finds written paths among the files of one version. Several files answer to a path with a token. */
export class FileIndex {
  readonly #paths: ReadonlySet<string>;
  #byFolder: Map<string, NameList> | undefined;
  #byName: AssetFiles | undefined;
  #names: NameList | undefined;

  constructor(files: readonly { path: string }[]) {
    this.#paths = new Set(files.map(({ path }) => path));
  }

  /** The files at a path, in any letter case and form of accents. */
  at(path: string): string[] {
    if (this.#paths.has(path)) return [path];
    const neighbours = this.#folders().get(foldName(posix.dirname(path)));
    return neighbours?.matching(posix.basename(path)) ?? [];
  }

  /** As the renderer looks: by relative path, then by base name in the folder that fits best. */
  near(written: string, from: string): string[] {
    const path = plainPath(written);
    if (BAKED.test(path)) return this.at(relativeTarget(written, from));
    this.#byName ??= new AssetFiles([...this.#paths].map((each) => ({ path: each, location: '', size: 0 })));
    const found = this.#byName.resolve(path, from);
    // A scene often has the name of the file that it links.
    if (found === from && relativeTarget(written, from) !== from) return [];
    if (found !== undefined || !hasToken(path)) return found === undefined ? [] : [found];
    this.#names ??= new NameList(this.#paths);
    const [name] = this.#names.matching(posix.basename(path)).map((each) => posix.basename(each));
    const member = name && this.#byName.resolve(posix.join(posix.dirname(path), name), from);
    return member ? this.at(posix.join(posix.dirname(member), posix.basename(path))) : [];
  }

  #folders(): Map<string, NameList> {
    if (this.#byFolder) return this.#byFolder;
    this.#byFolder = new Map();
    for (const path of this.#paths) {
      const folder = foldName(posix.dirname(path));
      const names = this.#byFolder.get(folder) ?? new NameList();
      names.add(path);
      this.#byFolder.set(folder, names);
    }
    return this.#byFolder;
  }
}

/** The path in the version that `written` spells out in the file `from`. An absolute one leads out of the version. */
export function relativeTarget(written: string, from: string): string {
  const path = plainPath(written);
  return path.startsWith('/') ? path : posix.join(posix.dirname(from), path);
}
