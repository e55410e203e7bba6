import { text } from '../../messages/text.ts';
import { groupBy } from '../../repo/group-by.ts';
import { type UnstoredFile, verify } from '../../repo/integrity/verify.ts';
import { locateScopes, targetsIn } from '../../repo/locate.ts';
import { missingRepositories } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { problemLines } from '../output/problem-lines.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, quick: { type: 'switch' } },
  words: 1,
  help: () => text.commands.verify.help,
  async run(args, session) {
    const scopes = await locateScopes(session.workspace, uriOf(args));
    const targets = [...targetsIn(scopes)];
    const result = await verify(session.workspace, targets, { ...session, quick: args.quick });
    const words = text.commands.verify;
    // "No problems" must not seem to speak for a disk that is not mounted.
    const unchecked = uriOf(args) === undefined ? missingRepositories(session.workspace) : [];
    return {
      json: result,
      lines: () => [
        ...problemLines(result.problems, 'red'),
        words.checked(result),
        ...(result.unhashed > 0 ? [words.unhashed(result.unhashed)] : []),
        result.ok ? words.intact : words.found(result.problems.length),
      ],
      warnings: [
        ...unstoredWarnings(result.unstored),
        ...unchecked.map(({ name, root }) => text.storage.repositoryGone(name, root)),
      ],
      failed: !result.ok,
    };
  },
});

function unstoredWarnings(files: readonly UnstoredFile[]): string[] {
  const nameOf = ({ uri, version }: UnstoredFile): string => `${uri}@${version}`;
  return groupBy(files, nameOf).map((group) =>
    text.commands.verify.unstored(
      nameOf(group[0]),
      group.map(({ location }) => location),
    ),
  );
}
