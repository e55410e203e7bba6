import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openCache } from '../../../src/repo/cache/cache.ts';
import { QueryError } from '../../../src/repo/search/query.ts';
import { searchAssets, searchCaches } from '../../../src/repo/search/search.ts';
import { similarAssets } from '../../../src/repo/search/similar.ts';
import { makeRepository } from '../../../src/repo/user/repository-list.ts';
import { announceAsset, emptyStudio } from '../../support/plain-assets.ts';

const signature = (...bytes) => Buffer.from(bytes).toString('base64');

async function library() {
  const { workspace, repository } = await emptyStudio();
  const add = (path, options) => announceAsset(repository, path, options);
  add('asset/plant/oldOakTree_02', {
    keywords: ['WOOD', 'FOREST'],
    facts: { triangles: 48000, colors: ['green', 'brown'], signature: signature(0, 200, 0) },
    time: '2025-06-01T12:00:00Z',
  });
  add('asset/prop/crate', {
    notes: 'first pass, planks of old oak',
    files: ['planks.png'],
    author: 'ben',
    pins: ['PREVIS'],
  });
  add('asset/prop/crate', {
    version: 2,
    keywords: ['WOOD', 'SCI-FI'],
    metadata: { POLYCOUNT: '1,200', ARTIST: 'Zoë López' },
    facts: { colors: ['brown'], signature: signature(150, 100, 0) },
  });
  add('asset/props/Café Table', {
    keywords: ['OAK', 'BERRIES'],
    assetNotes: 'licensed',
    facts: { triangles: 900, signature: signature(140, 90, 0) },
  });
  add('look/T_Brick_Wall_4K', {
    kind: 'shader',
    files: ['wall.mtlx'],
    facts: { resolution: 4096, colors: ['red'], signature: signature(200, 0, 0) },
  });
  add('look/古い木箱', {
    kind: 'texture',
    notes: 'ガラスのテーブル',
    metadata: { COLOR: 'dark red', KIND: 'box' },
    files: ['a.png'],
  });
  const search = (query, options) => searchAssets(workspace, query, options);
  const names = async (query, options) => (await search(query, options)).hits.map(({ name }) => name);
  return { workspace, repository, add, search, names };
}

const [TREE, CRATE, TABLE, WALL, BOX] = ['oldOakTree_02', 'crate', 'Café Table', 'T_Brick_Wall_4K', '古い木箱'];

test('words, phrases, operators and filters find what they should', async () => {
  const { names } = await library();
  const expected = {
    oak: [TREE, TABLE, CRATE],
    // An oak is a tree.
    'OAK trees': [TREE, TABLE, CRATE],
    oldoaktree: [TREE],
    oakTree: [TREE],
    oldoaktree_02: [TREE],
    'tree 2': [TREE],
    'brick 4k': [WALL],
    t_brick_wall_4k: [WALL],
    brickwall: [WALL],
    scifi: [CRATE],
    cafe: [TABLE],
    'zoe lopez': [CRATE],
    berry: [TABLE],
    'berri*': [TABLE],
    'bri*': [WALL],
    'oldOa*': [TREE, CRATE],
    '"first pass"': [CRATE],
    '"pass first"': [],
    '"forest wood"': [],
    '“first pa”*': [CRATE],
    planks: [CRATE],
    licensed: [TABLE],
    木箱: [BOX],
    箱木: [],
    てーぶる: [BOX],
    'oak -wood': [TABLE],
    'oak AND NOT wood': [TABLE],
    '-oak': [WALL, BOX],
    'brick OR forest': [WALL, TREE],
    'oak forest OR berry': [TREE, TABLE],
    '(oak forest) OR mtlx': [TREE, WALL],
    'oak -(forest OR berry)': [CRATE],
    'kind:shader': [WALL],
    'kind:box': [],
    'meta.kind:box': [BOX],
    'keyword:woods': [TREE, CRATE],
    'keyword:sci': [],
    'keyword:sci*': [CRATE],
    'pin:previs': [CRATE],
    'in:asset/prop': [CRATE],
    'in:studio:/Asset/': [TREE, CRATE, TABLE],
    'studio:/asset/prop#crate': [CRATE],
    'by:BEN': [CRATE],
    'before:2026-01-01': [TREE],
    'oak after:2026': [TABLE, CRATE],
    'polycount<5000': [CRATE, TABLE],
    'polycount >= 1.2k': [TREE, CRATE],
    'polycount!=900': [TREE, CRATE],
    'triangles<5000': [TABLE],
    'resolution:4k': [WALL],
    'artist:lopez': [CRATE],
    'artist=lopez': [],
    'artist="zoe lopez"': [CRATE],
    'artist>5': [],
    'has:artist': [CRATE],
    'versions>1': [CRATE],
    'color:red': [WALL, BOX],
    'name:oak': [TREE],
    'notes:oak': [CRATE],
    'ext:.MTLX': [WALL],
    'repo:other': [],
    [signature(150, 100, 0)]: [],
    'has:signature': [],
    '?!': [],
    '*': [TREE, CRATE, TABLE, WALL, BOX],
    '': [TREE, CRATE, TABLE, WALL, BOX],
  };
  const found = {};
  for (const query of Object.keys(expected)) found[query] = await names(query);
  expect(found).toEqual(expected);
});

