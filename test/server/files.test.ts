import { createHash, randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'three/examples/jsm/libs/fflate.module.js';
import { expect, test } from 'vitest';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const uri = 'library:/prop#crate';
const SECRET = 'not for the network';

async function served(files, ...publishFlags) {
  const sq = user({ ...files, 'private/secret.png': SECRET });
  const { path } = sq.publish('crate', '-u', uri, ...publishFlags);
  const { call } = await serve(sq);
  const file = (path, headers, method = 'GET') => call(method, '/api/v1/file', { query: { uri, path }, headers });
  return { sq, call, file, version: path, secret: join(sq.folder, 'private/secret.png') };
}

test('files come whole or in ranges, and are cached for good only under their own hash', async () => {
  const { call, file } = await served({ 'crate/maps/Größe 1.bin': '0123456789', 'crate/empty': '' });
  const path = 'maps/Größe 1.bin';
  const { url } = (await call('GET', '/api/v1/asset', { query: { uri } })).json.files.find((f) => f.path === path);
  const whole = await call('GET', url);
  const etag = `"${createHash('sha256').update('0123456789').digest('hex')}"`;
  expect(String(whole.body)).toBe('0123456789');
  expect(whole.headers).toMatchObject({ etag, 'cache-control': 'private, max-age=31536000, immutable' });
  expect(decodeURIComponent(whole.headers['content-disposition'])).toContain("UTF-8''Größe 1.bin");
  expect((await call('GET', `${url}0`)).headers['cache-control']).toBe('private, no-cache');
  expect((await file(path, { 'if-none-match': etag })).status).toBe(304);
  expect((await file(path, {}, 'HEAD')).headers['content-length']).toBe('10');
  expect(await file('empty')).toMatchObject({ status: 200, body: Buffer.alloc(0) });

  const ranges = { '2-4': '234', '7-': '789', '-2': '89', '8-99': '89', '-99': '0123456789' };
  for (const [range, expected] of Object.entries(ranges)) {
    expect(await file(path, { range: `bytes=${range}` })).toMatchObject({ status: 206, body: Buffer.from(expected) });
  }
  expect(await file(path, { range: 'bytes=10-' })).toMatchObject({
    status: 416,
    headers: { 'content-range': 'bytes */10' },
  });
  expect((await file(path, { range: 'bytes=2-4', 'if-range': '"older"' })).status).toBe(200);
});

test('stored pages, drawings and scripts are only ever downloads', async () => {
  const names = ['page.html', 'drawing.svg', 'code.js'];
  const { file } = await served(Object.fromEntries(names.map((name) => [`crate/${name}`, '<script></script>'])));
  for (const name of names) {
    expect((await file(name)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename="${name}"`,
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringContaining('sandbox'),
    });
  }
});

test('no path and no link leads out of the asset', async () => {
  const { sq, call, file, version, secret } = await served({ 'crate/a.txt': 'a' });
  const asset = join(version, '..');
  symlinkSync(secret, join(version, 'link.png'));
  symlinkSync(join(secret, '..'), join(version, 'folder'));
  mkdirSync(join(asset, '.v0001/thumbnails'), { recursive: true });
  symlinkSync(secret, join(asset, '.v0001/thumbnails/poster.png'));
  cpSync(asset, join(sq.folder, 'private/outer'), { recursive: true, verbatimSymlinks: true });
  symlinkSync(join(sq.folder, 'private'), join(sq.library, 'linked'));

  for (const path of ['../.metadata/log', secret, 'a/../../x', 'a\0']) expect((await file(path)).status).toBe(400);
  for (const path of ['link.png', 'folder/secret.png', 'x'.repeat(300)]) expect((await file(path)).status).toBe(404);
  const status = async (route, query) => (await call('GET', `/api/v1/${route}`, { query })).status;
  expect(await status('picture', { uri })).toBe(404);
  expect(await status('picture', { uri, name: '../manifest.json' })).toBe(400);
  expect(await status('asset', { uri: 'library:/../../work/private#outer' })).toBe(400);
  expect(await status('asset', { uri: 'library:/linked#outer' })).toBe(404);
  expect(await status('file', { uri: 'library:/linked#outer', path: 'a.txt' })).toBe(404);
  expect((await call('GET', '/ui/../server.js')).status).toBe(404);

  // The stored content itself may have been swapped for a link.
  const object = join(asset, '.data', `${sq.json('show', uri).files[0].sha256}.txt`);
  expect(String((await file('a.txt')).body)).toBe('a');
  rmSync(object);
  symlinkSync(secret, object);
  expect((await file('a.txt')).status).toBe(404);
  expect(await status('zip', { uri })).toBe(404);
});

test('notes that are a link out of the asset are not shown, searched or edited', async () => {
  const { sq, call, version, secret } = await served({ 'crate/a.txt': 'a' });
  symlinkSync(secret, join(version, '../.metadata/notes'));
  sq.ok('add-keywords', '-u', uri, '-k', 'oak');
  const found = async (q) => (await call('GET', '/api/v1/search', { query: { q } })).json.total;
  expect([await found('oak'), await found('network')]).toEqual([1, 0]);
  const json = { notes: 'more', append: true };
  expect((await call('GET', '/api/v1/asset', { query: { uri } })).status).toBe(404);
  expect((await call('PUT', '/api/v1/asset/notes', { query: { uri }, json })).status).toBe(404);
});

test('a file linked in place is listed, and never sent', async () => {
  const { call, file } = await served({ 'crate/a.txt': SECRET }, '--link-in-place');
  expect((await call('GET', '/api/v1/asset', { query: { uri } })).json.files).toMatchObject([
    { path: 'a.txt', url: null },
  ]);
  for (const answer of [await file('a.txt'), await call('GET', '/api/v1/zip', { query: { uri } })]) {
    expect(answer.json.error.message).toContain('outside the repository');
  }
});

test('a zip holds exactly the chosen version', async () => {
  const large = randomBytes(3_000_000);
  const { sq, call } = await served({ 'crate/maps/Größe.bin': large, 'crate/..\\up.sh': 'one', 'crate/none': '' });
  sq.write({ 'crate/later.txt': 'two' });
  sq.publish('crate');
  const { body, headers } = await call('GET', '/api/v1/zip', { query: { uri: `${uri}@1` } });
  expect(headers['content-disposition']).toBe('attachment; filename="crate_v0001.zip"');
  const entries = unzipSync(body);
  expect(Object.keys(entries)).toEqual(['.._up.sh', 'maps/Größe.bin', 'none'].map((path) => `crate_v0001/${path}`));
  expect(large.equals(entries['crate_v0001/maps/Größe.bin'])).toBe(true);
});
