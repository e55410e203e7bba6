import { type IncomingMessage, request as requestPlainly } from 'node:http';
import { request as requestSecurely } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { errorCode } from '../../fileio/index.ts';
import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checked, LIMITS, type Operation, type Peer, PeerFailure } from './protocol.ts';
import { decodeMessage, encodeMessage } from './wire.ts';

const CONNECT_MS = 15_000;
/** The other side says nothing while it hashes a large file. */
const SILENCE_MS = 600_000;
/** Before each repeat of a request: in all, long enough for a server to restart. `Retry-After` overrides them. */
const PAUSE_SECONDS = [0.5, 1, 2, 4, 8];
const LONGEST_PAUSE_SECONDS = 60;

/** What a proxy answers when the server behind it is down, busy or too slow. */
const GATEWAY_STATUSES = [502, 503, 504];
const PASSING_STATUSES = [429, ...GATEWAY_STATUSES];
const CLOSED = ['ECONNRESET', 'EPIPE'];
const PASSING_ERRORS = [...CLOSED, 'ECONNREFUSED', 'ETIMEDOUT', 'EHOSTUNREACH', 'ENETUNREACH', 'EAI_AGAIN'];

/** The failures that concern one asset. */
const AssetCode = z.enum([
  'usage',
  'not-found',
  'ambiguous',
  'conflict',
  'locked',
  'bad-file',
  'limit',
  'damaged',
  'source-changed',
  'newer-format',
  'io',
]);
const Failure = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

interface Answer {
  status: number;
  /** In seconds. */
  retryAfter?: number;
  body: Buffer;
}

/**
 * A repository behind `sq serve`. The last part of the URL's path names it; with none, it is the server's default one.
 * Redirects are not followed, so the token goes nowhere else.
 */
export function httpPeer(location: string, token: string | undefined, signal?: AbortSignal): Peer {
  let hasAnswered = false;
  /** Any operation can be repeated, even one that was carried out and whose answer was lost. */
  const send = async (name: Operation, body: Buffer): Promise<Answer> => {
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt === PAUSE_SECONDS.length;
      let seconds = PAUSE_SECONDS[attempt];
      try {
        const answer = await post(addressOf(location, name), body, token, signal);
        hasAnswered = true;
        if (isLast || !PASSING_STATUSES.includes(answer.status)) return answer;
        seconds = Math.min(LONGEST_PAUSE_SECONDS, answer.retryAfter ?? seconds);
      } catch (error) {
        signal?.throwIfAborted();
        const code = errorCode(error) ?? '';
        // A connection that was kept open may have been closed just as we used it.
        if (attempt === 0 && CLOSED.includes(code)) continue;
        // An address that has never answered is probably mistyped, which should be said at once.
        if (isLast || !hasAnswered || !PASSING_ERRORS.includes(code)) {
          throw new PeerFailure('io', text.sync.unreachable(location, messageOf(error) || code));
        }
      }
      await sleep(1000 * seconds, undefined, { signal });
    }
  };
  return {
    location,
    async call(name, request) {
      const body = encodeMessage(request);
      const answer = await send(name, body);
      if (answer.status !== 200)
        throw serverFailure(location, answer, token) ?? proxyFailure(location, answer.status, body.length);
      return checked(name, 'response', decodeMessage(answer.body));
    },
  };
}

function addressOf(location: string, name: Operation): URL {
  const url = new URL(location);
  const folders = url.pathname.split('/').filter((part) => part !== '');
  const repository = folders.pop();
  url.pathname = [...folders, 'api/v1/sync', name].join('/');
  url.search = repository === undefined ? '' : `repository=${repository.replace(/[&+]/g, encodeURIComponent)}`;
  return url;
}

function post(url: URL, body: Buffer, token: string | undefined, signal?: AbortSignal): Promise<Answer> {
  const headers = {
    'content-type': 'application/octet-stream',
    'content-length': body.length,
    ...(token ? { authorization: `Bearer ${token}` } : {}),
  };
  return new Promise((done, fail) => {
    const start = url.protocol === 'https:' ? requestSecurely : requestPlainly;
    const request = start(url, { method: 'POST', headers, signal, timeout: CONNECT_MS }, (response) => {
      // A proxy may refuse a large body and hang up while we are still sending it. Its answer says more than our error.
      request.off('error', fail).on('error', (error) => CLOSED.includes(errorCode(error) ?? '') || fail(error));
      readAnswer(response).then(done, fail);
    });
    // This one applies once the connection is made.
    request.setTimeout(SILENCE_MS, () => request.destroy(new Error(text.sync.silent)));
    request.on('error', fail).end(body);
  });
}

async function readAnswer(response: IncomingMessage): Promise<Answer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > LIMITS.messageBytes) throw new Error(text.sync.answerTooLarge);
    chunks.push(chunk);
  }
  const asked = response.headers['retry-after'] ?? '';
  const retryAfter = /^\d+$/.test(asked) ? Number(asked) : undefined;
  return { status: response.statusCode ?? 0, retryAfter, body: Buffer.concat(chunks) };
}

/** `undefined` if the answer is not from `sq serve`. */
function serverFailure(location: string, { status, body }: Answer, token: string | undefined): SqError | undefined {
  const failure = Failure.safeParse(parsed(body)).data?.error;
  if (!failure) return undefined;
  const said = (token ? failure.message.replaceAll(token, '…') : failure.message).slice(0, 2000);
  if (status === 401 || status === 403) return new PeerFailure('locked', text.sync.refused(location, said));
  const code = AssetCode.safeParse(failure.code).data;
  const message = text.sync.remoteSays(location, said);
  return code ? new SqError(code === 'usage' ? 'bad-file' : code, message) : new PeerFailure('io', message);
}

function proxyFailure(location: string, status: number, sentBytes: number): SqError {
  // Smaller assets may still get through.
  if (status === 413) return new SqError('limit', text.sync.proxyLimit(location, sentBytes));
  const isGateway = GATEWAY_STATUSES.includes(status);
  return new PeerFailure('io', (isGateway ? text.sync.proxyFailed : text.sync.notAServer)(location, status));
}

function parsed(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}
