import * as z from 'zod';
import { sessionCookie } from '../access.ts';
import type { Api } from '../api.ts';
import { Session } from '../schemas.ts';

export function sessionRoutes(api: Api): void {
  const path = '/session';
  api.route(
    { method: 'GET', path, summary: 'Who is calling', scope: 'read', response: Session },
    ({ caller }) => caller,
  );

  api.route(
    {
      method: 'POST',
      path,
      summary: 'Sign a browser in, with a cookie',
      scope: 'public',
      body: z.object({ token: z.string().trim() }),
      bodyLimit: 1024,
      response: Session,
    },
    ({ body, request, reply }) => {
      const caller = api.access.holderOf(request, body.token);
      reply.header('set-cookie', sessionCookie(request, body.token));
      return caller;
    },
  );

  api.route(
    { method: 'DELETE', path, summary: 'Sign a browser out', scope: 'public', response: z.object({}) },
    ({ request, reply }) => {
      reply.header('set-cookie', sessionCookie(request));
      return {};
    },
  );
}
