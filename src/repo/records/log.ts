import { join } from 'node:path';
import { flushFolder, openAppendRead } from '../../fileio/index.ts';
import { type Asset, metadataFolder } from '../asset.ts';
import { thisAuthor } from '../user/author.ts';
import { readRecordText, removeIfLink } from './record-text.ts';

export interface LogEntry {
  /** ISO 8601 with no zone: the log keeps the writer's local time. */
  time: string;
  user: string;
  text: string;
}

const LINE = /^(\d\d)\/(\d\d)\/(\d{4}) (\d\d:\d\d:\d\d) (.*?): ?(.*)$/s;

const logFile = (asset: Asset): string => join(metadataFolder(asset), 'log');

/** Durably adds a line in Squirrel's form. Being stored data, it is always in English. Needs the asset's lock. */
export function writeLog(asset: Asset, entry: string): void {
  const now = new Date();
  const padded = (...parts: number[]): string[] => parts.map((part) => String(part).padStart(2, '0'));
  const date = padded(now.getDate(), now.getMonth() + 1, now.getFullYear()).join('/');
  const time = padded(now.getHours(), now.getMinutes(), now.getSeconds()).join(':');
  removeIfLink(logFile(asset));
  using file = openAppendRead(logFile(asset));
  const isNew = file.size() === 0;
  // A crash may have cut the last line short.
  const last = Uint8Array.of(0x0a);
  file.seek(Math.max(0, file.size() - 1));
  file.read(last);
  const line = `${date} ${time} ${thisAuthor()}: ${entry}`.replace(/[\r\n]+/g, ' ');
  file.write(`${last[0] === 0x0a ? '' : '\n'}${line}\n`);
  file.flush();
  if (isNew) flushFolder(metadataFolder(asset));
}

/** Oldest first. A line that starts no entry continues the one before, as Squirrel's notes do. */
export function readLog(asset: Asset): LogEntry[] {
  const entries: LogEntry[] = [];
  for (const line of readRecordText(logFile(asset)).split(/\r\n|\r|\n/)) {
    const [, day, month, year, time, user, text] = LINE.exec(line) ?? [];
    if (day) entries.push({ time: `${year}-${month}-${day}T${time}`, user, text });
    else if (line !== '' && entries.length > 0) entries[entries.length - 1].text += `\n${line}`;
  }
  return entries;
}
