import { posix } from 'node:path';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, type AssetVersion, listVersions } from '../../repo/asset.ts';
import { assetAround, locateAsset } from '../../repo/locate.ts';
import { upperName } from '../../repo/names.ts';
import { resolveVersion } from '../../repo/pin.ts';
import type { Reference } from '../../repo/records/manifest.ts';
import { LATEST } from '../../repo/records/pin-links.ts';
import { type VersionFile, versionFiles } from '../../repo/records/version-files.ts';
import { ReferencedAssets, unlessRefused } from '../../repo/referenced-assets.ts';
import { parseVersion } from '../../repo/uri.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { FileIndex } from './file-index.ts';
import { commonPath } from './numbered-names.ts';
import { splitAssetUri } from './written-path.ts';

/** Something in a repository that a file means. */
export interface Target extends AssetVersion, Pick<Reference, 'pin' | 'path'> {
  /** The files that `path` stands for. */
  members: VersionFile[];
}

/** Looks up URIs and paths that lead into published assets. Its methods throw `SqError` to say why nothing is there. */
export class PublishedFiles {
  readonly #versions = new Map<string, { index: FileIndex; byPath: Map<string, VersionFile> }>();
  readonly #assets = new Map<string, Asset | undefined>();
  readonly #referenced: ReferencedAssets;

  constructor(private readonly workspace: Workspace) {
    this.#referenced = new ReferencedAssets(workspace);
  }

  async byUri(written: string): Promise<Target> {
    const { uri, path } = splitAssetUri(written);
    const { asset, wanted } = await locateAsset(this.workspace, uri);
    return this.#target(asset, wanted ?? LATEST, path);
  }

  /** The asset in this folder, if its repository is registered. No other could be found again by its id. */
  assetIn(folder: string): Asset | undefined {
    if (!this.#assets.has(folder)) {
      const asset = assetAround(this.workspace, folder);
      const isRegistered = listRepositories(this.workspace).some(({ root }) => root === asset?.repository.root);
      this.#assets.set(folder, isRegistered ? asset : undefined);
    }
    return this.#assets.get(folder);
  }

  /** `way` starts with a version folder or a pin; or with `.data`, where programs end up that follow links. */
  byPath(asset: Asset, way: readonly string[]): Target {
    const [first = '', ...rest] = way;
    if (first !== '.data') return this.#target(asset, parseVersion(first), rest.join('/'));
    for (const version of listVersions(asset).reverse()) {
      const file = versionFiles(asset, version).find(({ object }) => object === rest[0]);
      if (file) return { asset, version, path: file.path, members: [file] };
    }
    throw new SqError('not-found', text.references.noSuchFile(asset.uri, way.join('/')));
  }

  /** What an earlier reference means today, with its pin followed. */
  async again(reference: Reference): Promise<Target | undefined> {
    const asset = await this.#referenced.asset(reference);
    return asset && unlessRefused(() => this.#target(asset, reference.pin ?? reference.version, reference.path));
  }

  #target(asset: Asset, wanted: number | string, path?: string): Target {
    const version = resolveVersion(asset, wanted);
    const pin = typeof wanted === 'string' ? upperName(wanted) : undefined;
    if (path === undefined) return { asset, version, pin, members: [] };
    const { index, byPath } = this.#filesOf(asset, version);
    const paths = index.at(posix.normalize(path));
    if (paths.length === 0) throw new SqError('not-found', text.references.noSuchFile(`${asset.uri}@${version}`, path));
    const members = paths.flatMap((member) => byPath.get(member) ?? []);
    return { asset, version, pin, path: commonPath(path, paths), members };
  }

  #filesOf(asset: Asset, version: number): { index: FileIndex; byPath: Map<string, VersionFile> } {
    const key = `${asset.folder}\0${version}`;
    const known = this.#versions.get(key);
    if (known) return known;
    const files = versionFiles(asset, version);
    const listed = { index: new FileIndex(files), byPath: new Map(files.map((file) => [file.path, file])) };
    this.#versions.set(key, listed);
    return listed;
  }
}
