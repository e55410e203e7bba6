import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isLoopback, Origins } from '../../src/server/origins.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const SESSION = '/api/v1/session';
const tokenOf = (sq, ...args) => sq.ok('token', 'create', ...args).trim();

test('tokens are stored hashed and private, listed without their secrets, and named once', () => {
  const sq = user();
  const secret = tokenOf(sq, 'ana', '--write');
  const file = join(sq.home, 'config/tokens.json');
  expect(secret).toMatch(/^sq_[\w-]{43}$/);
  expect(readFileSync(file, 'utf8')).not.toContain(secret.slice(3));
  expect(statSync(file).mode & 0o077).toBe(0);
  expect(sq.json('token')).toEqual([{ name: 'ana', scope: 'write', created: expect.any(String), expires: null }]);
  expect(sq.fails('token', 'create', 'ANA')).toContain('already a token');
  expect(sq.fails('token', 'revoke', 'bo')).toContain('no token named');
  expect(sq.run('token', 'create', 'bo', '--days', 0).status).toBe(2);
});

test('every documented route asks for the token that it says it needs', async () => {
  const sq = user();
  const reader = tokenOf(sq, 'reader');
  const { call } = await serve(sq, '--require-token');
  expect((await call('GET', '/healthz')).json).toEqual({ status: 'ok' });
  const { openapi, paths } = (await call('GET', '/api/v1/openapi.json')).json;
  expect(openapi).toBe('3.1.0');
  expect(paths['/api/v1/asset'].get.parameters).toMatchObject([{ name: 'uri', in: 'query', required: true }]);

  const open = [];
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, { security }] of Object.entries(operations)) {
      const status = async (token) => (await call(method.toUpperCase(), path.replace(/[{}]/g, ''), { token })).status;
      if (security.length === 0) open.push(`${method} ${path}`);
      else expect(await status(), `${method} ${path}`).toBe(401);
      if (security[0]?.token[0] === 'write') expect(await status(reader), `${method} ${path}`).toBe(403);
      else if (/\/(asset|uploads)/.test(path)) expect(method).toBe('get');
    }
  }
  expect(open.sort()).toEqual([`delete ${SESSION}`, 'get /api/v1/openapi.json', `post ${SESSION}`]);
});

