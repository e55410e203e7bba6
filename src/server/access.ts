// Who is calling, and what they may do.
import type { FastifyRequest } from 'fastify';
import { text } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { cookieOf } from './cookies.ts';
import { Refusal } from './failures.ts';
import type { Limits } from './limits.ts';
import { RateLimit } from './rate-limit.ts';
import { includesRole, type Role, roleOf } from './roles.ts';
import { limitsOfShare } from './shares.ts';
import type { SideProcess } from './side-process.ts';
import { findToken, type Token } from './tokens.ts';

export interface Caller {
  /** The token's name, or that of a link's guest; `null` for the machine's own user, who needs none. */
  name: string | null;
  role: Role;
  /** Without them, the whole library. */
  limits?: Limits;
  expires?: string | null;
}

/** A guest who was not asked to comment is not shown what the studio has said. */
export const hearsComments = ({ role, limits }: Caller): boolean => !limits?.isLink || includesRole(role, 'comment');

/** A page of posters is asked for at once, so a client may save up this many seconds of requests. */
const BURST_SECONDS = 10;
const WRONG_TOKENS_A_MINUTE = 30;
const PROXY_HEADERS = ['forwarded', 'via', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip'];

export class Access {
  readonly #requests: RateLimit;
  readonly #wrongTokens = new RateLimit(WRONG_TOKENS_A_MINUTE / 60, WRONG_TOKENS_A_MINUTE);

  constructor(
    private readonly workspace: Workspace,
    private readonly side: SideProcess,
    private readonly rules: { requiresToken: boolean; readOnly: boolean; rate: number },
  ) {
    this.#requests = new RateLimit(rules.rate, rules.rate * BURST_SECONDS);
  }

  /** Refuses a request that has no right to `needed`, or comes too fast. */
  async admit(request: FastifyRequest, needed: Role): Promise<Caller> {
    const bearer = /^Bearer +(.*)$/i.exec(request.headers.authorization ?? '')?.[1];
    // A link comes before the browser's own token, so that whoever made it can see what the guest will.
    const link = cookieOf(request, 'link');
    const isLinkLive = link !== undefined && findToken(this.workspace, link) !== undefined;
    const chosen = bearer ?? (isLinkLive ? link : undefined);
    // A proxy that nobody declared makes every visitor look local.
    const needsToken = this.rules.requiresToken || PROXY_HEADERS.some((name) => name in request.headers);
    const caller =
      needsToken || chosen !== undefined
        ? await this.holderOf(request, chosen ?? cookieOf(request, 'token') ?? link)
        : this.#limited({ name: null, role: 'admin' });
    this.require(caller, needed);
    return caller;
  }

  /** For what needs more than its route's role. `why` replaces the usual message. */
  require({ role, limits }: Caller, needed: Role, why?: string): void {
    if (includesRole(role, needed)) return;
    const usual = limits?.isLink ? text.access.notWithLink : text.access.needsRole(needed, role);
    throw new Refusal('forbidden', this.rules.readOnly ? text.server.readOnly : (why ?? usual));
  }

  async holderOf(request: FastifyRequest, secret: string | undefined): Promise<Caller> {
    const token = secret === undefined ? undefined : findToken(this.workspace, secret);
    if (!token) {
      if (secret !== undefined) this.#wrongTokens.spend(request.ip);
      const message = secret === undefined ? text.server.needsToken : text.server.wrongToken;
      throw new Refusal('unauthorized', message, { 'www-authenticate': 'Bearer realm="sq"' });
    }
    this.#requests.spend(`${token.name}@${request.ip}`);
    const { name, shared, expires } = token;
    return this.#limited({
      name: shared?.guest ?? name,
      role: roleOf(token),
      limits: await this.#limitsOf(token),
      expires,
    });
  }

  async #limitsOf({ only, shared }: Token): Promise<Limits | undefined> {
    if (shared) return limitsOfShare(this.workspace, shared, (id) => this.side.call('withId', id));
    return only && { places: only, downloads: true };
  }

  #limited(caller: Caller): Caller {
    return this.rules.readOnly ? { ...caller, role: 'view' } : caller;
  }
}
