import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { TRANSFER_OPTIONS, transferOptions, transferOutput } from '../shared/transfers.ts';

export default defineCommand({
  options: { ...TRANSFER_OPTIONS, all: { type: 'switch' } },
  words: 2,
  help: () => text.sync.pull.help,
  async run(args, session) {
    const { pull } = await import('../../repo/sync/exchange.ts');
    const report = await pull(session.workspace, { ...(await transferOptions(args, session)), all: args.all });
    return transferOutput(report, text.sync.pull.done(report));
  },
});