test('a token works as soon as it is made, in a header or a cookie, until it is revoked or expires', async () => {
  const sq = user();
  const { call } = await serve(sq, '--require-token');
  const [token, brief] = [tokenOf(sq, 'ana', '--write'), tokenOf(sq, 'client', '--days', 1)];
  expect((await call('GET', SESSION, { token })).json).toEqual({ name: 'ana', scope: 'write' });
  const [cookie] = (await call('POST', SESSION, { json: { token } })).headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  const headers = { cookie: `other=1; ${cookie.split(';')[0]}` };
  expect((await call('GET', SESSION, { headers })).json.name).toBe('ana');

  sq.ok('token', 'revoke', 'ana');
  expect((await call('GET', SESSION, { headers })).status).toBe(401);
  expect((await call('GET', SESSION, { token: brief })).json).toEqual({ name: 'client', scope: 'read' });
  const file = join(sq.home, 'config/tokens.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/"expires": "\d{4}/, '"expires": "2001'));
  expect((await call('GET', SESSION, { token: brief })).status).toBe(401);
});

test('a local server needs no token, but refuses other names, other pages and undeclared proxies', async () => {
  const { call, url } = await serve(user());
  const status = async (headers, method = 'GET', path = SESSION) => (await call(method, path, { headers })).status;
  expect((await call('GET', SESSION)).json).toEqual({ name: null, scope: 'write' });
  expect(await status({ origin: url, 'sec-fetch-site': 'same-origin' })).toBe(200);
  expect(await status({ host: 'rebound.example' })).toBe(403);
  expect(await status({ host: 'localhost.example' }, 'GET', '/')).toBe(403);
  for (const origin of ['https://other.example', 'null', 'http://127.0.0.1:1']) {
    expect(await status({ origin }, 'POST', '/api/v1/uploads')).toBe(403);
  }
  expect(await status({ 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'image' })).toBe(403);
  expect(await status({ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, 'GET', '/')).toBe(200);
  expect(await status({ 'x-forwarded-for': '192.0.2.1' })).toBe(401);
});

test('only a true loopback address spares the token', () => {
  const local = ['127.0.0.1', '127.8.0.1', '::1', 'localhost'];
  const others = ['0.0.0.0', '::', '0', '192.0.2.7', '127.0.0.1.example', 'assets.lan'];
  expect([...local, ...others].filter(isLoopback)).toEqual(local);
});

test('off loopback, numeric addresses and the given name are hosts, and no others', () => {
  const origins = new Origins('assets.lan', []);
  for (const host of ['192.0.2.7:4747', '[2001:db8::1]:4747', 'Assets.LAN']) origins.checkHost({ host });
  for (const host of ['assets.lan.example', '192.0.2.7.example', '']) {
    expect(() => origins.checkHost({ host })).toThrow('--url');
  }
});

test('--url admits a proxy and makes tokens required, and --read-only outranks a token', async () => {
  const sq = user();
  const token = tokenOf(sq, 'ana', '--write');
  const { call } = await serve(sq, '--url', 'https://assets.example', '--read-only');
  const headers = { host: 'assets.example', origin: 'https://assets.example' };
  expect((await call('GET', SESSION)).status).toBe(401);
  const signedIn = await call('POST', SESSION, { headers, json: { token } });
  expect(signedIn.json.scope).toBe('read');
  expect(signedIn.headers['set-cookie'][0]).toContain('Secure');
  expect((await call('POST', '/api/v1/uploads', { token })).json.error.message).toContain('--read-only');
});

test('too many requests, and too many wrong tokens, are told to wait; others are not', async () => {
  const sq = user();
  const [busy, calm] = [tokenOf(sq, 'busy'), tokenOf(sq, 'calm')];
  const { call } = await serve(sq, '--rate', 1);
  for (const token of [busy, 'sq_wrong']) {
    const answers = await Promise.all(Array.from({ length: 60 }, () => call('GET', SESSION, { token })));
    const refused = answers.filter(({ status }) => status === 429);
    expect(refused.length).toBeGreaterThan(0);
    expect(refused.length).toBeLessThanOrEqual(50);
    expect(Number(refused[0].headers['retry-after'])).toBeGreaterThan(0);
  }
  expect((await call('GET', SESSION, { token: calm })).status).toBe(200);
});

test('what keeps a server from starting is named, and stopping one is no failure', async () => {
  const sq = user({ 'bad.pem': 'no certificate' });
  const { url, stop } = await serve(sq);
  expect(sq.fails('serve', '--port', new URL(url).port)).toContain('is in use');
  expect(sq.fails('serve', '--cert', 'bad.pem', '--key', 'bad.pem')).toContain('cannot be used as a certificate');
  for (const flags of [
    ['--port', 70_000],
    ['--cert', 'bad.pem'],
    ['--url', 'assets.example/sq'],
  ]) {
    expect(sq.run('serve', ...flags).status).toBe(2);
  }
  expect(await stop('SIGINT')).toMatchObject({ status: 0, stderr: '' });
});

test.skipIf(spawnSync('openssl', ['version']).error)('serves HTTPS with a certificate', async () => {
  const sq = user();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem';
  const subject = '-subj /CN=sq -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', `${request} ${subject}`.split(' '), { cwd: sq.folder, stdio: 'ignore' });
  const { url } = await serve(sq, '--cert', 'cert.pem', '--key', 'key.pem');
  const options = { ca: readFileSync(join(sq.folder, 'cert.pem')), headers: { origin: url } };
  const response = await new Promise((done, fail) => get(url + SESSION, options, done).on('error', fail));
  expect(response.resume().statusCode).toBe(200);
});
