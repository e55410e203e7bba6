import { deletedAssetNamed, meansVersion, restore, restoreDeleted } from '../../checkin/restore.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateAsset } from '../../repo/locate.ts';
import { parseVersion } from '../../repo/uri.ts';
import { defineCommand } from '../command.ts';
import { required, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION, to: { type: 'value', placeholder: 'URI' } },
  words: 1,
  help: () => text.housekeeping.restore.help,
  async run(args, session) {
    const [{ workspace }, uri, { to }] = [session, uriOf(args), args];
    if (to !== undefined && args.version !== undefined)
      throw new SqError('usage', text.filters.notTaken('--to', '--version'));
    const isWhole =
      uri !== undefined && args.version === undefined && (to !== undefined || !(await meansVersion(workspace, uri)));
    const entry = isWhole ? deletedAssetNamed(workspace, uri) : undefined;
    if (entry) {
      const result = await restoreDeleted(workspace, entry, { ...session, to });
      return { json: result, lines: () => [text.tidying.restored(result.uri)], warnings: result.warnings };
    }
    if (to !== undefined) throw new SqError('not-found', text.tidying.notInTrash(required(uri, 'URI')));

    const { asset, wanted } = await locateAsset(workspace, uri);
    const chosen = args.version === undefined ? wanted : parseVersion(args.version);
    if (typeof chosen === 'string') throw new SqError('usage', text.cli.notANumber('--version', chosen));
    if (wanted !== undefined && wanted !== chosen)
      throw new SqError('usage', text.storage.twoVersions(String(wanted), String(chosen)));
    const result = await restore(workspace, asset, chosen, session);
    return {
      json: result,
      lines: () => [text.housekeeping.restore.restored(result.uri, result.version)],
      warnings: result.warnings,
    };
  },
});
