import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { announceAsset } from '../support/plain-assets.ts';
import { user } from '../support/sq.ts';

const namesOf = (assets) => assets.map(({ name }) => name);

function studio() {
  const sq = user();
  const repository = { name: 'studio', root: join(sq.root, 'studio') };
  sq.ok('make-repo', '-d', repository.root);
  const add = (path, options) => announceAsset(repository, path, options);
  add('prop/crate', {
    keywords: ['WOOD', 'OLD'],
    metadata: { POLYCOUNT: '1200', SHOW: 'Alpha' },
    notes: 'oak \x1b[31m',
    pins: ['PREVIS'],
  });
  add('prop/stool', { keywords: ['WOOD'], metadata: { POLYCOUNT: '900' } });
  add('set/yard', { keywords: ['OLD'], metadata: { SHOW: 'beta' } });
  const cache = () =>
    join(
      sq.home,
      'cache',
      readdirSync(join(sq.home, 'cache')).find((name) => name.endsWith('.sqlite')),
    );
  return { sq, add, cache, repository };
}

function flatPng(color) {
  const png = new PNG({ width: 16, height: 16 });
  png.data.fill(Buffer.from([...color, 255]));
  return PNG.sync.write(png);
}

test('search prints a table, pages, facets and corrections', () => {
  const { sq } = studio();
  expect(sq.ok('search', 'wood', 'oak')).toBe(
    'Asset               Kind   Latest  Keywords   Match\n' +
      'studio:/prop#crate  model  v1      OLD, WOOD  keyword: WOOD; notes v1: oak \\u001b[31m\n',
  );
  expect(sq.json('search', 'wood', '-old')).toMatchObject([
    { uri: 'studio:/prop#stool', kind: 'model', latest: 1, pins: { LATEST: 1 }, poster: null },
  ]);
  expect(sq.ok('search', '*', '--limit', 1, '--page', 2)).toMatch(/#stool.*\n2 to 2 of 3\. --page 3 shows more\.\n$/);
  expect(sq.json('search', 'old', '--facets')).toMatchObject({
    total: 2,
    facets: { by: [{ value: 'ana', count: 2 }] },
  });
  expect(sq.run('search', 'stoool', '--json')).toMatchObject({
    stdout: expect.stringContaining('#stool'),
    stderr: expect.stringContaining('"stool"'),
  });
  expect(sq.json('search', 'zeppelin')).toEqual([]);
  expect(sq.run('search', 'wood (old')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('  wood (old\n       ^'),
  });
});

test("Squirrel's listing commands", () => {
  const { sq } = studio();
  const listed = (...args) =>
    sq
      .ok('la', '-f', 'n', ...args)
      .split('\n')
      .filter(Boolean);
  expect(listed('-k', 'wood', 'old')).toEqual(['crate', 'stool', 'yard']);
  expect(listed('-k', 'wood', 'old', '-a')).toEqual(['crate']);
  expect(listed('-m', 'show', 'polycount', '-A')).toEqual(['crate']);
  expect(listed('-M', 'polycount>1000', 'show=BETA')).toEqual(['crate', 'yard']);
  expect(listed('-M', 'polycount<=900', '-k', 'old')).toEqual([]);
  expect(listed('-M', 'show!=alpha')).toEqual(['yard']);
  expect(listed('-u', 'studio:/prop', 'crate')).toEqual(['crate', 'stool']);
  expect(sq.ok('la', 'crate', '-f', 'VUkP')).toBe('v0001  /prop  OLD, WOOD  PREVIS=1, LATEST=1\n');
  for (const args of [
    ['-f', 'z'],
    ['-M', 'polycount'],
  ])
    expect(sq.run('la', ...args).status).toBe(2);
  expect(sq.ok('lk', '-u', 'studio:/set')).toBe('OLD\n');
  expect(sq.json('lm')).toEqual(['POLYCOUNT', 'SHOW']);
  expect(sq.json('lk', '--count')).toEqual([
    { name: 'OLD', count: 2 },
    { name: 'WOOD', count: 2 },
  ]);
  expect(sq.ok('lcp', { env: { SQUIRREL_CACHE_PATH: join(sq.root, 'theirs') } })).toBe(`${join(sq.root, 'theirs')}\n`);
});

test('update-repo-caches finds an edit made without sq', () => {
  const { sq, repository } = studio();
  sq.ok('la');
  writeFileSync(join(repository.root, 'set/yard/.metadata/keywords'), 'COBBLES\n');
  expect(sq.json('urc', '-a')).toEqual([{ repository: 'studio', assets: 3 }]);
  expect(namesOf(sq.json('search', 'cobbles'))).toEqual(['yard']);
});

