import { text } from '../../messages/text.ts';
import { versionFolder } from '../../repo/asset.ts';
import { locateVersion } from '../../repo/locate.ts';
import { unpackVersion } from '../../repo/pack/plain-version.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.commands.path.help,
  async run(args, session) {
    const { asset, version } = await locateVersion(session.workspace, uriOf(args), args.version);
    await unpackVersion({ asset, version }, session);
    const path = versionFolder(asset, version);
    return { json: { uri: asset.uri, version, path }, lines: () => [path] };
  },
});
