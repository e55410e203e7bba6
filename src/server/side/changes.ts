import { type JournalPosition, readJournal } from '../../repo/cache/journal-reader.ts';
import { formatUri } from '../../repo/uri.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { freshCaches, revisionOf } from './fresh-caches.ts';

const positions = new Map<string, JournalPosition>();
let lastRevision: string | undefined;

/** What has changed since the last call, if anything. A folder moved by hand is a change, but names no asset. */
export async function changes(workspace: Workspace): Promise<{ uris: string[] } | undefined> {
  const caches = await freshCaches(workspace);
  const uris = caches.flatMap(({ repository }) => {
    const { position, notices } = readJournal(repository, positions.get(repository.root));
    positions.set(repository.root, position);
    const finished = notices.filter(({ path }) => !position.open.includes(path));
    return finished.map(({ path }) => formatUri(repository.name, path));
  });
  const revision = caches.map((cache) => `${cache.repository.name} ${revisionOf(cache)}`).join();
  const hasChanged = lastRevision !== undefined && (revision !== lastRevision || uris.length > 0);
  lastRevision = revision;
  return hasChanged ? { uris: [...new Set(uris)] } : undefined;
}
