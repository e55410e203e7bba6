// Rewriting the paths in copies of stored files.
import { posix } from 'node:path';
import { openWrite } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { intactDigest } from '../../repo/integrity/intact.ts';
import type { VersionFile } from '../../repo/records/version-files.ts';
import { digestFile } from '../../repo/store/digest.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type Part, recordedLinks } from './dependencies.ts';
import { FileIndex, relativeTarget } from './file-index.ts';
import { commonPath } from './numbered-names.ts';
import type { Problem } from './problems.ts';
import { readMentions } from './read-mentions.ts';
import { scannerFor } from './scanners/table.ts';
import { isAssetUri, mentionKey, plainPath } from './written-path.ts';

export interface RelinkPlan {
  /** For each file that needs it, what it says and what it should say. */
  changes: Map<VersionFile, Map<string, string>>;
  problems: Problem[];
}

/** `folderOf` says where each version will be: a folder of the copy, or an absolute one. */
export async function planRelink(
  workspace: Workspace,
  part: Part,
  folderOf: (part: Part) => string,
  signal?: AbortSignal,
): Promise<RelinkPlan> {
  const plan: RelinkPlan = { changes: new Map(), problems: [] };
  const index = new FileIndex(part.files);
  const links = (await recordedLinks(part)).filter(({ into, path }) => into !== part || index.at(path).length > 0);
  const recorded = new Map(links.map((link) => [mentionKey(link), link]));
  const referenced = new Set(part.uses.map(({ reference }) => mentionKey(reference)));

  /** Versions from Squirrel have nothing recorded. */
  function targetOf(written: string, from: string): { into: Part; path: string } | undefined {
    const key = mentionKey({ from, written });
    if (recorded.has(key) || referenced.has(key) || isAssetUri(written)) return recorded.get(key);
    const exact = index.at(relativeTarget(written, from));
    const paths = exact.length > 0 ? exact : index.near(written, from);
    return paths.length > 0 ? { into: part, path: commonPath(plainPath(written), paths) } : undefined;
  }

  for (const file of part.files) {
    const from = posix.join(folderOf(part), file.path);
    const mentions = await readMentions(workspace, file, signal).catch((error) => {
      signal?.throwIfAborted();
      const reason = error instanceof SqError ? error.message : text.references.damaged;
      plan.problems.push({ kind: 'unreadable', from, written: '', reason });
      return [];
    });
    const paths = new Map<string, string>();
    for (const { written, isLegacy } of mentions) {
      const target = targetOf(written, file.path);
      const path = target && wayTo(folderOf(target.into), target.path, from);
      if (path === undefined) plan.problems.push({ kind: 'missing', from, written });
      else if (isLegacy || path !== posix.normalize(written)) paths.set(written, path);
    }
    if (paths.size > 0) plan.changes.set(file, paths);
  }
  return plan;
}

/** Writes a changed copy of a stored file at `location`, and describes it. */
export async function writeRelinked(
  uri: string,
  file: VersionFile,
  paths: ReadonlyMap<string, string>,
  { location, signal }: { location: string; signal?: AbortSignal },
): Promise<VersionFile> {
  const stored = await intactDigest(uri, file, (source) => digestFile(source, { signal }));
  {
    using output = openWrite(location);
    const scanner = await scannerFor(file.path);
    const input = { path: file.path, location: file.location, size: stored.size, signal };
    for await (const bytes of scanner?.relink(input, paths) ?? []) output.write(bytes);
  }
  return { path: file.path, executable: file.executable, location, ...(await digestFile(location, { signal })) };
}

/** An absolute folder stays as it is, since the two slashes before a Windows share must not become one. */
function wayTo(folder: string, path: string, from: string): string {
  if (/^(\/|[a-z]:\/)/i.test(folder)) return `${folder}/${path}`;
  return posix.relative(`/${posix.dirname(from)}`, posix.join('/', folder, path));
}
