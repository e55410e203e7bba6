import { text } from '../../messages/text.ts';
import { readInbox } from '../../repo/review/inbox.ts';
import { openScope } from '../../repo/search/scope.ts';
import { thisAuthor } from '../../repo/user/author.ts';
import { defineCommand } from '../command.ts';
import { inboxLines } from '../output/review.ts';
import { inRange } from '../shared/in-range.ts';

const SHOWN_CHANGES = 20;

export default defineCommand({
  options: { for: { type: 'value', placeholder: 'NAME' }, limit: { type: 'number', placeholder: 'N' } },
  help: () => text.review.inbox.help,
  async run(args, session) {
    const limit = inRange('--limit', args.limit, 0, 10_000) ?? SHOWN_CHANGES;
    const reader = { name: args.for ?? thisAuthor(), mayApprove: true };
    const inbox = readInbox(await openScope(session.workspace, session), reader, limit);
    return { json: inbox, lines: () => inboxLines(inbox) };
  },
});
