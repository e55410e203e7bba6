import { appendFileSync, constants, copyFileSync, lstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { PATIENCE_MS, whenFree } from './busy.ts';
import { ignoring, MISSING } from './error-code.ts';
import { type DecodeOptions, decodeText } from './text.ts';

export function readBytes(path: string): Buffer {
  return whenFree(PATIENCE_MS.read, () => readFileSync(path));
}

/** Reads text in whichever encoding it was saved. See `decodeText`. */
export function readText(path: string, options?: DecodeOptions): string {
  return decodeText(readBytes(path), options);
}

/** Writes in place; text as UTF-8. Use `saveAtomically` where a reader or a crash must never see half a file. */
export function writeFile(path: string, data: string | Uint8Array, options: { mode?: number } = {}): void {
  writeFileSync(path, data, options);
}

/** Fails with `EEXIST` if anything is at this path, a dangling link included. */
export function writeNewFile(path: string, data: string | Uint8Array): void {
  writeFileSync(path, data, { flag: 'wx' });
}

export function appendFile(path: string, data: string | Uint8Array): void {
  whenFree(PATIENCE_MS.read, () => appendFileSync(path, data));
}

/** Writes each line followed by `ending`. */
export function writeLines(path: string, lines: Iterable<string>, ending = '\n'): void {
  writeFileSync(path, Array.from(lines, (line) => line + ending).join(''));
}

export function fileSize(path: string): number {
  return statSync(path).size;
}

/** Whether anything is at this path, a dangling link included. */
export function exists(path: string): boolean {
  return ignoring(MISSING, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

/** Shares the blocks where the file system can (a reflink), and copies them where it cannot. */
export function copyFile(source: string, destination: string): void {
  copyFileSync(source, destination, constants.COPYFILE_FICLONE);
}
