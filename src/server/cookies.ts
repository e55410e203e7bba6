// A browser keeps its own token and the link that it last opened apart, so that opening a link signs nobody out.
import type { FastifyRequest } from 'fastify';

type Kind = 'token' | 'link';

const COOKIE_SECONDS = 30 * 86_400;

/** The `Set-Cookie` value that stores a secret, or without one, forgets it. No script can read the cookie. */
export function sessionCookie(request: FastifyRequest, kind: Kind, secret?: string): string {
  const isSecure = request.protocol === 'https' || request.headers.origin?.startsWith('https:');
  const attributes = ['Path=/api/', `Max-Age=${secret ? COOKIE_SECONDS : 0}`, 'HttpOnly', 'SameSite=Strict'];
  return [`${cookieName(request, kind)}=${secret ?? ''}`, ...attributes, ...(isSecure ? ['Secure'] : [])].join('; ');
}

/** Browsers share cookies between the ports of a host, and two servers there must not sign each other out. */
const cookieName = (request: FastifyRequest, kind: Kind): string => `sq-${kind}-${request.socket.localPort}`;

export function cookieOf(request: FastifyRequest, kind: Kind): string | undefined {
  return new RegExp(`(?:^|; *)${cookieName(request, kind)}=([^;]+)`).exec(request.headers.cookie ?? '')?.[1];
}
