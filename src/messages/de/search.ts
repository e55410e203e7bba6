import type { search as english } from '../en/search.ts';
import { quoted } from '../wording.ts';

export const search: typeof english = {
  waitingForCache: (repository) => `Warte auf ein anderes sq, das gerade ${repository} indiziert.`,
  cacheInMemory: (folder, cause) =>
    `In ${quoted(folder)} lässt sich kein Cache anlegen (${cause}), daher wird jedes Asset gelesen. Setzen Sie SQUIRREL_CACHE_PATH auf einen Ordner auf einer lokalen Platte.`,
  cacheInsideRepository: 'er liegt im Repository',
};
