import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { text } from '../../messages/text.ts';
import { chooseDestination } from '../../repo/copying/destination.ts';
import { moveAsset } from '../../repo/copying/move-asset.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { required, URI, uriOf } from '../shared/options.ts';
import { wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, to: { type: 'value', placeholder: 'URI' } },
  words: 2,
  help: () => text.housekeeping.move.help,
  async run(args, session) {
    const to = required(args.to ?? args.words.pop(), 'DESTINATION');
    const asset = await wholeAsset(session, required(uriOf(args), 'URI DESTINATION'));
    await traceUnreadVersions(session.workspace, session);
    const result = await moveAsset(session.workspace, asset, chooseDestination(session.workspace, asset, to), session);
    return {
      json: result,
      lines: () => [text.housekeeping.move.done(result.from, styled('bold', result.uri))],
      warnings: result.warnings,
    };
  },
});
