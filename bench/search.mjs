// Search at scale. The first run writes 110,000 assets and indexes a million, which takes about 10 minutes and 8 GB
// under scratch/search. `node bench/search.mjs PART...` runs some of: prepare, ranking, process, edits, warm, rebuild.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, measure, measureSq, median, report, scratch } from './measure.mjs';
import { writeRepository } from './search/made-up-assets.mjs';
import { openMillion } from './search/million.mjs';

const folder = scratch('search', { keep: true });
const milliseconds = (seconds) => `${(seconds * 1000).toFixed(seconds < 0.02 ? 1 : 0)} ms`;

/** From the commonest word, in 4 assets of 10, down to those in 1 of 10. */
const BROAD_QUERIES = [
  'wood',
  'stone',
  'brick',
  'wood metal',
  'old tree',
  'stone floor',
  'wood metal old',
  'old stone wall',
  'wood OR metal',
  'rock OR brick OR stone',
];

/** A user whose one repository has this many assets, and whose cache is up to date. */
async function homeWith(count) {
  const [root, home] = [join(folder, `repo-${count}`), join(folder, `home-${count}`)];
  writeRepository(root, count);
  await measureSq(home, ['make-repo', '-d', root]);
  await measureSq(home, ['search', 'wood']);
  return home;
}

function timed(action) {
  const began = performance.now();
  const result = action();
  return { seconds: (performance.now() - began) / 1000, result };
}

const PARTS = {
  async prepare() {
    for (const count of [100, 10_000, 100_000]) await homeWith(count);
    await openMillion(folder);
  },

  // FTS5 gives 20 ids. To match, the ranking is timed with only its 20th asset read; the whole search reads all 20,
  // and finds their reasons. Both also count the matches, which FTS5 is not asked to.
  async ranking() {
    const { search, ftsTop, ftsCount } = await openMillion(folder);
    const medianOf = (runs, action) => median(Array.from({ length: runs }, () => timed(action).seconds));
    const ratios = { 'ranking alone': [], 'whole search': [] };
    for (const query of BROAD_QUERIES) {
      const { total } = search(query);
      if (total !== ftsCount(query)) throw new Error(`FTS5 and sq disagree on how many assets match "${query}"`);
      const whole = medianOf(41, () => search(query));
      const ranking = medianOf(41, () => search(query, { offset: 19, limit: 1 }));
      const theirs = medianOf(3, () => ftsTop(query));
      ratios['ranking alone'].push(theirs / ranking);
      ratios['whole search'].push(theirs / whole);
      const times = `${milliseconds(ranking)} (whole ${milliseconds(whole)}) against ${milliseconds(theirs)}`;
      console.log(`        ${query}: ${total} matches, ${times}`);
    }
    for (const [what, all] of Object.entries(ratios)) {
      const detail = `the worst of ${all.length} queries; median ${median(all).toFixed(0)}x`;
      report(`top 20 of a million, ${what}, times as fast as FTS5`, Math.min(...all), { atLeast: 20, detail });
    }
  },

  async process() {
    const home = await homeWith(100_000);
    for (const query of ['wood', 'old stone wall', 'barrel kind:model in:show2']) {
      const { sq, node } = await alternate(
        { sq: () => measureSq(home, ['search', query]), node: () => measure([process.execPath, '-e', '0']) },
        21,
      );
      const detail = `${milliseconds(sq.seconds)} against ${milliseconds(node.seconds)}`;
      report(`sq search "${query}" in 100,000 assets, to node -e 0`, sq.seconds / node.seconds, {
        atMost: 2.5,
        detail,
      });
    }
  },

  // Each is timed with the search that then finds it, because the next command is the one that updates the cache.
  async edits() {
    const homes = { small: await homeWith(100), large: await homeWith(100_000) };
    const source = join(folder, 'source');
    const nameOf = (round) => `added${'abcdefghijklmnopqrstuvwxyz'[round]}`;
    mkdirSync(source, { recursive: true });
    const edits = {
      'a publish': (round) => {
        writeFileSync(join(source, 'notes.txt'), `${Date.now()}`);
        return [nameOf(round), ['publish', source, '-u', `/model#${nameOf(round)}`, '-k', 'wood', '--preview', 'none']];
      },
      'a keyword edit': (round) => [
        `${nameOf(round)} metal`,
        ['add-keywords', '-u', `/model#${nameOf(round)}`, '-k', 'metal'],
      ],
    };
    const rounds = 15;
    for (const [what, edit] of Object.entries(edits)) {
      const editIn = (home) => async (round) => {
        const [query, command] = edit(round);
        const { seconds } = await measureSq(home, command);
        const found = await measureSq(home, ['search', query, '--json', '--exact']);
        if (JSON.parse(found.stdout).length !== 1) throw new Error(`"${query}" was not found after ${what}`);
        return { seconds: seconds + found.seconds };
      };
      const { small, large } = await alternate({ small: editIn(homes.small), large: editIn(homes.large) }, rounds);
      const detail = `${milliseconds(large.seconds)} against ${milliseconds(small.seconds)}`;
      report(`${what} and the search for it, at 100,000 assets to 100`, large.seconds / small.seconds, {
        atMost: 1.3,
        detail,
      });
    }
    for (const count of [100, 100_000]) {
      for (let round = 0; round < rounds; round++)
        rmSync(join(folder, `repo-${count}/model`, nameOf(round)), { recursive: true });
    }
  },

  // Brings both repositories into the system's file cache. Otherwise only the larger one would wait for the disk.
  async warm() {
    for (const count of [10_000, 100_000]) await measureSq(await homeWith(count), ['update-repo-caches']);
  },

  async rebuild() {
    const [small, large] = [
      await measureSq(await homeWith(10_000), ['update-repo-caches']),
      await measureSq(await homeWith(100_000), ['update-repo-caches']),
    ];
    const detail = `${large.seconds.toFixed(1)} s and ${large.megabytes.toFixed(0)} MB against ${small.seconds.toFixed(1)} s`;
    report(
      'a cache rebuild from cached files, time per asset at 100,000 to 10,000',
      large.seconds / small.seconds / 10,
      {
        atMost: 1.3,
        detail,
      },
    );
  },
};

for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
