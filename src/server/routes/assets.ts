import * as z from 'zod';
import { readLog } from '../../repo/records/log.ts';
import type { Api } from '../api.ts';
import { withoutHiddenUris } from '../limits.ts';
import { requestedAsset, requestedVersion } from '../locate.ts';
import { AssetDetails, AssetQuery, LogEntry, Relations } from '../schemas.ts';
import { refuseLinkedRecords } from '../stored-file.ts';

export function assetRoutes(api: Api): void {
  const get = { method: 'GET', role: 'view', reach: 'asset', query: AssetQuery } as const;

  api.route(
    { ...get, path: '/asset', summary: 'An asset, and one of its versions in full', response: AssetDetails },
    async ({ query, caller }) => api.side.call('describe', await requestedVersion(api, query.uri), caller.limits),
  );

  api.route(
    { ...get, path: '/asset/relations', summary: 'What a version uses, and what uses the asset', response: Relations },
    async ({ query, caller }) => api.side.call('relations', await requestedVersion(api, query.uri), caller.limits),
  );

  api.route(
    { ...get, path: '/asset/log', summary: "An asset's log, oldest first", response: z.array(LogEntry) },
    async ({ query, caller: { limits } }) => {
      const { asset } = await requestedAsset(api, query.uri);
      refuseLinkedRecords(asset);
      // It tells of every version, and of the studio's own business.
      if (limits?.isLink) return [];
      return readLog(asset).map((entry) => ({ ...entry, text: withoutHiddenUris(limits, entry.text) }));
    },
  );
}
