import { text } from '../../messages/text.ts';
import { openCache, rebuildCache } from '../../repo/cache/cache.ts';
import { locateScopes } from '../../repo/locate.ts';
import { assetCount } from '../../repo/search/index-reader.ts';
import { findRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, 'all-repos': { type: 'switch', short: 'a' } },
  words: 1,
  help: () => text.search.help.updateRepoCaches,
  async run(args, session) {
    const { workspace } = session;
    const uri = args['all-repos'] ? undefined : (uriOf(args) ?? `${findRepository(workspace).name}:/`);
    const rebuilt: { repository: string; assets: number }[] = [];
    for (const { repository } of await locateScopes(workspace, uri)) {
      await rebuildCache(workspace, repository, session);
      const cache = await openCache(workspace, repository, session);
      rebuilt.push({ repository: repository.name, assets: cache.read(assetCount) });
    }
    return {
      json: rebuilt,
      lines: () => rebuilt.map(({ repository, assets }) => text.search.rebuilt(repository, assets)),
    };
  },
});
