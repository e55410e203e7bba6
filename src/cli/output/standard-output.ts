// `process.stdout` loads Node's streams and sockets, which takes a quick command a tenth of its time. So output to a
// file or a pipe is written directly, for as long as that goes without a hitch.
import { fstatSync, writeSync } from 'node:fs';

const STDOUT = 1;

let stream: NodeJS.WriteStream | undefined;
let onError: ((error: Error) => void) | undefined;

export function onOutputError(listener: (error: Error) => void): void {
  onError = listener;
}

export function outputStream(): NodeJS.WriteStream {
  stream ??= process.stdout.on('error', (error) => onError?.(error));
  return stream;
}

export const mayBeTerminal = (): boolean => process.platform === 'win32' || fstatSync(STDOUT).isCharacterDevice();

export function writeOutput(data: string | Uint8Array): void {
  let rest = typeof data === 'string' ? Buffer.from(data) : data;
  try {
    while (rest.length > 0 && !stream && !mayBeTerminal()) rest = rest.subarray(writeSync(STDOUT, rest));
  } catch {
    // The stream knows how to wait for a full pipe, and reports any other failure.
  }
  if (rest.length > 0) outputStream().write(rest);
}
