import { text } from '../../messages/text.ts';
import type { Thumbnails } from '../../repo/records/preview-record.ts';

/** Where a version's pictures are, as rows for `columns`. */
export function previewRows({ poster, turntable }: Thumbnails): string[][] {
  const { labels } = text.cli;
  return [...(poster ? [[labels.poster, poster]] : []), ...(turntable ? [[labels.turntable, turntable]] : [])];
}
