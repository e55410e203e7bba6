import * as z from 'zod';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Api } from '../api.ts';
import { requestedAsset } from '../locate.ts';
import { AssetQuery, Share } from '../schemas.ts';
import { createShare, SHARE_DAYS, sharesOf } from '../shares.ts';
import { refuseLinkedRecords } from '../stored-file.ts';
import { revokeToken } from '../tokens.ts';

export function shareRoutes(api: Api): void {
  const route = { path: '/asset/shares', role: 'admin', reach: 'asset', query: AssetQuery } as const;

  api.route(
    { ...route, method: 'GET', summary: 'The links that share an asset', response: z.array(Share) },
    async ({ query }) => sharesOf(api.workspace, (await requestedAsset(api, query.uri)).asset),
  );

  api.route(
    {
      ...route,
      method: 'POST',
      summary: 'Make a link to an asset, or with @ in the URI, to one version',
      body: z.strictObject({
        days: z.int().min(1).max(SHARE_DAYS.most).optional().describe(`Default ${SHARE_DAYS.usual}`),
        downloads: z.boolean().optional(),
        comments: z.boolean().optional(),
        guest: z.string().max(100).optional().describe("The name on the link's comments"),
      }),
      response: Share.extend({
        token: z.string(),
        link: z.string().describe('A path on this server. Shown only once'),
      }),
    },
    async ({ query, body, caller }) => {
      const located = await requestedAsset(api, query.uri);
      refuseLinkedRecords(located.asset);
      return actingAs(caller.name, () => createShare(api.workspace, located, { ...body, notAfter: caller.expires }));
    },
  );

  api.route(
    {
      ...route,
      method: 'DELETE',
      summary: 'Revoke a link',
      query: AssetQuery.extend({ name: z.string() }),
      response: Share,
    },
    async ({ query }) => {
      const { asset } = await requestedAsset(api, query.uri);
      const share = sharesOf(api.workspace, asset).find(({ name }) => name === query.name);
      if (!share) throw new SqError('not-found', text.access.linkUnknown(query.name, asset.uri));
      await revokeToken(api.workspace, share.name);
      return share;
    },
  );
}
