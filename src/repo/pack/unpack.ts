// Unpacking a version. The durable steps, each of which can be repeated:
//   1. its content is unpacked beside the store, hashed, flushed, and renamed into `.data`;
//   2. the note goes, and its links are made;
//   3. the mark goes: THE COMMIT POINT.
// Until then the version counts as packed, and its packs stay in any case.

import { basename, join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import { exists, flushAll, flushFolder, makeFolder, move, remove, temporaryName } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, recordFolder, storeFolder, versionFolder, versionName } from '../asset.ts';
import { keepDamaged } from '../integrity/found.ts';
import { relinkVersion, relinkVersions, wrongLinks } from '../integrity/relink.ts';
import { writeLog } from '../records/log.ts';
import { MANIFEST_NAME, type ManifestFile, readManifest } from '../records/manifest.ts';
import { locateFiles, type VersionFile } from '../records/version-files.ts';
import { digestFile } from '../store/digest.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import { digestContent, unlessUnreadable } from './content.ts';
import { markUnpacked, PACKED_NOTE } from './packed-state.ts';

/** If a file is lost, the others are still put back. Needs the asset's lock. */
export async function unpackFolder(asset: Asset, version: number, task: Task): Promise<void> {
  const manifest = readManifest(asset, version);
  if (!manifest) {
    throw new SqError('damaged', text.storage.recordDamaged(join(recordFolder(asset, version), MANIFEST_NAME)));
  }
  const files = locateFiles(asset, manifest);
  const lost = await restoreObjects(asset, files, task);
  if (lost.size === 0) removeFile(join(versionFolder(asset, version), PACKED_NOTE));
  const linkable = { ...manifest, files: files.filter(({ location }) => !lost.has(location)) };
  const setAside = await relinkVersion(asset, version, linkable, await wrongLinks(asset, version, linkable));
  for (const place of setAside) task.onNotice?.(text.commands.repair.setAside(place));
  const damaged = files.find(({ location }) => lost.has(location));
  if (damaged) throw new SqError('damaged', text.storage.contentDamaged(damaged.path, `${asset.uri}@${version}`));

  flushFolder(versionFolder(asset, version));
  markUnpacked(asset, version);
  writeLog(asset, `Unpacked version ${versionName(version)}`);
}

/** Step 1. Returns the objects that are neither plain nor packed intact. */
async function restoreObjects(asset: Asset, files: (ManifestFile & VersionFile)[], task: Task): Promise<Set<string>> {
  const objects = [...new Map(files.map((file) => [file.location, file])).values()];
  const programs = new Set(files.filter(({ executable }) => executable).map(({ location }) => location));
  const count = byteCounter(task, 'unpacking', totalSize(objects));
  const reading = { signal: task.signal, onChunk: ({ length }: Uint8Array) => count(length) };
  const store = storeFolder(asset, '.data');
  const staging = temporaryName(store);
  const [staged, lost] = [new Map<string, VersionFile>(), new Set<string>()];
  makeFolder(staging);
  try {
    for (const file of objects) {
      if ((await unlessUnreadable(() => digestFile(file.location, reading)))?.sha256 === file.sha256) continue;
      const [to, mode] = [join(staging, basename(file.location)), programs.has(file.location) ? 0o555 : 0o444];
      const read = await unlessUnreadable(() => digestContent({ ...file, packed: true }, { ...reading, to, mode }));
      if (read?.sha256 === file.sha256) staged.set(to, file);
      else lost.add(file.location);
    }
    await flushAll([...staged.keys()]);
    const healed = [...staged.values()].filter(({ location }) => exists(location));
    for (const { location, path } of healed) {
      const place = keepDamaged(asset, location, path);
      if (place !== undefined) task.onNotice?.(text.commands.repair.setAside(place));
    }
    for (const [copy, { location }] of staged) move(copy, location);
    flushFolder(store);
    if (healed.length > 0)
      await relinkVersions(
        asset,
        healed.map(({ location }) => basename(location)),
      );
  } finally {
    remove(staging);
  }
  return lost;
}
