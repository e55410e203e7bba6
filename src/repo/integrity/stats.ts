import { lstatSync } from 'node:fs';
import { basename } from 'node:path';
import { mayHaveReflinks } from '../../fileio/file-system.ts';
import { isTemporaryName, type WalkEntry, walk } from '../../fileio/index.ts';
import { type Asset, listVersions, trashOf } from '../asset.ts';
import { holdsPacks, listPacked } from '../pack/packed-state.ts';
import { versionFiles } from '../records/version-files.ts';
import { sha256InName } from '../store/digest.ts';
import { totalSize } from '../task.ts';

export interface Stats {
  assets: number;
  versions: number;
  /** Counted in every version that has them. */
  files: number;
  /** What all versions would take as plain copies. */
  logicalBytes: number;
  /** What their content takes on the disk: shared files once, and every real copy. It includes what `sq gc` would free. */
  storedBytes: number;
  previewBytes: number;
  trashedVersions: number;
  packedVersions: number;
}

export function measure(assets: Iterable<Asset>): Stats {
  const stats: Stats = {
    assets: 0,
    versions: 0,
    files: 0,
    logicalBytes: 0,
    storedBytes: 0,
    previewBytes: 0,
    trashedVersions: 0,
    packedVersions: 0,
  };
  const shared = new Set<string>();
  for (const asset of assets) {
    stats.assets++;
    for (const version of listVersions(asset)) {
      const files = versionFiles(asset, version);
      stats.versions++;
      stats.files += files.length;
      stats.logicalBytes += totalSize(files);
    }
    addSpace(stats, asset, shared);
    stats.packedVersions += holdsPacks(asset) ? listPacked(asset).length : 0;
    stats.trashedVersions += listVersions(trashOf(asset)).length;
  }
  return stats;
}

/** Where an asset keeps pictures, also in its trash and in the copy that a zip makes of a pin's record. */
const PICTURE = /^(\.thumbnaildata|(\.trash\/)?\.[^/]+\/thumbnails)\//;
/** Its stores, the files of its versions and pins, which are real copies on some disks, and what was found in the way. */
const CONTENT = /^(\.data|(\.trash\/)?[^.][^/]*|\.metadata\/found)\//;

/** Adds what the asset's real files take. `shared` collects those that other assets may have too. */
function addSpace(stats: Stats, asset: Asset, shared: Set<string>): void {
  // Over SMB a link looks like a file, and only its number gives it away.
  const own = new Set<string>();
  const isReflinked = mayHaveReflinks(asset.folder);
  const isSettled = ({ path }: WalkEntry): boolean => !isTemporaryName(path) && !path.startsWith('.metadata/.');
  for (const { path, location, type } of walk(asset.folder, isSettled)) {
    const field = PICTURE.test(path) ? 'previewBytes' : CONTENT.test(path) ? 'storedBytes' : undefined;
    const file = field && type === 'file' ? lstatSync(location, { bigint: true, throwIfNoEntry: false }) : undefined;
    if (!field || !file) continue;
    // Nothing shows that two files share their blocks, but where they can, objects with the same content do.
    const hash = isReflinked && !path.startsWith('.data/packs/') ? sha256InName(basename(path)) : undefined;
    const id = hash ? `${file.dev} ${hash}` : file.ino ? `${file.dev} ${file.ino}` : location;
    const counted = hash || file.nlink > 1n ? shared : own;
    if (!counted.has(id)) stats[field] += Number(file.size);
    counted.add(id);
  }
}
