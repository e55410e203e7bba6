import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkspace } from '../../dist/index.js';
import { readTree } from '../support/disk.ts';
import { writeTree } from '../support/folders.ts';
import { paint, toSharp } from '../support/images.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const CRATE = 'library:/prop#crate';
const urisOf = (assets) => assets.map(({ uri }) => uri);
const killedAt = (step) => ({
  env: { NODE_OPTIONS: `--require ${resolve('test/support/stop-at-step.cjs')}`, KILL_AT_STEP: String(step) },
});

/** The crate has two versions and a pin. `api` is the same user through the library, which starts no process. */
async function studio() {
  const sq = user({ 'crate/a.txt': 'one' });
  const api = openWorkspace({ home: sq.home, directory: sq.folder });
  const publish = (name, files, options) => {
    sq.write(Object.fromEntries(Object.entries(files).map(([path, text]) => [`${name}/${path}`, text])));
    return api.publish(name, { uri: `/prop#${name}`, preview: 'none', ...options });
  };
  await publish('crate', {}, { pins: ['previs'], keywords: ['wood'] });
  await publish('crate', { 'a.txt': 'two' });
  return { sq, api, publish, crate: join(sq.library, 'prop/crate'), trash: join(sq.library, '.deleted') };
}

test('a deleted asset is gone from the library, outlasts gc, and comes back whole', async () => {
  const { sq, api, crate, trash } = await studio();
  expect(sq.ok('delete', 'crate')).toContain(`Moved ${CRATE} to the trash`);
  expect([fs.existsSync(crate), (await api.search('wood')).total]).toEqual([false, 0]);
  expect(sq.json('trash')).toMatchObject([{ uri: CRATE, versions: [1, 2] }]);
  expect(sq.ok('gc')).toContain('Kept 1 deleted asset');
  expect(sq.json('restore', 'crate')).toMatchObject({ uri: CRATE, version: 2 });
  expect(readTree(join(crate, 'PREVIS'))).toEqual({ 'a.txt': 'one' });
  expect([urisOf((await api.search('wood')).hits), fs.readdirSync(trash)]).toEqual([[CRATE], []]);
  expect(sq.json('verify').ok).toBe(true);
  for (const words of [['delete'], ['delete', 'crate@1']]) expect(sq.run(...words).status).toBe(2);
});

test('an asset whose place was taken comes back under another name, and a category is never restored by guess', async () => {
  const { sq, api, publish } = await studio();
  const [{ id }] = (await api.deleteAssets('crate')).done;
  await publish('crate', { 'a.txt': 'newcomer' });
  expect(sq.fails('restore', 'crate')).toContain(`sq restore ${id} --to NAME`);
  await expect(api.restoreAsset('library:/prop')).rejects.toMatchObject({ code: 'not-found' });
  await expect(api.restoreAsset(id, { to: '/../out' })).rejects.toMatchObject({ code: 'usage' });
  expect(sq.json('restore', id, '--to', 'old').uri).toBe('library:/prop#old');
  expect(readTree((await api.resolve('old')).path)).toEqual({ 'a.txt': 'two' });
  expect(readTree((await api.resolve('crate')).path)).toEqual({ 'a.txt': 'newcomer' });
});

test("a colleague's lock, a locked pin and a user that stays each keep an asset", async () => {
  const { api, publish, crate } = await studio();
  const refusals = async (...uris) => (await api.deleteAssets(uris)).failures.map(({ message }) => message);
  const claim = join(crate, '.metadata/claim.json');
  fs.writeFileSync(claim, JSON.stringify({ format: 1, user: 'somebody', host: 'far', time: '2026-01-01T00:00:00Z' }));
  expect(await refusals('crate')).toEqual([expect.stringContaining('somebody')]);
  fs.rmSync(claim);

  await publish('wood', { 'wood.png': 'picture' });
  const { path } = await api.resolve('wood');
  for (const name of ['chair', 'table']) await publish(name, { 'a.mtl': `newmtl a\nmap_Kd ${path}/wood.png\n` });
  await api.pin('table', 'final', { lock: true });
  expect(await refusals('wood')).toEqual([expect.stringMatching(/used by .*chair@1, .*table@1/)]);
  expect(await refusals('wood', 'table')).toEqual([
    expect.stringContaining('used by'),
    expect.stringContaining('FINAL'),
  ]);

  fs.rmSync(join(path, '../../table'), { recursive: true });
  expect(await refusals('wood', 'chair')).toEqual([]);
  expect((await api.restoreAsset('chair')).warnings).toEqual([expect.stringContaining('wood')]);
  expect(await api.emptyTrash('library:')).toMatchObject({
    removed: [],
    warnings: [expect.stringContaining('used by')],
  });
});

test('emptying frees what is not shared, asks first, and gc does it after 30 days', async () => {
  const { sq, api, publish, trash } = await studio();
  await publish('box', { 'a.txt': 'two', 'big.bin': 'x'.repeat(50_000) });
  await publish('keeper', { 'same.txt': 'two' });
  const [crate] = (await api.deleteAssets(['crate', 'box'])).done;
  expect(sq.run('trash', '--empty').status).toBe(2);
  const record = join(trash, crate.id, '.deleted.json');
  fs.writeFileSync(
    record,
    JSON.stringify({ ...JSON.parse(fs.readFileSync(record, 'utf8')), time: '2020-01-01T00:00:00Z' }),
  );
  expect(sq.json('gc', '--dry-run').deletedAssets).toMatchObject({ removed: [CRATE], waiting: 1 });
  expect(await api.listTrash()).toHaveLength(2);
  sq.ok('gc');
  expect(urisOf(await api.listTrash())).toEqual(['library:/prop#box']);
  expect(sq.json('trash', '--empty', '--yes').bytesFreed).toBeGreaterThan(50_000);
  expect([fs.readdirSync(trash), readTree((await api.resolve('keeper')).path)]).toEqual([[], { 'same.txt': 'two' }]);
});

