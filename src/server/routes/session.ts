import * as z from 'zod';
import { formatUri } from '../../repo/uri.ts';
import type { Caller } from '../access.ts';
import type { Api } from '../api.ts';
import { cookieOf, sessionCookie } from '../cookies.ts';
import { roleOf, scopeOf } from '../roles.ts';
import { Session } from '../schemas.ts';
import { findToken } from '../tokens.ts';

export function sessionRoutes(api: Api): void {
  const route = { path: '/session', reach: 'nothing' } as const;
  api.route({ ...route, method: 'GET', summary: 'Who is calling', role: 'view', response: Session }, ({ caller }) =>
    sessionOf(caller),
  );

  api.route(
    {
      ...route,
      method: 'POST',
      summary: "Sign a browser in, with a cookie. A link's secret is a token too",
      role: 'public',
      body: z.object({ token: z.string().trim() }),
      bodyLimit: 1024,
      response: Session,
    },
    async ({ body, request, reply }) => {
      const caller = await api.access.holderOf(request, body.token);
      const kind = caller.limits?.isLink ? 'link' : 'token';
      reply.header('set-cookie', sessionCookie(request, kind, body.token));
      if (kind === 'token' && cookieOf(request, 'link')) reply.header('set-cookie', sessionCookie(request, 'link'));
      return sessionOf(caller);
    },
  );

  api.route(
    {
      ...route,
      method: 'DELETE',
      summary: 'Leave a link, or else sign a browser out',
      role: 'public',
      response: z.object({}),
    },
    ({ request, reply }) => {
      const link = cookieOf(request, 'link');
      if (!link || !findToken(api.workspace, link)) reply.header('set-cookie', sessionCookie(request, 'token'));
      if (link) reply.header('set-cookie', sessionCookie(request, 'link'));
      return {};
    },
  );
}

function sessionOf({ name, role, limits, expires = null }: Caller): Session {
  const scope = scopeOf(role);
  const session = { name, scope, ...(role !== roleOf({ scope }) && { role }) };
  if (!limits) return session;
  const { places, isLink, version = null, downloads } = limits;
  if (!isLink) return { ...session, only: places.map(({ repository, path }) => `${repository}:/${path}`) };
  const [uri = null] = places.map(({ repository, path }) => formatUri(repository, path));
  return { ...session, link: { uri, version, downloads, expires } };
}
