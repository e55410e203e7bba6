import type { ScannedFile, Scanner } from './scanner.ts';
import { mentionIn, type Span, splice } from './spans.ts';
import { byteChunks, bytesAt, textChunks } from './text-chunks.ts';

const LONGEST_HEADER = 1 << 20;
const HEADER_END = /^[ \t]*end_header/im;
/** MeshLab's convention, which scanning programs follow. */
const TEXTURE = /^([ \t]*(?:comment|obj_info)[ \t]+TextureFile[ \t]+)([^\r\n]{0,4096}[^ \t\r\n])/gim;

export const ply: Scanner = {
  mentions: textures,
  relink: (file, paths) => splice(chunksOf(file), textures(file), paths),
};

/** A binary body may be full of zeros, which would pass for UTF-16. */
const chunksOf = (file: ScannedFile): AsyncIterable<Buffer> =>
  /^ply/i.test(bytesAt(file, 0, 3).toString('latin1')) ? byteChunks(file) : textChunks(file);

async function* textures(file: ScannedFile): AsyncGenerator<Span> {
  let start = '';
  for await (const chunk of chunksOf(file)) {
    start += chunk.toString('latin1');
    if (HEADER_END.test(start) || start.length > LONGEST_HEADER) break;
  }
  for (const { 0: line, 1: keyword, 2: name, index } of start.split(HEADER_END, 1)[0].matchAll(TEXTURE)) {
    yield { ...mentionIn(name), start: index + keyword.length, end: index + line.length, spell: (path) => path };
  }
}
