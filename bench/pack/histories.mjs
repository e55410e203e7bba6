// The histories that bench/pack.mjs stores: a folder for each version. They are made once, and kept in scratch/pack.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS, scratch } from '../measure.mjs';

export const [SHORT, LONG] = [12, 100];

const all = () => scratch('pack/histories', { keep: true });
const folderOf = (name, version) => join(all(), name, String(version));
const quietly = (program, args) => execFileSync(program, args.map(String), { stdio: 'ignore' });

function sculptAndPaint(versions) {
  const [script, model] = [
    join(import.meta.dirname, 'helmet-history.py'),
    join(CORPUS, 'models/helmet/DamagedHelmet.glb'),
  ];
  const options = ['-b', '--factory-startup', '--python-exit-code', 1, '-P', script];
  quietly('blender', [...options, '--', model, all(), versions, SHORT]);
}

const eachVersion = (name, write) => (versions) => {
  for (let version = 1; version <= versions; version++) {
    mkdirSync(folderOf(name, version), { recursive: true });
    write(folderOf(name, version), version);
  }
};

/** Two layers with ZIP compression: the map as it first was, and as it is painted now. */
const layered = (name, options) =>
  eachVersion(name, (folder, version) => {
    const maps = history('helmet').map((each) => join(each, 'albedo.tga'));
    const output = join(folder, `albedo.${name}`);
    quietly('oiiotool', [maps[0], maps[version - 1], '--siappend', ...options, '--compression', 'zip', '-o', output]);
  });

const MAKERS = {
  helmet: sculptAndPaint,
  compressed: sculptAndPaint,
  png: sculptAndPaint,
  tiff: layered('tiff', []),
  exr: layered('exr', ['-d', 'half']),
  random: eachVersion('random', (folder) => writeFileSync(join(folder, 'noise.bin'), randomBytes(10 << 20))),
};

/** The folders of a history's versions, oldest first. */
export function history(name, versions = SHORT) {
  if (!existsSync(folderOf(name, versions))) MAKERS[name](versions);
  return Array.from({ length: versions }, (_, at) => folderOf(name, at + 1));
}
