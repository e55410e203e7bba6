import { text } from '../../messages/text.ts';
import { locateScopes, locateVersion, targetsIn } from '../../repo/locate.ts';
import { unpack } from '../../repo/pack/unpack-versions.ts';
import { defineCommand } from '../command.ts';
import { required, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.packing.unpack.help,
  async run(args, session) {
    const { workspace } = session;
    const uri = required(uriOf(args), 'URI');
    const targets =
      args.version === undefined
        ? targetsIn(await locateScopes(workspace, uri))
        : [await locateVersion(workspace, uri, args.version)];
    const result = await unpack(targets, session);
    const words = text.packing.unpack;
    return {
      json: result,
      lines: () => (result.versions.length > 0 ? result.versions.map(words.done) : [words.nothing]),
    };
  },
});
