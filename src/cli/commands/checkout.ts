import { checkOut } from '../../checkin/working-copy/checkout.ts';
import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { updateLines } from '../output/working-copy-lines.ts';
import { PREFER, required, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    output: { type: 'value', short: 'o', placeholder: 'DIR' },
    lock: { type: 'switch' },
    prefer: PREFER,
  },
  words: 1,
  help: () => text.checkout.checkout.help,
  async run(args, session) {
    const target = await locateVersion(session.workspace, required(uriOf(args), 'URI'), args.version);
    const options = { ...session, lock: args.lock, prefer: args.prefer };
    const result = await checkOut(session.workspace, target, args.output ?? target.asset.name, options);
    const words = text.checkout.checkout;
    const lines = (): string[] => [
      words.done(result),
      ...updateLines({ ...result, added: [] }),
      ...(result.locked ? [words.locked] : []),
    ];
    return { json: result, lines, warnings: result.warnings, failed: !result.ok };
  },
});
