import * as z from 'zod';
import { type Caller, sessionCookie } from '../access.ts';
import type { Api } from '../api.ts';
import { scopeOf } from '../roles.ts';
import { Session } from '../schemas.ts';

const sessionOf = ({ name, role }: Caller): Session => ({ name, scope: scopeOf(role) });

export function sessionRoutes(api: Api): void {
  const path = '/session';
  api.route(
    { method: 'GET', path, summary: 'Who is calling', role: 'view', reach: 'nothing', response: Session },
    ({ caller }) => sessionOf(caller),
  );

  api.route(
    {
      method: 'POST',
      path,
      summary: 'Sign a browser in, with a cookie',
      role: 'public',
      reach: 'nothing',
      body: z.object({ token: z.string().trim() }),
      bodyLimit: 1024,
      response: Session,
    },
    ({ body, request, reply }) => {
      const caller = api.access.holderOf(request, body.token);
      reply.header('set-cookie', sessionCookie(request, body.token));
      return sessionOf(caller);
    },
  );

  api.route(
    { method: 'DELETE', path, summary: 'Sign a browser out', role: 'public', reach: 'nothing', response: z.object({}) },
    ({ request, reply }) => {
      reply.header('set-cookie', sessionCookie(request));
      return {};
    },
  );
}
