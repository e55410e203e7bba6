import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import Fastify, { type FastifyInstance, type FastifyReply } from 'fastify';
import { errorCode, readBytes } from '../fileio/index.ts';
import { messageOf, SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { explain } from '../repo/explain.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { Access } from './access.ts';
import { Api } from './api.ts';
import { answerTo } from './failures.ts';
import { DEFAULTS, type RunningServer, type ServerOptions } from './options.ts';
import { isLoopback, Origins } from './origins.ts';
import { aboutRoutes } from './routes/about.ts';
import { assetRoutes } from './routes/assets.ts';
import { editRoutes } from './routes/edits.ts';
import { eventRoutes } from './routes/events.ts';
import { fileRoutes } from './routes/files.ts';
import { pageRoutes } from './routes/pages.ts';
import { posterRoutes } from './routes/posters.ts';
import { reviewRoutes } from './routes/reviews.ts';
import { searchRoutes } from './routes/search.ts';
import { sessionRoutes } from './routes/session.ts';
import { shareRoutes } from './routes/shares.ts';
import { syncRoutes } from './routes/sync.ts';
import { tidyingRoutes } from './routes/tidying.ts';
import { uploadRoutes } from './routes/uploads.ts';
import { viewingRoutes } from './routes/viewing.ts';
import { SideProcess } from './side-process.ts';

const ROUTES: ((api: Api) => void)[] = [
  aboutRoutes,
  sessionRoutes,
  searchRoutes,
  assetRoutes,
  editRoutes,
  reviewRoutes,
  shareRoutes,
  posterRoutes,
  tidyingRoutes,
  fileRoutes,
  viewingRoutes,
  uploadRoutes,
  eventRoutes,
  pageRoutes,
  syncRoutes,
];

const PORTS_TO_TRY = 20;
/** Nothing sent or received for this long ends a connection. */
const SILENCE_MS = 600_000;

/** On every answer. Only the page of the UI replaces the policy, so nothing else can ever run as a page. */
const SAFE_HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'; sandbox allow-downloads",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
};

/** Serves the workspace's repositories until `close` is called. */
export async function startServer(workspace: Workspace, options: ServerOptions = {}): Promise<RunningServer> {
  const { host = DEFAULTS.host, urls = [], readOnly = false, rate = DEFAULTS.rate } = options;
  const requiresToken = options.requireToken === true || urls.length > 0 || !isLoopback(host);
  const app = createApp(new Origins(host, urls), options);
  const side = new SideProcess(workspace);
  const api = new Api(app, workspace, side, new Access(workspace, side, { requiresToken, readOnly, rate }), options);
  for (const addRoutes of ROUTES) addRoutes(api);
  try {
    await listen(app, host, options.port);
  } catch (error) {
    await app.close();
    throw new SqError('io', listenFailure(error, host, options.port ?? DEFAULTS.port), { cause: error });
  }
  // The caches catch up before the first visitor asks, and later changes are measured from here.
  api.side.call('changes').catch((error) => options.onNotice?.(messageOf(error)));
  const shownHost = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `${options.tls ? 'https' : 'http'}://${shownHost}:${(app.server.address() as AddressInfo).port}`,
    isLoopback: isLoopback(host),
    requiresToken,
    close: () => app.close(),
  };
}

function createApp(origins: Origins, { tls, urls = [], onNotice }: ServerOptions): FastifyInstance {
  const fail = (thrown: unknown, reply: FastifyReply): void => {
    const { status, headers, error } = answerTo(thrown);
    if (status === 500 && !reply.raw.destroyed) {
      const cause = error.code === 'unexpected' && thrown instanceof Error ? thrown.stack : error.message;
      onNotice?.(`${reply.request.method} ${reply.request.url}: ${cause}`);
    }
    for (const name of ['content-disposition', 'content-length', 'etag']) reply.removeHeader(name);
    reply.headers({ ...SAFE_HEADERS, 'cache-control': 'no-store', ...headers });
    reply.code(status).type('application/json').send({ error });
  };
  const app: FastifyInstance = Fastify({
    ...(tls ? { https: readCertificate(tls) } : {}),
    trustProxy: urls.length > 0 ? 'loopback' : false,
    connectionTimeout: SILENCE_MS,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 1024 },
    frameworkErrors: (error, _request, reply) => fail(error, reply),
  });
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFE_HEADERS);
    origins.checkHost(request.headers);
    origins.checkOrigin(request.method, tls ? 'https' : 'http', request.headers);
  });
  app.removeContentTypeParser('text/plain');
  app.addContentTypeParser('application/octet-stream', (_request, _unread, done) => done(null));
  app.setErrorHandler((error, _request, reply) => fail(error, reply));
  app.setNotFoundHandler(({ method, url }) => {
    throw new SqError('not-found', text.server.routeUnknown(method, url.split('?')[0]));
  });
  return app;
}

function readCertificate(files: { cert: string; key: string }): { cert: Buffer; key: Buffer } {
  try {
    const pair = { cert: readBytes(files.cert), key: readBytes(files.key) };
    createSecureContext(pair);
    return pair;
  } catch (error) {
    throw new SqError('bad-file', text.server.badCertificate(files.cert, files.key, messageOf(explain(error))));
  }
}

async function listen(app: FastifyInstance, host: string, port: number | undefined): Promise<void> {
  for (let tried = 0; ; tried++) {
    try {
      await app.listen({ host, port: port ?? DEFAULTS.port + tried });
      return;
    } catch (error) {
      if (port !== undefined || errorCode(error) !== 'EADDRINUSE' || tried === PORTS_TO_TRY) throw error;
    }
  }
}

function listenFailure(error: unknown, host: string, port: number): string {
  if (errorCode(error) === 'EADDRINUSE') return text.server.portTaken(port);
  return text.server.cannotListen(host, port, messageOf(error));
}
