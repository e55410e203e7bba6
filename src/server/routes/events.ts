import { PassThrough } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { text } from '../../messages/text.ts';
import type { Api } from '../api.ts';
import { Refusal } from '../failures.ts';
import { type Limits, reachesUri } from '../limits.ts';

/** Changes come from other hosts too, and no watcher hears of those on a shared disk. */
const POLL_MS = 1_000;
/** Often enough that no proxy takes the connection for dead. */
const POLLS_PER_HEARTBEAT = 15;
const HEARTBEAT = ':\n\n';
const MAX_LISTENERS = 500;
const MAX_NAMED = 100;

export function eventRoutes(api: Api): void {
  const listeners = new Map<PassThrough, FastifyRequest>();
  const broadcast = async (uris?: readonly string[]): Promise<void> => {
    for (const [stream, request] of listeners) {
      const caller = await api.access.admit(request, 'view').catch(() => undefined);
      // A client that has stopped reading, or whose token is gone, is dropped.
      if (stream.writableNeedDrain || !caller) stream.destroy();
      else if (!stream.destroyed) stream.write(uris ? changeEvent(uris, caller.limits) : HEARTBEAT);
    }
  };

  let polls = 0;
  const poll = async (): Promise<void> => {
    // A failure here shows in every other request too.
    const change = listeners.size > 0 ? await api.side.call('changes').catch(() => undefined) : undefined;
    if (change) await broadcast(change.uris);
    if (++polls % POLLS_PER_HEARTBEAT === 0) await broadcast();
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
      reach: 'filtered',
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

/** A caller with limits hears nothing of a change outside them. */
function changeEvent(changed: readonly string[], limits?: Limits): string {
  const uris = changed.filter((uri) => reachesUri(limits, `${uri}@1`)).slice(0, MAX_NAMED);
  return limits && uris.length === 0 ? '' : `event: change\ndata: ${JSON.stringify({ uris })}\n\n`;
}