test.each(['v0001/sketch.txt', 'ideas/sketch.txt', '.metadata/found/x/sketch.txt', '.data/sketch.txt'])(
  'the trash keeps an asset with a file that nobody published, at %s',
  async (path) => {
    const { api, crate } = await studio();
    writeTree(crate, { [path]: 'the only copy' });
    const [deleted] = (await api.deleteAssets('crate')).done;
    expect(await api.emptyTrash('crate')).toMatchObject({
      removed: [],
      warnings: [expect.stringContaining('sketch.txt')],
    });
    fs.rmSync(join(deleted.path, path));
    expect((await api.emptyTrash('crate')).removed).toEqual([CRATE]);
  },
);

test('killed at any step, deleting and restoring leave the asset whole in one place', async () => {
  const { sq, api, crate } = await studio();
  for (const command of ['delete', 'restore']) {
    for (let step = 1, isKilled = true; isKilled; step++) {
      isKilled = sq.run(command, CRATE, killedAt(step)).signal === 'SIGKILL';
      const places = [...(await api.listTrash()).map(({ path }) => path), ...[crate].filter(fs.existsSync)];
      expect(places.map((place) => readTree(join(place, 'LATEST')))).toEqual([{ 'a.txt': 'two' }]);
      expect((await api.search('wood')).total).toBe(Number(places[0] === crate));
      if (places[0] !== crate) await api.restoreAsset('crate');
      if (command === 'restore' || !isKilled) expect((await api.deleteAssets('crate')).failures).toEqual([]);
    }
  }
}, 180_000);

test('duplicates are the same content under any name, a part of another, or the same picture in another form', async () => {
  const { sq, api, publish } = await studio();
  await publish('twin', { 'renamed.txt': 'two', 'LICENSE.txt': 'CC0' });
  await publish('bundle', { 'a.txt': 'two', 'b.txt': 'more' });
  await publish('stranger', { 'a.txt': 'other', 'LICENSE.txt': 'CC0' });
  const grain = (seed) =>
    toSharp(
      paint(256, 256, (x, y) => {
        const level = 128 + 25 * Math.sin(seed * (x >> 3) ** 2 + 7 * seed * (y >> 3) ** 2 + (x >> 3) * (y >> 3));
        return [level, level, level, 255];
      }),
    );
  const pictures = {
    plaster: { 'a.png': await grain(1).png().toBuffer() },
    plaster_small: { 'a.jpg': await grain(1).resize(192).jpeg().toBuffer() },
    concrete: { 'a.png': await grain(2).png().toBuffer() },
  };
  for (const [name, files] of Object.entries(pictures))
    await publish(name, files, { preview: 'now', size: 64, frames: 1 });
  const summary = (groups) => groups.map(({ likeness, assets }) => [likeness, ...assets.map(({ name }) => name)]);
  expect(summary(sq.json('duplicates'))).toEqual([
    ['identical', 'crate', 'twin'],
    ['contained', 'bundle', 'crate'],
    ['alike', 'plaster', 'plaster_small'],
  ]);
  expect(summary(await api.duplicates({ exact: true }))).toEqual([['identical', 'crate', 'twin']]);
  expect(await api.duplicates({ query: 'timber OR twin' })).toEqual([]);
}, 180_000);

test('the routes change many assets, and one refusal does not stop the rest', async () => {
  const { sq, api, publish } = await studio();
  await publish('box', { 'a.txt': 'two' });
  const server = await serve(sq);
  const send = async (method, path, json) => (await server.call(method, `/api/v1${path}`, { json })).json;
  const missing = { failures: [{ uri: 'nothing', code: 'not-found' }] };
  expect(
    await send('PATCH', '/assets/keywords', { uris: ['nothing', 'crate', 'box'], add: ['old'], remove: ['wood'] }),
  ).toMatchObject({
    ...missing,
    done: [{ keywords: ['OLD'] }, { keywords: ['OLD'] }],
  });
  expect(await send('GET', '/duplicates')).toMatchObject({ total: 1, groups: [{ likeness: 'identical' }] });
  const moves = [
    { uri: 'crate', to: 'box' },
    { uri: 'box', to: '/old/' },
  ];
  expect(await send('POST', '/assets/move', { moves })).toMatchObject({
    done: [{ uri: 'library:/old#box' }],
    failures: [{ code: 'conflict' }],
  });
  const deleted = await send('POST', '/trash', { uris: ['crate', 'nothing'] });
  expect(deleted).toMatchObject({ ...missing, done: [{ uri: CRATE }] });
  expect(await send('GET', '/trash')).toEqual(deleted.done);
  expect(await send('POST', '/trash/restore', { ids: ['nothing', deleted.done[0].id] })).toMatchObject({
    ...missing,
    done: [{ uri: CRATE }],
  });
  expect(await api.tag((await api.move('crate', 'chest')).uri, { add: ['new'] })).toEqual({
    uri: 'library:/prop#chest',
    keywords: ['NEW', 'OLD'],
  });
});
