import { appendFileSync, existsSync, mkdirSync, readdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as schemas from '../../src/server/schemas.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const uri = 'library:/prop/box#crate';

async function served(...flags) {
  const sq = user({ 'a/a.txt': 'a' });
  sq.publish('a', '-u', uri, '-k', 'wood', '-n', 'first');
  const server = await serve(sq, ...flags);
  const read = async (route, query) => (await server.call('GET', `/api/v1/${route}`, { query })).json;
  return { sq, read, ...server };
}

test('searches, sorts and pages across repositories, and sees a publish at once', async () => {
  const { sq, read } = await served();
  const names = async (query) => schemas.SearchResult.parse(await read('search', query)).hits.map(({ name }) => name);
  expect(await names({ sort: 'newest' })).toEqual(['crate']);
  sq.ok('make-repo', '-d', join(sq.root, 'show'));
  sq.publish('a', '-u', 'show:/prop#barrel', '-k', 'wood');
  sq.publish('a', '-u', 'library:/prop#Lantern');

  expect(await names({ sort: 'newest' })).toEqual(['Lantern', 'barrel', 'crate']);
  expect(await names({ sort: 'name', offset: 1, limit: 2 })).toEqual(['crate', 'Lantern']);
  expect(await names({ q: 'wood', sort: 'newest', offset: 1 })).toEqual(['crate']);
  expect(await names({ q: 'la' })).toEqual([]);
  expect(await names({ q: 'la', typing: true })).toEqual(['Lantern']);
  expect((await read('search', { q: 'lantren', typing: true })).corrections).toEqual([
    { typed: 'lantren', used: 'lantern' },
  ]);
  expect((await read('search', { facets: true, limit: 0 })).facets.keyword).toEqual([{ value: 'WOOD', count: 2 }]);
  expect((await read('repositories'))[0]).toEqual({
    name: 'library',
    isDefault: true,
    assets: 2,
    categories: [
      { path: 'prop', assets: 2 },
      { path: 'prop/box', assets: 1 },
    ],
  });
});

test('bad requests get a status, a code and a message that names the cause', async () => {
  const { call } = await served();
  const keywords = `/api/v1/asset/keywords?uri=${encodeURIComponent(uri)}`;
  const json = { 'content-type': 'application/json' };
  const cases = [
    ['GET', '/api/v1/search?limit=501', {}, 400, 'limit'],
    ['GET', '/api/v1/search?q=%22oak', {}, 400, 'quote'],
    ['GET', '/api/v1/asset', {}, 400, 'uri'],
    ['GET', '/api/v1/asset?uri=crat', {}, 404, uri],
    ['GET', '/api/v1/asset?uri=crate@9', {}, 404, '9'],
    ['GET', '/api/v2/asset', {}, 404, 'openapi.json'],
    ['GET', '/asset/%E0', {}, 400, 'malformed'],
    ['PATCH', keywords, { json: { ad: ['x'] } }, 400, 'ad'],
    ['PATCH', keywords, { bytes: '{', headers: json }, 400, 'JSON'],
    ['PATCH', keywords, { bytes: '{}', headers: { 'content-type': 'text/plain' } }, 415, 'Media'],
    ['PATCH', keywords, { bytes: '{', headers: { ...json, 'content-length': 2_000_000 } }, 413, 'large'],
  ];
  for (const [method, path, options, status, words] of cases) {
    const error = { code: expect.any(String), message: expect.stringContaining(words) };
    expect(await call(method, path, options), path).toMatchObject({ status, json: { error } });
  }
});

test('edits are what the command line then sees, and the log names the token', async () => {
  const { sq, call, read } = await served();
  const token = sq.ok('token', 'create', 'ana', '--write').trim();
  sq.publish('a', '-u', uri);
  const edit = async (method, part, json, query) =>
    (await call(method, `/api/v1/asset/${part}`, { token, json, query: { uri, ...query } })).status;

  const words = ['a', 'b', 'c', 'd'];
  await Promise.all(words.map((word) => edit('PATCH', 'keywords', { add: [word], remove: ['wood'] })));
  await edit('PATCH', 'metadata', { set: { show: 'alpha' } });
  await edit('PUT', 'notes', { notes: 'about' });
  await edit('PUT', 'notes', { notes: 'more', version: 1, append: true, previous: 'first' });
  expect(await edit('PUT', 'notes', { notes: 'stale', version: 1, previous: 'first' })).toBe(409);
  await edit('PUT', 'pin', { pin: 'previs', version: 1, locked: true });
  expect(await edit('PUT', 'pin', { pin: 'previs', version: 2, locked: false })).toBe(423);
  expect(await edit('DELETE', 'pin', undefined, { pin: 'previs' })).toBe(423);

  const expected = {
    version: 1,
    keywords: ['A', 'B', 'C', 'D'],
    metadata: { SHOW: 'alpha' },
    assetNotes: 'about',
    notes: 'first\nmore',
  };
  expect(sq.json('show', `${uri}@previs`)).toMatchObject(expected);
  expect(schemas.AssetDetails.parse(await read('asset', { uri: 'crate@previs' }))).toMatchObject(expected);
  await edit('PUT', 'pin', { pin: 'previs', version: 1, locked: false });
  expect(await edit('DELETE', 'pin', undefined, { pin: 'previs' })).toBe(200);
  const edits = (await read('asset/log', { uri })).filter(({ text }) => /PREVIS|SHOW/.test(text));
  expect([...new Set(edits.map(({ user }) => user))]).toEqual(['ana']);
});

test("a pin obeys the repository's rules", async () => {
  const { sq, call } = await served();
  appendFileSync(join(sq.library, '.repo_root'), '\n[rules]\npin_pattern = previs|final\n');
  const answer = await call('PUT', '/api/v1/asset/pin', { query: { uri }, json: { pin: 'approved' } });
  expect(answer).toMatchObject({ status: 409, json: { error: { message: expect.stringMatching(/previs\|final/) } } });
});

test('relations go both ways', async () => {
  const { sq, read } = await served();
  sq.write({ 'wood/wood.mtl': 'newmtl wood\n', 'set/set.obj': `mtllib ${sq.library}/look/wood/LATEST/wood.mtl\n` });
  sq.publish('wood', '-u', 'library:/look#wood');
  sq.publish('set', '-u', 'library:/scene#set');
  sq.publish('wood');
  const relations = async (uri) => schemas.Relations.parse(await read('asset/relations', { uri }));
  expect((await relations('set')).uses).toMatchObject([{ uri: 'library:/look#wood', version: 1, status: 'outdated' }]);
  expect((await relations('wood')).usedBy).toMatchObject([{ uri: 'library:/scene#set', usesVersion: 1 }]);
});

test('listeners hear of a publish and of a folder moved by hand, until their token is revoked', async () => {
  const { sq, url, read } = await served();
  const headers = { authorization: `Bearer ${sq.ok('token', 'create', 'ana').trim()}` };
  await read('search');
  const events = await new Promise((done) => get(`${url}/api/v1/events`, { headers }, done));
  let heard = '';
  events.on('data', (chunk) => (heard += chunk)).on('error', () => undefined);
  const soon = (value) => expect.poll(value, { timeout: 30_000 });

  sq.publish('a', '-u', 'library:/prop#barrel');
  await soon(() => heard).toContain('event: change\ndata: {"uris":["library:/prop#barrel"]}');
  heard = '';
  renameSync(join(sq.library, 'prop/barrel'), join(sq.library, 'prop/cask'));
  await soon(() => heard).toContain('event: change');
  sq.ok('token', 'revoke', 'ana');
  sq.publish('a', '-u', uri);
  await soon(() => events.destroyed).toBe(true);
});

test('tidies up after a command that was killed while the server ran', async () => {
  const { sq, read } = await served();
  const unborn = join(sq.library, 'prop/unborn');
  mkdirSync(join(unborn, '.metadata'), { recursive: true });
  const open = join(sq.library, '.journal/open');
  const owner = { user: 'ana', host: 'elsewhere', pid: 1, scope: 'elsewhere', about: 'prop/unborn' };
  writeFileSync(join(open, 'killed'), JSON.stringify(owner));
  utimesSync(join(open, 'killed'), 0, 0);
  expect((await read('search')).total).toBe(1);
  await expect.poll(() => readdirSync(open)).toEqual([]);
  expect(existsSync(unborn)).toBe(false);
});
