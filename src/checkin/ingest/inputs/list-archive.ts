import { loadZip } from '../../../engine/heavy.ts';
import type { ZipRecord } from '../../../engine/types.ts';
import { isStoredPath } from '../../../fileio/paths.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { totalSize } from '../../../repo/task.ts';
import { isSkipped } from '../../publish/scan-source.ts';
import type { SkipReason } from '../contract.ts';
import type { Run } from '../run.ts';
import { filesBelow, type InputFile, type InputFolder, pathOf } from './input-file.ts';
import { litterOfFile, litterOfFolders } from './litter.ts';

/** For one archive on the disk, together with all the archives in it. docs/guides/ingest.md states them. */
const LIMITS = { depth: 5, entries: 200_000, bytes: 200e9, ratio: 200, bytesAtAnyRatio: 500e6, folderDepth: 100 };

const ZIP = /\.zip$/i;
const OTHER_ARCHIVE = /\.(7z|rar|tar|tgz|tar\.(gz|bz2|xz|zst)|(7z|zip)\.\d{3}|z\d\d)$/i;

/** What one archive on the disk has expanded to so far. */
interface Expansion {
  packedBytes: number;
  bytes: number;
  entries: number;
}

/** Puts a file into its folder: as itself, as a folder if it is an archive, or not at all if it is litter. */
export async function addFile(run: Run, folder: InputFolder, file: InputFile, outer?: Expansion): Promise<void> {
  const litter = litterOfFile(file.name);
  folder.hasDownloads ||= litter === 'unfinished' || /\.(exe|msi|dmg|pkg|deb|iso|torrent)$/i.test(file.name);
  const reason = litter ?? (OTHER_ARCHIVE.test(file.name) ? 'archive' : undefined);
  if (reason) run.ledger.skip(file.source, reason);
  else if (!ZIP.test(file.name)) folder.files.push(file);
  else {
    try {
      folder.folders.push(await listArchive(run, file, outer ?? { packedBytes: file.size, bytes: 0, entries: 0 }));
    } catch (error) {
      run.signal?.throwIfAborted();
      run.ledger.fail(file.source, error);
      run.ledger.skip(file.source, 'failed');
    }
  }
}

async function listArchive(run: Run, archive: InputFile, expansion: Expansion): Promise<InputFolder> {
  const path = pathOf(archive.source);
  if (depthOf(archive) >= LIMITS.depth) throw new SqError('limit', text.ingest.nestedTooDeep(path, LIMITS.depth));
  using borrowed = await run.unpacker.borrow(archive);
  const records = (await loadZip()).listZipFile(borrowed.location, path, run.encoding);
  if (records.some(({ isReadable }) => !isReadable)) throw new SqError('bad-file', text.ingest.unreadableArchive(path));
  admitExpansion(path, expansion, records);
  const whole = { ...treeOf(run, archive, records), isArchive: true, isGiven: archive.isGiven };
  await sift(run, whole, expansion);
  return whole;
}

const depthOf = ({ content }: InputFile): number => (typeof content === 'string' ? 0 : 1 + depthOf(content.archive));

/** Goes by the stated sizes, which no entry is allowed to pass. */
function admitExpansion(path: string, expansion: Expansion, records: readonly ZipRecord[]): void {
  const [bytes, entries] = [expansion.bytes + totalSize(records), expansion.entries + records.length];
  if (entries > LIMITS.entries) throw new SqError('limit', text.ingest.tooManyEntries(path, LIMITS.entries));
  if (bytes > LIMITS.bytes) throw new SqError('limit', text.ingest.expandsTooFar(path, LIMITS.bytes));
  if (bytes > Math.max(LIMITS.bytesAtAnyRatio, LIMITS.ratio * expansion.packedBytes))
    throw new SqError('limit', text.ingest.packedTooTightly(path, bytes, LIMITS.ratio));
  Object.assign(expansion, { bytes, entries });
}

function treeOf({ ledger }: Run, archive: InputFile, records: readonly ZipRecord[]): InputFolder {
  const top: InputFolder = { source: archive.source, name: archive.name, files: [], folders: [] };
  const folders = new Map([['', top]]);
  const folderAt = (names: readonly string[]): InputFolder => {
    const path = names.join('/');
    let folder = folders.get(path);
    if (!folder) {
      folder = { source: `${archive.source}/${path}`, name: names[names.length - 1], files: [], folders: [] };
      folders.set(path, folder);
      folderAt(names.slice(0, -1)).folders.push(folder);
    }
    return folder;
  };
  const taken = new Set<string>();
  // Of two entries with one name, the later is the newer.
  for (const record of records.toReversed()) {
    // Some programs write a slash in front of every name, and mean the top of the archive.
    const names = record.name.split('/').filter((name) => name !== '' && name !== '.');
    const path = names.join('/');
    const isSafe = isStoredPath(path) && !/^[a-z]:/i.test(path) && names.length <= LIMITS.folderDepth;
    const source = `${archive.source}/${path}`;
    const reason = !isSafe ? 'unsafe' : record.isSymlink ? 'link' : taken.has(path) ? 'replaced' : undefined;
    if (reason) ledger.skip(source, reason);
    else {
      const name = names[names.length - 1];
      folderAt(names.slice(0, -1)).files.push({ source, name, size: record.size, content: { archive, record } });
      taken.add(path);
    }
  }
  return top;
}

/** Takes the litter out of an archive's folder, and opens the archives in it. */
async function sift(run: Run, folder: InputFolder, expansion: Expansion): Promise<void> {
  const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);
  const [files, folders] = [folder.files.splice(0).sort(byName), folder.folders.splice(0).sort(byName)];
  const litterOf = litterOfFolders([...files, ...folders].map(({ name }) => name));
  const ignored = (name: string): SkipReason | undefined => (isSkipped(run.workspace, name) ? 'ignored' : undefined);
  for (const inner of folders) {
    const reason = litterOf(inner.name) ?? ignored(inner.name);
    if (reason) run.ledger.skip(inner.source, reason, filesBelow(inner).length);
    else {
      await sift(run, inner, expansion);
      folder.folders.push(inner);
    }
  }
  for (const file of files) {
    if (ignored(file.name) && !litterOfFile(file.name)) run.ledger.skip(file.source, 'ignored');
    else await addFile(run, folder, file, expansion);
  }
}
