import { text } from '../../messages/text.ts';
import { isDefaultRepository, setDefaultRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: { repo: { type: 'value', short: 'r', aliases: ['repo-name'], placeholder: 'REPO' } },
  words: 1,
  help: () => text.repositories.setDefaultRepo.help,
  async run(args, { workspace }) {
    const repository = await setDefaultRepository(workspace, required(args.repo ?? args.words[0], '-r REPO'));
    const override = isDefaultRepository(workspace, repository) ? undefined : workspace.defaultRepository;
    return {
      json: repositoryJson(repository),
      lines: () => [text.repositories.setDefaultRepo.set(repository.name)],
      warnings: override === undefined ? [] : [text.repositories.setDefaultRepo.overridden(override)],
    };
  },
});
