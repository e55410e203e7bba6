import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AssetTable } from '../../../src/repo/cache/asset-table.ts';
import { openCache } from '../../../src/repo/cache/cache.ts';
import { documentOf, MAX_IMPACT } from '../../../src/repo/search/document.ts';
import { IdSet } from '../../../src/repo/search/id-set.ts';
import { planSearch, WEIGHT_STEPS } from '../../../src/repo/search/plan.ts';
import { BLOCK_IDS } from '../../../src/repo/search/postings.ts';
import { searchCaches } from '../../../src/repo/search/search.ts';
import { topAssets } from '../../../src/repo/search/top-assets.ts';
import { emptyStudio } from '../../support/plain-assets.ts';

const CAPACITY = 512;

/** `impacts` has one for each id, and 0 where the asset lacks the term. */
function termOf(weight, impacts, onRead = () => {}) {
  const idsWith = (wanted) => impacts.flatMap((impact, id) => (wanted(impact) ? id : []));
  const levels = [...new Set(impacts)].filter(Boolean).sort((a, b) => b - a);
  const read = (impact) => {
    onRead(impact);
    const ids = idsWith((other) => other === impact);
    return Uint16Array.of(0, ids.length, ...ids);
  };
  return {
    weight,
    holders: new IdSet(CAPACITY).addAll(idsWith(Boolean)),
    segments: levels.map((impact) => ({ impact, runs: () => read(impact) })),
  };
}

