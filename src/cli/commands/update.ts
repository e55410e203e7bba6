import { update } from '../../checkin/working-copy/update.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { updateLines } from '../output/working-copy-lines.ts';
import { PREFER, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { version: VERSION, prefer: PREFER },
  words: Number.POSITIVE_INFINITY,
  help: () => text.checkout.update.help,
  async run(args, session) {
    const options = { ...session, version: args.version, prefer: args.prefer };
    const result = await update(session.workspace, args.words, options);
    const [words, uri, { from, version }] = [text.checkout.update, styled('bold', result.uri), result];
    const headline = from === null || from === version ? words.stayed(uri, version) : words.moved(uri, from, version);
    const lines = (): string[] => [headline, ...updateLines(result)];
    return { json: result, lines, warnings: result.warnings, failed: !result.ok };
  },
});
