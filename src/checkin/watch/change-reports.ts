import { basename, relative, sep } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { messageOf } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { IGNORE_FILE } from '../publish/scan-source.ts';
import type { PathFilter } from './unwatched-paths.ts';

export interface ChangeListener {
  /** Something has happened at or under this entry of the folder. */
  onChange(name: string): void;
  /** No more reports will come, as when the system runs out of watches. All watches have been given back. */
  onLost(reason: string): void;
}

/**
 * Has the system report changes under a folder. Reports only say where to look, so a missed or spurious one harms
 * nothing. `readFilter` says what to leave unwatched, and is called again when a `.sqignore` changes.
 */
export async function reportChanges(
  folder: string,
  readFilter: () => PathFilter,
  listener: ChangeListener,
): Promise<AsyncDisposable> {
  const { watch } = await import('chokidar');
  /** Each open watcher, with what ends the wait for it to be ready. */
  const watchers = new Map<FSWatcher, () => void>();
  /** The entries whose `.sqignore` has changed since the last watcher was opened. */
  const outdated = new Set<string>();
  let [isOver, renewal] = [false, Promise.resolve()];

  async function close(watcher: FSWatcher): Promise<void> {
    watchers.get(watcher)?.();
    watchers.delete(watcher);
    const closing = watcher.close();
    // Closing removes every listener, and a scan that is under way may still fail.
    watcher.on('error', () => undefined);
    await closing;
  }

  async function closeAll(): Promise<void> {
    isOver = true;
    await Promise.all([...watchers.keys()].map(close));
  }

  function lose(reason: string): void {
    if (!isOver) void closeAll().then(() => listener.onLost(reason));
  }

  function onEvent(event: string, path: string): void {
    const way = relative(folder, path);
    const [name] = way.split(sep);
    if (way === '' && event === 'unlinkDir') lose(text.automation.watch.folderGone);
    listener.onChange(name);
    if (basename(path) !== IGNORE_FILE) return;
    if (outdated.size === 0) renewal = renewal.then(renew);
    outdated.add(name);
  }

  /** chokidar never looks again at what it has once ignored. The old watcher stays until the new one is ready. */
  async function renew(): Promise<void> {
    const [names, old] = [[...outdated], [...watchers.keys()]];
    outdated.clear();
    if (isOver) return;
    const options = { ignoreInitial: true, ignorePermissionErrors: true, followSymlinks: false, atomic: false };
    const watcher = watch(folder, { ...options, ignored: readFilter() });
    watcher.on('error', (error) => lose(messageOf(error))).on('all', onEvent);
    await new Promise<void>((ready) => watchers.set(watcher.once('ready', ready), ready));
    await Promise.all(old.map(close));
    for (const name of names) listener.onChange(name);
  }

  renewal = renew();
  await renewal;
  return { [Symbol.asyncDispose]: closeAll };
}
