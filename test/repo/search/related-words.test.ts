import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { comparable } from '../../../src/repo/search/properties.ts';
import { searchAssets } from '../../../src/repo/search/search.ts';
import { similarAssets } from '../../../src/repo/search/similar.ts';
import { isDoubtful, isRespelling } from '../../../src/repo/search/spreadsheet.ts';
import { EVERYDAY_SYNONYMS } from '../../../src/repo/search/words/everyday.ts';
import { parseSynonyms } from '../../../src/repo/search/words/thesaurus.ts';
import { makeRepository } from '../../../src/repo/user/repository-list.ts';
import { writeTree } from '../../support/folders.ts';
import { announceAsset, emptyStudio, sha256Of } from '../../support/plain-assets.ts';

async function library(assets) {
  const { workspace, repository, folder } = await emptyStudio();
  const add = (name, options) => announceAsset(repository, `a/${name}`, options);
  for (const [name, options] of Object.entries(assets)) add(name, options);
  const search = (query, options) => searchAssets(workspace, query, options);
  const names = async (query, options) => (await search(query, options)).hits.map(({ name }) => name);
  return { workspace, repository, folder, add, search, names };
}

const named = (...names) => Object.fromEntries(names.map((name) => [name, {}]));

test('endings, synonyms, kinds and longer words find an asset, and look-alikes do not', async () => {
  const { names } = await library({
    ...named('wood_floor', 'gold_ring', 'helmet', 'armchair', 'tea_set', 'spellbook', 'vegetable', 'cathedral'),
    ...named('spaceship', 'living_room', 'rusty_pipe', 'corner', 'kit', 'tap', 'sword_2handed'),
    venice: { kind: 'light', facts: { resolution: 1024 } },
    dancer: { facts: { seconds: 2 } },
    hero: { facts: { traits: ['rigged'], objectnames: ['LeftBoot'], materialnames: ['Tartan'] } },
  });
  const expected = {
    wooden: ['wood_floor'],
    timber: ['wood_floor'],
    golden: ['gold_ring'],
    metal: ['gold_ring'],
    rusted: ['rusty_pipe'],
    helm: ['helmet'],
    cathe: ['cathedral'],
    seat: ['armchair'],
    furniture: ['armchair'],
    book: ['spellbook'],
    'space ship': ['spaceship'],
    'sci-fi': ['spaceship'],
    lounge: ['living_room'],
    'two handed blade': ['sword_2handed'],
    sky: ['venice'],
    animation: ['dancer'],
    'rigging tartan boots': ['hero'],
    'timber OR couch': ['wood_floor'],
    table: [],
    cat: [],
    kitten: [],
    taping: [],
    oak: [],
  };
  const found = {};
  for (const query of Object.keys(expected)) found[query] = await names(query);
  expect(found).toEqual(expected);
});

test('exact matches come first, on every page and across repositories', async () => {
  const { workspace, search, names } = await library({ sofa: {}, stool: {}, car: { notes: 'has a torn seat' } });
  announceAsset(await makeRepository(workspace, 'archive'), 'b/bus', { files: ['seat.obj'] });
  const { hits, total, facets } = await search('seat', { facets: true });
  expect(hits.map(({ name, match }) => `${name} ${match}`)).toEqual([
    'car exact',
    'bus exact',
    'sofa related',
    'stool related',
  ]);
  expect(hits.map(({ score }) => score)).toEqual(hits.map(({ score }) => score).sort((a, b) => b - a));
  expect(hits[2].reasons).toEqual([{ field: 'name', text: 'sofa', matched: ['seat'] }]);
  expect([total, facets.kind]).toEqual([4, [{ value: 'model', count: 4 }]]);
  for (const repositories of [[], ['studio']]) {
    const all = await names('seat', { repositories });
    for (const offset of [0, 1, 2, 3, 4])
      expect(await names('seat', { repositories, offset, limit: 2 })).toEqual(all.slice(offset, offset + 2));
  }
});

test('--exact, quotes, negation, filters and the query of another command stay strict', async () => {
  const facts = { signature: 'AAAA' };
  const { workspace, names } = await library({ wood: { keywords: ['WOOD'], facts }, other: { facts } });
  expect(await names('timber', { exact: true, loose: true })).toEqual([]);
  for (const query of ['"timber"', 'name:timber', 'keyword:wooden', 'timber*', 'wood kind:shader', 'wood "zebra"'])
    expect([query, await names(query, { loose: true })]).toEqual([query, []]);
  expect(await names('-timber')).toEqual(['other', 'wood']);
  expect(await similarAssets(workspace, 'other', { query: 'timber' })).toEqual([]);
  expect(await similarAssets(workspace, 'other', { query: 'wood' })).toHaveLength(1);
});

test('an everyday word is never taken for a typo, but a corrected word has its synonyms', async () => {
  const { search, names } = await library(named('tea_set', 'boat', 'sofa', 'couch'));
  for (const query of ['seat', 'coat']) expect((await search(query)).corrections).toEqual([]);
  expect(await names('coat')).toEqual([]);
  expect(await names('cuoch')).toEqual(['couch', 'sofa']);
});

