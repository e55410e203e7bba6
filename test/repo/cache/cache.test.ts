import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { assetAt } from '../../../src/repo/asset.ts';
import { openCache, rebuildCache } from '../../../src/repo/cache/cache.ts';
import { openSqlite } from '../../../src/repo/cache/sqlite.ts';
import { beginChange, createAssetFolder, writeNotice } from '../../../src/repo/journal.ts';
import { summariseAsset } from '../../../src/repo/summary.ts';
import { walkAssets } from '../../../src/repo/walk-assets.ts';
import { writeTree } from '../../support/folders.ts';
import { announceAsset, emptyStudio, sha256Of, writeAsset } from '../../support/plain-assets.ts';

const pathsOf = (assets) => assets.map((asset) => asset.path);

async function studio() {
  const { workspace, repository, folder } = await emptyStudio();
  const open = (task) => openCache(workspace, repository, task);
  writeNotice(repository, 'prop/Crate');
  await open();
  const crate = announceAsset(repository, 'prop/Crate', { keywords: ['WOOD'], sources: ['/projects/crate'] });
  announceAsset(repository, 'prop/old/barrel', { files: ['barrel.obj'] });
  // Lets the folders' stamps settle, so that a later look has no reason to read them again.
  await sleep(30);
  await open();
  return {
    workspace,
    repository,
    folder,
    crate,
    open,
    at: (path) => join(repository.root, path),
    keywords: async () => (await open()).list('prop/Crate')[0].keywords,
    editUnannounced: (keyword) => writeFileSync(join(crate.folder, '.metadata/keywords'), keyword),
    log: () =>
      join(
        repository.root,
        '.journal',
        readdirSync(join(repository.root, '.journal')).find((name) => name.endsWith('.log')),
      ),
    cacheFile: () =>
      join(
        workspace.cacheFolder,
        readdirSync(workspace.cacheFolder).find((name) => name.endsWith('.sqlite')),
      ),
    expectCurrent: async () => expect((await open()).list()).toEqual([...walkAssets(repository)].map(summariseAsset)),
  };
}

test('finds assets by name, id, source, content and reference', async () => {
  const { repository, open } = await studio();
  const reference = { from: 'a.usda', written: 'x', assetId: 'id-prop/Crate', uri: 'studio:/prop#Crate', version: 1 };
  announceAsset(repository, 'set/yard', {
    references: [reference],
    sources: ['/projects/crate'],
    time: '2026-04-01T00:00:00Z',
  });
  announceAsset(repository, 'set/yard', { version: 2, files: ['other.usda'] });
  const cache = await open();
  expect(pathsOf(cache.named('CRATE'))).toEqual(['prop/Crate']);
  expect([...cache.names()]).toEqual(['Crate', 'barrel', 'yard']);
  expect(pathsOf(cache.withId('id-set/yard'))).toEqual(['set/yard']);
  expect(pathsOf(cache.publishedFrom('/projects/crate'))).toEqual(['set/yard', 'prop/Crate']);
  expect(cache.holdersOf(sha256Of('barrel.obj'))).toMatchObject([
    { asset: { name: 'barrel' }, object: `${sha256Of('barrel.obj')}.bin` },
  ]);
  expect(cache.usersOf('id-prop/Crate')).toMatchObject([{ asset: { name: 'yard' }, version: 1, reference }]);
  expect(cache.list('prop').map(({ name }) => name)).toEqual(['Crate', 'barrel']);
  expect(cache.list('pro')).toEqual([]);

  rmSync(join(repository.root, 'set/yard/v0001'), { recursive: true });
  writeNotice(repository, 'set/yard');
  expect((await open()).usersOf('id-prop/Crate')).toEqual([]);
  expect(pathsOf(cache.publishedFrom('/projects/crate'))).toEqual(['prop/Crate']);
});

describe('changes by hand', () => {
  test.each([
    ['a move', (at) => renameSync(at('prop/Crate'), at('prop/old/box'))],
    ['a copy', (at) => cpSync(at('prop/Crate'), at('new/deep/Crate'), { recursive: true, preserveTimestamps: true })],
    ['a deletion', (at) => rmSync(at('prop/Crate'), { recursive: true })],
    ['a renamed category', (at) => renameSync(at('prop'), at('props'))],
    [
      'an asset replaced by another',
      (at) => {
        rmSync(at('prop/Crate'), { recursive: true });
        cpSync(at('prop/old/barrel'), at('prop/Crate'), { recursive: true });
      },
    ],
    [
      'a category replaced by an asset',
      (at) => {
        rmSync(at('prop/old'), { recursive: true });
        renameSync(at('prop/Crate'), at('prop/old'));
      },
    ],
  ])('%s shows at once', async (_, change) => {
    const { at, expectCurrent } = await studio();
    change(at);
    await expectCurrent();
  });

  test('a copy that is seen half done is seen again when it is whole', async () => {
    const { at, repository, open, expectCurrent } = await studio();
    writeTree(at('prop/slow'), { 'v0001/mesh.obj': '' });
    await open();
    writeTree(at('prop/slow'), { '.asset': '1.0' });
    await open();
    writeAsset(repository, 'prop/slow', { keywords: ['LATE'] });
    await expectCurrent();
  });
});

