// Every route of the OpenAPI description, against every role and every kind of limit.
import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changeAsset } from '../../src/repo/change.ts';
import { locateAsset, locateVersion } from '../../src/repo/locate.ts';
import { readPins, setPin, setPinLock } from '../../src/repo/pin.ts';
import { editKeywords } from '../../src/repo/records/annotations.ts';
import { readLog, writeLog } from '../../src/repo/records/log.ts';
import { readManifest } from '../../src/repo/records/manifest.ts';
import { addRemark, readReview } from '../../src/repo/review/review.ts';
import { sha256Of } from '../../src/repo/store/digest.ts';
import { decodeMessage, encodeMessage } from '../../src/repo/sync/wire.ts';
import { actingAs } from '../../src/repo/user/author.ts';
import { makeRepository } from '../../src/repo/user/repository-list.ts';
import { createShare } from '../../src/server/shares.ts';
import { createToken } from '../../src/server/tokens.ts';
import { person } from '../support/clones.ts';
import { serve } from '../support/server.ts';

const ROLES = ['view', 'comment', 'publish', 'admin'];
const CRATE = 'library:/prop#crate';
const SECRET = 'library:/zebra#quokka';
/** The names, keywords, authors and content of all that lies outside `library:/prop`. */
const HIDDEN = /zebra|quokka|xylophone|vault|wombat|propaganda|leaflet|yolanda/i;

/** Every other GET needs `view`, and every other change `publish`. */
const NEEDS = {
  public: /openapi|(post|delete) \/session/,
  view: /sync\/(greet|list|fingerprints|describe|version|previews|chunks|read|remarks)$/,
  comment: /post \/asset\/comments|put \/asset\/status|sync\/review/,
  admin: /\/asset\/shares|\/assets\/move|\/trash/,
  publish: /\/duplicates/,
};

