import { type Edit, edited, inOrder, movedBy } from './edits.ts';
import { damagedFile, FileWindow } from './file-window.ts';
import { LONGEST_PATH, type Mention, type Scanner } from './scanner.ts';
import { mentionIn } from './spans.ts';
import { byteChunks } from './text-chunks.ts';

/** A chunk begins with its id and its whole length. */
const HEAD = { length: 2, size: 6 };
/** The file, its editor and a material. */
const WAY = [0x4d4d, 0x3d3d, 0xafff];
const MAP_NAME = 0xa300;
const isMap = (id: number): boolean => (id >= 0xa200 && id <= 0xa230) || (id >= 0xa33a && id <= 0xa34c);

interface Chunk {
  id: number;
  start: number;
  end: number;
}

/** `chunks` are that of the name and all around it. */
type MapName = Mention & { chunks: Chunk[] };

export const threeDs: Scanner = {
  async *mentions(file) {
    using window = new FileWindow(file);
    yield* namesIn(window, []);
  },
  async *relink(file, paths) {
    using window = new FileWindow(file);
    const names = [...namesIn(window, [])].filter(({ written }) => paths.has(written));
    const renamed = names.map(({ written, chunks }): Edit => {
      const { start, end } = chunks[chunks.length - 1];
      return { start: start + HEAD.size, end, bytes: Buffer.from(`${paths.get(written)}\0`) };
    });
    const moved = movedBy(renamed);
    const resized = [...new Set(names.flatMap(({ chunks }) => chunks))].map(({ start, end }): Edit => {
      const bytes = Buffer.alloc(HEAD.size - HEAD.length);
      bytes.writeUInt32LE(moved(end) - moved(start));
      return { start: start + HEAD.length, end: start + HEAD.size, bytes };
    });
    yield* edited(byteChunks(file), inOrder([...renamed, ...resized]));
  },
};

function* namesIn(window: FileWindow, around: Chunk[]): Generator<MapName> {
  const parent = around.at(-1) ?? { start: -HEAD.size, end: window.file.size };
  for (let start = parent.start + HEAD.size; start + HEAD.size <= parent.end; ) {
    const head = window.read(start, HEAD.size);
    const chunk = { id: head.readUInt16LE(), start, end: start + head.readUInt32LE(HEAD.length) };
    if (chunk.end < start + HEAD.size || (around.length === 0 && chunk.id !== WAY[0])) return;
    if (chunk.end > parent.end) throw damagedFile();
    const chunks = [...around, chunk];
    if (around.length <= WAY.length) {
      if (around.length < WAY.length ? chunk.id === WAY[around.length] : isMap(chunk.id))
        yield* namesIn(window, chunks);
    } else if (chunk.id === MAP_NAME) {
      const raw = window.read(start + HEAD.size, Math.min(LONGEST_PATH + 1, chunk.end - start - HEAD.size));
      yield { ...mentionIn(raw.toString('latin1').split('\0', 1)[0]), chunks };
    }
    start = chunk.end;
  }
}
