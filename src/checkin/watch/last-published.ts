// Which version a watched folder last made. A colleague may have published since, and a folder that was only touched,
// or whose watch was restarted, must not put its older files on top of that.
import { dirname, join } from 'node:path';
import { ignoring, MISSING, makeFolder, readText, saveAtomically } from '../../fileio/index.ts';
import { locateVersion } from '../../repo/locate.ts';
import { versionFiles } from '../../repo/records/version-files.ts';
import { unlessRefused } from '../../repo/referenced-assets.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import { DigestMemo, isExecutable, statExactly } from '../../repo/store/digest-memo.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { compareFiles } from '../file-changes.ts';
import { scanSource } from '../publish/scan-source.ts';
import { isGathered } from '../references/supporting-files.ts';

/** A folder, and the URI that it is watched for, as that was given. */
export interface Watched {
  folder: string;
  uri?: string;
}

const noteFile = ({ configFolder }: Workspace, { folder, uri }: Watched): string =>
  join(configFolder, 'watched', sha256Of(JSON.stringify([folder, uri])).slice(0, 32));

export function notePublished(workspace: Workspace, watched: Watched, made: { uri: string; version: number }): void {
  const file = noteFile(workspace, watched);
  makeFolder(dirname(file));
  saveAtomically(file, `${made.uri}@${made.version}`);
}

/** Whether the folder still holds what it held when it was last published. */
export async function isAsPublished(
  workspace: Workspace,
  watched: Watched,
  { carryForward, signal }: { carryForward?: boolean; signal?: AbortSignal },
): Promise<boolean> {
  const noted = ignoring(MISSING, () => readText(noteFile(workspace, watched)));
  const last = noted === undefined ? undefined : await unlessRefused(() => locateVersion(workspace, noted));
  if (!last) return false;
  const files = scanSource(workspace, [watched.folder]).files.map((file) => ({
    ...file,
    executable: isExecutable(statExactly(file.location)),
  }));
  const memo = new DigestMemo(workspace, last.asset);
  const { added, modified, removed } = await compareFiles(versionFiles(last.asset, last.version), files, memo, signal);
  return added.length + modified.length === 0 && (carryForward === true || removed.every(isGathered));
}
