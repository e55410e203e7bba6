// Who is calling, and what they may do.
import type { FastifyRequest } from 'fastify';
import { text } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { Refusal } from './failures.ts';
import type { Limits } from './limits.ts';
import { RateLimit } from './rate-limit.ts';
import { includesRole, type Role, roleOf } from './roles.ts';
import { findToken } from './tokens.ts';

export interface Caller {
  /** The token's name; `null` for the machine's own user, who needs none. */
  name: string | null;
  role: Role;
  /** Without them, the whole library. */
  limits?: Limits;
}

/** A page of posters is asked for at once, so a client may save up this many seconds of requests. */
const BURST_SECONDS = 10;
const WRONG_TOKENS_A_MINUTE = 30;
const COOKIE_SECONDS = 30 * 86_400;
const PROXY_HEADERS = ['forwarded', 'via', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip'];

export class Access {
  readonly #requests: RateLimit;
  readonly #wrongTokens = new RateLimit(WRONG_TOKENS_A_MINUTE / 60, WRONG_TOKENS_A_MINUTE);

  constructor(
    private readonly workspace: Workspace,
    private readonly rules: { requiresToken: boolean; readOnly: boolean; rate: number },
  ) {
    this.#requests = new RateLimit(rules.rate, rules.rate * BURST_SECONDS);
  }

  /** Refuses a request that has no right to `needed`, or comes too fast. */
  admit(request: FastifyRequest, needed: Role): Caller {
    const bearer = /^Bearer +(.*)$/i.exec(request.headers.authorization ?? '')?.[1];
    // A proxy that nobody declared makes every visitor look local.
    const needsToken = this.rules.requiresToken || PROXY_HEADERS.some((name) => name in request.headers);
    const caller =
      needsToken || bearer !== undefined
        ? this.holderOf(request, bearer ?? cookieOf(request))
        : this.#limited({ name: null, role: 'admin' });
    this.require(caller, needed);
    return caller;
  }

  /** For what needs more than its route's role. */
  require({ role }: Caller, needed: Role): void {
    if (includesRole(role, needed)) return;
    throw new Refusal('forbidden', this.rules.readOnly ? text.server.readOnly : text.access.needsRole(needed, role));
  }

  holderOf(request: FastifyRequest, secret: string | undefined): Caller {
    const token = secret === undefined ? undefined : findToken(this.workspace, secret);
    if (!token) {
      if (secret !== undefined) this.#wrongTokens.spend(request.ip);
      const message = secret === undefined ? text.server.needsToken : text.server.wrongToken;
      throw new Refusal('unauthorized', message, { 'www-authenticate': 'Bearer realm="sq"' });
    }
    this.#requests.spend(`${token.name}@${request.ip}`);
    return this.#limited({ name: token.name, role: roleOf(token) });
  }

  #limited(caller: Caller): Caller {
    return this.rules.readOnly ? { ...caller, role: 'view' } : caller;
  }
}

/** The `Set-Cookie` value that signs a browser in, or without a secret, out. No script can read the cookie. */
export function sessionCookie(request: FastifyRequest, secret?: string): string {
  const isSecure = request.protocol === 'https' || request.headers.origin?.startsWith('https:');
  const attributes = ['Path=/api/', `Max-Age=${secret ? COOKIE_SECONDS : 0}`, 'HttpOnly', 'SameSite=Strict'];
  return [`${cookieName(request)}=${secret ?? ''}`, ...attributes, ...(isSecure ? ['Secure'] : [])].join('; ');
}

/** Browsers share cookies between the ports of a host, and two servers there must not sign each other out. */
const cookieName = (request: FastifyRequest): string => `sq-token-${request.socket.localPort}`;

function cookieOf(request: FastifyRequest): string | undefined {
  return new RegExp(`(?:^|; *)${cookieName(request)}=([^;]+)`).exec(request.headers.cookie ?? '')?.[1];
}
