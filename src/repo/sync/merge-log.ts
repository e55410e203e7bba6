// Two copies of an asset's log are merged by giving each the entries that it lacks.
import { join } from 'node:path';
import { appendFile, exists, readBytes } from '../../fileio/index.ts';
import { type Asset, metadataFolder } from '../asset.ts';
import { type LogEntry, readLog } from '../records/log.ts';
import { without } from './merge-field.ts';

const NEWLINE = 0x0a;

export const logKey = ({ time, user, text }: LogEntry): string => `${time} ${user}: ${text}`;

export const newEntries = (theirs: readonly LogEntry[], ours: readonly LogEntry[]): LogEntry[] =>
  without(theirs, ours, logKey);

/** Only ever appends, so nothing that the log holds can be lost. Needs the asset's lock. */
export function mergeLog(asset: Asset, theirs: readonly LogEntry[]): void {
  const lines = newEntries(theirs, readLog(asset)).map(({ time, user, text }) => {
    const [date, clock] = time.split('T');
    return `${date.split('-').reverse().join('/')} ${clock} ${user}: ${text}\n`;
  });
  const file = join(metadataFolder(asset), 'log');
  const isCutShort = exists(file) && (readBytes(file).at(-1) ?? NEWLINE) !== NEWLINE;
  if (lines.length > 0) appendFile(file, (isCutShort ? '\n' : '') + lines.join(''));
}
