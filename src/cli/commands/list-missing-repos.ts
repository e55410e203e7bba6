import { text } from '../../messages/text.ts';
import { missingRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { INCLUDE_PATHS, repositoryListing } from '../output/repository-lines.ts';

export default defineCommand({
  options: { 'include-paths': INCLUDE_PATHS },
  help: () => text.repositories.listMissingRepos.help,
  run: (args, { workspace }) => repositoryListing(missingRepositories(workspace), args['include-paths']),
});
