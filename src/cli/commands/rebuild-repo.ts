import { text } from '../../messages/text.ts';
import { rebuildRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: { 'repo-path': { type: 'value', short: 'p', placeholder: 'DIR' } },
  words: 1,
  help: () => text.repositories.rebuildRepo.help,
  run(args, { workspace }) {
    const { repository, added } = rebuildRepository(workspace, required(args['repo-path'] ?? args.words[0], '-p DIR'));
    return {
      json: { ...repositoryJson(repository), added },
      lines: () => [
        text.repositories.rebuildRepo.rebuilt(repository.name, added.length),
        ...added.map((folder) => `  ${folder}`),
      ],
    };
  },
});
