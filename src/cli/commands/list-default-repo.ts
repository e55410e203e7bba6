import { text } from '../../messages/text.ts';
import { findRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { INCLUDE_PATHS, repositoryJson, repositoryLine } from '../output/repository-lines.ts';

export default defineCommand({
  options: { 'include-path': { ...INCLUDE_PATHS, aliases: ['include-paths'] } },
  help: () => text.repositories.listDefaultRepo.help,
  run(args, { workspace }) {
    const repository = findRepository(workspace);
    return { json: repositoryJson(repository), lines: () => [repositoryLine(repository, args['include-path'])] };
  },
});
