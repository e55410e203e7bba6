// Comments and statuses in the API. The store checks them again, and words its refusals for people.
import * as z from 'zod';
import { REVIEW_LIMITS, STATUSES } from '../repo/review/remark.ts';

const Status = z.enum(STATUSES);
const Words = z.string().describe(`Plain text, of up to ${REVIEW_LIMITS.characters} characters`);
const Stroke = z.object({
  color: z.string().describe('#rrggbb'),
  points: z.array(z.tuple([z.number(), z.number()])).describe('[x, y], each from 0 to 1, from the top left'),
});

export const Comment = z.strictObject({
  text: Words.optional(),
  replyTo: z.string().optional().describe('The id of the comment that this answers'),
  frame: z.number().optional().describe("Of the preview's frames, from 1. A drawing without it is on the poster"),
  drawing: z.array(Stroke).optional(),
});

export const StatusChange = Comment.omit({ replyTo: true }).extend({
  status: Status,
  reviewers: z.array(z.string()).optional().describe('With in-review: whose verdict is wanted'),
});

const Remark = z.object({
  id: z.string(),
  author: z.string(),
  time: z.string(),
  via: z.string().optional().describe('The token that pushed it, if that is not named after the author'),
  ...Comment.shape,
  ...StatusChange.partial().shape,
});

const Post = Remark.extend({ isRedrawn: z.boolean().optional().describe('The picture under the drawing has changed') });

const About = z.object({ uri: z.string(), version: z.number() });
const Outcome = About.extend({ status: Status.nullable(), warnings: z.array(z.string()) });

export const Review = Outcome.extend({ threads: z.array(Post.extend({ replies: z.array(Post) })) });
export const Posted = Outcome.extend({ remark: Remark });
export type Posted = z.infer<typeof Posted>;

const InboxItem = About.extend({
  what: z.enum([...STATUSES, 'comment', 'published']),
  author: z.string().nullable(),
  time: z.string(),
  text: z.string(),
  poster: z.string().nullable().describe('A path on this server'),
});

export const Inbox = z.object({ user: z.string(), waiting: z.array(InboxItem), changes: z.array(InboxItem) });
