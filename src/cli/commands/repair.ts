import { text } from '../../messages/text.ts';
import { repair } from '../../repo/integrity/repair.ts';
import { locateScopes } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { problemLines } from '../output/problem-lines.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, remote: { type: 'value', placeholder: 'REMOTE' } },
  words: 1,
  help: () => text.commands.repair.help,
  async run(args, session) {
    const scopes = await locateScopes(session.workspace, uriOf(args));
    const result = await repair(session.workspace, scopes, { ...session, remote: args.remote });
    const words = text.commands.repair;
    return {
      json: result,
      lines: () => [
        ...problemLines(result.repaired, 'green'),
        words.repaired(result.repaired.length),
        ...(result.separated > 0 ? [words.separated(result.separated)] : []),
        ...result.setAside.map(words.setAside),
        ...problemLines(result.remaining, 'red'),
        ...(result.ok ? [] : [words.remaining(result.remaining.length)]),
      ],
      failed: !result.ok,
    };
  },
});
