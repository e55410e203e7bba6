import { quoted } from '../wording.ts';

export const search = {
  waitingForCache: (repository: string) => `Waiting for another sq, which is indexing ${repository}.`,
  cacheInMemory: (folder: string, cause: string) =>
    `No cache can be kept in ${quoted(folder)} (${cause}), so every asset is read. Set SQUIRREL_CACHE_PATH to a folder on a local disk.`,
  cacheInsideRepository: 'it lies inside the repository',
};
