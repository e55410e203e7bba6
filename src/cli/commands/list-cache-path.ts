import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';

export default defineCommand({
  options: {},
  help: () => text.search.help.listCachePath,
  run: (_, { workspace }) => ({ json: { path: workspace.cacheFolder }, lines: () => [workspace.cacheFolder] }),
});
