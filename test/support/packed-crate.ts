import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { getVersion } from '../../src/checkin/get.ts';
import { pack } from '../../src/repo/pack/pack.ts';
import { listPacked } from '../../src/repo/pack/packed-state.ts';
import { person } from './clones.ts';
import { hashesIn, hashesOf, savedFiles } from './histories.ts';

export const CRATE = 'library:/prop#crate';

/** A `person` with so many versions of a crate, none of them packed yet. */
export async function crateHistory(versions, filesOf = savedFiles) {
  const owner = person();
  for (let version = 1; version <= versions; version++) await owner.publish(filesOf(version));
  return withCrate(owner, filesOf);
}

export async function packedCrate(versions, filesOf = savedFiles) {
  const owner = await crateHistory(versions, filesOf);
  expect(await owner.pack()).toMatchObject({ ok: true, versions: versions - 1, warnings: [] });
  return owner;
}

export function withCrate(owner, filesOf = savedFiles) {
  const [asset, { workspace, sq }] = [owner.asset(), owner];
  return {
    ...owner,
    crate: asset.folder,
    folderOf: (version) => join(asset.folder, `v${String(version).padStart(4, '0')}`),
    pack: (options) => pack(workspace, [{ asset }], options),
    packed: () => listPacked(asset),
    /** `sq get` gives exactly what was published. */
    async expectWhole(versions, when = '') {
      for (const version of versions) {
        const { path } = await getVersion(workspace, { asset, version }, mkdtempSync(join(sq.root, 'out-')));
        expect(hashesIn(path), `version ${version} ${when}`).toEqual(hashesOf(filesOf(version)));
      }
    },
  };
}