test('an asset that is named for a word comes before those that keep mentioning it', async () => {
  const { add, names } = await library();
  add('a/shed', { notes: 'crate '.repeat(50), files: Array.from({ length: 50 }, (_, at) => `crate${at}.obj`) });
  add('a/big_crate_lid');
  expect(await names('crate')).toEqual([CRATE, 'big_crate_lid', 'shed', BOX]);
});

test('a typo gets its nearest term, unless it is quoted, negated or short', async () => {
  const { search, names } = await library();
  expect(await search('forrest oak')).toMatchObject({
    hits: [{ name: TREE }],
    corrections: [{ typed: 'forrest', used: 'forest' }],
  });
  expect(await names('carte')).toEqual([CRATE, BOX]);
  expect(await names('lisenced')).toEqual([TABLE]);
  for (const query of ['"forrest"', 'oka', 'zeppelin']) expect(await names(query)).toEqual([]);
  expect(await names('"wood" -forrest')).toHaveLength(2);
  expect(await names('forrest', { exact: true })).toEqual([]);
});

test('each hit says why it matched', async () => {
  const { search, add } = await library();
  expect((await search('"first pass" oak wood OR brick kind:model')).hits[0].reasons).toEqual([
    { field: 'notes', text: 'first pass, planks of old oak', version: 1, matched: ['"first pass"', 'oak'] },
    { field: 'keywords', text: 'WOOD', matched: ['wood'] },
    { field: 'filter', text: 'kind:model', matched: ['kind:model'] },
  ]);
  add('a/long', { notes: `${'before '.repeat(40)}needle${' after'.repeat(40)}` });
  expect((await search('needle')).hits[0].reasons[0].text).toMatch(/^…before before needle after.{0,50}…$/);
});

test('a mistyped filter is pointed out', async () => {
  const { search } = await library();
  expect(await search('kynd:shader')).toMatchObject({
    total: 0,
    warnings: [expect.stringContaining('Did you mean kind?')],
  });
});

describe('any text is a safe query', () => {
  test.each([
    ['oak "old tree', 4],
    ['(oak OR (elm)', 0],
    ['oak) elm', 3],
    ['oak OR', 4],
    ['OR oak', 0],
    ['oak kind:', 9],
    ['after:2026-02-30', 6],
    [`${'('.repeat(40)}oak`, 33],
  ])('%s is refused at %i', async (query, position) => {
    const error = await (await library()).search(query).catch((error) => error);
    expect(error).toMatchObject({ code: 'usage', position });
    expect(error.message.split('\n').at(-1)).toBe(`  ${' '.repeat(position)}^`);
  });

  test('random text gives results or a place, and never harms the cache', async () => {
    const { workspace, repository } = await library();
    const cache = await openCache(workspace, repository);
    const database = cache.read((opened) => opened);
    const pieces = [
      ...'"()*-:<>=\'\\%^{}¦\0\ud800\ue000 木',
      ' OR ',
      ' NEAR ',
      'oak',
      'keyword:',
      'in:',
      'name:',
      'artist:',
      'polycount',
      '__proto__',
    ];
    const piece = fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...pieces) },
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const property = fc.property(fc.array(piece, { maxLength: 8 }), (parts) => {
      try {
        expect(searchCaches([cache], parts.join('')).total).toBeLessThanOrEqual(5);
      } catch (error) {
        if (!(error instanceof QueryError)) throw error;
      }
      expect(cache.read((opened) => opened)).toBe(database);
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
  });
});

