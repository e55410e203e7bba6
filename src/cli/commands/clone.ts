import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { required, URI } from '../shared/options.ts';
import { PIN, TOKEN, tokenOf, transferOutput } from '../shared/transfers.ts';

export default defineCommand({
  options: { uri: URI, pin: PIN, name: { type: 'value', placeholder: 'NAME' }, token: TOKEN },
  words: 2,
  help: () => text.sync.clone.help,
  async run(args, session) {
    const { clone } = await import('../../repo/sync/exchange.ts');
    const { uri, pin, name, words } = args;
    const [remote, directory, token] = [required(words[0], 'REMOTE'), words[1], await tokenOf(args)];
    const report = await clone(session.workspace, { ...session, remote, directory, uri, pin, name, token });
    return transferOutput(report, text.sync.clone.done(report));
  },
});