const wedge = (height) => `v 0 0 0\nv 2 0 0\nv 0 ${height} 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

/** A crate that uses a secret and is used by one, beside a category whose name starts alike, and another repository. */
async function studio({ preview = 'none' } = {}) {
  const hub = person();
  const { workspace, sq } = hub;
  await hub.create();
  appendFileSync(join(hub.library, '.repo_root'), '\n[preview]\nsize = 32\nframes = 2\n');
  await makeRepository(workspace, join(sq.root, 'vault'), 'vault');
  const labels = { keywords: ['wood', 'xylophone'], metadata: { yolanda: '1' }, preview };
  await actingAs('yolanda', () => hub.publish({ 'm.obj': wedge(1), 'a.txt': 'quokka' }, 'zebra/quokka', labels));
  await hub.publish('x', 'propaganda/leaflet');
  await hub.publish('x', '', { uri: 'vault:/prop#wombat' });
  await hub.publish({ 'm.obj': wedge(2), 'a.txt': 'one' }, 'prop/crate', { keywords: ['wood'], preview });
  const uses = (uri) => ({ 'm.mtl': `newmtl m\nmap_Kd ${uri}@1/a.txt\n` });
  await hub.publish({ ...uses(SECRET), 'm.obj': wedge(3), 'a.txt': 'two' }, 'prop/crate', { notes: 'unreleased' });
  await hub.publish(uses(CRATE), 'zebra/user');
  await hub.edit(writeLog, `Copied from ${SECRET}`);
  for (const uri of [SECRET, CRATE]) {
    const target = await locateVersion(workspace, uri);
    const text = uri === SECRET ? 'xylophone' : 'unreleased';
    await changeAsset(target.asset, () => addRemark(target, { status: 'in-review', text, reviewers: ['limited'] }));
  }
  const server = await serve(sq, '--require-token');
  const token = async (name, role, only) => (await createToken(workspace, { name, role, only })).token;
  const limited = (role) => token('limited', role, [{ repository: 'library', path: 'prop' }]);
  const link = async (uri, options = {}) =>
    (await createShare(workspace, await locateAsset(workspace, uri), options)).token;
  const as = (token) => (method, path, query, json) => server.call(method, `/api/v1${path}`, { token, query, json });
  const { paths } = (await as()('GET', '/openapi.json')).json;
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => ({
      name: `${method} ${path.slice('/api/v1'.length)}`,
      // The stream of events never ends.
      method: path.endsWith('/events') ? 'HEAD' : method.toUpperCase(),
      path: path.slice('/api/v1'.length).replace(/\{\w+\}/, 'x'),
      role: operation['x-role'],
      reach: operation['x-reach'],
      parameters: operation.parameters.map(({ name }) => name),
    })),
  );
  const sync = async (token, name, message, repository = 'library') => {
    const options = { token, query: { repository }, bytes: encodeMessage(message) };
    const { status, body, json } = await server.call('POST', `/api/v1/sync/${name}`, options);
    return status === 200 ? decodeMessage(body) : { status, ...json.error };
  };
  return { hub, server, routes, token, limited, link, as, sync };
}

/** Enough for any route that is about one asset. */
const queryFor = (uri, path = 'a.txt') => ({ uri, from: uri, path, pin: 'X', name: 'poster.png' });

test('every route takes the roles that it should, and no other', async () => {
  const { routes, token, as } = await studio();
  const tokens = [undefined];
  for (const role of ROLES) tokens.push(await token(role, role));
  expect(routes.length).toBeGreaterThan(45);
  for (const { name, method, path, role } of routes) {
    const usual = name.startsWith('get') ? 'view' : 'publish';
    expect(role, name).toBe(Object.keys(NEEDS).find((needed) => NEEDS[needed].test(name)) ?? usual);
    for (const [rank, token] of tokens.entries()) {
      const { status } = await as(token)(method, path);
      if (rank > ROLES.indexOf(role)) expect([200, 400, 404, 422], `${name} as ${ROLES[rank - 1]}`).toContain(status);
      else expect(status, `${name} as ${ROLES[rank - 1]}`).toBe(token ? 403 : 401);
    }
  }
});

test('on every route, what lies outside the limits is just like what does not exist', async () => {
  const { routes, token, limited, link, as } = await studio({ preview: 'now' });
  const callers = [await limited('admin'), await link(CRATE, { downloads: true, comments: true })];
  const pairs = [
    [SECRET, 'library:/zebra#quokkas'],
    ['quokka', 'quokkas'],
    ['vault:/prop#wombat', 'vaults:/prop#wombat'],
    ['library:/propaganda#leaflet', 'library:/propaganda#leaflets'],
  ];
  for (const { name, method, path, reach, parameters } of routes) {
    if (parameters.includes('uri')) expect(['asset', 'files', 'library'], name).toContain(reach);
    if (reach === 'library')
      for (const token of callers) expect((await as(token)(method, path)).status, name).toBe(403);
    if (reach !== 'asset' && reach !== 'files') continue;
    for (const token of callers) {
      for (const pair of pairs) {
        const answers = [];
        for (const uri of pair) {
          const { status, body } = await as(token)(method, path, queryFor(uri));
          answers.push([status, String(body).replace(uri, '')]);
        }
        expect([403, 404], `${name} ${pair[0]}`).toContain(answers[0][0]);
        expect(answers[0], name).toEqual(answers[1]);
        expect(answers[0][1]).not.toMatch(HIDDEN);
      }
    }
  }

  // These apply the limits themselves, so each needs a test of its own in this file.
  const filtered = routes.filter(({ reach, path }) => reach === 'filtered' && !path.startsWith('/sync/'));
  expect(filtered.map(({ path }) => path).sort()).toEqual([
    '/assets/keywords',
    '/events',
    '/inbox',
    '/repositories',
    '/search',
    '/uploads/x/publish',
  ]);

  const answersTo = async (token) => {
    const answers = {};
    for (const { name, method, path } of routes.filter(({ method, reach }) => method === 'GET' && reach !== 'files')) {
      if (/openapi|comparison/.test(path)) continue;
      const uri = path === '/similar' ? `${CRATE}@1` : CRATE;
      answers[name] = String((await as(token)(method, path, { ...queryFor(uri), facets: true })).body);
    }
    for (const query of [
      { q: 'quoka' },
      { q: 'xyl', typing: true },
      { q: 'yoland:1' },
      { sort: 'name' },
      { sort: 'newest' },
    ]) {
      answers[JSON.stringify(query)] = String((await as(token)('GET', '/search', query)).body);
    }
    answers.misspelt = String((await as(token)('GET', '/asset', { uri: 'quoka' })).body);
    answers.repository = String((await as(token)('GET', '/asset', { uri: 'valt:/a#b' })).body);
    return Object.keys(answers).filter((name) => HIDDEN.test(answers[name]));
  };
  // Without limits, these very answers do tell.
  expect(await answersTo(await token('all', 'view'))).toEqual(
    expect.arrayContaining([
      ...['search', 'similar', 'repositories', 'asset', 'asset/relations', 'asset/log', 'inbox'].map(
        (path) => `get /${path}`,
      ),
      ...['{"q":"quoka"}', '{"q":"xyl","typing":true}', '{"q":"yoland:1"}', 'misspelt', 'repository'],
    ]),
  );
  for (const token of callers) {
    expect(await answersTo(token)).toEqual([]);
    const call = as(token);
    const found = (await call('GET', '/search', { q: 'wood', facets: true })).json;
    expect(found).toMatchObject({
      total: 1,
      hits: [{ uri: CRATE }],
      facets: { keyword: [{ value: 'WOOD', count: 1 }] },
    });
    expect((await call('GET', '/repositories')).json).toMatchObject([
      { assets: 1, categories: [{ path: 'prop', assets: 1 }] },
    ]);
    expect(String((await call('GET', '/file', { uri: 'crate', path: 'a.txt' })).body)).toBe('two');
    expect((await call('GET', '/comparison', { uri: `${CRATE}@1`, from: SECRET })).status).toBe(404);
    expect((await call('GET', '/model', { uri: CRATE })).status).toBe(404);
  }
});

test('a link to a version without downloads gives its pictures, and no file or other version', async () => {
  const { hub, server, routes, link, as, sync } = await studio({ preview: 'now' });
  const token = await link(`${CRATE}@1`, { comments: true, guest: 'Acme' });
  const call = as(token);
  const withFiles = routes.filter(({ reach }) => reach === 'files');
  expect(withFiles.map(({ path }) => path)).toEqual(expect.arrayContaining(['/file', '/zip', '/model', '/flat']));
  for (const { method, path } of withFiles) expect((await call(method, path, queryFor(CRATE))).status, path).toBe(403);
  for (const secret of [token, await link(CRATE), await link(`${CRATE}@1`, { downloads: true })]) {
    for (const { path } of routes.filter(({ path }) => path.startsWith('/sync/'))) {
      expect((await sync(secret, path.slice('/sync/'.length), { path: 'prop/crate' })).status, path).toBe(403);
    }
  }
  for (const { name, method, path } of routes.filter(({ reach }) => reach === 'asset')) {
    for (const other of ['2', 'LATEST']) {
      expect([403, 404], name).toContain((await call(method, path, queryFor(`${CRATE}@${other}`))).status);
    }
  }
  const { json: asset, body } = await call('GET', '/asset', { uri: CRATE });
  expect(asset).toMatchObject({ version: 1, latest: 1, versions: [1], pins: { LATEST: 1 }, history: [{ version: 1 }] });
  expect(asset.files.map(({ url }) => url)).toEqual([null, null]);
  expect((await call('GET', asset.poster.slice('/api/v1'.length))).headers['content-type']).toBe('image/png');
  const lists = [body, (await call('GET', '/search')).body, (await call('GET', '/inbox')).body];
  for (const list of lists) expect(String(list)).not.toMatch(new RegExp(`unreleased|in-review|${hub.sq.home}`));
  expect((await call('GET', '/search', { q: 'unreleased' })).json.total).toBe(0);
  const { json: posted } = await call('POST', '/asset/comments', { uri: CRATE }, { text: 'Nice' });
  expect(posted).toMatchObject({ version: 1, remark: { author: 'Acme' } });
  const onlooker = as(await link(CRATE));
  expect((await onlooker('GET', '/asset/review', { uri: CRATE })).json).toMatchObject({
    status: 'in-review',
    threads: [],
  });
  expect(String((await onlooker('GET', '/inbox')).body)).not.toMatch(/Nice/);
  const [vendor, collector] = [person(), await link(CRATE, { downloads: true })];
  expect((await vendor.clone(`${server.url}/library`, { token: collector })).failures).toEqual([]);
  expect([vendor.texts(), readLog(vendor.asset()), readReview({ asset: vendor.asset(), version: 1 }).threads]).toEqual([
    { 1: 'one', 2: 'two' },
    [],
    [],
  ]);
  expect((await sync(collector, 'remarks', { path: 'prop/crate', id: '0'.repeat(32), remarks: [] })).status).toBe(403);
});

test('a link follows a move, shows nothing that takes the place, and ends', async () => {
  const { hub, token, as } = await studio();
  const admin = as(await token('maria', 'admin'));
  const { json: share } = await admin('POST', '/asset/shares', { uri: `${CRATE}@2` }, { days: 2 });
  expect(share).toMatchObject({ version: 2, by: 'maria', downloads: false, link: `/share#${share.token}` });
  expect(Date.parse(share.expires) - Date.parse(share.created)).toBeCloseTo(2 * 86_400_000, -5);
  const guest = as(share.token);
  renameSync(hub.asset().folder, hub.asset('zebra/box').folder);
  await hub.publish('another', 'prop/crate');
  expect((await guest('GET', '/session')).json.link).toMatchObject({ uri: 'library:/zebra#box', version: 2 });
  expect((await guest('GET', '/asset', { uri: CRATE })).status).toBe(404);
  expect((await admin('DELETE', '/asset/shares', { uri: CRATE, name: share.name })).status).toBe(404);
  expect((await admin('DELETE', '/asset/shares', { uri: 'box', name: 'maria' })).status).toBe(404);
  expect((await admin('DELETE', '/asset/shares', { uri: 'box', name: share.name })).status).toBe(200);
  expect((await guest('GET', '/session')).status).toBe(401);

  const brief = hub.sq.json('share', 'box', '--days', 1, '--url', 'https://example.com');
  expect(brief.url).toBe(`https://example.com/share#${brief.token}`);
  expect((await as(brief.token)('GET', '/asset', { uri: 'box@1' })).status).toBe(200);
  const file = join(hub.workspace.configFolder, 'limited-tokens.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace(brief.expires, new Date().toISOString()));
  expect((await as(brief.token)('GET', '/asset', { uri: 'box@1' })).status).toBe(401);
});