test('pages, totals and facets cover all repositories', async () => {
  const { workspace, search, names } = await library();
  announceAsset(await makeRepository(workspace, 'archive'), 'prop/oak', { keywords: ['WOOD'], kind: 'scene' });
  const { total, hits, facets } = await search('oak', { limit: 2, offset: 1, facets: true });
  expect([total, ...hits.map(({ name }) => name)]).toEqual([4, TREE, TABLE]);
  expect(facets.kind).toEqual([
    { value: 'model', count: 3 },
    { value: 'scene', count: 1 },
  ]);
  expect(facets.keyword[0]).toEqual({ value: 'WOOD', count: 3 });
  expect(await names('oak', { repositories: ['archive'] })).toEqual(['oak']);
  expect(await names('oak -repo:archive')).toHaveLength(3);
  await expect(search('oak', { limit: -1 })).rejects.toMatchObject({ code: 'usage' });
});

test('edits, moves and deletions show in the next search', async () => {
  const { repository, add, names } = await library();
  await names('oak');
  add('asset/plant/oldOakTree_02', { keywords: ['AUTUMN'] });
  renameSync(join(repository.root, 'asset/prop/crate'), join(repository.root, 'look/chest'));
  rmSync(join(repository.root, 'asset/props'), { recursive: true });
  expect(await names('autumn OR forest')).toEqual([TREE]);
  expect(await names('keyword:wood in:look polycount=1200')).toEqual(['chest']);
  expect(await names('crate OR berry OR triangles:900', { exact: true })).toEqual([]);
});

test('similar assets come nearest first, without the asset itself', async () => {
  const { workspace } = await library();
  const near = async (options) =>
    (await similarAssets(workspace, 'crate', options)).map(({ name, distance }) => [name, distance]);
  expect(await near()).toEqual([
    [TABLE, 20],
    [WALL, 150],
    [TREE, 250],
  ]);
  expect(await near({ query: '-in:asset/props', limit: 1 })).toEqual([[WALL, 150]]);
  await expect(similarAssets(workspace, 'crate@1')).rejects.toThrow('no rendered poster');
});

test('searches at the same time never see an update that is half done', async () => {
  const { workspace, repository, add, search } = await library();
  for (let number = 0; number < 40; number++) add(`pile/plank${number}`, { keywords: ['TIMBER'] });
  await search('timber');
  await sleep(30);
  const cache = await openCache(workspace, repository);
  const database = cache.read((opened) => opened);
  // A clock that races makes every update pause after each asset.
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => clock.mockRestore());
  // A second repository keeps the first search waiting, while the others find that a category has moved.
  const archive = await makeRepository(workspace, 'archive');
  for (let number = 0; number < 5; number++) announceAsset(archive, `stone${number}`);
  const later = [];
  const onProgress = () => {
    if (later.length > 0) return;
    renameSync(join(repository.root, 'pile'), join(repository.root, 'heap'));
    for (let count = 0; count < 49; count++) later.push(search('"timber"', { limit: 50, repositories: ['studio'] }));
  };
  const first = await search('"timber"', { limit: 50, onProgress });
  expect(later).toHaveLength(49);
  for (const { total, hits } of [first, ...(await Promise.all(later))]) expect([total, hits.length]).toEqual([40, 40]);
  expect(cache.read((opened) => opened)).toBe(database);
});
