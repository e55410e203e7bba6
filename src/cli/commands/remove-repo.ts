import { text } from '../../messages/text.ts';
import { removeRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: { 'repo-name': { type: 'value', short: 'r', aliases: ['repo'], placeholder: 'REPO' } },
  words: 1,
  help: () => text.repositories.removeRepo.help,
  async run(args, { workspace }) {
    const repository = await removeRepository(workspace, required(args['repo-name'] ?? args.words[0], '-r REPO'));
    return {
      json: repositoryJson(repository),
      lines: () => [text.repositories.removeRepo.removed(repository.name, repository.root)],
    };
  },
});
