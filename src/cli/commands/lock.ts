import { text } from '../../messages/text.ts';
import { checkClaim } from '../../repo/claim.ts';
import type { Claimed } from '../../repo/sync/claims.ts';
import { defineCommand } from '../command.ts';
import { URIS, urisOf } from '../shared/options.ts';
import { findEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: {
    uri: URIS,
    note: { type: 'value', short: 'n', aliases: ['notes'], placeholder: 'TEXT' },
    force: { type: 'switch' },
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.housekeeping.lock.help,
  async run(args, session) {
    const { claim } = await import('../../repo/sync/claims.ts');
    const results: Claimed[] = [];
    for (const asset of await findEach(session, urisOf(args), args.force ? undefined : checkClaim)) {
      results.push(await claim(session.workspace, asset, { ...session, note: args.note, force: args.force }));
    }
    const line = (result: Claimed): string =>
      [text.housekeeping.lock.locked(result), ...(result.remote ? [text.clones.lockedAt(result.remote)] : [])].join(
        ', ',
      );
    return { ...lineEach(results, line), warnings: results.flatMap(({ warnings }) => warnings) };
  },
});
