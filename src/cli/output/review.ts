import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import type { Inbox, InboxItem, Post, Review } from '../../repo/review/remark.ts';
import { columns, styled } from './terminal.ts';

const FIRST_LINE = 60;

/** Enough to reply to it. */
export const shortId = ({ id }: { id: string }): string => id.slice(0, 6);

export function reviewLines({ uri, version, status, threads }: Review): string[] {
  const words = text.review;
  return [
    `${styled('bold', `${uri}@${version}`)}: ${status ? words.events[status] : words.review.noStatus}`,
    ...threads.flatMap((thread) => [
      '',
      ...postLines(thread, ''),
      ...thread.replies.flatMap((reply) => postLines(reply, '    ')),
    ]),
  ];
}

function postLines(post: Post, indent: string): string[] {
  const { author, via, time, status, reviewers, frame, drawing } = post;
  const words = text.review;
  const heading = [
    shortId(post),
    styled('bold', via ? words.review.via(author, via) : author),
    formatTime(time),
    status && words.events[status],
    reviewers && words.review.reviewers(reviewers),
    frame && words.review.frame(frame),
    drawing && words.review.drawing,
  ];
  const body = post.text?.split('\n').map((line) => `  ${line}`) ?? [];
  return [heading.filter(Boolean).join('  '), ...body].map((line) => indent + line);
}

export function inboxLines({ user, waiting, changes }: Inbox): string[] {
  const words = text.review.inbox;
  const table = (title: string, items: readonly InboxItem[]): string[] => [
    styled('bold', title),
    ...columns(items.map(rowOf), '  '),
  ];
  return [
    ...(waiting.length > 0 ? table(words.waiting(user), waiting) : [words.nothingWaits(user)]),
    ...(changes.length > 0 ? ['', ...table(words.changes, changes)] : []),
  ];
}

function rowOf({ uri, version, what, author, time, text: said }: InboxItem): string[] {
  const letters = [...said.replace(/\s+/g, ' ')];
  const start = letters.slice(0, FIRST_LINE).join('') + (letters.length > FIRST_LINE ? '…' : '');
  return [formatTime(time), `${uri}@${version}`, text.review.events[what], author ?? '', start];
}
