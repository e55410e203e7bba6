import { revert } from '../../checkin/revert.ts';
import { text } from '../../messages/text.ts';
import { locateAsset, locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { NOTES } from '../shared/label-options.ts';
import { required, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    notes: NOTES,
    pin: { type: 'value', placeholder: 'NAME' },
  },
  words: 1,
  help: () => text.history.revert.help,
  async run(args, session) {
    const { workspace } = session;
    required(args.version ?? (await locateAsset(workspace, uriOf(args))).wanted, '-v N');
    const old = await locateVersion(workspace, uriOf(args), args.version);
    const pins = args.pin === undefined ? [] : [args.pin];
    const result = await revert(workspace, old, { ...session, notes: args.notes, pins });
    const headline = result.unchanged ? text.history.revert.unchanged : text.history.revert.reverted;
    const lines = (): string[] => [headline(styled('bold', result.uri), result.from, result.version)];
    return { json: result, lines, warnings: result.warnings };
  },
});
