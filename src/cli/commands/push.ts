import { pushGate } from '../../checkin/rules/push-gate.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { TRANSFER_OPTIONS, transferOptions, transferOutput } from '../shared/transfers.ts';

export default defineCommand({
  options: { ...TRANSFER_OPTIONS, force: { type: 'switch' } },
  words: 2,
  help: () => text.sync.push.help,
  async run(args, session) {
    const { push } = await import('../../repo/sync/exchange.ts');
    const gate = pushGate(session.workspace, session);
    const report = await push(session.workspace, {
      ...(await transferOptions(args, session)),
      force: args.force,
      gate,
    });
    return transferOutput(report, text.sync.push.done(report));
  },
});
