import { text } from '../../messages/text.ts';
import { copyAsset } from '../../repo/copying/copy-asset.ts';
import { chooseDestination } from '../../repo/copying/destination.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { required, URI, uriOf } from '../shared/options.ts';
import { wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, to: { type: 'value', placeholder: 'URI' } },
  words: 2,
  help: () => text.housekeeping.copy.help,
  async run(args, session) {
    const to = required(args.to ?? args.words.pop(), 'DESTINATION');
    const asset = await wholeAsset(session, required(uriOf(args), 'URI DESTINATION'));
    const result = await copyAsset(asset, chooseDestination(session.workspace, asset, to), session);
    return { json: result, lines: () => [text.housekeeping.copy.done(result.from, styled('bold', result.uri))] };
  },
});