describe('the journal', () => {
  test('only the assets it names are read, also in a category that sq added to', async () => {
    const { repository, open, at } = await studio();
    await sleep(30);
    await open();
    // Listing the category would find this asset's folder changed, and read it.
    writeTree(at('prop/Crate'), { '.metadata/keywords': 'UNSEEN', extra: '' });
    createAssetFolder(assetAt(repository, 'prop/stool'));
    announceAsset(repository, 'prop/stool');
    expect((await open()).list('prop').map(({ name, keywords }) => [name, ...keywords])).toEqual([
      ['Crate', 'WOOD'],
      ['barrel'],
      ['stool'],
    ]);
  });

  test('a change by hand just before a publish is not hidden by it', async () => {
    const { repository, at, expectCurrent } = await studio();
    renameSync(at('prop/Crate'), at('prop/box'));
    createAssetFolder(assetAt(repository, 'prop/stool'));
    announceAsset(repository, 'prop/stool');
    await expectCurrent();
  });

  test('a change that never ended is read', async () => {
    const { repository, keywords, editUnannounced } = await studio();
    const change = beginChange(repository, 'prop/Crate');
    editUnannounced('HALF');
    expect(await keywords()).toEqual(['HALF']);
    editUnannounced('WHOLE');
    change[Symbol.dispose]();
    expect(await keywords()).toEqual(['WHOLE']);
  });

  test.each([
    ['deleted', ({ at }) => rmSync(at('.journal'), { recursive: true })],
    ['emptied', ({ log }) => truncateSync(log())],
    ['put back as it was', ({ log }, before) => writeFileSync(log(), before)],
    [
      'emptied and written past its old length',
      ({ log, repository }) => {
        truncateSync(log());
        for (let count = 0; count < 9; count++) writeNotice(repository, 'prop/old/barrel');
      },
    ],
  ])('one that was %s leaves nothing stale', async (_, damage) => {
    const place = await studio();
    const before = readFileSync(place.log());
    place.editUnannounced('OAK');
    writeNotice(place.repository, 'prop/Crate');
    damage(place, before);
    expect(await place.keywords()).toEqual(['OAK']);
  });

  test('notices that name no asset of the repository are ignored', async () => {
    const { repository, folder, expectCurrent, log } = await studio();
    writeAsset({ name: 'outside', root: folder }, 'secret');
    for (const path of ['prop/Crate/v0001/inner', '.hidden']) announceAsset(repository, path);
    writeFileSync(log(), '{"path":"../secret"}\nnull\n{"path":7}\n{"pa', { flag: 'a' });
    await expectCurrent();
  });
});

describe('a cache that cannot be used', () => {
  test.each([
    ['deleted', ({ cacheFile }) => rmSync(cacheFile())],
    ['deleted with its folder', ({ workspace }) => rmSync(workspace.cacheFolder, { recursive: true })],
  ])('is built again when %s', async (_, damage) => {
    const place = await studio();
    damage(place);
    place.editUnannounced('OAK');
    expect(await place.keywords()).toEqual(['OAK']);
  });

  test.each([
    ['has another schema', 'PRAGMA user_version = 9999'],
    ['has lost a table', 'DROP TABLE contents'],
    ['holds a damaged record', "UPDATE assets SET record = '{'"],
  ])('is replaced when it %s, and other files stay', async (_, sql) => {
    const { workspace, repository, folder, cacheFile } = await studio();
    const database = openSqlite(cacheFile());
    database.exec(sql);
    database.close();
    const cacheFolder = join(folder, 'other-cache');
    cpSync(workspace.cacheFolder, cacheFolder, { recursive: true });
    writeFileSync(join(cacheFolder, 'squirrel.db'), 'theirs');
    const cache = await openCache({ ...workspace, cacheFolder }, repository);
    expect(cache.holdersOf(sha256Of('barrel.obj'))).toHaveLength(1);
    expect(cache.list()).toHaveLength(2);
    expect(readFileSync(join(cacheFolder, 'squirrel.db'), 'utf8')).toBe('theirs');
  });

  test('is kept in memory when its folder cannot be made, or lies in the repository', async () => {
    const { workspace, repository, folder, at } = await studio();
    writeFileSync(join(folder, 'file'), '');
    for (const cacheFolder of [join(folder, 'file/cache'), at('cache')]) {
      const notices = [];
      const cache = await openCache({ ...workspace, cacheFolder }, repository, {
        onNotice: (notice) => notices.push(notice),
      });
      expect(cache.list()).toHaveLength(2);
      expect(notices).toEqual([expect.stringContaining('No cache can be kept')]);
    }
    expect(readdirSync(repository.root)).not.toContain('cache');
  });
});

