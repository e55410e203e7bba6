// A clone made without Git LFS has a few lines of text in place of each large file.
import { readFileSync } from 'node:fs';

/** Its three lines, with any size and line ending. So few other files are read in vain. */
const BYTES = { least: 120, most: 150 };
const POINTER = /^(?:\xef\xbb\xbf)?version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\s[\s\S]*^oid sha256:/m;

/** Only a file of the right size is read. One that cannot be read is none, and whoever needs it will say why. */
export function isLfsPointer(file: { location: string; size: number }): boolean {
  if (file.size < BYTES.least || file.size >= BYTES.most) return false;
  try {
    return POINTER.exec(readFileSync(file.location, 'latin1'))?.index === 0;
  } catch {
    return false;
  }
}
