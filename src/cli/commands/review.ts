import { postRemark } from '../../checkin/review/post-remark.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { readReview } from '../../repo/review/review.ts';
import { defineCommand } from '../command.ts';
import { reviewLines } from '../output/review.ts';
import { URI, VERSION } from '../shared/options.ts';
import { versionOf } from '../shared/targets.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    status: { type: 'value', choices: ['in-review', 'changes-asked', 'approved'] },
    for: { type: 'list', placeholder: 'NAME' },
    message: { type: 'value', short: 'm', placeholder: 'TEXT' },
  },
  words: 1,
  help: () => text.review.review.help,
  async run(args, session) {
    const status = args.status ?? (args.for.length > 0 ? 'in-review' : undefined);
    if (!status && args.message !== undefined) throw new SqError('usage', text.cli.argumentMissing('--status'));
    const target = await versionOf(args, session);
    if (!status) {
      const review = readReview(target);
      return { json: review, lines: () => reviewLines(review), warnings: review.warnings };
    }
    const draft = { status, text: args.message, reviewers: args.for };
    const posted = await postRemark(session.workspace, target, draft, session);
    const line = `${posted.uri}@${posted.version}: ${text.review.events[status]}`;
    return { json: posted, lines: () => [line], warnings: posted.warnings };
  },
});
