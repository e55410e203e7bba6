import { listUsers } from '../../checkin/references/reports.ts';
import { text } from '../../messages/text.ts';
import { locateAsset, locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { filesOf, nameOf, useOf } from '../output/use-lines.ts';
import { URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.references.usedBy.help,
  async run(args, { workspace }) {
    const { asset, wanted } = await locateAsset(workspace, uriOf(args));
    const isOneVersion = (args.version ?? wanted) !== undefined;
    const version = isOneVersion ? (await locateVersion(workspace, uriOf(args), args.version)).version : undefined;
    const users = await listUsers(workspace, asset, version);
    const words = text.references.usedBy;
    const rows = users.map((user) => [
      user.latest ? styled('bold', nameOf(user)) : nameOf(user),
      words.uses(useOf(user.uses)),
      filesOf(user.uses),
      user.latest ? '' : styled('dim', words.superseded),
    ]);
    const name = version === undefined ? asset.uri : nameOf({ uri: asset.uri, version });
    return { json: users, lines: () => (users.length > 0 ? columns(rows) : [words.none(name)]) };
  },
});
