import { findDuplicates } from '../../checkin/duplicates/find-duplicates.ts';
import { text } from '../../messages/text.ts';
import { formatBytes, formatTime } from '../../messages/wording.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { EXPORT_OPTIONS, exportAssets, RANKED_OPTIONS } from '../results/output.ts';

export default defineCommand({
  options: {
    query: { type: 'value', short: 'q', placeholder: 'QUERY' },
    repo: RANKED_OPTIONS.repo,
    exact: { type: 'switch' },
    sheet: EXPORT_OPTIONS.sheet,
  },
  words: 0,
  help: () => text.tidying.duplicates.help,
  async run({ query, repo, exact, sheet }, session) {
    const words = text.tidying.duplicates;
    const repositories = repo === undefined ? [] : [repo];
    const groups = await findDuplicates(session.workspace, { ...session, query, repositories, exact });
    const assets = groups.flatMap((group) => group.assets);
    if (assets.length > 0) await exportAssets(assets, { sheet, csv: false, words: [] }, session);
    const lines = groups.flatMap((group) => [
      words.likeness[group.likeness],
      ...columns(
        group.assets.map(({ uri, latest, bytes, time }) => [
          styled('bold', uri),
          `v${latest}`,
          formatBytes(bytes),
          formatTime(time ?? ''),
        ]),
        '  ',
      ),
    ]);
    return { json: groups, lines: () => (groups.length === 0 ? [words.none] : lines) };
  },
});
