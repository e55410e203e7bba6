import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { DEFAULT_LIMIT, type SearchResult, searchAssets } from '../../repo/search/search.ts';
import { defineCommand } from '../command.ts';
import { RANKED_OPTIONS, showRanked } from '../results/output.ts';
import { describeMatch, facetLines } from '../results/table.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: {
    page: { type: 'number', placeholder: 'N' },
    all: { type: 'switch' },
    facets: { type: 'switch' },
    exact: { type: 'switch' },
    loose: { type: 'switch' },
    ...RANKED_OPTIONS,
  },
  words: Number.POSITIVE_INFINITY,
  dashedWords: true,
  help: () => text.search.help.search,
  async run(args, session) {
    const { page = 1, facets, exact } = args;
    if (page < 1) throw new SqError('usage', text.search.badPage);
    if (exact && args.loose) throw new SqError('usage', text.search.exactAndLoose);
    // Programs rely on an empty answer, so what they read has partial matches only if they ask.
    const loose = args.loose || !(session.json || args.csv);
    // A spreadsheet that held only the first page would be taken for the whole.
    const isWhole = args.all || (args.csv && args.limit === undefined && args.page === undefined);
    const limit = isWhole ? Number.POSITIVE_INFINITY : (args.limit ?? DEFAULT_LIMIT);
    const paging = { limit, offset: isWhole ? 0 : (page - 1) * limit };
    const repositories = args.repo === undefined ? [] : [args.repo];
    const query = required(args.words, 'QUERY').join(' ');
    const result = await searchAssets(session.workspace, query, {
      ...session,
      ...paging,
      repositories,
      facets,
      exact,
      loose,
    });

    for (const { typed, used } of result.corrections) session.onNotice(text.search.corrected(typed, used));
    if (result.partial) session.onNotice(text.search.partial);
    const rows = result.hits.map((asset) => ({ asset, remark: describeMatch(asset) }));
    const footer = [...countLines(result, page), ...(result.facets ? facetLines(result.facets) : [])];
    const shown = await showRanked({ rows, remarkHeading: text.search.headings.match, footer }, args, session);
    return { json: facets ? result : result.hits, warnings: result.warnings, ...shown };
  },
});

function countLines({ total, offset, hits }: SearchResult, page: number): string[] {
  if (hits.length === 0) return [text.search.matchCount(total)];
  const last = offset + hits.length;
  return hits.length === total
    ? []
    : [text.search.pageOf(offset + 1, last, total, last < total ? page + 1 : undefined)];
}
