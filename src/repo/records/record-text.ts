import { ignoring, MISSING, readLink, readText, remove } from '../../fileio/index.ts';

/**
 * An asset's notes, keywords, metadata or log; empty if there are none. A link counts as none: anyone who shares the
 * disk could point it at a file that only the reader may see, and a server would show that to them.
 */
export function readRecordText(file: string): string {
  return readLink(file) === undefined ? (ignoring(MISSING, () => readText(file)) ?? '') : '';
}

/** Before appending to a shared file, so that such a link cannot make us write to a file of our own elsewhere. */
export function removeIfLink(file: string): void {
  if (readLink(file) !== undefined) remove(file);
}
