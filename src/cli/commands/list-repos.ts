import { text } from '../../messages/text.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { INCLUDE_PATHS, repositoryListing } from '../output/repository-lines.ts';

export default defineCommand({
  options: { 'include-paths': INCLUDE_PATHS },
  help: () => text.repositories.listRepos.help,
  run: (args, { workspace }) => repositoryListing(listRepositories(workspace), args['include-paths']),
});
