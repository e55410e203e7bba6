import type { VersionFile } from '../repo/records/version-files.ts';
import type { DigestMemo } from '../repo/store/digest-memo.ts';

/** Paths within the version, in order. */
export interface FileChanges {
  added: string[];
  modified: string[];
  removed: string[];
  unchanged: number;
}

type ComparedFile = Pick<VersionFile, 'path' | 'location' | 'size' | 'sha256' | 'executable'>;

/** A file is read only if its size says nothing, and neither a manifest nor the memo has its hash. */
export async function compareFiles(
  before: readonly ComparedFile[],
  after: readonly ComparedFile[],
  memo: DigestMemo,
  signal?: AbortSignal,
): Promise<FileChanges> {
  const hashOf = async ({ sha256, location }: ComparedFile): Promise<string> =>
    sha256 ?? (await memo.digest(location, { signal })).sha256;
  const unmatched = new Map(before.map((file) => [file.path.normalize('NFC'), file]));
  const changes: FileChanges = { added: [], modified: [], removed: [], unchanged: 0 };
  for (const file of after) {
    const old = unmatched.get(file.path.normalize('NFC'));
    unmatched.delete(file.path.normalize('NFC'));
    const looksSame = old?.size === file.size && old.executable === file.executable;
    if (!old) changes.added.push(file.path);
    else if (looksSame && (await hashOf(old)) === (await hashOf(file))) changes.unchanged++;
    else changes.modified.push(file.path);
  }
  return { ...changes, removed: [...unmatched.values()].map(({ path }) => path) };
}
