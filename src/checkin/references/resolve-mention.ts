import { statSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { ignoring, readLink } from '../../fileio/index.ts';
import { isWithin, LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import type { Asset } from '../../repo/asset.ts';
import { pathsIn } from '../../repo/places.ts';
import type { Manifest, Reference } from '../../repo/records/manifest.ts';
import { oldNumberIn } from '../../repo/records/spelled-version.ts';
import type { SourceFile } from '../../repo/store/intake.ts';
import { foldersAbove } from '../../repo/store/merge-files.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Source } from '../publish/scan-source.ts';
import { DiskPlaces, type Place } from './disk-places.ts';
import { FileIndex, relativeTarget } from './file-index.ts';
import { PublishedFiles, type Target } from './published-files.ts';
import { isAssetUri, isUrl, mentionKey, plainPath } from './written-path.ts';

/** A file on this machine that is not being published. `place` is where it was named, before any link is followed. */
export interface OutsideFile {
  place: string;
  location: string;
  size: number;
}

export type Meaning =
  | { is: 'inside'; paths: string[] }
  /** `link` is the path of the link in the source that leads there, if one does. */
  | { is: 'published'; target: Target; link?: string }
  | { is: 'outside'; files: OutsideFile[] }
  | { is: 'missing'; reason?: string };

/** A file that names others. Gathered files have no `root`, and their place in the version says nothing. */
export type NamingFile = SourceFile & { root?: number; place?: string };

const NOWHERE = [...LEADS_NOWHERE, 'EACCES', 'ENAMETOOLONG'];

/** Decides what the paths and URIs in a source mean. docs/guides/references.md lists the steps. */
export class MentionResolver {
  readonly index: FileIndex;
  readonly #sourceFiles: Map<string, Source['files'][number]>;
  readonly #byLocation: Map<string, string>;
  readonly #earlierReferences: Map<string, Reference>;
  readonly #earlierLinks: Map<string, string>;
  readonly #disk = new DiskPlaces();
  readonly #published: PublishedFiles;
  /** If given, no path outside these folders is looked at. */
  readonly #bounds?: string[];

  /** `files` are all that the version will have, and `earlier` is the manifest of the version before. */
  constructor(
    workspace: Workspace,
    private readonly asset: Asset,
    private readonly source: Source,
    files: readonly SourceFile[],
    earlier?: Manifest,
    isConfined = false,
  ) {
    if (isConfined) {
      const folders = listRepositories(workspace).flatMap(({ name, root }) =>
        workspace.within ? pathsIn(workspace.within, name).map((path) => join(root, path)) : root,
      );
      this.#bounds = [...source.roots, ...folders, ...folders.map(realLocation)];
    }
    this.index = new FileIndex(files);
    this.#published = new PublishedFiles(workspace);
    this.#sourceFiles = new Map(source.files.map((file) => [file.path, file]));
    this.#byLocation = new Map(source.files.map((file) => [file.location, file.path]));
    this.#earlierReferences = new Map(earlier?.references.map((each) => [mentionKey(each), each]));
    this.#earlierLinks = new Map(earlier?.links?.map((each) => [mentionKey(each), each.path]));
  }

  async resolve(file: NamingFile, written: string): Promise<Meaning> {
    const key = mentionKey({ from: file.path, written });
    const reference = this.#earlierReferences.get(key);
    let reason: string | undefined;
    try {
      // After a renumbering, the same text would lead to a colleague's version.
      const meaning =
        reference && oldNumberIn(reference) !== undefined ? undefined : await this.#asWritten(file, written);
      if (meaning) return meaning;
    } catch (error) {
      if (!(error instanceof SqError)) throw error;
      reason = error.message;
    }
    // The other asset may have moved since, or this may be a copy of the source on another machine.
    const target = reference && (await this.#published.again(reference));
    if (target) return { is: 'published', target };
    const linked = this.index.at(this.#earlierLinks.get(key) ?? '');
    const paths = linked.length > 0 || isAssetUri(written) ? linked : this.index.near(written, file.path);
    return paths.length > 0 ? { is: 'inside', paths } : { is: 'missing', reason };
  }

  async #asWritten(file: NamingFile, written: string): Promise<Meaning | undefined> {
    if (isAssetUri(written)) return { is: 'published', target: await this.#published.byUri(written) };
    if (isUrl(written)) return undefined;
    const paths = file.root === undefined ? [] : this.index.at(relativeTarget(written, file.path));
    if (this.#sourceFiles.has(paths[0])) return this.#throughLink(paths[0], written) ?? { is: 'inside', paths };
    const onDisk = this.#onDisk(file, written);
    // A carried file will do for one that lies beside the source and was not passed.
    return paths.length > 0 && onDisk?.is !== 'published' ? { is: 'inside', paths } : onDisk;
  }

  /** A source that is itself a published version is all links, and is meant to be copied. */
  #throughLink(path: string, written: string): Meaning | undefined {
    const file = this.#sourceFiles.get(path);
    const root = this.source.roots[file?.root ?? 0];
    if (!file || isWithin(root, file.location) || this.#disk.follow(root)?.inAsset) return undefined;
    const named = join(root, posix.dirname(path), posix.basename(plainPath(written)));
    const meaning = this.#meaningAt(named);
    if (meaning?.is !== 'published' || meaning.target.asset.folder === this.asset.folder) return undefined;
    const leadsIntoAsset = (link: string): boolean =>
      readLink(join(root, link)) !== undefined && this.#disk.follow(join(root, link))?.inAsset !== undefined;
    return { ...meaning, link: foldersAbove(path).findLast(leadsIntoAsset) ?? path };
  }

  #onDisk(file: NamingFile, written: string): Meaning | undefined {
    const root = file.root === undefined ? undefined : this.source.roots[file.root];
    const place = file.place ?? (root === undefined || root === file.location ? file.location : join(root, file.path));
    // Maya's paths start from the project, which holds the folder of scenes.
    const project = /\.m[ab]$/i.test(file.path) ? [dirname(dirname(place))] : [];
    for (const folder of new Set([dirname(place), dirname(file.location), ...project])) {
      const meaning = this.#meaningAt(resolve(folder, plainPath(written)));
      if (meaning) return meaning;
    }
    return undefined;
  }

  #meaningAt(path: string): Meaning | undefined {
    const isInBounds = (place: string): boolean => this.#bounds?.some((folder) => isWithin(folder, place)) ?? true;
    const places = isInBounds(path) ? this.#disk.filesAt(path).filter(({ location }) => isInBounds(location)) : [];
    const asset = places[0]?.inAsset && this.#published.assetIn(places[0].location);
    const inAsset = places[0]?.inAsset ?? [];
    // Tiles that are links one by one could each lead somewhere else.
    if (asset && places.length === 1) {
      const target = this.#published.byPath(asset, inAsset);
      const paths = target.members.flatMap(({ location }) => this.#byLocation.get(location) ?? []);
      const isOwn = asset.folder === this.asset.folder;
      const own = isOwn && target.path ? this.index.at(target.path) : [];
      if (own.length > 0) return { is: 'inside', paths: own };
      const isCopied = paths.length > 0 && this.source.roots.some((root) => this.#disk.follow(root)?.inAsset);
      return isCopied ? { is: 'inside', paths } : { is: 'published', target };
    }
    const files = places.flatMap((place) => outsideFile(place, join(dirname(path), place.name)) ?? []);
    const paths = files.flatMap(({ location }) => this.#byLocation.get(location) ?? []);
    if (files.length === 0) return undefined;
    return paths.length === files.length ? { is: 'inside', paths } : { is: 'outside', files };
  }
}

function outsideFile({ location, inAsset = [] }: Place, named: string): OutsideFile | undefined {
  const found = join(location, ...inAsset);
  const stats = ignoring(NOWHERE, () => statSync(found));
  if (!stats?.isFile()) return undefined;
  const isLink = basename(found) !== basename(named);
  return { place: isLink ? named : found, location: realLocation(found), size: stats.size };
}
