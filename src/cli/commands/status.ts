import { type Status, status } from '../../checkin/status.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { changeRows, fileChangeRows } from '../output/change-lines.ts';
import { columns, styled } from '../output/terminal.ts';
import { standingLines } from '../output/working-copy-lines.ts';
import { URI } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI },
  words: Number.POSITIVE_INFINITY,
  help: () => text.history.status.help,
  async run(args, session) {
    const result = await status(session.workspace, { ...session, paths: args.words, uri: args.uri });
    const standing = result.workingCopy ? standingLines(result.workingCopy) : [];
    return { json: result, lines: () => [...linesOf(result), ...standing], warnings: result.warnings };
  },
});

function linesOf(result: Status): string[] {
  const words = text.history.status;
  const uri = styled('bold', result.uri);
  const rows = [...fileChangeRows(result), ...changeRows(text.cli.labels.uses, result.references)];
  if (result.version === null) return [words.unpublished(uri), ...columns(rows, '  ')];
  if (rows.length === 0) return [words.same(uri, result.version)];
  const carried = result.carried.length > 0 ? [words.carried(result.carried.length)] : [];
  return [words.differs(uri, result.version), ...columns(rows, '  '), ...carried];
}
