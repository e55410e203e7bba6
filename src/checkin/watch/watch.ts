import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ignoring, listFolder, MISSING } from '../../fileio/index.ts';
import { LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import { checkPinName } from '../../repo/names.ts';
import { checkKeywords, checkMetadata } from '../../repo/records/annotations.ts';
import { isRepository } from '../../repo/repository.ts';
import { parseUri } from '../../repo/uri.ts';
import { findRepository, firstRepository } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { checkPlace, subfolderUri } from '../import-library.ts';
import { parsePreviewSettings } from '../previews/settings.ts';
import { reportChanges } from './change-reports.ts';
import { withoutTemporaries } from './snapshot.ts';
import { type PathFilter, unwatchedPaths } from './unwatched-paths.ts';
import { type FolderOptions, WatchedFolder } from './watched-folder.ts';

export interface WatchOptions extends FolderOptions {
  directory: string;
  /** Each subfolder is an asset, and `uri` names their repository or category. */
  each?: boolean;
  /** Expect no reports from the system, which has none for what other machines write to a share. */
  poll?: boolean;
  /** Stop when everything has been dealt with. */
  once?: boolean;
  /** Changes from now on will be noticed. */
  onReady?(folder: string): void;
}

const LOOKS_PER_SETTLING = 4;
/** Everything is looked at now and then even so: no report comes for a link's target, or a folder that was replaced. */
const SWEEP_MS = 30_000;
/** However large the folder, looking through it takes at most a tenth of the time. */
const REST_PER_SWEEP = 9;

/** Publishes a folder, or each of its subfolders, whenever it has changed and settled. It returns when it is aborted. */
export async function watch(workspace: Workspace, options: WatchOptions): Promise<void> {
  const root = checkRequest(workspace, options);
  const folders = new FolderSet(workspace, root, options);
  const reported = new Set<string>();
  let [isPolling, sweepAt] = [options.poll === true, 0];
  const onLost = (reason: string): void => {
    [isPolling, sweepAt] = [true, 0];
    options.onNotice?.(text.automation.watch.polling(reason));
  };
  const onChange = (name: string): void => void reported.add(options.each ? name : '');
  const readFilter = (): PathFilter => unwatchedPaths(workspace, root, options.each);
  await using _reports =
    isPolling || options.once ? undefined : await reportChanges(root, readFilter, { onChange, onLost });
  options.onReady?.(root);

  while (!options.signal?.aborted) {
    const startedAt = performance.now();
    const isSweep = startedAt >= sweepAt;
    if (isSweep || reported.size > 0) {
      for (const [name, folder] of folders.current()) if (isSweep || reported.has(name)) folder.look();
      reported.clear();
    }
    const restMs = (performance.now() - startedAt) * REST_PER_SWEEP;
    if (isSweep) sweepAt = performance.now() + Math.max(isPolling ? options.settleMs : SWEEP_MS, restMs);
    for (const folder of folders.known()) {
      if ((folder.isSettling || folder.isRetryDue) && !options.signal?.aborted) await folder.publishIfSettled();
    }
    if (options.once && !folders.known().some((folder) => folder.isSettling)) return;
    await sleep(options.settleMs / LOOKS_PER_SETTLING, undefined, { signal: options.signal }).catch(() => undefined);
  }
}

/** Refuses at the start what could never work, and returns the folder. */
function checkRequest(workspace: Workspace, options: WatchOptions): string {
  const root = resolve(workspace.directory, options.directory);
  const stats = ignoring(MISSING, () => statSync(root));
  if (!stats) throw new SqError('not-found', text.storage.sourceMissing(root));
  if (!stats.isDirectory()) throw new SqError('usage', text.automation.watch.notAFolder(root));
  if (isRepository(root)) throw new SqError('conflict', text.storage.sourceHoldsRepository(root, root));
  checkKeywords(options.keywords ?? []);
  checkMetadata(options.metadata ?? {});
  parsePreviewSettings(options.previewSettings ?? {});
  for (const pin of options.pins ?? []) checkPinName(pin);
  if (options.each) checkPlace(workspace, options.uri);
  else if (options.uri !== undefined) {
    const { repository, version } = parseUri(options.uri);
    if (version !== undefined) throw new SqError('usage', text.storage.publishToVersion(options.uri));
    if (!firstRepository(workspace, repository)) findRepository(workspace, repository);
  }
  return realLocation(root);
}

/** The folders that stand for assets, by their names in the root. The root itself has the empty name. */
class FolderSet {
  #folders = new Map<string, WatchedFolder>();
  readonly #said = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly root: string,
    private readonly options: WatchOptions,
  ) {}

  known(): WatchedFolder[] {
    return [...this.#folders.values()];
  }

  current(): ReadonlyMap<string, WatchedFolder> {
    try {
      const names = this.options.each ? this.#subfolders() : [''];
      this.#folders = new Map(names.map((name) => [name, this.#folders.get(name) ?? this.#open(name)]));
    } catch (error) {
      // A share that is away may come back.
      this.#sayOnce(causeOf(error));
    }
    return this.#folders;
  }

  #open(name: string): WatchedFolder {
    const { workspace, options } = this;
    const [folder, { uri }] = [join(this.root, name), options];
    const destination = async (): Promise<string | undefined> =>
      options.each ? (await subfolderUri(workspace, folder, checkPlace(workspace, uri))).uri : uri;
    return new WatchedFolder(workspace, { folder, uri }, destination, options);
  }

  #subfolders(): string[] {
    const { skipPatterns } = withoutTemporaries(this.workspace).config;
    const entries = listFolder(this.root).filter(
      ({ name }) => !name.startsWith('.') && !skipPatterns.some((skip) => skip.test(name)),
    );
    for (const entry of entries) {
      if (entry.isFile()) this.#sayOnce(text.automation.watch.looseFile(join(this.root, entry.name)));
    }
    const isFolder = (name: string): boolean =>
      ignoring([...LEADS_NOWHERE, 'EACCES'], () => statSync(join(this.root, name)).isDirectory()) === true;
    return entries
      .map(({ name }) => name)
      .filter(isFolder)
      .sort();
  }

  #sayOnce(message: string): void {
    if (!this.#said.has(message)) this.options.onNotice?.(message);
    this.#said.add(message);
  }
}
