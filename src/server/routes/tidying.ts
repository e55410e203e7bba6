import * as z from 'zod';
import { changeAsset } from '../../repo/change.ts';
import { checkKeywords, editKeywords } from '../../repo/records/annotations.ts';
import { forEachAsset } from '../../repo/tidying/each-asset.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Api } from '../api.ts';
import { requestedAsset, uriWithin } from '../locate.ts';
import { AssetUri, SearchQuery } from '../schemas.ts';
import { refuseLinkedRecords } from '../stored-file.ts';
import { Deleted, Duplicates, Moved, outcomesOf, Restored, Tagged } from '../tidying-schemas.ts';

const MAX_ASSETS = 500;
const Uris = z.array(AssetUri).max(MAX_ASSETS);
const Words = z.array(z.string().max(1000)).max(1000);

export function tidyingRoutes(api: Api): void {
  const change = { method: 'POST', role: 'admin', reach: 'library' } as const;

  api.route(
    {
      method: 'PATCH',
      path: '/assets/keywords',
      summary: 'Add and remove keywords on many assets',
      role: 'publish',
      reach: 'filtered',
      body: z.strictObject({ uris: Uris, add: Words.optional(), remove: Words.optional() }),
      response: outcomesOf(Tagged),
    },
    ({ body, caller, signal }) => {
      checkKeywords(body.add ?? []);
      return forEachAsset(
        body.uris.map((uri) => ({ uri })),
        { signal },
        async ({ uri }) => {
          const { asset } = await requestedAsset(api, await uriWithin(api, caller.limits, uri));
          refuseLinkedRecords(asset);
          const keywords = await actingAs(caller.name, () =>
            changeAsset(asset, () => editKeywords(asset, body), { signal }),
          );
          return { uri: asset.uri, keywords };
        },
      );
    },
  );

  api.route(
    {
      ...change,
      path: '/assets/move',
      summary: 'Move or rename assets',
      body: z.strictObject({
        moves: z.array(z.strictObject({ uri: AssetUri, to: AssetUri.describe('As for sq move') })).max(MAX_ASSETS),
      }),
      response: outcomesOf(Moved),
    },
    ({ body, caller }) => api.side.call('move', caller.name, body.moves),
  );

  api.route(
    {
      ...change,
      path: '/trash',
      summary: 'Move whole assets to the trash',
      body: z.strictObject({ uris: Uris }),
      response: outcomesOf(Deleted),
    },
    ({ body, caller }) => api.side.call('trash', caller.name, body.uris),
  );

  api.route(
    {
      ...change,
      path: '/trash/restore',
      summary: 'Bring deleted assets back',
      body: z.strictObject({ ids: z.array(z.string().max(200)).max(MAX_ASSETS) }),
      response: outcomesOf(Restored),
    },
    ({ body, caller }) => api.side.call('restore', caller.name, body.ids),
  );

  api.route(
    {
      ...change,
      method: 'GET',
      path: '/trash',
      summary: 'The deleted assets, the latest first',
      response: z.array(Deleted),
    },
    () => api.side.call('listTrash'),
  );

  api.route(
    {
      method: 'GET',
      path: '/duplicates',
      summary: 'Groups of assets that are the same, or nearly so',
      // It reads a record of every asset, which is more than any visitor may ask for.
      role: 'publish',
      reach: 'library',
      query: z.object({
        q: SearchQuery.shape.q,
        exact: z.stringbool().default(false).describe('Only assets with the same content'),
        limit: z.coerce.number().int().min(0).max(10_000).default(100).describe('Of groups'),
      }),
      response: Duplicates,
    },
    ({ query }) => api.side.call('duplicates', query),
  );
}
