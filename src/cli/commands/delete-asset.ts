import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { deleteAssets } from '../../repo/tidying/delete-assets.ts';
import { defineCommand } from '../command.ts';
import { URIS } from '../shared/options.ts';
import { namedUris, wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS },
  words: Number.POSITIVE_INFINITY,
  deletes: true,
  help: () => text.tidying.deleteAsset.help,
  async run(args, session) {
    const assets: Asset[] = [];
    for (const uri of namedUris(args)) assets.push(await wholeAsset(session, uri));
    await traceUnreadVersions(session.workspace, session);
    const result = await deleteAssets(session.workspace, assets, session);
    const { done, failures } = result;
    if (assets.length === 1 && failures.length === 1) throw new SqError(failures[0].code, failures[0].message);
    const words = text.tidying.deleteAsset;
    return {
      json: result,
      lines: () => [...done.map(({ uri }) => words.deleted(uri)), ...(done.length > 0 ? [words.wayBack] : [])],
      warnings: failures.map(({ message }) => message),
      failed: failures.length > 0,
    };
  },
});
