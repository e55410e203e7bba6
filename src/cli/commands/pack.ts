import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { text } from '../../messages/text.ts';
import { locateScopes, targetsIn } from '../../repo/locate.ts';
import { pack } from '../../repo/pack/pack.ts';
import { defineCommand } from '../command.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    keep: { type: 'number', placeholder: 'N' },
    'older-than': { type: 'value', placeholder: 'AGE' },
    'dry-run': { type: 'switch' },
  },
  words: 1,
  help: () => text.packing.pack.help,
  async run(args, session) {
    const targets = targetsIn(await locateScopes(session.workspace, uriOf(args)));
    await traceUnreadVersions(session.workspace, session);
    const options = { ...session, keep: args.keep, olderThan: args['older-than'], dryRun: args['dry-run'] };
    const result = await pack(session.workspace, targets, options);
    const words = text.packing.pack;
    return {
      json: result,
      lines: () => [...result.assets.map(words.asset), words.total(result)],
      warnings: result.warnings,
      failed: !result.ok,
    };
  },
});
