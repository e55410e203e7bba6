import { text } from '../../messages/text.ts';
import { addRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: {
    directory: { type: 'value', short: 'd', placeholder: 'DIR' },
    name: { type: 'value', placeholder: 'NAME' },
  },
  words: 1,
  help: () => text.repositories.addRepo.help,
  async run(args, { workspace }) {
    const repository = await addRepository(workspace, required(args.directory ?? args.words[0], '-d DIR'), args.name);
    return {
      json: repositoryJson(repository),
      lines: () => [text.repositories.addRepo.added(repository.name, repository.root)],
    };
  },
});
