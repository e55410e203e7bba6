// What the files of a source refer to, worked out before anything is stored.

import type { FileLink } from '../../engine/types.ts';
import { errorCode } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { checksumFile } from '../../repo/store/digest.ts';
import type { SourceFile } from '../../repo/store/intake.ts';
import { byPath, foldersAbove } from '../../repo/store/merge-files.ts';
import { type Latest, latestOf, likelyLatest, type Origin, survivors } from '../../repo/store/new-version.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Source } from '../publish/scan-source.ts';
import { dependencyGraph } from './dependencies.ts';
import { relativeTarget } from './file-index.ts';
import { commonPath } from './numbered-names.ts';
import type { Problem } from './problems.ts';
import type { Target } from './published-files.ts';
import { readMentions } from './read-mentions.ts';
import { type Meaning, MentionResolver, type NamingFile, type OutsideFile } from './resolve-mention.ts';
import type { Mention } from './scanners/scanner.ts';
import { gatheredPath } from './supporting-files.ts';
import { canBeGathered, plainPath } from './written-path.ts';

export interface TraceOptions extends Pick<Origin, 'isDeleted'> {
  /** If the caller has read it already. */
  latest?: Latest;
  /** Bring files from outside the source in. */
  gather?: boolean;
  /** Nothing will be carried forward. */
  clean?: boolean;
  /** The files came from another machine, and may name nothing on this one but stored content. */
  received?: boolean;
  signal?: AbortSignal;
}

export interface Trace {
  /** What is to be stored: the source's files, less those that links into other assets lead to, plus the gathered. */
  files: SourceFile[];
  uses: { from: string; written: string; target: Target }[];
  /** Paths that mean a file of the version without spelling out the way to it. */
  links: FileLink[];
  gathered: { path: string; source: string }[];
  problems: Problem[];
}

const MOST_GATHERED = 100_000;

/** Reads the source, and writes to no repository. Content that cannot be understood names nothing. */
export async function traceSource(
  workspace: Workspace,
  asset: Asset,
  source: Source,
  options: TraceOptions = {},
): Promise<Trace> {
  return new Tracer(workspace, asset, source, options).run();
}

class Tracer {
  readonly #found: Pick<Trace, 'uses' | 'links' | 'problems'> = { uses: [], links: [], problems: [] };
  /** Grows as files are gathered, since they can name more. */
  readonly #pending: NamingFile[];
  readonly #gathered = new Map<string, NamingFile>();
  /** Links in the source that stand for another asset. */
  readonly #assetLinks = new Set<string>();
  /** Files that can stand in for one outside that has the same content. */
  readonly #standIns: Map<string, SourceFile>;
  readonly #resolver: MentionResolver;

  constructor(
    private readonly workspace: Workspace,
    asset: Asset,
    source: Source,
    private readonly options: TraceOptions,
  ) {
    const latest = options.latest ?? latestOf(asset, [likelyLatest(asset)], options.clean);
    const files = [...source.files, ...survivors(latest.files, options, source.files)];
    this.#pending = [...source.files];
    // What was gathered before is gathered again, because the files that it names may have changed.
    this.#standIns = new Map((options.gather ? source.files : files).map((file) => [file.path, file]));
    this.#resolver = new MentionResolver(workspace, asset, source, files, latest.manifest, options.received);
  }