test('the file that older releases read holds only tokens that can do all that their scope says', async () => {
  const { sq, workspace, publish } = person();
  await publish('one');
  for (const flags of [
    ['old', '--write'],
    ['reader'],
    ['artist', '--role', 'publish'],
    ['part', '--write', '--only', 'library:/prop'],
  ]) {
    sq.ok('token', 'create', ...flags);
  }
  const namesIn = (file) =>
    JSON.parse(readFileSync(join(workspace.configFolder, file), 'utf8')).tokens.map(({ name }) => name);
  expect([namesIn('tokens.json'), namesIn('limited-tokens.json')]).toEqual([
    ['old', 'reader'],
    ['artist', 'part'],
  ]);
  expect(sq.ok('token')).toMatch(/artist +publish.*\npart +write .* library:\/prop/);
  expect(sq.fails('token', 'create', 'typo', '--only', 'library:/porp')).toMatch(/porp/);
  expect(sq.run('token', 'create', 'one', '--only', 'crate').stderr).toMatch(/sq share/);
});

test('a limited token hears of no change outside its limits', async () => {
  const { hub, server, limited } = await studio();
  const headers = { authorization: `Bearer ${await limited('view')}` };
  const stream = await new Promise((done) => get(`${server.url}/api/v1/events`, { headers }, done));
  let heard = '';
  stream.on('data', (chunk) => (heard += chunk)).on('error', () => undefined);
  for (let round = 0; !heard.includes('crate'); round++) {
    expect(round).toBeLessThan(60);
    await hub.publish(`${round}`, 'zebra/quokka');
    await hub.edit(editKeywords, { add: [`round${round}`] });
    await new Promise((done) => setTimeout(done, 1000));
  }
  expect([...new Set(heard.match(/^data: .*/gm))]).toEqual(['data: {}', `data: {"uris":["${CRATE}"]}`]);
  stream.destroy();
});

