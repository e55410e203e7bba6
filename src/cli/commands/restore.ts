import { restore } from '../../checkin/restore.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateAsset } from '../../repo/locate.ts';
import { parseVersion } from '../../repo/uri.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.housekeeping.restore.help,
  async run(args, session) {
    const { asset, wanted } = await locateAsset(session.workspace, uriOf(args));
    const chosen = args.version === undefined ? wanted : parseVersion(args.version);
    if (typeof chosen === 'string') throw new SqError('usage', text.cli.notANumber('--version', chosen));
    if (wanted !== undefined && wanted !== chosen)
      throw new SqError('usage', text.storage.twoVersions(String(wanted), String(chosen)));
    const result = await restore(session.workspace, asset, chosen, session);
    return {
      json: result,
      lines: () => [text.housekeeping.restore.restored(result.uri, result.version)],
      warnings: result.warnings,
    };
  },
});
