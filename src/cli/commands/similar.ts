import { text } from '../../messages/text.ts';
import { similarAssets } from '../../repo/search/similar.ts';
import { defineCommand } from '../command.ts';
import { RANKED_OPTIONS, showRanked } from '../results/output.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, query: { type: 'value', short: 'q', placeholder: 'QUERY' }, ...RANKED_OPTIONS },
  words: 1,
  help: () => text.search.help.similar,
  async run(args, session) {
    const { query, limit, repo } = args;
    const repositories = repo === undefined ? [] : [repo];
    const assets = await similarAssets(session.workspace, uriOf(args), { ...session, query, limit, repositories });
    const rows = assets.map((asset) => ({ asset, remark: String(asset.distance) }));
    const footer = rows.length === 0 ? [text.search.nothingSimilar] : [];
    return {
      json: assets,
      ...(await showRanked({ rows, remarkHeading: text.search.headings.distance, footer }, args, session)),
    };
  },
});
