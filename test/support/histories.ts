import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { walk } from '../../src/fileio/index.ts';
import { noise } from './clones.ts';
import { sha256 } from './disk.ts';

/** `size` bytes of noise after `edits` small insertions, each at a place of its own. */
export function edited(edits, size = 200_000, seed = 0) {
  let bytes = noise(size, seed);
  for (let edit = 1; edit <= edits; edit++) {
    const at = Math.floor(((edit * 0.618034) % 1) * size);
    bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(`edit ${edit}`), bytes.subarray(at)]);
  }
  return bytes;
}

/** A version of an artist's history: a model that every save changes a little, and a map that none does. */
export const savedFiles = (version, size = 200_000) => ({
  'model.bin': edited(version, size),
  'tex/old wood é.txt': 'wood '.repeat(200),
});

/** Path to hash, of files as `writeTree` takes them. */
export const hashesOf = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [path, sha256(content)]));

/** The same for the files that a program finds in a folder. */
export function hashesIn(folder) {
  const files = [...walk(folder)].filter(({ type }) => type !== 'folder');
  return Object.fromEntries(files.map(({ path, location }) => [path, sha256(readFileSync(location))]));
}

export const packOf = (asset, content) => join(asset, '.data/packs', `${sha256(content)}.pack`);

/** The names of the plain objects in an asset's folder. */
export const plainObjects = (asset) => readdirSync(join(asset, '.data')).filter((name) => name !== 'packs');

export const formatOf = (asset) => JSON.parse(readFileSync(join(asset, '.metadata/asset.json'), 'utf8')).format;
