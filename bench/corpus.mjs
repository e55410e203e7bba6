// Publishes every asset of the corpus with the built command, and lays the posters out on one sheet to be looked at.
// `node bench/corpus.mjs models lights` takes only those folders. Flags such as `--size=192` go to `sq publish`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadContactSheet } from './load-contact-sheet.mjs';
import { CORPUS, measureSq, report, scratch } from './measure.mjs';

const flags = process.argv.slice(2).filter((word) => word.startsWith('--'));
const chosen = process.argv.slice(2).filter((word) => !flags.includes(word));
const folders = chosen.length > 0 ? chosen : ['models', 'materials', 'textures', 'lights'];
const output = scratch('corpus');

async function publish(folder, name) {
  const { seconds, megabytes, stdout } = await measureSq(join(output, 'home'), [
    'publish',
    join(CORPUS, folder, name),
    '--json',
    ...flags,
  ]);
  const { kind, preview, warnings } = JSON.parse(stdout);
  const cost = `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
  console.log(`${name.padEnd(32)}${kind.padEnd(9)}${preview.status.padEnd(10)}${cost}`);
  for (const warning of warnings) console.log(`    ${warning}`);
  return { status: preview.status, poster: readFileSync(preview.poster), label: name, caption: `${kind}, ${cost}` };
}

const tiles = [];
for (const folder of folders) {
  for (const name of readdirSync(join(CORPUS, folder)).sort()) tiles.push(await publish(folder, name));
}
const sheet = join(output, 'sheet.png');
writeFileSync(sheet, await (await loadContactSheet(output))(tiles));
const cards = tiles.filter(({ status }) => status !== 'rendered');
report('assets without a rendered preview', cards.length, { atMost: 0, unit: '', detail: `of ${tiles.length}` });
console.log(`Look at every tile: ${sheet}`);
if (cards.length > 0) process.exitCode = 1;
