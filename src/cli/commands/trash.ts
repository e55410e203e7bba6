import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { describeEntry, findEntries, type TrashEntry } from '../../repo/tidying/asset-trash.ts';
import { emptyTrash } from '../../repo/tidying/empty-trash.ts';
import { defineCommand, type Output } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, empty: { type: 'switch' }, yes: { type: 'switch', short: 'y' }, 'dry-run': { type: 'switch' } },
  words: 1,
  help: () => text.tidying.trash.help,
  async run(args, session) {
    const words = text.tidying.trash;
    const entries = findEntries(session.workspace, uriOf(args));
    if (!args.empty) return listing(entries);

    const dryRun = args['dry-run'];
    const answer =
      args.yes || dryRun || entries.length === 0 || (await session.confirm(words.question(entries.length)));
    if (answer === undefined) throw new SqError('usage', text.housekeeping.collapse.noAnswer);
    if (!answer) throw new SqError('conflict', text.housekeeping.collapse.declined);
    await traceUnreadVersions(session.workspace, session);
    // Only what the user agreed to, whatever has been deleted since.
    const result = await emptyTrash(session.workspace, entries, { ...session, dryRun });
    return {
      json: result,
      lines: () => [words.emptied(result)],
      warnings: result.warnings,
      failed: result.warnings.length > 0,
    };
  },
});

function listing(entries: readonly TrashEntry[]): Output {
  const { headings, nothing } = text.tidying.trash;
  const assets = entries.map(describeEntry);
  const rows = assets.map(({ uri, versions, time, user, id }) => [
    styled('bold', uri),
    String(versions.length),
    formatTime(time ?? ''),
    user ?? '',
    id,
  ]);
  return {
    json: assets,
    lines: () => (rows.length === 0 ? [nothing] : columns([headings.map((cell) => styled('dim', cell)), ...rows])),
  };
}