  async run(): Promise<Trace> {
    for (const file of this.#pending) {
      for (const mention of await this.#mentionsOf(file)) await this.#follow(file, mention);
    }
    const isKept = (path: string): boolean =>
      this.#assetLinks.size === 0 || ![path, ...foldersAbove(path)].some((each) => this.#assetLinks.has(each));
    const { uses, links, problems } = this.#found;
    return {
      files: this.#pending.filter(({ path }) => isKept(path)).sort(byPath),
      uses: uses.filter(({ from }) => isKept(from)),
      links: links.filter(({ from }) => isKept(from)),
      problems: problems.filter(({ from }) => isKept(from)),
      gathered: [...this.#gathered.values()].map(({ path, location }) => ({ path, source: location })).sort(byPath),
    };
  }

  async #mentionsOf(file: NamingFile): Promise<Mention[]> {
    try {
      return await readMentions(this.workspace, file, this.options.signal);
    } catch (error) {
      this.options.signal?.throwIfAborted();
      // A file that cannot be read fails the publish when its turn comes to be stored.
      if (errorCode(error) && (error as NodeJS.ErrnoException).syscall) return [];
      const reason = error instanceof SqError ? error.message : text.references.damaged;
      this.#found.problems.push({ kind: 'unreadable', from: file.path, written: '', reason });
      return [];
    }
  }

  async #follow(file: NamingFile, mention: Mention): Promise<void> {
    const { written, literal, isLegacy } = mention;
    const from = file.path;
    let meaning = await this.#resolver.resolve(file, written);
    if (meaning.is === 'missing' && literal !== undefined) meaning = await this.#resolver.resolve(file, literal);
    if (meaning.is === 'outside') meaning = await this.#bringIn(meaning.files, mention, from);
    if (meaning.is === 'published' && (await this.#isOffLimits(meaning.target))) meaning = { is: 'missing' };

    if (meaning.is === 'published') {
      this.#found.uses.push({ from, written, target: meaning.target });
      if (meaning.link !== undefined) this.#assetLinks.add(meaning.link);
    } else if (meaning.is === 'inside') {
      const path = commonPath(plainPath(written), meaning.paths);
      if (path !== relativeTarget(written, from)) this.#found.links.push({ from, written, path });
    } else if (meaning.is === 'outside') {
      const kind = canBeGathered(meaning.files[0].place) ? 'outside' : 'foreign';
      this.#found.problems.push({ kind, from, written });
    } else {
      const reason = meaning.reason ?? (isLegacy ? text.references.legacyName : undefined);
      this.#found.problems.push({ kind: 'missing', from, written, reason });
    }
  }

  /** A preview of a received file must not show a file that was only linked in place. */
  async #isOffLimits(target: Target): Promise<boolean> {
    if (!this.options.received) return false;
    const { parts } = await dependencyGraph(this.workspace, target);
    return parts.some(({ files }) => files.some(({ original }) => original !== undefined));
  }

  /** A downloaded model can name any file of the user's, so only the types that assets are made of are gathered. */
  async #bringIn(files: OutsideFile[], { written, fixedFolders }: Mention, from: string): Promise<Meaning> {
    const namesakes = this.#resolver.index.near(written, from);
    if (await this.#areCopies(namesakes, files)) return { is: 'inside', paths: namesakes };
    const gathers = this.options.gather && files.every(({ place }) => canBeGathered(place));
    return gathers
      ? { is: 'inside', paths: files.map((file) => this.#gather(file, fixedFolders)) }
      : { is: 'outside', files };
  }

  async #areCopies(paths: readonly string[], files: readonly OutsideFile[]): Promise<boolean> {
    const own = paths.flatMap((path) => this.#standIns.get(path) ?? []);
    if (own.length !== files.length || own.some(({ size }, index) => size !== files[index].size)) return false;
    const checksum = async ({ location }: { location: string }): Promise<string | undefined> =>
      (await checksumFile(location, { signal: this.options.signal }).catch(() => undefined))?.xxh64;
    for (const [index, file] of files.entries()) {
      const theirs = await checksum(file);
      if (theirs === undefined || theirs !== (await checksum(own[index]))) return false;
    }
    return true;
  }

  #gather({ place, location, size }: OutsideFile, fixedFolders?: number): string {
    // A source from `sq get` holds what was gathered then, and that is never replaced.
    const path = gatheredPath(place, (taken) => this.#standIns.has(taken), fixedFolders);
    if (this.#gathered.has(path)) return path;
    if (this.#gathered.size >= MOST_GATHERED)
      throw new SqError('limit', text.references.tooManyGathered(MOST_GATHERED));
    const file = { path, location, size, place };
    this.#gathered.set(path, file);
    this.#pending.push(file);
    return path;
  }
}
