import { posix } from 'node:path';
import { decodeText } from '../../../../fileio/index.ts';
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { drawListing } from '../../../image/listing-picture.ts';
import type { Previewer } from '../previewer.ts';
import { stillSubject } from './card.ts';
import { fileTypeOf } from './card-text.ts';

const HEAD_BYTES = 32_768;
const MOST_STRAY_ZEROS = 4;
/** A licence or banner at the top, and the blank lines after it. */
const OPENING_COMMENT = /^(?:\/\*[\s\S]*?\*\/\s*|(?:\/\/|# |#$).*\s*)+/my;
/** An opening comment of up to this many lines probably says what the file is for. */
const LONGEST_KEPT_COMMENT = 6;

/** A card with the first lines of a text file. */
export const sourcePreviewer: Previewer = async ({ files: [path] }, { files }) => {
  const content = decodeText(wholeLines(files.head(path, HEAD_BYTES)));
  if (content.split('\0').length - 1 > MOST_STRAY_ZEROS) throw new SqError('bad-file', text.previews.notText);
  const lines = withoutBanner(content.replace(/\r\n?/g, '\n').replace(/^\s*\n/, '')).split('\n');
  return stillSubject((size) => drawListing({ type: fileTypeOf(path), title: posix.basename(path), lines }, size));
};

/** UTF-8 that is cut inside a letter would be taken for a legacy code page. Four bytes keep UTF-16 and 32 in step. */
function wholeLines(head: Buffer): Buffer {
  if (head.length < HEAD_BYTES) return head;
  let end = head.length;
  while (end > HEAD_BYTES / 2 && head[end - 1] >= 0x80) end -= 4;
  return head.subarray(0, end);
}

function withoutBanner(content: string): string {
  const banner = new RegExp(OPENING_COMMENT).exec(content)?.[0] ?? '';
  const isLong = banner.trimEnd().split('\n').length > LONGEST_KEPT_COMMENT;
  return isLong && banner.length < content.length ? content.slice(banner.length) : content;
}
