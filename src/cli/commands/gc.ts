import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { text } from '../../messages/text.ts';
import { collectGarbage } from '../../repo/integrity/gc.ts';
import { assetsIn, locateScopes } from '../../repo/locate.ts';
import { DAYS_IN_TRASH, emptyOldTrash } from '../../repo/tidying/empty-trash.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, 'dry-run': { type: 'switch' } },
  words: 1,
  deletes: true,
  help: () => text.commands.gc.help,
  async run(args, session) {
    const scopes = await locateScopes(session.workspace, uriOf(args));
    await traceUnreadVersions(session.workspace, session);
    const options = { ...session, dryRun: args['dry-run'] };
    const result = await collectGarbage(session.workspace, assetsIn(scopes), options);
    const deleted = await emptyOldTrash(session.workspace, scopes, options);
    const warnings = [...result.warnings, ...deleted.warnings];
    const trash = [
      ...(deleted.removed.length > 0 ? [text.tidying.trash.emptied(deleted)] : []),
      ...(deleted.waiting > 0 ? [text.tidying.waiting(deleted.waiting, DAYS_IN_TRASH)] : []),
    ];
    const { packed, dryRun } = result;
    const packing =
      packed.versions > 0 || packed.bytesSaved !== 0 ? [text.packing.pack.total({ ...packed, dryRun })] : [];
    return {
      json: { ...result, warnings, ...(trash.length > 0 && { deletedAssets: deleted }) },
      lines: () => [text.commands.gc.freed(result), ...packing, ...trash],
      warnings,
    };
  },
});
