import { text } from '../../messages/text.ts';
import { checkClaim, releaseAsset } from '../../repo/claim.ts';
import { defineCommand } from '../command.ts';
import { URIS, urisOf } from '../shared/options.ts';
import { changeEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, force: { type: 'switch' } },
  words: Number.POSITIVE_INFINITY,
  help: () => text.housekeeping.unlock.help,
  async run(args, session) {
    const results = await changeEach(
      session,
      urisOf(args),
      (asset) => ({ uri: asset.uri, heldBy: releaseAsset(asset, args.force)?.user ?? null }),
      args.force ? undefined : checkClaim,
    );
    return lineEach(results, text.housekeeping.unlock.unlocked);
  },
});