test('a CSV holds every match, and an edited one is read back', () => {
  const { sq, add } = studio();
  for (let number = 0; number < 25; number++) add(`prop/plank${number}`, { keywords: ['WOOD'] });
  const csv = sq.ok('search', 'wood', '--csv');
  expect(csv.trimEnd().split('\r\n')).toHaveLength(28);
  sq.write({ 'props.csv': csv.replace('Alpha', 'Gamma') });
  expect(sq.ok('import-metadata', 'props.csv')).toBe('studio:/prop#crate  SHOW=Gamma\nChanged 1 of 27 assets.\n');
  expect(namesOf(sq.json('search', 'show:gamma'))).toEqual(['crate']);
});

test('posters give colours, similar assets, thumbnails and a contact sheet', () => {
  const colors = { brick: [200, 30, 25], cherry: [180, 20, 30], sky: [40, 90, 220] };
  const sq = user(Object.fromEntries(Object.entries(colors).map(([name, color]) => [`${name}.png`, flatPng(color)])));
  for (const name of Object.keys(colors)) sq.ok('publish', `${name}.png`, '--size', 64, '--frames', 1);
  expect(namesOf(sq.json('search', 'color:red'))).toEqual(['brick', 'cherry']);
  expect(namesOf(sq.json('similar', 'brick'))).toEqual(['cherry', 'sky']);
  expect(sq.ok('search', 'sky', '--thumbs')).toMatch(/\[38;2;\d\d;\d\d;2\d\dm.*▀.*#sky/);

  sq.ok('search', '*', '--sheet', 'out/sheet.png');
  const { width, height, data } = PNG.sync.read(readFileSync(join(sq.folder, 'out/sheet.png')));
  const isBlueAt = (share) => data[(Math.floor(height * 0.4) * width + Math.floor(width * share)) * 4 + 2] > 150;
  expect([1 / 6, 3 / 6, 5 / 6].map(isBlueAt)).toEqual([false, false, true]);
  expect(sq.run('search', '*', '--sheet', 'brick.blend').status).toBe(2);
}, 60_000);

test('damage anywhere in the cache is mended by the search that meets it', () => {
  const { sq, cache } = studio();
  const query = ['search', 'wood oak polycount>5'];
  const expected = sq.json(...query);
  const intact = readFileSync(cache());
  for (let page = 0; page < intact.length / 4096; page += 2) {
    writeFileSync(cache(), intact);
    const file = openSync(cache(), 'r+');
    writeSync(file, Buffer.alloc(2 * 4096, 0xa5), 0, 2 * 4096, page * 4096);
    closeSync(file);
    expect(sq.json(...query)).toEqual(expected);
  }
  writeFileSync(cache(), intact.subarray(0, 10_000));
  expect(sq.json(...query)).toEqual(expected);
}, 60_000);

test.each(['missing', 'damaged'])(
  '16 processes share a cache that starts out %s',
  async (state) => {
    const { sq, add, cache } = studio();
    for (let number = 0; number < 100; number++) add(`prop/plank${number}`, { keywords: ['WOOD'] });
    if (state === 'damaged') {
      sq.ok('la');
      writeFileSync(cache(), 'not a database'.repeat(1000));
    }
    const runs = await Promise.all(
      Array.from({ length: 16 }, () => sq.start(['search', 'wood', '--all', '--json']).ended),
    );
    for (const { status, stdout, stderr } of runs) {
      expect([status, stderr.replace(/^Waiting.*\n/, '')]).toEqual([0, '']);
      expect(JSON.parse(stdout)).toHaveLength(102);
    }
  },
  60_000,
);

test.skipIf(!hasCorpus)("Squirrel's own repository is searched without a change to it", () => {
  const sq = user();
  execFileSync('tar', ['xzf', corpus('squirrel-repo.tar.gz'), '-C', sq.root]);
  const root = join(sq.root, 'studio');
  const state = () =>
    ['', ...readdirSync(root, { recursive: true })].map((path) => [path, statSync(join(root, path)).ctimeMs]);
  const before = state();
  sq.ok('make-repo', '-d', root);
  expect(sq.json('search', 'darker low_poly by:artist pin:previs polycount=1200 ext:obj')).toMatchObject([
    { name: 'crate', latest: 2, metadata: { SHOW: 'a=b' }, poster: expect.stringMatching(/poster\.jpg$/) },
  ]);
  expect(state()).toEqual(before);
});