test('rebuilding finds an edit that nothing announced', async () => {
  const { workspace, repository, keywords, editUnannounced } = await studio();
  editUnannounced('OAK');
  expect(await keywords()).toEqual(['WOOD']);
  await rebuildCache(workspace, repository);
  expect(await keywords()).toEqual(['OAK']);
});

test('damaged and newer records do not hide their asset or any other', async () => {
  const { repository, open } = await studio();
  const facts = { triangles: { not: 'a fact' } };
  writeTree(announceAsset(repository, 'bad/damaged', { facts }).folder, {
    '.v0001/manifest.json': '{',
    '.metadata/asset.json': '[',
  });
  writeTree(announceAsset(repository, 'bad/newer').folder, {
    '.v0001/manifest.json': '{"format":99}',
    '.v0001/preview.json': '{"format":99}',
  });
  const odd = announceAsset(repository, 'bad/odd');
  rmSync(join(odd.folder, '.metadata/keywords'));
  mkdirSync(join(odd.folder, '.metadata/keywords'));
  expect([...(await open()).names()]).toEqual(['damaged', 'newer', 'odd', 'Crate', 'barrel']);
});

test('a new version does not make the old ones be read again', async () => {
  const { repository, crate, open } = await studio();
  const manifest = join(crate.folder, '.v0001/manifest.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace('/projects/crate', '/projects/unseen'));
  announceAsset(repository, 'prop/Crate', { version: 2 });
  const cache = await open();
  expect(cache.list('prop/Crate')[0].versions).toEqual([1, 2]);
  expect(cache.publishedFrom('/projects/unseen')).toEqual([]);
});

describe('a look-up by name', () => {
  async function lookUp() {
    const fixture = await studio();
    const position = () => {
      const database = openSqlite(fixture.cacheFile());
      const value = database.prepare("SELECT value FROM state WHERE key = 'journal'").pluck().get();
      database.close();
      return value;
    };
    const named = async (name, times = 1) => {
      // As a new process would.
      vi.resetModules();
      const { assetsNamed } = await import('../../../src/repo/cache/cache.ts');
      for (let count = 1; count < times; count++) await assetsNamed(fixture.workspace, fixture.repository, name);
      return pathsOf(await assetsNamed(fixture.workspace, fixture.repository, name));
    };
    return { ...fixture, position, named };
  }

  test('leaves a few edits for the next reader that needs them, but not many', async () => {
    const { repository, editUnannounced, keywords, position, named } = await lookUp();
    const before = position();
    editUnannounced('METAL');
    writeNotice(repository, 'prop/Crate');
    expect(await named('crate')).toEqual(['prop/Crate']);
    expect(position()).toBe(before);
    expect(await keywords()).toEqual(['METAL']);

    const caughtUp = position();
    for (let count = 0; count < 100; count++) writeNotice(repository, 'prop/Crate');
    expect(await named('crate')).toEqual(['prop/Crate']);
    expect(position()).not.toBe(caughtUp);
  });

  test('catches up when one process makes several', async () => {
    const { repository, position, named } = await lookUp();
    const before = position();
    writeNotice(repository, 'prop/Crate');
    expect(await named('crate', 2)).toEqual(['prop/Crate']);
    expect(position()).not.toBe(before);
  });

  test('sees at once an asset that has come, moved or gone', async () => {
    const { repository, at, named } = await lookUp();
    rmSync(at('prop/old/barrel/.asset'));
    writeNotice(repository, 'prop/old/barrel');
    expect(await named('barrel')).toEqual([]);
    announceAsset(repository, 'set/crate', {});
    expect(await named('crate')).toEqual(['prop/Crate', 'set/crate']);
    renameSync(at('prop/Crate'), at('prop/box'));
    expect(await named('crate')).toEqual(['set/crate']);
    expect(await named('box')).toEqual(['prop/box']);
  });
});
