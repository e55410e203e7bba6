import { text } from '../../messages/text.ts';
import { checkClaim } from '../../repo/claim.ts';
import type { Released } from '../../repo/sync/claims.ts';
import { defineCommand } from '../command.ts';
import { URIS, urisOf } from '../shared/options.ts';
import { findEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, force: { type: 'switch' } },
  words: Number.POSITIVE_INFINITY,
  help: () => text.housekeeping.unlock.help,
  async run(args, session) {
    const { release } = await import('../../repo/sync/claims.ts');
    const results: Released[] = [];
    for (const asset of await findEach(session, urisOf(args), args.force ? undefined : checkClaim)) {
      results.push(await release(session.workspace, asset, { ...session, force: args.force }));
    }
    const line = (result: Released): string =>
      [text.housekeeping.unlock.unlocked(result), ...(result.remote ? [text.clones.lockedAt(result.remote)] : [])].join(
        ', ',
      );
    return { ...lineEach(results, line), warnings: results.flatMap(({ warnings }) => warnings) };
  },
});
