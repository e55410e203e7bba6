import type { Image } from '../../image/image.ts';
import { BlockWalker } from './file/block-walker.ts';
import { unpackedPieces } from './file/unpack.ts';

const LARGEST_SIDE = 2048;
const SIZE_BYTES = 8;

/** The picture that Blender saves for file browsers, if it did. It comes early, so only the start of the file is read. */
export async function blendThumbnail(location: string, path: string): Promise<Image<8> | undefined> {
  let [isOver, thumbnail]: [boolean, Image<8> | undefined] = [false, undefined];
  const walker = new BlockWalker(path, ({ code, length }) => {
    if (isOver || code === 'REND') return undefined;
    isOver = code !== 'TEST' || length > SIZE_BYTES + 4 * LARGEST_SIDE ** 2;
    if (isOver) return undefined;
    return (body) => {
      [isOver, thumbnail] = [true, pictureIn(body)];
    };
  });
  for await (const piece of unpackedPieces(location, path)) {
    walker.push(piece.read());
    if (isOver || walker.ended) break;
  }
  return thumbnail;
}

function pictureIn(body: Buffer): Image<8> | undefined {
  if (body.length < SIZE_BYTES) return undefined;
  // A side that is read in the wrong byte order is absurdly long.
  const [width, height] = [0, 4].map((at) => Math.min(body.readUInt32LE(at), body.readUInt32BE(at)));
  if (width * height === 0 || body.length < SIZE_BYTES + 4 * width * height) return undefined;
  const rows = Array.from({ length: height }, (_, y) =>
    body.subarray(SIZE_BYTES + 4 * y * width, SIZE_BYTES + 4 * (y + 1) * width),
  );
  return { width, height, pixels: Buffer.concat(rows.reverse()) };
}
