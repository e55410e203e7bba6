// Squirrel, and sq 0.1.0, stored .blend files without reading them. What those link must not be deleted either.

import { basename, join } from 'node:path';
import { errorCode } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, versionFolder } from '../../repo/asset.ts';
import { openCaches } from '../../repo/cache/all-caches.ts';
import { type LateReferences, readLateReferences, saveLateReferences } from '../../repo/cache/late-references.ts';
import { borrowFiles } from '../../repo/pack/borrowed-files.ts';
import { unlessDamaged } from '../../repo/records/json-file.ts';
import { type Manifest, readManifest, unreadBlends } from '../../repo/records/manifest.ts';
import { type VersionFile, versionFiles } from '../../repo/records/version-files.ts';
import { unlessRefused } from '../../repo/referenced-assets.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import type { Task } from '../../repo/task.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { relativeTarget } from './file-index.ts';
import { readMentions } from './read-mentions.ts';
import { recordReferences } from './record-references.ts';
import { MentionResolver } from './resolve-mention.ts';
import type { Trace } from './trace-source.ts';

/** From this many on, the user is told why the command takes longer. */
const WORTH_A_NOTICE = 20;

/**
 * Finds the references of such versions, by default in every registered repository, and writes to none. Each is read
 * once. Whatever asks who uses an asset calls this first.
 */
export async function traceUnreadVersions(
  workspace: Workspace,
  task: Task = {},
  only?: readonly AssetVersion[],
): Promise<LateReferences[]> {
  const versions = only ?? (await openCaches(workspace, task)).flatMap((cache) => cache.unreadVersions());
  const known = new Map(readLateReferences(workspace).map((entry) => [keyOf(entry), entry]));
  const roots = listRepositories(workspace)
    .map(({ root }) => root)
    .sort();
  const entries = versions.map((target) => {
    const { asset, version } = target;
    const place = { root: asset.repository.root, path: asset.path, version };
    const time = unlessDamaged(() => readManifest(asset, version))?.time;
    const signature = sha256Of(JSON.stringify([roots, time]));
    const entry = known.get(keyOf(place));
    return { target, isDue: entry?.signature !== signature, late: { references: [], ...entry, ...place, signature } };
  });
  const due = entries.filter(({ isDue }) => isDue);
  if (due.length >= WORTH_A_NOTICE) task.onNotice?.(text.references.readingOldVersions(due.length));
  try {
    for (const [done, { target, late }] of due.entries()) {
      task.onProgress?.({ activity: 'indexing', done, total: due.length, unit: 'items' });
      late.references = await recordReferences(await usesOf(workspace, target, task.signal), { dryRun: true });
      known.set(keyOf(late), late);
    }
  } finally {
    if (due.length > 0) saveLateReferences(workspace, [...known.values()]);
  }
  return entries.map(({ late }) => late);
}

const keyOf = ({ root, path, version }: Omit<LateReferences, 'signature' | 'references'>): string =>
  [root, path, version].join('\0');

/** A pin is followed as it stands today, which is how Blender would open the file. */
async function usesOf(workspace: Workspace, target: AssetVersion, signal?: AbortSignal): Promise<Trace['uses']> {
  const manifest = unlessDamaged(() => readManifest(target.asset, target.version));
  const files = (await unlessRefused(() => versionFiles(target.asset, target.version, manifest))) ?? [];
  const nothing = { files: [], roots: [], emptyFolders: [], warnings: [] };
  const resolver = new MentionResolver(workspace, target.asset, nothing, files);
  const uses: Trace['uses'] = [];
  for (const file of unreadBlends(files, manifest)) {
    const reading = borrowFiles(workspace, target.asset, [file], signal).then(([real]) =>
      readMentions(workspace, real, signal),
    );
    const mentions = await reading.catch((error) => {
      // What is damaged or gone links nothing. Any other failure may pass, so no answer is kept.
      if (error instanceof SqError || ['ENOENT', 'EACCES'].includes(errorCode(error) ?? '')) return [];
      throw error;
    });
    for (const { written } of mentions) {
      if (resolver.index.at(relativeTarget(written, file.path)).length > 0) continue;
      for (const place of placesOf(file, target, manifest)) {
        const meaning = await resolver.resolve({ ...file, place }, written);
        if (meaning.is !== 'published') continue;
        uses.push({ from: file.path, written, target: meaning.target });
        break;
      }
    }
  }
  return uses;
}

/** Where its relative paths may start: where it was published from, or where it lies. */
function placesOf({ path }: VersionFile, { asset, version }: AssetVersion, manifest?: Manifest): string[] {
  const origins = (manifest?.sources ?? []).map((root) => (basename(root) === path ? root : join(root, path)));
  return [...origins, join(versionFolder(asset, version), path)];
}
