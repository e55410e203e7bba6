import { dependencyGraph } from '../../checkin/references/dependencies.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateAsset } from '../../repo/locate.ts';
import { restoreVersion } from '../../repo/trash.ts';
import { parseVersion } from '../../repo/uri.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf, VERSION } from '../shared-options.ts';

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
    const result = { uri: asset.uri, version: await restoreVersion(asset, chosen, session) };
    // The trash protects nothing, so what the version uses may have been deleted since.
    const { warnings } = await dependencyGraph(session.workspace, { asset, version: result.version });
    return {
      json: { ...result, warnings },
      warnings,
      lines: () => [text.housekeeping.restore.restored(result.uri, result.version)],
    };
  },
});
