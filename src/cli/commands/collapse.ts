import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkClaim } from '../../repo/claim.ts';
import { collapseAsset, planCollapse } from '../../repo/trash.ts';
import { defineCommand } from '../command.ts';
import { URI } from '../shared/options.ts';
import { namedUri, wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, yes: { type: 'switch', short: 'y' } },
  words: 1,
  deletes: true,
  help: () => text.housekeeping.collapse.help,
  async run(args, session) {
    const words = text.housekeeping.collapse;
    const asset = await wholeAsset(session, namedUri(args));
    await traceUnreadVersions(session.workspace, session);
    let result = await planCollapse(session.workspace, asset);
    if (result.deleted.length > 0) {
      checkClaim(asset);
      const answer = args.yes || (await session.confirm(words.question(asset.uri, result.deleted)));
      if (answer === undefined) throw new SqError('usage', words.noAnswer);
      if (!answer) throw new SqError('conflict', words.declined);
      // Only what the user agreed to, whatever has been published since.
      result = await collapseAsset(session.workspace, asset, result.deleted, session);
    }
    const { uri, deleted, kept } = result;
    return {
      json: result,
      lines: () => [
        ...(deleted.length > 0 ? [text.housekeeping.deleteVersion.deleted(uri, deleted)] : []),
        words.kept(uri, kept),
      ],
    };
  },
});
