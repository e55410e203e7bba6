import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { text } from '../../messages/text.ts';
import { locateAsset, locateVersion } from '../../repo/locate.ts';
import { deleteVersion } from '../../repo/trash.ts';
import { defineCommand } from '../command.ts';
import { required, URI, VERSION } from '../shared/options.ts';
import { namedUri } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  deletes: true,
  help: () => text.housekeeping.deleteVersion.help,
  async run(args, session) {
    const { workspace } = session;
    const uri = namedUri(args);
    // The version is never guessed either.
    required(args.version ?? (await locateAsset(workspace, uri)).wanted, '-v N');
    const target = await locateVersion(workspace, uri, args.version);
    await traceUnreadVersions(workspace, session);
    await deleteVersion(workspace, target, session);
    const result = { uri: target.asset.uri, version: target.version };
    return { json: result, lines: () => [text.housekeeping.deleteVersion.deleted(result.uri, [result.version])] };
  },
});
