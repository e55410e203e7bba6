import { request } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * Runs the built `sq serve` as a `user()`, on a free loopback port, until the test ends.
 *
 * @example
 * const server = await serve(sq, '--require-token');
 * const { status, json } = await server.call('GET', '/api/v1/session', { token });
 */
export async function serve(sq, ...flags) {
  const { child, ended } = sq.start(['serve', '--json', '--port', 0, ...flags]);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());
  const { url } = await new Promise((done, fail) => {
    child.stdout.once('data', (chunk) => done(JSON.parse(chunk)));
    ended.then(({ stderr }) => fail(new Error(`sq serve ended: ${stderr}`)));
  });
  return { url, stop, call: (method, path, options) => call(url, method, path, options) };
}

/** Unlike fetch, this sends the path and the headers exactly as they are given. */
function call(url, method, path, { query, token, json, bytes, headers } = {}) {
  const body = json === undefined ? bytes : JSON.stringify(json);
  const options = {
    method,
    agent: false,
    path: query ? `${path}?${new URLSearchParams(query)}` : path,
    headers: {
      ...(token ? { authorization: `Bearer ${token}` } : {}),
      ...(body === undefined ? {} : { 'content-type': json ? 'application/json' : 'application/octet-stream' }),
      ...headers,
    },
  };
  return new Promise((done, fail) => {
    const answer = async (response) => {
      const body = Buffer.concat(await response.toArray());
      const isJson = body.length > 0 && response.headers['content-type']?.startsWith('application/json');
      return { status: response.statusCode, headers: response.headers, body, json: isJson && JSON.parse(body) };
    };
    request(url, options, (response) => answer(response).then(done, fail))
      .on('error', fail)
      .end(body);
  });
}
