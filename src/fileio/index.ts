export { isTemporaryName, saveAtomically, swapSymlink, temporaryName, uniqueToken } from './atomic.ts';
export { errorCode, ignoring, ignoringAsync, MISSING } from './error-code.ts';
export { flushAll, flushFolder } from './flush.ts';
export {
  changeMode,
  listFolder,
  makeFolder,
  move,
  remove,
  removeEmptyFolder,
  type WalkEntry,
  walk,
} from './folders.ts';
export { type ByteSource, readLines, splitLines } from './lines.ts';
export { type LinkMethod, linkOrCopy, readLink, tryHardLink, tryReflink, trySymlink } from './links.ts';
export { acquireLock, type Lock, LockError, type LockOptions } from './lock.ts';
export {
  type AppendableFile,
  type OpenFile,
  openAppend,
  openAppendRead,
  openRead,
  openReadWrite,
  openWrite,
  openWriteRead,
  type ReadableFile,
  type WritableFile,
} from './open.ts';
export { inParallel } from './parallel.ts';
export { announce, isAbandoned, type Owner, type Presence, readOwner, thisHost, thisUser } from './presence.ts';
export { type DecodeOptions, decodeText, detectEncoding, toUtf8 } from './text.ts';
export { type TransferOptions, transfer } from './transfer.ts';
export {
  appendFile,
  copyFile,
  exists,
  fileSize,
  readBytes,
  readText,
  writeFile,
  writeLines,
  writeNewFile,
} from './whole-file.ts';
