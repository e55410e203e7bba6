// Whether ordinary words find things: fifty queries against a library made of the corpus, with the smallest previews.
// The library is kept under scratch/everyday-search. Delete that folder after a change to what previews record.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CORPUS, measureSq, report, scratch } from './measure.mjs';

const TOP = 5;
const SMALLEST_PREVIEWS = ['--size', '64', '--frames', '1'];

const folder = scratch('everyday-search', { keep: true });
const sq = (...words) => measureSq(join(folder, 'home'), words);
const entriesOf = (group) => readdirSync(join(CORPUS, group)).map((name) => join(CORPUS, group, name));

async function once(step, work) {
  if (existsSync(join(folder, `${step}.done`))) return;
  await work();
  writeFileSync(join(folder, `${step}.done`), '');
}

await once('singles', async () => {
  const groups = ['models', 'materials', 'textures', 'lights', 'hard', 'more', 'blend/made'];
  for (const source of groups.flatMap(entriesOf)) {
    console.log(`        publishing ${basename(source)}`);
    await sq('publish', source, '--if-changed', ...SMALLEST_PREVIEWS);
  }
});
await once('packs', () => sq('ingest', ...entriesOf('packs'), ...SMALLEST_PREVIEWS));

const queries = readFileSync(join(import.meta.dirname, 'search/everyday-queries.tsv'), 'utf8')
  .split(/\r?\n/)
  .filter((line) => line !== '' && !line.startsWith('#'))
  .map((line) => line.split('\t'));
const plain = (uri) =>
  uri
    .toLowerCase()
    .replace('#', '/')
    .replace(/[^a-z0-9/]/g, '');

const ranks = [];
for (const [query, answer] of queries) {
  const hits = JSON.parse((await sq('search', query, '--loose', '--json', '--limit', String(TOP))).stdout);
  const rank = 1 + hits.findIndex(({ uri }) => new RegExp(`(${answer})$`).test(plain(uri)));
  ranks.push(rank);
  const names = hits.map(({ name }) => name).join(', ');
  console.log(`        ${rank || '-'}  ${query}: ${names} (${hits[0]?.match ?? 'nothing'})`);
}
report(
  `of ${queries.length} everyday queries, those with a right answer in the top ${TOP}`,
  ranks.filter(Boolean).length,
  {
    atLeast: 45,
    unit: '',
    detail: `${ranks.filter((rank) => rank === 1).length} have it first`,
  },
);