test('a limited token clones, pushes and uploads only within its limits', async () => {
  const { hub, server, routes, limited, as, sync } = await studio();
  const token = await limited('publish');
  const ana = person();
  expect((await ana.clone(`${server.url}/library`, { token })).failures).toEqual([]);
  expect([ana.paths(), ana.texts()]).toEqual([['prop/crate'], { 1: 'one', 2: 'two' }]);
  expect(
    readLog(ana.asset())
      .map(({ text }) => text)
      .join(),
  ).toMatch(/^(?!.*quokka).*v0002/);
  await ana.publish('three');
  await ana.publish('mine', 'zebra/quokka');
  expect((await ana.push()).failures).toEqual([{ uri: SECRET, message: expect.stringMatching(/not in a category/) }]);
  expect([hub.texts()[3], hub.texts('zebra/quokka')]).toEqual(['three', { 1: 'quokka' }]);

  const [path, ids] = ['zebra/quokka', [readManifest(hub.asset(), 2).references[0].assetId]];
  expect(await sync(token, 'greet', {}, 'vault')).toMatchObject({ status: 404 });
  expect(await sync(token, 'list', { path: 'quokka', bare: true })).toMatchObject({ paths: [] });
  expect(await sync(token, 'describe', { path, ids })).toMatchObject({ asset: null, wasDeleted: false });
  const [id, sha256] = ['0'.repeat(32), sha256Of('quokka')];
  const file = { path: 'a.txt', at: 'v0001/a.txt', size: 6, sha256 };
  const version = {
    id,
    kind: 'other',
    author: '',
    time: new Date().toISOString(),
    files: [],
    emptyFolders: [],
    references: [],
  };
  const fitsAll = {
    ...{
      path,
      ids,
      id,
      version: 1,
      versions: [],
      at: file.at,
      bits: 16,
      ranges: [],
      remarks: [],
      numbers: {},
      highest: 1,
    },
    ...{
      yields: 'sender',
      user: 'a',
      host: 'a',
      release: false,
      force: false,
      files: [],
      arePictures: false,
      pieces: [],
    },
    ...{
      bytes: Buffer.alloc(0),
      number: 2,
      fields: {},
      previews: {},
      log: [],
      sender: { key: id.slice(16), isRecorded: true },
    },
  };
  const names = routes.flatMap(
    (route) => /^\/sync\/(?!greet|list|fingerprints|describe)(.*)/.exec(route.path)?.[1] ?? [],
  );
  for (const name of names) {
    expect(await sync(token, name, { ...fitsAll, ...(name === 'commit' && { version }) }), name).toMatchObject({
      status: 404,
    });
  }
  // Knowing a file's hash must not be as good as having it.
  const wanted = await sync(token, 'want', { path: 'prop/crate', files: [file], arePictures: false });
  expect(wanted.missing).toMatchObject([{ sha256 }]);

  const call = as(token);
  const tagged = await call('PATCH', '/assets/keywords', undefined, { uris: [SECRET, CRATE], add: ['new'] });
  expect(tagged.json).toMatchObject({ done: [{ uri: CRATE }], failures: [{ uri: SECRET }] });
  const upload = async (uri, content) => {
    const { id } = (await call('POST', '/uploads')).json;
    await server.call('PUT', `/api/v1/uploads/${id}/file`, { token, query: { path: 'm.mtl' }, bytes: content });
    return call('POST', `/uploads/${id}/publish`, undefined, { uri, preview: 'none' });
  };
  for (const uri of [SECRET, 'library:/zebra#new', 'vault:wombat']) expect((await upload(uri, 'x')).status).toBe(403);
  expect((await upload('leaflet', 'x')).json).toMatchObject({ uri: 'library:/prop#leaflet', warnings: [] });
  const onDisk = join(hub.asset(path).folder, 'v0001', 'a.txt');
  const { json } = await upload(
    'quokka',
    `newmtl m\nmap_Kd ${SECRET}@1/a.txt\nmap_Ks ${onDisk}\nmap_Ns library:/zebra#quoka@1/a.txt\n`,
  );
  expect(json).toMatchObject({ uri: 'library:/prop#quokka', files: 1 });
  expect(readManifest(hub.asset('prop/quokka'), 1).references).toEqual([]);
  expect(json.warnings.join()).not.toMatch(/did you mean/i);
});

