import { checkDimensions, damaged, unsupported } from '../decoder.ts';
import { b44 } from './b44.ts';
import { type Block, bytesIn, type Codec, createBlock, fromScanlines, type Samples } from './block.ts';
import { pxr24, runLength, zip } from './byte-codecs.ts';
import { dwa } from './dwa.ts';
import type { ExrHeader, ExrPart } from './header.ts';
import { piz } from './piz.ts';

/** By the number in the `compression` attribute, with the scanlines that each packs together. */
const CODECS: readonly [Codec, lines: number][] = [
  [fromScanlines, 1],
  [runLength, 1],
  [zip, 1],
  [zip, 16],
  [piz, 32],
  [pxr24, 16],
  [b44, 32],
  [b44, 32],
  [dwa, 32],
  [dwa, 256],
];
const OFFSET_BYTES = 8;
/** Samples of all channels in one block: 256 scanlines of 16K with 64 channels. */
const MAX_BLOCK_SAMPLES = 2 ** 28;

/** The blocks of a part's largest level, from the top down. That level comes first in the table of offsets. */
export function* readBlocks(bytes: Buffer, header: ExrHeader, part: ExrPart): Generator<[Block, Samples]> {
  const { attributes, dataWindow: data, channels } = part;
  const compression = attributes.get('compression')?.[0] ?? 0;
  if (!CODECS[compression]) throw unsupported(`EXR compression ${compression}`);
  const [codec, lines] = CODECS[compression];
  const isTiled = attributes.get('type')?.toString().startsWith('tiled') ?? header.isTiled;
  const tiles = isTiled ? attributes.get('tiles') : undefined;
  const [width, height] = tiles ? [tiles.readUInt32LE(0), tiles.readUInt32LE(4)] : [data.width, lines];
  checkDimensions(Math.min(width, data.width) * channels.length, Math.min(height, data.height), MAX_BLOCK_SAMPLES);

  const earlier = header.parts.slice(0, header.parts.indexOf(part));
  let entry = earlier.reduce(
    (at, each) => at + OFFSET_BYTES * (each.attributes.get('chunkCount')?.readUInt32LE() ?? 0),
    header.length,
  );
  // A chunk begins with its part's number and its place, both of which the table has told us already.
  const preamble = (header.isMultiPart ? 4 : 0) + (tiles ? 16 : 4);
  for (let y = 0; y < data.height; y += height) {
    for (let x = 0; x < data.width; x += width, entry += OFFSET_BYTES) {
      const offset = Number(bytes.readBigUInt64LE(entry));
      const length = bytes.readUInt32LE(offset + preamble);
      const packed = bytes.subarray(offset + preamble + 4, offset + preamble + 4 + length);
      if (offset < header.length || packed.length < length) throw damaged();
      const window = {
        x: data.x + x,
        y: data.y + y,
        width: Math.min(width, data.width - x),
        height: Math.min(height, data.height - y),
      };
      const block = createBlock(window, channels);
      // What compression would not shrink is stored plain.
      yield [block, (length < bytesIn(block.planes) ? codec : fromScanlines)(packed, block)];
    }
  }
}
