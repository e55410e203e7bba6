import { sep } from 'node:path';
import type { ZipRecord } from '../../../engine/types.ts';

/** A file that was given, on the disk or in an archive. */
export interface InputFile {
  /** Absolute, with forward slashes. An archive counts as a folder. */
  source: string;
  name: string;
  size: number;
  /** Its location on the disk, or its entry. */
  content: string | { archive: InputFile; record: ZipRecord };
  /** It was given by itself, so what it names may not have been. */
  isGiven?: boolean;
}

/** A folder or an archive, without its litter. */
export interface InputFolder {
  source: string;
  name: string;
  files: InputFile[];
  folders: InputFolder[];
  isArchive?: boolean;
  isGiven?: boolean;
  /** It held installers or unfinished downloads. */
  hasDownloads?: boolean;
}

export const sourceOf = (path: string): string => path.replaceAll(sep, '/');

/** As this system writes it. */
export const pathOf = (source: string): string => source.replaceAll('/', sep);

export const parentOf = (source: string): string => source.slice(0, source.lastIndexOf('/'));

export function filesBelow(folder: InputFolder): InputFile[] {
  return [...folder.files, ...folder.folders.flatMap(filesBelow)];
}
