import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Access, Caller } from './access.ts';
import { Refusal } from './failures.ts';
import { withoutHiddenUris } from './limits.ts';
import { API_ROOT } from './links.ts';
import { uriWithin } from './locate.ts';
import { DEFAULTS, type ServerOptions } from './options.ts';
import type { Role } from './roles.ts';
import type { SideProcess } from './side-process.ts';

/**
 * What a route can show or change, which decides how a limited token or a link is treated.
 * - `nothing`: no asset, and no name of one.
 * - `asset`: the asset in the query's `uri`, which the handler gets only if it lies within the caller's limits.
 *   Any other URI of the request must go through `uriWithin`.
 * - `files`: the same, and the answer holds a version's files, in whatever form. It needs the right to download.
 * - `filtered`: many assets. The handler applies `caller.limits` itself.
 * - `library`: anything. Callers with limits are refused, so choose this when in doubt.
 */
export type Reach = 'nothing' | 'asset' | 'files' | 'filtered' | 'library';

type ReachOf<Query> = Query extends { uri: string } ? Reach : Exclude<Reach, 'asset' | 'files'>;

/** One declaration gives a route its guard, its validation, its types and its entry in the OpenAPI document. */
export interface Route<Params = unknown, Query = unknown, Body = unknown, Result = unknown> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below `/api/v1`, with `:name` for each of `params`. */
  path: string;
  summary: string;
  /** The least that the caller must have. */
  role: Role | 'public';
  reach: Reach;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  /** A JSON body. */
  body?: z.ZodType<Body>;
  /** The most bytes of JSON. Default 1 MiB. */
  bodyLimit?: number;
  /** The body is `application/octet-stream`, to be read from `call.bytes`. */
  takesBytes?: boolean;
  /** The JSON that the handler returns. */
  response?: z.ZodType<Result>;
  /** In place of `response`: the media type of the stream or buffer that the handler returns. */
  produces?: string;
}

export interface Call<Params = unknown, Query = unknown, Body = unknown> {
  params: Params;
  query: Query;
  body: Body;
  /** The body of a route that `takesBytes`. It fails past `limit`, which by default is that of one upload. */
  bytes(limit?: number): AsyncIterable<Buffer>;
  /** For a public route, nobody: no name, and the role `view`. */
  caller: Caller;
  /** Aborted when the client goes away. */
  signal: AbortSignal;
  request: FastifyRequest;
  reply: FastifyReply;
}

const NOBODY: Caller = { name: null, role: 'view', limits: { places: [], downloads: false } };

/** What a file of routes is given. */
export class Api {
  readonly routes: Route[] = [];
  readonly maxUploadBytes: number;
  readonly #callers = new WeakMap<FastifyRequest, Caller>();

  constructor(
    readonly app: FastifyInstance,
    readonly workspace: Workspace,
    /** For everything that needs the search cache. */
    readonly side: SideProcess,
    readonly access: Access,
    readonly options: ServerOptions,
  ) {
    this.maxUploadBytes = (options.maxUploadMegabytes ?? DEFAULTS.maxUploadMegabytes) * 1e6;
    app.addHook('onClose', async () => this.side[Symbol.dispose]());
  }

  /**
   * @example
   * api.route({ method: 'GET', path: '/echo', summary: 'Echo', role: 'view', reach: 'nothing', query: Words,
   *   response: Words }, ({ query }) => query);
   */
  route<Params, Query, Body, Result>(
    route: Route<Params, Query, Body, Result> & { reach: ReachOf<NoInfer<Query>> },
    handle: (call: Call<Params, Query, Body>) => NoInfer<Result> | Promise<NoInfer<Result> | FastifyReply>,
  ): void {
    this.routes.push(route);
    this.app.route({
      method: route.method,
      url: API_ROOT + route.path,
      bodyLimit: route.bodyLimit,
      // Before the body is read, so that a stranger cannot make the server parse anything.
      onRequest: async (request) => {
        if (route.role === 'public') return;
        const caller = await this.access.admit(request, route.role);
        checkReach(caller, route.reach);
        this.#callers.set(request, caller);
      },
      handler: async (request, reply) => {
        reply.header('cache-control', 'no-store');
        if (route.produces) reply.type(route.produces);
        const caller = this.#callers.get(request) ?? NOBODY;
        const query = parse(route.query, request.query);
        const isAboutOne = route.reach === 'asset' || route.reach === 'files';
        if (isAboutOne) {
          const named = query as { uri: string };
          named.uri = await uriWithin(this, caller.limits, named.uri);
        }
        const call = {
          params: parse(route.params, request.params),
          query,
          body: parse(route.body, request.body),
          bytes: (limit = this.maxUploadBytes) => limitedBody(request, limit),
          caller,
          get signal(): AbortSignal {
            return departureOf(reply);
          },
          request,
          reply,
        };
        try {
          return await handle(call);
        } catch (error) {
          // A failure may name an asset that this one uses.
          if (!isAboutOne || !caller.limits || !(error instanceof SqError)) throw error;
          throw new SqError(error.code, withoutHiddenUris(caller.limits, error.message), { cause: error });
        }
      },
    });
  }
}

function checkReach({ limits }: Caller, reach: Reach): void {
  if (limits && reach === 'library') throw new Refusal('forbidden', text.access.needsWholeLibrary);
  if (limits?.downloads === false && reach === 'files') throw new Refusal('forbidden', text.access.noDownloads);
}

function parse<T>(schema: z.ZodType<T> | undefined, value: unknown): T {
  const parsed = schema?.safeParse(value);
  if (!parsed?.error) return parsed?.data as T;
  const [{ path, message }] = parsed.error.issues;
  throw new SqError('usage', text.server.badRequest([path.join('.'), message].filter(Boolean).join(': ')));
}

function departureOf({ raw }: FastifyReply): AbortSignal {
  if (raw.destroyed) return AbortSignal.abort();
  const departure = new AbortController();
  raw.once('close', () => raw.writableFinished || departure.abort());
  return departure.signal;
}

async function* limitedBody(request: FastifyRequest, limit: number): AsyncGenerator<Buffer> {
  // Any other kind of body has been read by now, and would pass for an empty one.
  if (request.body !== undefined) throw new SqError('usage', text.server.needsBytes);
  const tooLarge = (): SqError => new SqError('limit', text.server.tooLarge(limit));
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  let size = 0;
  // The connection must outlive a refusal, or the client would never hear why.
  for await (const chunk of (request.raw as Readable).iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    yield chunk;
  }
}
