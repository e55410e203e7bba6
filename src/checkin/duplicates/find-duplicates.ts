import { posix } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { assetAt } from '../../repo/asset.ts';
import { readable } from '../../repo/cache/asset-record.ts';
import { type Cache, whenWhole } from '../../repo/cache/cache.ts';
import { isDocument } from '../../repo/cache/documents.ts';
import { groupBy } from '../../repo/group-by.ts';
import { isLitter } from '../../repo/integrity/listing.ts';
import { readManifest } from '../../repo/records/manifest.ts';
import { type FoundAsset, foundAsset } from '../../repo/search/found-asset.ts';
import { storedAsset } from '../../repo/search/index-reader.ts';
import { Matcher } from '../../repo/search/matcher.ts';
import { planSearch } from '../../repo/search/plan.ts';
import { openScope, type ScopeOptions } from '../../repo/search/scope.ts';
import { type Task, totalSize } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Candidate } from './candidate.ts';
import { lookAlikes } from './look-alikes.ts';

export interface DuplicateOptions extends ScopeOptions {
  /** Only assets that match this query are compared. */
  query?: string;
  /** Leave out near-duplicates. */
  exact?: boolean;
}

export interface DuplicateGroup {
  /**
   * `identical`: the same content, under any names. `contained`: the first has all the content of the others, and more.
   * `alike`: other content, but nearly the same poster.
   */
  likeness: 'identical' | 'contained' | 'alike';
  /** Otherwise the oldest comes first. */
  assets: (FoundAsset & { bytes: number })[];
}

const ASSETS_PER_TURN = 100;

/**
 * Compares the latest versions of assets. One that has identical twins stands for them in the other kinds of group.
 *
 * @example
 * const groups = await findDuplicates(openWorkspace(), { query: 'kind:texture' });
 */
export async function findDuplicates(workspace: Workspace, options: DuplicateOptions = {}): Promise<DuplicateGroup[]> {
  const candidates = await readCandidates(await openScope(workspace, options), options);
  const twins = [...groupBy(candidates, ({ contents, found }) => contents.join() || found.path)];
  const distinct = twins.map(([first]) => first);
  const contained = options.exact ? [] : containments(distinct);
  const inner = new Set(contained.flatMap((group) => group.slice(1)));
  const alike = options.exact
    ? []
    : await lookAlikes(
        distinct.filter((each) => !inner.has(each)),
        options,
      );
  const labelled = (likeness: DuplicateGroup['likeness'], groups: readonly Candidate[][]): DuplicateGroup[] =>
    groups
      .filter(({ length }) => length > 1)
      .map((group) => ({ likeness, assets: group.map(({ found, bytes }) => ({ ...found, bytes })) }));
  return [...labelled('identical', twins), ...labelled('contained', contained), ...labelled('alike', alike)];
}

/** The oldest first. */
async function readCandidates(caches: readonly Cache[], options: Task & { query?: string }): Promise<Candidate[]> {
  const matches = await whenWhole(caches, () => {
    const { condition, warnings } = planSearch(options.query ?? '', caches, { exact: true });
    for (const warning of warnings) options.onNotice?.(warning);
    return caches.flatMap(({ repository, connection }) =>
      connection.read((database) =>
        Array.from(new Matcher(database, repository).match(condition).ids(), (id) => {
          const { path, record } = storedAsset(database, id);
          return { repository, path, found: foundAsset(repository, path, record), signature: record.facts.signature };
        }),
      ),
    );
  });
  const candidates: Candidate[] = [];
  for (const [done, { repository, path, found, signature }] of matches.entries()) {
    if (done % ASSETS_PER_TURN === 0) await breathe(undefined, { signal: options.signal });
    options.onProgress?.({ activity: 'verifying', done, total: matches.length, unit: 'items' });
    const files = readable(() => readManifest(assetAt(repository, path), found.latest))?.files ?? [];
    const telling = files.filter(
      (file) => file.size > 0 && !isLitter(file.path) && !isDocument(posix.basename(file.path)),
    );
    candidates.push({
      found,
      bytes: totalSize(files),
      contents: [...new Set(telling.map(({ sha256 }) => sha256))].sort(),
      signature: typeof signature === 'string' ? Buffer.from(signature, 'base64') : undefined,
    });
  }
  const keyOf = ({ found }: Candidate): string => `${found.time} ${found.uri}`;
  return candidates.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** Each asset that has all the content of others of its kind, followed by those. A model that uses a texture is no copy of it. */
function containments(candidates: readonly Candidate[]): Candidate[][] {
  const holders = new Map<string, Set<Candidate>>();
  for (const candidate of candidates) {
    for (const hash of candidate.contents) holders.set(hash, (holders.get(hash) ?? new Set()).add(candidate));
  }
  const groups = new Map<Candidate, Candidate[]>();
  for (const inner of candidates) {
    const [rarest = [], ...rest] = inner.contents
      .flatMap((hash) => holders.get(hash) ?? [])
      .sort((a, b) => a.size - b.size);
    const [outer] = [...rarest]
      .filter(
        (other) => other !== inner && other.found.kind === inner.found.kind && rest.every((set) => set.has(other)),
      )
      .sort((a, b) => b.contents.length - a.contents.length);
    if (outer && !groups.get(outer)?.push(inner)) groups.set(outer, [outer, inner]);
  }
  return [...groups.values()];
}
