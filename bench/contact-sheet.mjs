// Lays the posters of the whole corpus and of the cases out on sheets, to be looked at.
// `node bench/contact-sheet.mjs hard cases` takes only those groups. Flags such as `--size=128` go to `sq preview`.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { openWorkspace } from '../dist/index.js';
import { loadContactSheet } from './load-contact-sheet.mjs';
import { CORPUS, measureSq, scratch } from './measure.mjs';

const TILES_TO_A_SHEET = 54;
/** What describes or checks a case, and is no part of it. */
const NOTES = /^(expected\.\w+|run\.sh|README\.md|.*\.(py|mjs|cjs))$/;

const flags = process.argv.slice(2).filter((word) => word.startsWith('--'));
const chosen = process.argv.slice(2).filter((word) => !flags.includes(word));
const output = scratch('contact-sheet');
const home = join(output, 'home');

const inside = (folder) =>
  readdirSync(folder)
    .filter((name) => !NOTES.test(name))
    .sort()
    .map((name) => join(folder, name));
const isFolder = (path) => statSync(path).isDirectory();
const eachAlone = (folder) =>
  inside(folder).map((path) => ({ label: basename(path), paths: isFolder(path) ? inside(path) : [path] }));
/** These share their libraries and images, so each is published with its neighbours. */
const eachBlend = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.blend'))
    .sort()
    .map((file) => ({ label: basename(file), paths: inside(folder), file }));

const GROUPS = {
  ...Object.fromEntries(
    ['models', 'hard', 'more', 'materials', 'textures', 'lights', 'packs'].map((name) => [
      name,
      () => eachAlone(join(CORPUS, name)),
    ]),
  ),
  blend: () => inside(join(CORPUS, 'blend')).flatMap(eachBlend),
  pngsuite: () => [{ label: 'pngsuite', paths: inside(join(CORPUS, 'pngsuite')) }],
  cases: () => eachAlone(join(dirname(CORPUS), 'cases')),
};

const sq = openWorkspace({ home });
const assets = (chosen.length > 0 ? chosen : Object.keys(GROUPS)).flatMap((group) =>
  GROUPS[group]()
    .filter(({ paths }) => paths.length > 0)
    .map((asset) => ({ ...asset, group })),
);
const tiles = new Map();
for (const [index, { label, group, paths, file }] of assets.entries()) {
  const name = `${index}-${label.replace(/\W+/g, '_')}`;
  const { uri } = await sq.publish(paths, { uri: name, preview: 'none', previewSettings: { file } });
  tiles.set(uri, { label, caption: group });
}

const defaults = ['--frames=1', '--size=256'].filter(
  (usual) => !flags.some((flag) => flag.startsWith(usual.split('=')[0])),
);
// One renderer draws them all, which spares a start for each.
const { stdout } = await measureSq(home, ['preview', '--missing', '--json', ...defaults, ...flags]);
for (const { uri, preview, warnings } of JSON.parse(stdout)) {
  const tile = tiles.get(uri);
  tile.poster = readFileSync(preview.poster);
  tile.caption += `${preview.status === 'card' ? ', card' : ''}${warnings.length > 0 ? `, warnings: ${warnings.length}` : ''}`;
  for (const warning of warnings) console.log(`${tile.label}: ${warning}`);
}

const [contactSheet, all] = [await loadContactSheet(output), [...tiles.values()]];
for (let first = 0; first < all.length; first += TILES_TO_A_SHEET) {
  const sheet = join(output, `sheet-${1 + first / TILES_TO_A_SHEET}.png`);
  writeFileSync(sheet, await contactSheet(all.slice(first, first + TILES_TO_A_SHEET)));
  console.log(`Look at every tile: ${sheet}`);
}
