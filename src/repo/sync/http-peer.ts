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
const ATTEMPTS = 5;
const LONGEST_PAUSE_SECONDS = 60;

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
  retryAfter: number;
  body: Buffer;
}

/**
 * A repository behind `sq serve`. The last part of the URL's path names it; with none, it is the server's default one.
 * Redirects are not followed, so the token goes nowhere else.
 */
export function httpPeer(location: string, token: string | undefined, signal?: AbortSignal): Peer {
  const send = async (name: Operation, body: Buffer): Promise<Answer> => {
    for (let attempt = 1; ; attempt++) {
      try {
        const answer = await post(addressOf(location, name), body, token, signal);
        if (answer.status !== 429 || attempt === ATTEMPTS) return answer;
        await sleep(1000 * Math.min(LONGEST_PAUSE_SECONDS, answer.retryAfter), undefined, { signal });
      } catch (error) {
        signal?.throwIfAborted();
        // A connection that was kept open may have been closed just as we used it.
        if (attempt === 1 && ['ECONNRESET', 'EPIPE'].includes(errorCode(error) ?? '')) continue;
        throw new PeerFailure('io', text.sync.unreachable(location, messageOf(error) || (errorCode(error) ?? '')));
      }
    }
  };
  return {
    location,
    async call(name, request) {
      const answer = await send(name, encodeMessage(request));
      if (answer.status !== 200) throw failureOf(location, answer, token);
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
    const request = start(url, { method: 'POST', headers, signal, timeout: CONNECT_MS }, (response) =>
      readAnswer(response).then(done, fail),
    );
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
  const retryAfter = Math.max(1, Number(response.headers['retry-after']) || 1);
  return { status: response.statusCode ?? 0, retryAfter, body: Buffer.concat(chunks) };
}

function failureOf(location: string, { status, body }: Answer, token: string | undefined): SqError {
  const failure = Failure.safeParse(parsed(body)).data?.error;
  if (!failure) return new PeerFailure('io', text.sync.notAServer(location, status));
  const said = (token ? failure.message.replaceAll(token, '…') : failure.message).slice(0, 2000);
  if (status === 401 || status === 403) return new PeerFailure('locked', text.sync.refused(location, said));
  const code = AssetCode.safeParse(failure.code).data;
  const message = text.sync.remoteSays(location, said);
  return code ? new SqError(code === 'usage' ? 'bad-file' : code, message) : new PeerFailure('io', message);
}

function parsed(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}
