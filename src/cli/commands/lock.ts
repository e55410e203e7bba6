import { text } from '../../messages/text.ts';
import { checkClaim, claimAsset, releaseAsset } from '../../repo/claim.ts';
import { defineCommand } from '../command.ts';
import { URIS, urisOf } from '../shared/options.ts';
import { changeEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: {
    uri: URIS,
    note: { type: 'value', short: 'n', aliases: ['notes'], placeholder: 'TEXT' },
    force: { type: 'switch' },
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.housekeeping.lock.help,
  async run(args, session) {
    const results = await changeEach(
      session,
      urisOf(args),
      (asset) => {
        if (args.force) releaseAsset(asset, true);
        const { user, host, time, note } = claimAsset(asset, args.note);
        return { uri: asset.uri, user, host, time, note: note ?? null };
      },
      args.force ? undefined : checkClaim,
    );
    return lineEach(results, text.housekeeping.lock.locked);
  },
});
