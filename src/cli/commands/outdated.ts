import { listOutdated } from '../../checkin/references/reports.ts';
import { text } from '../../messages/text.ts';
import { locateScopes } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { nameOf, stateOf, useOf } from '../output/use-lines.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI },
  words: 1,
  help: () => text.references.outdated.help,
  async run(args, { workspace }) {
    const outdated = await listOutdated(workspace, await locateScopes(workspace, uriOf(args)));
    const rows = outdated.map((use) => [
      styled('bold', nameOf(use.usedBy)),
      text.references.usedBy.uses(useOf(use)),
      stateOf(use),
    ]);
    return { json: outdated, lines: () => (rows.length > 0 ? columns(rows) : [text.references.outdated.none]) };
  },
});
