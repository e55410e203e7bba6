import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { text } from '../../messages/text.ts';
import { collectGarbage } from '../../repo/integrity/gc.ts';
import { assetsIn, locateScopes } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, 'dry-run': { type: 'switch' } },
  words: 1,
  help: () => text.commands.gc.help,
  async run(args, session) {
    const assets = assetsIn(await locateScopes(session.workspace, uriOf(args)));
    await traceUnreadVersions(session.workspace, session);
    const result = await collectGarbage(session.workspace, assets, { ...session, dryRun: args['dry-run'] });
    const { packed, dryRun } = result;
    const packing =
      packed.versions > 0 || packed.bytesSaved !== 0 ? [text.packing.pack.total({ ...packed, dryRun })] : [];
    return { json: result, lines: () => [text.commands.gc.freed(result), ...packing], warnings: result.warnings };
  },
});