test('stopping early gives the same top as scoring every asset', () => {
  const perAsset = (value) => fc.array(value, { minLength: 400, maxLength: 400 });
  const impacts = fc
    .integer({ min: 1, max: MAX_IMPACT })
    .chain((most) => perAsset(fc.integer({ min: -most, max: most }).map((impact) => Math.max(0, impact))));
  const terms = fc.array(fc.tuple(fc.constantFrom(1, 2, 3, 40, 127), impacts), { maxLength: 16, size: 'xsmall' });
  const property = fc.property(
    terms,
    perAsset(fc.boolean()),
    fc.integer({ min: 1, max: 60 }),
    (drawn, matching, wanted) => {
      const ids = matching.flatMap((matches, id) => (matches ? id : []));
      const all = ids.map((id) => ({
        id,
        score: drawn.reduce((sum, [weight, values]) => sum + weight * values[id], 0),
      }));
      const top = topAssets(
        drawn.map(([weight, values]) => termOf(weight, values)),
        new IdSet(CAPACITY).addAll(ids),
        wanted,
      );
      expect(top).toEqual(all.sort((a, b) => b.score - a.score || a.id - b.id).slice(0, wanted));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test('segments that cannot change the top are never read', () => {
  const read = [];
  const impacts = Array.from({ length: 400 }, (_, id) => (id < 10 ? 30 : 1 + (id % 8)));
  const terms = [5, 7].map((weight) => termOf(weight, impacts, (impact) => read.push(impact)));
  expect(topAssets(terms, terms[0].holders, 5).map(({ score }) => score)).toEqual([360, 360, 360, 360, 360]);
  expect(read).toEqual([30, 30]);
});

test('the stored index ranks as exhaustive scoring does, with filters, and after edits and deletions', async () => {
  const { workspace, repository } = await emptyStudio();
  const cache = await openCache(workspace, repository);
  const common = ['wood', 'wool', 'metal', 'old'];
  const word = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...common) },
    fc.constantFrom('oak', 'rust', 'moss', 'tile', 'worn'),
  );
  const words = (maxLength) => fc.array(word, { maxLength });
  const content = fc.record({
    keywords: words(3),
    notes: words(9),
    kind: fc.constantFrom('model', 'shader'),
    size: fc.nat(99),
  });
  const recordOf = ({ keywords, notes, kind, size }) => ({
    keywords: [...new Set(keywords)],
    metadata: { SIZE: String(size) },
    ...{ pins: {}, notes: '', facts: {}, files: [] },
    versions: [{ version: 1, kind, author: null, time: '', notes: notes.join(' '), stamp: '' }],
  });
  const paths = fc.sample(words(2), { seed: 1, numRuns: 2600 }).map((parts, at) => `a/${[...parts, at].join('_')}`);

  const has = (term) => (asset) => asset.impacts.has(term);
  const clause = fc.oneof(
    { weight: 4, arbitrary: word.map((term) => [term, has(term)]) },
    fc.tuple(word, word).map(([a, b]) => [`(${a} OR ${b})`, (asset) => has(a)(asset) || has(b)(asset)]),
    word.map((term) => [`-${term}`, (asset) => !has(term)(asset)]),
    word.map((term) => [`(${term} OR kind:shader)`, (asset) => has(term)(asset) || asset.kind === 'shader']),
    word.map((term) => [`keyword:${term}`, (asset) => asset.keywords.includes(term)]),
    fc.nat(99).map((limit) => [`size>${limit}`, (asset) => asset.size > limit]),
    fc.constant(['woo*', (asset) => has('wood')(asset) || has('wool')(asset)]),
  );

  const model = new Map();
  const write = (edits) =>
    cache.read((database) => {
      const table = new AssetTable(database);
      // A placeholder makes the ids cross from one block into the next.
      if (model.size === 0) database.run("INSERT INTO assets VALUES (?, '', '', '', NULL, '', '')", BLOCK_IDS - 1000);
      for (const [path, drawn] of edits) {
        if (drawn) table.put(path, '', () => recordOf(drawn));
        else table.remove(path);
        if (drawn) model.set(path, { ...drawn, path, impacts: documentOf(path, recordOf(drawn)).impacts });
        else model.delete(path);
      }
      table.flush();
      database.commit();
      return new Map(database.rows('SELECT path, id FROM assets').map(({ path, id }) => [path, id]));
    });

  const totals = [];
  for (let round = 0; round < 6; round++) {
    // The first round leaves every term narrow, and the second makes the common ones broad.
    const edits =
      round < 2
        ? fc
            .sample(content, { seed: round, numRuns: round ? paths.length : 300 })
            .map((drawn, at) => [paths[at], drawn])
        : fc.sample(fc.tuple(fc.constantFrom(...paths), fc.option(content, { freq: 2 })), {
            seed: round,
            numRuns: 400,
          });
    const ids = write(edits);
    const property = fc.property(
      fc.array(clause, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 40 }),
      fc.nat(30),
      (clauses, limit, offset) => {
        const query = clauses.map(([typed]) => typed).join(' ');
        const { scoring } = planSearch(query, [cache], false);
        const impactOf = ({ impacts }, { term, isPrefix }) =>
          isPrefix
            ? Math.max(0, ...[...impacts].map(([other, impact]) => (other.startsWith(term) ? impact : 0)))
            : (impacts.get(term) ?? 0);
        const matches = [...model.values()].filter((asset) => clauses.every(([, holds]) => holds(asset)));
        const tieBreak = (a, b) =>
          matches.length > 1000 ? ids.get(a.path) - ids.get(b.path) : a.path < b.path ? -1 : 1;
        const expected = matches
          .map((asset) => ({
            path: asset.path,
            score: scoring.reduce((sum, term) => sum + term.weight * impactOf(asset, term), 0),
          }))
          .sort((a, b) => b.score - a.score || tieBreak(a, b))
          .slice(offset, offset + limit);
        const { total, hits } = searchCaches([cache], query, { limit, offset, exact: true });
        totals.push(total);
        expect(total).toBe(matches.length);
        expect(
          hits.map(({ name, score }) => ({ path: `a/${name}`, score: score * MAX_IMPACT * WEIGHT_STEPS })),
        ).toEqual(expected);
      },
    );
    fc.assert(property, { seed: round, numRuns: 60 });
  }
  expect(totals.filter((total) => total > 1000).length).toBeGreaterThan(60);

  const { total, facets } = searchCaches([cache], 'wood', { facets: true });
  const wooden = [...model.values()].filter(has('wood'));
  expect(total).toBeGreaterThan(1000);
  expect(facets.keyword).toHaveLength(9);
  for (const { value, count } of facets.keyword)
    expect(count).toBe(wooden.filter(({ keywords }) => keywords.includes(value)).length);
}, 60_000);
