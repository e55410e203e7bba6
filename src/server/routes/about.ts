import type { Api } from '../api.ts';
import { describeApi } from '../openapi.ts';

export function aboutRoutes(api: Api): void {
  api.app.get('/healthz', async (_request, reply) => reply.header('cache-control', 'no-store').send({ status: 'ok' }));

  let document: object | undefined;
  api.route(
    {
      method: 'GET',
      path: '/openapi.json',
      summary: 'This document',
      role: 'public',
      reach: 'nothing',
      produces: 'application/json',
    },
    () => (document ??= describeApi(api.routes)),
  );
}