test('only an admin approves or moves a locked pin, by a route or by a push', async () => {
  const { hub, server, token, as } = await studio();
  const tokens = {
    comment: await token('cleo', 'comment'),
    publish: await token('ana', 'publish'),
    admin: await token('maria', 'admin'),
  };
  const statuses = [];
  for (const role of ['comment', 'publish', 'admin']) {
    for (const status of ['changes-asked', 'in-review', 'approved']) {
      statuses.push((await as(tokens[role])('PUT', '/asset/status', { uri: `${CRATE}@1` }, { status })).status);
    }
  }
  expect(statuses).toEqual([200, 403, 403, 200, 200, 403, 200, 200, 200]);
  await hub.edit(setPin, 'APPROVED', 1, true);
  const pin = async (role, body) =>
    (await as(tokens[role])('PUT', '/asset/pin', { uri: CRATE }, { pin: ' approved', ...body })).status;
  expect([await pin('publish', { version: 1, locked: false }), await pin('publish', { version: 2 })]).toEqual([
    403, 423,
  ]);

  const ana = person();
  await ana.clone(`${server.url}/library`, { token: tokens.publish });
  const second = { asset: ana.asset(), version: 2 };
  await actingAs('maria', () =>
    ana.edit(() => [addRemark(second, { status: 'approved' }), addRemark(second, { text: 'Fine' })]),
  );
  await ana.edit(setPinLock, 'APPROVED', false);
  await ana.edit(setPin, 'APPROVED', 2, true);
  const { failures, warnings } = await ana.push();
  expect([failures[0].message, ...warnings]).toEqual([
    expect.stringMatching(/APPROVED .* is locked/),
    expect.stringMatching(/approval .* stays behind/),
  ]);
  const review = () => readReview({ asset: hub.asset(), version: 2 });
  expect([readPins(hub.asset()).APPROVED, review().status]).toEqual([1, 'in-review']);
  expect(review().threads[1]).toMatchObject({ text: 'Fine', author: 'maria', via: 'ana' });
  expect((await ana.push({ token: tokens.admin })).failures).toEqual([]);
  expect([readPins(hub.asset()).APPROVED, review().status]).toEqual([2, 'approved']);
  expect(await pin('admin', { version: 2, locked: false })).toBe(200);

  await ana.edit(() => addRemark(second, { text: 'From a clone that may only comment' }));
  expect(await ana.push({ token: tokens.comment })).toMatchObject({ failures: [], assets: [{ edits: 1 }] });
});
