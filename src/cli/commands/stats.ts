import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import { measure } from '../../repo/integrity/stats.ts';
import { assetsIn, locateScopes } from '../../repo/locate.ts';
import { estimatePacking } from '../../repo/pack/estimate.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI },
  words: 1,
  help: () => text.commands.stats.help,
  async run(args, { workspace }) {
    const assets = [...assetsIn(await locateScopes(workspace, uriOf(args)))];
    const stats = { ...measure(assets), ...(await estimatePacking(workspace, assets)) };
    const { labels } = text.commands.stats;
    const keys = Object.keys(labels) as (keyof typeof labels)[];
    const rows = keys.map((key) => [labels[key], key.endsWith('Bytes') ? formatBytes(stats[key]) : String(stats[key])]);
    return { json: stats, lines: () => columns(rows) };
  },
});
