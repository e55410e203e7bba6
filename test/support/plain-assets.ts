// Assets written straight to disk, for tests of the cache and of search that need many of them and no previews.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { assetAt, versionName } from '../../src/repo/asset.ts';
import { writeNotice } from '../../src/repo/journal.ts';
import { makeRepository } from '../../src/repo/user/repository-list.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { scratchFolder, writeTree } from './folders.ts';

export const sha256Of = (content) => createHash('sha256').update(content).digest('hex');

export async function emptyStudio() {
  const folder = scratchFolder();
  const home = join(folder, 'home');
  const workspace = openWorkspace({ home, directory: folder });
  return { folder, home, workspace, repository: await makeRepository(workspace, 'studio') };
}

/** Writes one version and the asset's annotations, as a person with a text editor would: the journal is not told. */
export function writeAsset(repository, path, options = {}) {
  const {
    version = 1,
    keywords = [],
    metadata = {},
    notes = '',
    assetNotes = '',
    files = ['mesh.obj'],
    facts,
  } = options;
  const { kind = 'model', author = 'ana', time = '2026-03-01T12:00:00.000Z', sources = [], references = [] } = options;
  const listed = files.map((name) => {
    const sha256 = sha256Of(name);
    return { path: name, size: 0, sha256, xxh64: '0'.repeat(16), executable: false, object: `${sha256}.bin` };
  });
  const manifest = { format: 1, version, kind, author, time, sources, files: listed, emptyFolders: [], references };
  const preview = { format: 1, status: 'card', poster: 'p', frames: [], turntable: 't', facts, warnings: [] };
  const records = `.${versionName(version)}`;
  const lines = (items) => items.map((item) => `${item}\n`).join('');
  const asset = assetAt(repository, path);
  writeTree(asset.folder, {
    '.metadata/asset.json': JSON.stringify({ format: 1, id: options.id ?? `id-${path}`, highestVersion: version }),
    '.metadata/keywords': lines(keywords),
    '.metadata/keyvalues': lines(Object.entries(metadata).map((pair) => pair.join('='))),
    '.metadata/notes': assetNotes,
    [`${records}/manifest.json`]: JSON.stringify(manifest),
    [`${records}/notes`]: notes,
    ...(facts && { [`${records}/preview.json`]: JSON.stringify(preview) }),
    ...Object.fromEntries((options.pins ?? []).map((pin) => [`.${pin}`, `./${records}\n`])),
    '.asset': '1.0',
  });
  writeTree(join(asset.folder, versionName(version)), {});
  return asset;
}

/** The same, with a notice in the journal. */
export function announceAsset(repository, path, options) {
  const asset = writeAsset(repository, path, options);
  writeNotice(repository, path);
  return asset;
}
