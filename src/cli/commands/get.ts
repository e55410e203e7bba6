import { resolve } from 'node:path';
import { text } from '../../messages/text.ts';
import { copyVersionOut } from '../../repo/copy-out.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf, VERSION } from '../shared-options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    output: { type: 'value', short: 'o', placeholder: 'DIR' },
    force: { type: 'switch' },
  },
  words: 1,
  help: () => text.commands.get.help,
  async run(args, session) {
    const target = await locateVersion(session.workspace, uriOf(args), args.version);
    const path = resolve(args.output ?? target.asset.name);
    const files = await copyVersionOut(target, path, { ...session, force: args.force });
    const result = { uri: target.asset.uri, version: target.version, path, files: files.length };
    return { json: result, lines: () => [text.commands.get.copied(result)] };
  },
});
