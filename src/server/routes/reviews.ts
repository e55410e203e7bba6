import * as z from 'zod';
import { postRemark } from '../../checkin/review/post-remark.ts';
import type { Draft } from '../../repo/review/remark.ts';
import { readReview } from '../../repo/review/review.ts';
import { actingAs, thisAuthor } from '../../repo/user/author.ts';
import { hearsComments } from '../access.ts';
import type { Api, Call } from '../api.ts';
import { requestedVersion } from '../locate.ts';
import { Comment, Inbox, Posted, Review, StatusChange } from '../review-schemas.ts';
import { includesRole, ROLE_TO_SET } from '../roles.ts';
import { AssetQuery } from '../schemas.ts';
import { refuseLinkedRecords } from '../stored-file.ts';

export function reviewRoutes(api: Api): void {
  const about = { reach: 'asset', query: AssetQuery } as const;
  const post = async ({ query, body, caller, signal }: Call<unknown, { uri: string }, Draft>): Promise<Posted> => {
    const target = await requestedVersion(api, query.uri);
    refuseLinkedRecords(target.asset);
    const posted = await actingAs(caller.name, () => postRemark(api.workspace, target, body, { signal }));
    // What a hook printed is for the studio.
    return caller.limits?.isLink ? { ...posted, warnings: [] } : posted;
  };

  api.route(
    {
      ...about,
      method: 'GET',
      path: '/asset/review',
      summary: "A version's status and comments",
      role: 'view',
      response: Review,
    },
    async ({ query, caller }) => {
      const target = await requestedVersion(api, query.uri);
      refuseLinkedRecords(target.asset);
      const review = readReview(target);
      return hearsComments(caller) ? review : { ...review, threads: [], warnings: [] };
    },
  );

  api.route(
    {
      ...about,
      method: 'POST',
      path: '/asset/comments',
      summary: 'Comment on a version, or answer a comment',
      role: 'comment',
      body: Comment,
      response: Posted,
    },
    post,
  );

  api.route(
    {
      ...about,
      method: 'PUT',
      path: '/asset/status',
      summary: "Set a version's status. in-review needs the role publish, and approved the role admin",
      role: 'comment',
      body: StatusChange,
      response: Posted,
    },
    (call) => {
      api.access.require(call.caller, ROLE_TO_SET[call.body.status]);
      return post(call);
    },
  );

  api.route(
    {
      method: 'GET',
      path: '/inbox',
      summary: 'What waits for the caller, and what has changed',
      role: 'view',
      reach: 'filtered',
      query: z.object({ limit: z.coerce.number().int().min(0).max(500).default(50).describe('Of the changes') }),
      response: Inbox,
    },
    ({ query, caller }) => {
      const { name, role, limits } = caller;
      if (!hearsComments(caller)) return { user: name ?? '', waiting: [], changes: [] };
      const reader = { name: name ?? thisAuthor(), mayApprove: includesRole(role, ROLE_TO_SET.approved) };
      return api.side.call('inbox', reader, query.limit, limits);
    },
  );
}
