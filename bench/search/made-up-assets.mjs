// A seeded library whose words follow Zipf's law, as real ones do: a few are in every fourth asset, most are rare.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const COMMON = `wood metal old stone wall tree rock floor door brick rust chair glass plastic concrete table fabric lamp
  oak leather tile roof window barrel crate pipe fence grass sand moss paint steel marble car sign box bridge`.split(
  /\s+/,
);
const SYLLABLES = [...'bdfgklmnprtvz'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));
const VOCABULARY = 30_000;
const KINDS = ['model', 'model', 'model', 'texture', 'texture', 'shader', 'scene', 'light'];
const COLORS = ['grey', 'brown', 'white', 'black', 'green', 'red', 'blue', 'orange', 'yellow'];
const AUTHORS = ['ana', 'ben', 'chen', 'dara', 'eli', 'fay', 'gus', 'hana'];

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

function wordAt(rank) {
  if (rank < COMMON.length) return COMMON[rank];
  const { length } = SYLLABLES;
  return [1, length, length ** 2].map((step) => SYLLABLES[Math.floor(rank / step) % length]).join('');
}

/** Half of all assets lie in the one category `model`, and the rest in 40 others. */
export function madeUpAsset(number) {
  const random = randomFrom(number);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const word = () => wordAt(Math.floor(4 * (VOCABULARY / 4) ** random()) - 4);
  const words = (least, most) => Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, word);
  const parts = words(1, 3);
  const stem = parts.map((part, index) => (index ? part[0].toUpperCase() + part.slice(1) : part)).join('');
  return {
    path: `${number % 2 ? 'model' : `show${number % 5}/set${(number >> 4) % 8}`}/${stem}_${number}`,
    kind: pick(KINDS),
    author: pick(AUTHORS),
    time: new Date(Date.UTC(2024, 0, 1) + Math.floor(random() * 1000) * 86_400_000).toISOString(),
    keywords: [...new Set(words(2, 6).map((keyword) => keyword.toUpperCase()))].sort(),
    metadata: { LICENSE: pick(['CC0', 'CC-BY', 'studio']), PROJECT: word() },
    notes: words(4, 20).join(' '),
    file: `${parts.join('_')}.obj`,
    facts: { triangles: Math.floor(10 ** (2 + 4 * random())), colors: [pick(COLORS)] },
  };
}

/** Writes a repository of whole one-version assets, which `sq verify` accepts. One that is already there is kept. */
export function writeRepository(root, count) {
  if (existsSync(root)) return;
  const unfinished = `${root}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  writeFileSync(join(unfinished, '.repo_root'), '[settings]\nrepo_name = bench\n');
  const categories = new Set();
  for (let number = 0; number < count; number++) {
    const asset = madeUpAsset(number);
    writeAsset(join(unfinished, asset.path), asset, number);
    const [top, below] = asset.path.split('/').slice(0, -1);
    categories.add(top).add(join(top, below ?? ''));
  }
  for (const category of categories) writeFileSync(join(unfinished, category, '.repo'), '');
  renameSync(unfinished, root);
}

/** Every asset holds an empty file, whose hashes are known. */
const EMPTY = { size: 0, sha256: createHash('sha256').digest('hex'), xxh64: 'ef46db3751d8e999', executable: false };

function writeAsset(folder, { kind, author, time, keywords, metadata, notes, file }, number) {
  const object = `${EMPTY.sha256}.obj`;
  const files = [{ path: file, ...EMPTY, object }];
  const sources = [`/projects/${number}`];
  const manifest = { format: 1, version: 1, kind, author, time, sources, files, emptyFolders: [], references: [] };
  for (const name of ['.data', '.metadata', '.v0001', 'v0001']) mkdirSync(join(folder, name), { recursive: true });
  const contents = {
    [`.data/${object}`]: '',
    '.metadata/asset.json': JSON.stringify({ format: 1, id: `bench-${number}`, highestVersion: 1 }),
    '.metadata/keywords': keywords.join('\n'),
    '.metadata/keyvalues': Object.entries(metadata)
      .map((pair) => pair.join('='))
      .join('\n'),
    '.v0001/manifest.json': JSON.stringify(manifest),
    '.v0001/notes': notes,
    '.asset': '1.0',
  };
  for (const [path, content] of Object.entries(contents)) writeFileSync(join(folder, path), content);
  symlinkSync(`../.data/${object}`, join(folder, 'v0001', file));
  symlinkSync('./v0001', join(folder, 'LATEST'));
  symlinkSync('./.v0001', join(folder, '.LATEST'));
}
