import * as z from 'zod';
import type { Api } from '../api.ts';
import { AssetUri, Hit, Repository, SearchQuery, SearchResult } from '../schemas.ts';

export function searchRoutes(api: Api): void {
  const get = { method: 'GET', role: 'view', reach: 'filtered' } as const;

  api.route(
    { ...get, path: '/search', summary: 'Search or list assets', query: SearchQuery, response: SearchResult },
    async ({ query, reply, caller }) =>
      reply.type('application/json').send(await api.side.call('search', query, caller.limits)),
  );

  api.route(
    {
      ...get,
      reach: 'asset',
      path: '/similar',
      summary: 'The assets whose posters look most like this one',
      query: z.object({ uri: AssetUri, limit: SearchQuery.shape.limit }),
      response: z.array(Hit),
    },
    ({ query, caller }) => api.side.call('similar', query.uri, query.limit, caller.limits),
  );

  api.route(
    { ...get, path: '/repositories', summary: 'Repositories and their categories', response: z.array(Repository) },
    ({ caller }) => api.side.call('repositories', caller.limits),
  );
}
