import { text } from '../../messages/text.ts';
import { removeMissingRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';

export default defineCommand({
  options: {},
  help: () => text.repositories.removeMissingRepos.help,
  async run(_args, { workspace }) {
    const removed = await removeMissingRepositories(workspace);
    const lines = removed.map(({ name, root }) => text.repositories.removeRepo.removed(name, root));
    return {
      json: removed.map(repositoryJson),
      lines: () => (lines.length > 0 ? lines : [text.repositories.removeMissingRepos.none]),
    };
  },
});
