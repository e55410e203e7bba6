import { ignoring, MISSING } from '../../fileio/index.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import { signatureOf, statExactly } from '../../repo/store/digest-memo.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { scanSource } from '../publish/scan-source.ts';

/** Editors' swap, lock and backup files. They come and go while the work itself stays the same. */
const SIDE_FILES = [
  /~$|^\.#|^#.*#$|^\..*\.sw[a-px]$|^4913$|\.kate-swp$|___jb_(tmp|old)___$/,
  /^~\$|^\.~lock\..*#$|\.blend\d+$|\.swatches$|^(thumbs\.db|desktop\.ini|\.git)$|^\._|^\.nfs[0-9a-f]{16,}$/i,
];

export const isSideFile = (name: string): boolean => SIDE_FILES.some((pattern) => pattern.test(name));

/** Files that are being written, to get their real name at the end. While one grows, the folder has not settled. */
const UNFINISHED_FILES = [/\.(tmp|part|partial|filepart|crdownload|download|blend@)$|^\.goutputstream-/i];

const skipping = (workspace: Workspace, patterns: readonly RegExp[]): Workspace => ({
  ...workspace,
  config: { ...workspace.config, skipPatterns: [...workspace.config.skipPatterns, ...patterns] },
});

/** The workspace in which a watched folder is looked at. */
export const withoutSideFiles = (workspace: Workspace): Workspace => skipping(workspace, SIDE_FILES);

/** The workspace in which a watched folder is published. */
export const withoutTemporaries = (workspace: Workspace): Workspace =>
  skipping(workspace, [...SIDE_FILES, ...UNFINISHED_FILES]);

/** A text that changes with every write to a file that counts, even one that keeps the size and the time. Reads no file. */
export function snapshotOf(workspace: Workspace, folder: string): string {
  const { files } = scanSource(withoutSideFiles(workspace), [folder]);
  const states = files.map(({ path, location }) => [path, ignoring(MISSING, () => signatureOf(statExactly(location)))]);
  return sha256Of(JSON.stringify(states));
}
