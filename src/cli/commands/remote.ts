import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { required } from '../shared/options.ts';
import { TOKEN, tokenOf } from '../shared/transfers.ts';

export default defineCommand({
  options: { repo: { type: 'value', short: 'r', placeholder: 'NAME' }, token: TOKEN },
  words: 3,
  help: () => text.sync.remote.help,
  async run(args, { workspace }) {
    const { localRepository } = await import('../../repo/sync/exchange.ts');
    const { addRemote, listRemotes, removeRemote } = await import('../../repo/sync/remotes.ts');
    const [action = 'list', name, location] = args.words;
    const [repository, words] = [localRepository(workspace, args.repo), text.sync.remote];
    if (action === 'add') {
      const wanted = {
        name: required(name, 'NAME'),
        location: required(location, 'URL|DIR'),
        token: await tokenOf(args),
      };
      const remote = await addRemote(workspace, repository, wanted);
      return { json: remote, lines: () => [words.added(remote.name, repository.name, remote.location)] };
    }
    if (action === 'remove' && location === undefined) {
      const remote = await removeRemote(workspace, repository, required(name, 'NAME'));
      return { json: remote, lines: () => [words.removed(remote.name, repository.name)] };
    }
    if (action !== 'list' || name !== undefined) throw new SqError('usage', words.whichAction);
    const remotes = listRemotes(workspace, repository);
    const rows = remotes.map((remote) => [remote.name, remote.location, words.details(remote)]);
    return { json: remotes, lines: () => (rows.length > 0 ? columns(rows) : [words.none(repository.name)]) };
  },
});
