import { statSync } from 'node:fs';
import { join } from 'node:path';
import { exists, listFolder } from '../../../fileio/index.ts';
import { foldName } from '../../../fileio/paths.ts';
import { isForbiddenOnWindows } from '../../../fileio/portable-names.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Asset, assetAt, assetExists } from '../../../repo/asset.ts';
import { usableName } from '../../../repo/names.ts';
import { placeAsset, spelledPath } from '../../../repo/new-asset.ts';
import { isAssetFolder, type Repository } from '../../../repo/repository.ts';
import { type ParsedUri, parseUri } from '../../../repo/uri.ts';
import { findRepository, firstRepository } from '../../../repo/user/repository-list.ts';
import type { Workspace } from '../../../repo/user/workspace.ts';
import type { PlannedAsset } from '../plan.ts';

/** Leaves room for the number that tells namesakes apart. */
const LONGEST_NAME = 60;

/** Finds each asset a place that nothing else has, or is about to get. It writes nothing. */
export class Destinations {
  readonly repository: Repository;
  /** By their folded folders. */
  readonly #taken = new Map<string, 'asset' | 'category'>();
  readonly #categories = new Map<string, string>();
  readonly #nextNumber = new Map<string, number>();

  /** `place` is the repository or category that the user chose. */
  constructor(
    private readonly workspace: Workspace,
    private readonly place: ParsedUri,
  ) {
    this.repository = this.#repositoryNamed(place.repository);
    // Refuses an asset in place of a category.
    if (place.segments.length > 0) placeAsset(this.repository, [...place.segments, 'sq-any-asset']);
  }

  /** False if another asset of this run has it. */
  claim({ folder }: Asset): boolean {
    const isFree = !this.#taken.has(foldName(folder));
    if (isFree) this.#taken.set(foldName(folder), 'asset');
    return isFree;
  }

  /** Where it would go if nothing were in the way. From then on, no asset is given the name of its category. */
  wanted({ uri, kind, category, name }: PlannedAsset): Asset {
    if (uri !== undefined) return this.#named(uri, kind);
    const { segments } = this.place;
    const top = segments.length > 0 ? spelledPath(this.repository, segments) : this.#category('', kind);
    const path = category.reduce((parent, each) => this.#category(parent, portable(each)), top);
    return this.#at(`${path}/${portable(name)}`);
  }

  /** Claims the wanted place, or the first free one of `name_2`, `name_3` and so on. */
  beside(wanted: Asset): Asset {
    for (let number = this.#nextNumber.get(wanted.path) ?? 1; ; number++) {
      const asset = number === 1 ? wanted : this.#at(`${wanted.path}_${number}`);
      // A first version that was killed leaves the folder of an asset that does not exist.
      const isUnused = isAssetFolder(asset.folder) ? !assetExists(asset) : listFolder(asset.folder).length === 0;
      if (!isUnused || isFile(asset.folder) || !this.claim(asset)) continue;
      this.#nextNumber.set(wanted.path, number + 1);
      return asset;
    }
  }

  #named(uri: string, kind: string): Asset {
    const { repository, segments, bare, version } = parseUri(uri);
    if (segments.length === 0 || version !== undefined) throw new SqError('usage', text.storage.badUri(uri));
    const top = this.place.segments.length > 0 ? this.place.segments : [kind];
    const holder = repository === undefined ? this.repository : this.#repositoryNamed(repository);
    return placeAsset(holder, bare ? [...top, ...segments] : segments);
  }

  #at(path: string): Asset {
    const isThere = exists(join(this.repository.root, path));
    return assetAt(this.repository, isThere ? spelledPath(this.repository, path.split('/')) : path);
  }

  #category(parent: string, name: string): string {
    const wanted = parent === '' ? name : `${parent}/${name}`;
    for (let number = 1; !this.#categories.has(foldName(wanted)); number++) {
      const { path, folder } = this.#at(number === 1 ? wanted : `${wanted}_${number}`);
      if (this.#taken.get(foldName(folder)) === 'asset' || isAssetFolder(folder) || isFile(folder)) continue;
      this.#taken.set(foldName(folder), 'category');
      this.#categories.set(foldName(wanted), path);
    }
    return this.#categories.get(foldName(wanted)) as string;
  }

  #repositoryNamed(name: string | undefined): Repository {
    return firstRepository(this.workspace, name) ?? findRepository(this.workspace, name);
  }
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;

/** A name that every system takes, since a library is shared between them. */
function portable(written: string): string {
  const short = [...written].slice(0, LONGEST_NAME).join('');
  const name = usableName(short.replace(/[<>"|?*]/g, '_')).replace(/[. ]+$/, '');
  return isForbiddenOnWindows(name) ? `_${name}` : name;
}
