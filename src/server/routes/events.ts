import { PassThrough } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { text } from '../../messages/text.ts';
import type { Api } from '../api.ts';
import { Refusal } from '../failures.ts';

/** Changes come from other hosts too, and no watcher hears of those on a shared disk. */
const POLL_MS = 1_000;
/** Often enough that no proxy takes the connection for dead. */
const POLLS_PER_HEARTBEAT = 15;
const MAX_LISTENERS = 500;

export function eventRoutes(api: Api): void {
  const listeners = new Map<PassThrough, FastifyRequest>();
  const broadcast = (message: string): void => {
    for (const [stream, request] of listeners) {
      // A client that has stopped reading, or whose token is gone, is dropped.
      if (stream.writableNeedDrain || !isStillAdmitted(api, request)) stream.destroy();
      else stream.write(message);
    }
  };

  let polls = 0;
  const poll = async (): Promise<void> => {
    // A failure here shows in every other request too.
    const change = listeners.size > 0 ? await api.side.call('changes').catch(() => undefined) : undefined;
    if (change) broadcast(`event: change\ndata: ${JSON.stringify(change)}\n\n`);
    else if (++polls % POLLS_PER_HEARTBEAT === 0) broadcast(':\n\n');
    timer.refresh();
  };
  const timer = setTimeout(poll, POLL_MS).unref();
  api.app.addHook('onClose', async () => clearTimeout(timer));

  api.route(
    {
      method: 'GET',
      path: '/events',
      summary: 'Server-sent events: `ready`, then a `change` with `{ uris }` whenever the library changes',
      role: 'view',
      reach: 'library',
      produces: 'text/event-stream',
    },
    ({ request, reply }) => {
      if (listeners.size >= MAX_LISTENERS) throw new Refusal('rate-limit', text.server.tooManyListeners);
      if (request.method === 'HEAD') return reply.send();
      const stream = new PassThrough();
      listeners.set(stream, request);
      stream.on('close', () => listeners.delete(stream));
      stream.write('retry: 2000\nevent: ready\ndata: {}\n\n');
      // nginx would hold the events back until its buffer is full.
      reply.header('x-accel-buffering', 'no');
      return stream;
    },
  );
}

function isStillAdmitted({ access }: Api, request: FastifyRequest): boolean {
  try {
    access.admit(request, 'view');
    return true;
  } catch {
    return false;
  }
}
