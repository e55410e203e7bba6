import type { ListOptions, Usage } from '../../repo/search/list-assets.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type Command, defineCommand, type Help } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { URIS } from '../shared/options.ts';

const OPTIONS = { uri: URIS, count: { type: 'switch' } } as const;

/** A command that lists the names in use under some URIs: one to a line, as Squirrel does, or with their counts. */
export function usageCommand(
  list: (workspace: Workspace, options: ListOptions) => Promise<Usage[]>,
  help: () => Help<typeof OPTIONS>,
): Command<typeof OPTIONS> {
  return defineCommand({
    options: OPTIONS,
    words: Number.POSITIVE_INFINITY,
    help,
    async run(args, session) {
      const usage = await list(session.workspace, { ...session, uris: [...args.uri, ...args.words] });
      if (args.count)
        return { json: usage, lines: () => columns(usage.map(({ name, count }) => [name, String(count)])) };
      const names = usage.map(({ name }) => name);
      return { json: names, lines: () => names };
    },
  });
}
