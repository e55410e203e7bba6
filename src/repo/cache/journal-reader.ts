import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring, listFolder, openRead, type ReadableFile } from '../../fileio/index.ts';
import { staysInside } from '../../fileio/paths.ts';
import { journalFolder, LOG_HEADING, type Notice, openChanges } from '../journal.ts';
import type { Repository } from '../repository.ts';
import { stampFrom, stampOf, UNREADABLE } from './stamp.ts';

/** How far a cache has read the journal. */
export interface JournalPosition {
  /** The stamp of `.journal`, or while there is none, of the repository's root. */
  folder?: string;
  logs: Record<string, LogPosition>;
  /** The assets that were being changed. */
  open: string[];
}

interface LogPosition {
  offset: number;
  /** The bytes before `offset`, which tell a log that grew from one that was emptied and written again. */
  tail: string;
  stamp: string;
}

export interface JournalNews {
  position: JournalPosition;
  notices: Notice[];
  /** Notices may have been removed unread, so nothing in the cache can be trusted. */
  lost: boolean;
}

interface LogNews {
  position: LogPosition;
  lines: string[];
  lost: boolean;
}

const TAIL_BYTES = 256;
/** With more than this unread in one log, reading the assets themselves is no slower. */
const MAX_UNREAD_BYTES = 64 << 20;
const NEWLINE = 0x0a;

/** What has been written since `since`. Without it, only the journal's end is found. */
export function readJournal(repository: Repository, since: JournalPosition | undefined): JournalNews {
  // Open changes come first: one that ends after this look has left its notice by then.
  const changes = ignoring(UNREADABLE, () => openChanges(repository)) ?? [];
  const open = [...new Set(changes.flatMap(({ path }) => path ?? []))].sort();
  const folder = journalFolder(repository);
  const stamp = (stampOf(folder) ?? stampOf(repository.root))?.value;
  const position: JournalPosition = { folder: stamp, logs: {}, open };
  const notices: Notice[] = [...open, ...(since?.open ?? [])].map((path) => ({ path }));
  const isBusy = changes.length > 0;
  let lost = since === undefined;

  for (const name of logNames(folder)) {
    const news = ignoring(UNREADABLE, () => readLog(join(folder, name), since?.logs[name], { isBusy, skip: lost }));
    if (!news) continue;
    position.logs[name] = news.position;
    lost ||= news.lost;
    for (const line of news.lines) notices.push(...parseNotice(line));
  }
  if (since) {
    lost ||= Object.keys(since.logs).some((name) => !position.logs[name]);
    // Only a new log explains a change to the folder. Otherwise one came and went, or a writer is about to make it.
    const hasNewLog = Object.keys(position.logs).some((name) => !since.logs[name]);
    if (stamp !== since.folder && !hasNewLog) {
      if (isBusy) position.folder = since.folder;
      else lost = true;
    }
  }
  return { position, notices, lost };
}

function logNames(folder: string): string[] {
  const entries = ignoring(UNREADABLE, () => listFolder(folder)) ?? [];
  return entries.flatMap((entry) => (entry.isFile() && entry.name.endsWith('.log') ? entry.name : [])).sort();
}

function readLog(path: string, since: LogPosition | undefined, state: { isBusy: boolean; skip: boolean }): LogNews {
  // Opening the file makes an NFS client ask the server for its size.
  using file = openRead(path);
  const stats = statSync(path, { bigint: true });
  const [size, stamp] = [Number(stats.size), stampFrom(stats).value];
  const start = since?.offset ?? 0;
  const positionAt = (offset: number): LogPosition => ({ offset, tail: tailOf(file, offset), stamp });

  if (since && (size < start || tailOf(file, start) !== since.tail)) {
    return { position: positionAt(size), lines: [], lost: true };
  }
  if (state.skip || size - start > MAX_UNREAD_BYTES) return { position: positionAt(size), lines: [], lost: true };
  if (size === start) {
    // Touched without growing: it was cut back, unless a writer is in the middle of its append.
    if (state.isBusy) return { position: since ?? { ...positionAt(0), stamp: '' }, lines: [], lost: false };
    return { position: positionAt(size), lines: [], lost: stamp !== since?.stamp };
  }
  const unread = bytesOf(file, start, size);
  const whole = unread.subarray(0, unread.lastIndexOf(NEWLINE) + 1).toString('utf8');
  return {
    position: positionAt(start + unread.lastIndexOf(NEWLINE) + 1),
    lines: whole.split('\n').filter((line) => line !== ''),
    lost: start === 0 && whole !== '' && !whole.slice(0, TAIL_BYTES * 16).includes(LOG_HEADING),
  };
}

function tailOf(file: ReadableFile, offset: number): string {
  return bytesOf(file, Math.max(0, offset - TAIL_BYTES), offset).toString('latin1');
}

function bytesOf(file: ReadableFile, start: number, end: number): Buffer {
  const bytes = Buffer.alloc(end - start);
  file.seek(start);
  return bytes.subarray(0, file.read(bytes));
}

function parseNotice(line: string): Notice[] {
  try {
    const notice = JSON.parse(line) as Notice;
    return typeof notice.path === 'string' && staysInside(notice.path) ? [notice] : [];
  } catch {
    // Cut short by a crash. That change is still among the open ones.
    return [];
  }
}
