import { once } from 'node:events';
import { relative, sep } from 'node:path';
import { messageOf } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

export interface ChangeListener {
  /** Something has happened at or under this entry of the folder. */
  onChange(name: string): void;
  /** No more reports can be counted on, as when the system runs out of watches. */
  onLost(reason: string): void;
}

/** Has the system report changes under a folder. Reports only say where to look, so a missed or spurious one harms nothing. */
export async function reportChanges(folder: string, listener: ChangeListener): Promise<AsyncDisposable> {
  const { watch } = await import('chokidar');
  const watcher = watch(folder, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    followSymlinks: false,
    atomic: false,
  });
  let isLost = false;
  const lose = (reason: string): void => {
    if (!isLost) listener.onLost(reason);
    isLost = true;
  };
  watcher.on('error', (error) => lose(messageOf(error)));
  watcher.on('all', (event, path) => {
    const way = relative(folder, path);
    if (way === '' && event === 'unlinkDir') lose(text.automation.watch.folderGone);
    listener.onChange(way.split(sep)[0]);
  });
  await once(watcher, 'ready').catch(() => undefined);
  return { [Symbol.asyncDispose]: () => watcher.close() };
}
