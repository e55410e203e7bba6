import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { TRANSFER_OPTIONS, transferOptions, transferOutput } from '../shared/transfers.ts';

export default defineCommand({
  options: TRANSFER_OPTIONS,
  words: 2,
  help: () => text.sync.push.help,
  async run(args, session) {
    const { push } = await import('../../repo/sync/exchange.ts');
    const report = await push(session.workspace, await transferOptions(args, session));
    return transferOutput(report, text.sync.push.done(report));
  },
});
