import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

async function upload({ call }, files, token) {
  const path = `/api/v1/uploads/${(await call('POST', '/api/v1/uploads', { token })).json.id}`;
  const put = (name, bytes, headers) => call('PUT', `${path}/file`, { query: { path: name }, bytes, token, headers });
  for (const [name, bytes] of Object.entries(files)) expect((await put(name, bytes)).status).toBe(200);
  const publish = (json) => call('POST', `${path}/publish`, { json: { preview: 'none', ...json }, token });
  return { path, put, publish };
}

const waiting = (sq) => readdirSync(join(sq.home, 'cache/uploads'));

test('the first upload makes the library, and a refused name costs no second upload', async () => {
  const sq = user();
  const { publish } = await upload(await serve(sq), { 'maps/Größe 1.txt': 'a', empty: '' });
  expect((await publish({ uri: 'library:/../crate' })).status).toBe(400);
  expect((await publish({ uri: 'crate', pins: ['latest'] })).status).toBe(423);
  const { json } = await publish({ uri: 'crate', keywords: ['wood'], notes: 'sent', pins: ['previs'] });
  expect(json).toMatchObject({ uri: 'library:/other#crate', version: 1, files: 2 });
  expect(readFileSync(join(sq.library, 'other/crate/PREVIS/maps/Größe 1.txt'), 'utf8')).toBe('a');
  expect(sq.json('show', 'crate')).toMatchObject({ keywords: ['WOOD'], notes: 'sent' });
  expect(waiting(sq)).toEqual([]);
  expect((await publish({ uri: 'crate' })).status).toBe(404);
});

test('refuses bad paths, too many bytes, and the upload of another token', async () => {
  const sq = user();
  const server = await serve(sq, '--max-upload', 1);
  const [ana, bo] = ['ana', 'bo'].map((name) => sq.ok('token', 'create', name, '--write').trim());
  const { path, put, publish } = await upload(server, {}, ana);
  expect((await publish({ uri: 'crate' })).status).toBe(400);
  for (const _again of [1, 2]) expect((await put('a/b', Buffer.alloc(400_000))).status).toBe(200);
  for (const name of ['../x', '/x', 'a//b', '', 'a', 'a/b/c', 'x'.repeat(300)]) {
    expect((await put(name, 'x')).status, name).toBe(400);
  }
  expect((await put('c', '{}', { 'content-type': 'application/json' })).status).toBe(400);
  expect((await put('c', Buffer.alloc(600_001), { 'transfer-encoding': 'chunked' })).status).toBe(413);
  expect((await server.call('DELETE', path, { token: bo })).status).toBe(404);
  expect((await publish({ uri: 'crate' })).json.files).toBe(1);
});

test("an uploaded model can name stored content, and nothing else on the server's disk", async () => {
  const sq = user({
    'private/here.mtl': 'newmtl a\n',
    'linked/linked.mtl': 'newmtl b\n',
    'kept/kept.mtl': 'newmtl c\n',
  });
  sq.publish('kept', '-u', '/look#kept');
  sq.publish('linked', '-u', '/look#linked', '--link-in-place');
  const server = await serve(sq);
  const publishNaming = async (path) => {
    const { json } = await (await upload(server, { 'a.obj': `mtllib ${path}\n` })).publish({ uri: 'model' });
    return { warnings: json.warnings.join().replaceAll(path, ''), uses: sq.json('show', 'model').references.length };
  };
  const absent = await publishNaming(join(sq.folder, 'private/gone.mtl'));
  expect(absent.warnings).not.toBe('');
  expect(await publishNaming(join(sq.folder, 'private/here.mtl'))).toEqual(absent);
  expect(await publishNaming(join(sq.library, 'look/linked/v0001/linked.mtl'))).toEqual(absent);
  expect(await publishNaming(join(sq.library, 'look/kept/v0001/kept.mtl'))).toEqual({ warnings: '', uses: 1 });

  const onLinked = await upload(server, { 'a.txt': 'a' });
  expect((await onLinked.publish({ uri: 'linked' })).status).toBe(409);
  expect((await onLinked.publish({ uri: 'linked', clean: true })).json.files).toBe(1);
});

test('nothing is published through a category that is a link out of the repository', async () => {
  const sq = user({ 'crate/a.txt': 'a' });
  sq.publish('crate', '-u', '/prop#crate');
  symlinkSync(sq.folder, join(sq.library, 'other'));
  const { publish } = await upload(await serve(sq), { 'b.txt': 'b' });
  for (const uri of ['stray', '/other#stray']) expect((await publish({ uri })).status).toBe(404);
  expect(readdirSync(sq.folder)).toEqual(['crate']);
});

test("a token publishes in its own name, and not past the lock of the server's own user", async () => {
  const sq = user({ 'crate/a.txt': 'a' });
  sq.publish('crate');
  sq.ok('lock', 'crate');
  const token = sq.ok('token', 'create', 'ana', '--write').trim();
  const { publish } = await upload(await serve(sq), { 'b.txt': 'b' }, token);
  expect((await publish({ uri: 'crate' })).status).toBe(423);
  sq.ok('unlock', 'crate');
  await publish({ uri: 'crate' });
  expect(sq.json('show', 'crate')).toMatchObject({ version: 2, author: 'ana' });
});

test("a killed server's upload is cleared away, and a stopped one leaves none", async () => {
  const sq = user();
  const killed = await serve(sq);
  await upload(killed, { a: 'a' });
  const left = waiting(sq);
  await killed.stop('SIGKILL');
  const next = await serve(sq);
  await upload(next, { b: 'b' });
  expect(left.length).toBeGreaterThan(0);
  expect(waiting(sq).filter((name) => left.includes(name))).toEqual([]);
  await next.stop();
  expect(waiting(sq)).toEqual([]);
});
