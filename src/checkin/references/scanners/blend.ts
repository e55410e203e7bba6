import { pipeline, Readable } from 'node:stream';
import { constants, createGzip } from 'node:zlib';
import { loadBlendSurvey, loadBlendUnpacking } from '../../../engine/heavy.ts';
import { type Edit, edited, inOrder } from './edits.ts';
import type { ScannedFile, Scanner } from './scanner.ts';
import { bytesAt } from './text-chunks.ts';

export const blend: Scanner = {
  async *mentions(file) {
    const { surveyBlend } = await loadBlendSurvey();
    yield* (await surveyBlend(file)).named;
  },
  async *relink(file, paths) {
    const [{ surveyBlend }, { packingOf }] = [await loadBlendSurvey(), await loadBlendUnpacking()];
    // The images of one strip share the field of their folder.
    const edits = new Map<number, Edit>();
    for (const named of (await surveyBlend(file)).named) {
      const path = paths.get(named.written);
      for (const edit of path === undefined ? [] : named.edits(path)) edits.set(edit.start, edit);
    }
    const plain = edited(unpacked(file), inOrder([...edits.values()]));
    yield* packingOf(bytesAt(file, 0, 4)) === 'plain' ? plain : gzipped(plain);
  },
};

async function* unpacked({ location, path, signal }: ScannedFile): AsyncGenerator<Buffer> {
  const { unpackedPieces } = await loadBlendUnpacking();
  for await (const piece of unpackedPieces(location, path)) {
    signal?.throwIfAborted();
    yield piece.read();
  }
}

/** Every Blender reads gzip, and Node 20 cannot write zstd. A failure of either stream reaches the reader. */
function gzipped(plain: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  const gzip = createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 1 << 18 });
  return pipeline(Readable.from(plain, { objectMode: false }), gzip, () => {});
}
