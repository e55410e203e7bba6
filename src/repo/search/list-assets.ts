// Squirrel's way of finding assets: exact keywords and metadata, with no ranking.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { openCache, whenWhole } from '../cache/cache.ts';
import { locateScopes } from '../locate.ts';
import { upperName } from '../names.ts';
import type { Metadata } from '../records/annotations.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { type FoundAsset, foundAsset } from './found-asset.ts';
import { type Comparison, comparable, holds } from './properties.ts';

export interface ListOptions extends Task {
  /** Repositories, categories or assets. Default: every repository. */
  uris?: readonly string[];
  /** Any of these, or with `allKeywords`, all. */
  keywords?: readonly string[];
  allKeywords?: boolean;
  /** Any of these keys, and any of these tests such as `polycount>1000`; or with `allMetadata`, all. */
  metadataKeys?: readonly string[];
  metadataTests?: readonly string[];
  allMetadata?: boolean;
}

/** A keyword or a metadata key, and the number of assets that have it. */
export interface Usage {
  name: string;
  count: number;
}

/** In order of repository and path. Letter case never matters. */
export async function listAssets(workspace: Workspace, options: ListOptions = {}): Promise<FoundAsset[]> {
  const keywords = (options.keywords ?? []).map(upperName);
  const keys = (options.metadataKeys ?? []).map(upperName);
  const tests = (options.metadataTests ?? []).map(parseTest);
  const isWanted = ({ keywords: held, metadata }: { keywords: string[]; metadata: Metadata }): boolean =>
    meets(keywords, options.allKeywords, (keyword) => held.includes(keyword)) &&
    meets(keys, options.allMetadata, (key) => Object.hasOwn(metadata, key)) &&
    meets(tests, options.allMetadata, (test) => test(metadata));

  const found = new Map<string, FoundAsset>();
  for (const uri of options.uris?.length ? options.uris : [undefined]) {
    for (const { repository, path: category } of await locateScopes(workspace, uri)) {
      const cache = await openCache(workspace, repository, options);
      const assets = await whenWhole([cache], () =>
        cache.select(category, (path, record) => (isWanted(record) ? foundAsset(repository, path, record) : undefined)),
      );
      for (const asset of assets) found.set(asset.path, asset);
    }
  }
  return [...found.values()];
}

/** The keywords in use among these assets, sorted. */
export async function listKeywords(workspace: Workspace, options: ListOptions = {}): Promise<Usage[]> {
  return usageOf((await listAssets(workspace, options)).flatMap(({ keywords }) => keywords));
}

/** The metadata keys in use among these assets, sorted. */
export async function listMetadataKeys(workspace: Workspace, options: ListOptions = {}): Promise<Usage[]> {
  return usageOf((await listAssets(workspace, options)).flatMap(({ metadata }) => Object.keys(metadata)));
}

function usageOf(names: readonly string[]): Usage[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Array.from(counts, ([name, count]) => ({ name, count })).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function meets<T>(wanted: readonly T[], needsAll: boolean | undefined, test: (item: T) => boolean): boolean {
  return wanted.length === 0 || (needsAll ? wanted.every(test) : wanted.some(test));
}

function parseTest(test: string): (metadata: Metadata) => boolean {
  const [, name, comparison, value] = /^(.*?)(!=|<=|>=|[=<>])(.*)$/s.exec(test) ?? [];
  if (!name?.trim()) throw new SqError('usage', text.search.badTest(test));
  const [key, wanted] = [upperName(name), comparable(value)];
  return (metadata) =>
    Object.hasOwn(metadata, key) && holds(comparable(metadata[key]), comparison as Comparison, wanted);
}
