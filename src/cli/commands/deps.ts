import { type Dependency, listDependencies } from '../../checkin/references/reports.ts';
import { text } from '../../messages/text.ts';
import { groupBy } from '../../repo/group-by.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { filesOf, nameOf, stateOf, useOf } from '../output/use-lines.ts';
import { URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.references.deps.help,
  async run(args, { workspace }) {
    const target = await locateVersion(workspace, uriOf(args), args.version);
    const { dependencies, warnings } = await listDependencies(workspace, target);
    const name = nameOf({ uri: target.asset.uri, version: target.version });
    const lines = (): string[] =>
      dependencies.length === 0
        ? [text.references.deps.none(name)]
        : [styled('bold', name), ...columns(treeRows(name, dependencies))];
    return { json: dependencies, lines, warnings };
  },
});

/** What a version uses is listed under its first appearance only. */
function treeRows(root: string, dependencies: readonly Dependency[]): string[][] {
  const groups = groupBy(dependencies, ({ usedBy }) => nameOf(usedBy));
  const unlisted = new Map(groups.map((group) => [nameOf(group[0].usedBy), group]));
  const rowsUnder = (name: string, indent: string): string[][] => {
    const uses = unlisted.get(name) ?? [];
    unlisted.delete(name);
    return uses.flatMap((use) => [
      [indent + useOf(use), filesOf(use), stateOf(use)],
      ...rowsUnder(nameOf(use), `${indent}  `),
    ]);
  };
  return rowsUnder(root, '  ');
}
