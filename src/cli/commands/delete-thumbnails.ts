import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { deleteThumbnails } from '../../repo/records/own-thumbnails.ts';
import { defineCommand } from '../command.ts';
import { URI, VERSION } from '../shared/options.ts';
import { namedUri } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  deletes: true,
  help: () => text.annotations.deleteThumbnails.help,
  async run(args, session) {
    const target = await locateVersion(session.workspace, namedUri(args), args.version);
    const result = { uri: target.asset.uri, version: target.version, deleted: await deleteThumbnails(target, session) };
    return {
      json: result,
      lines: () => [text.annotations.deleteThumbnails.deleted(result.uri, result.version, result.deleted)],
    };
  },
});