test('partial matches come only when asked for, the most words first, and say what they lack', async () => {
  const { search, names } = await library({
    crate: { keywords: ['WOOD'], facts: { colors: ['red'] } },
    wood: {},
    sword: { kind: 'scene', facts: { colors: ['red'] } },
    stone: {},
  });
  expect(await search('red wooden thing')).toMatchObject({ total: 0, partial: false });
  expect(await search('red wooden thing', { loose: true })).toMatchObject({
    partial: true,
    hits: [{ name: 'crate', match: 'partial', missing: ['thing'] }],
  });
  expect(await names('red wood zebra', { loose: true })).toEqual(['crate', 'wood', 'sword']);
  expect(await names('red wood zebra kind:model -crate', { loose: true })).toEqual(['wood']);
  expect(await names('katana', { loose: true })).toEqual(['sword']);
  expect(await search('red wood', { loose: true })).toMatchObject({ total: 1, partial: false });
  expect(await search('zebra', { loose: true })).toMatchObject({ total: 0, partial: false });
});

test('of two words, the one that names the thing counts more', async () => {
  const { names } = await library(named('side_door', 'big_table', 'old_table'));
  expect(await names('side table', { loose: true })).toEqual(['big_table', 'old_table', 'side_door']);
  expect(await names('table with side', { loose: true })).toEqual(['big_table', 'old_table', 'side_door']);
});

test('a repository adds synonyms in a file, as people save it', async () => {
  const { repository, folder, search, names } = await library(named('chair', 'XJ-9', 'Tür'));
  const file = join(repository.root, 'synonyms.txt');
  const lines = ['\ufeff# ours', 'Stühle; Chairs', 'Hero Robot, jenny : XJ-9 # the lead', 'a: b: c', 'tür = porte'];
  writeFileSync(file, lines.join('\r\n'), 'utf16le');
  expect([await names('stuhle'), await names('hero robot'), await names('porte')]).toEqual([
    ['chair'],
    ['XJ-9'],
    ['Tür'],
  ]);
  expect((await search('jenny')).warnings).toEqual([expect.stringContaining('Line 4')]);
  writeFileSync(file, 'perch, chair\n');
  expect([await names('perch'), await names('porte')]).toEqual([['chair'], []]);

  renameSync(file, join(folder, 'elsewhere.txt'));
  symlinkSync(join(folder, 'elsewhere.txt'), file);
  expect(await search('perch')).toMatchObject({ total: 0, warnings: [expect.stringContaining('plain file')] });
});

test('the built-in synonyms are written as the terms that the index holds', () => {
  const lines = (text) => text.split('\n').filter(Boolean);
  expect(lines(parseSynonyms(EVERYDAY_SYNONYMS, '').lines)).toEqual(lines(EVERYDAY_SYNONYMS));
});

test('licence and readme text is found as it is written, counts least, and invites no guesses', async () => {
  const { add, search, names } = await library(named('commercial_van'));
  const texts = {
    'LICENSE.txt': Buffer.from(
      '\ufeffCreative Commons Zero, CC0. Free for commercial use. We wish you a chair.',
      'utf16le',
    ),
    'docs/ReadMe.html': '<style>p { color: teal }</style><p class="intro">Scanned in Zürich</p>',
    'notes.txt': 'unlisted',
  };
  const asset = add('axe', { files: Object.keys(texts) });
  const objects = Object.entries(texts).map(([name, text]) => [`.data/${sha256Of(name)}.bin`, text]);
  writeTree(asset.folder, Object.fromEntries(objects));
  expect((await search('CC0 zurich')).hits[0].reasons).toMatchObject([
    { field: 'documents', file: 'LICENSE.txt' },
    { field: 'documents', file: 'docs/ReadMe.html', text: 'Scanned in Zürich' },
  ]);
  expect(await names('commercial')).toEqual(['commercial_van', 'axe']);
  for (const query of ['unlisted', 'intro', 'teal', 'seat', 'wich'])
    expect([query, await names(query)]).toEqual([query, []]);
  add('axe', { version: 2 });
  expect(await names('zurich')).toEqual([]);
});

test.each([
  ['3 May 2026', '2026-05-03'],
  ['May 3rd, 2026', '2026-05-03'],
  ['Sunday, the 3rd of May 2026', '2026-05-03'],
  ['03-May-26', '2026-05-03'],
  ['3MAY2026', '2026-05-03'],
  ['2026 Sept. 30', '2026-09-30'],
  ['1. März 2026', '2026-03-01'],
  ['24 Dez 99', '1999-12-24'],
  ['October 2026', '2026-10'],
  ['3 May 2026 1:05 pm', '2026-05-03 13:05'],
  ['31 April 2026', '31 april 2026'],
  ['Maya 2026', 'maya 2026'],
  ['May-26', 'may-26'],
  ['mark 12 2026', 'mark 12 2026'],
])('%s compares as %s', (written, value) => {
  expect(comparable(written)).toBe(value);
});

test('dates with the names of months compare as dates, and half a date is warned of', async () => {
  const { names } = await library({ a: { metadata: { DUE: '3 May 2026' } }, b: { metadata: { DUE: '2026-04-30' } } });
  expect(await names('due>=2026-05 due<2026-06')).toEqual(['a']);
  expect(await names('due<"1 May 2026"')).toEqual(['b']);
  expect(await names('due:may after:"Feb 2026"')).toEqual(['a']);
  expect(isRespelling('3-May-26', '2026-05-03')).toBe(true);
  const doubts = ['3 May 2026', '3 May', '31 Feb 2026', 'Maya 2026'].map((cell) => isDoubtful(cell, '', ','));
  expect(doubts).toEqual([false, true, true, false]);
});
