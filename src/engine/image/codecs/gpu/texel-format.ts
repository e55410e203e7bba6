// What DDS and KTX have in common: a picture kept in blocks, as a graphics card reads it.
import { blankImage, type Image } from '../../image.ts';
import { fitWithin, resize } from '../../resize.ts';
import { checkDimensions, type DecodeOptions, damaged, type ImageInfo, MAX_FLOAT_PIXELS } from '../decoder.ts';
import { panoramaOfCube } from './cube-map.ts';

export interface TexelFormat {
  /** A block is a square of this many pixels a side. */
  side: 1 | 4;
  blockBytes: number;
  channels: number;
  bits: number;
  isFloat?: boolean;
  /** Writes the block at `at` as RGBA, row by row: from 0 to 255, or as it is if `isFloat`. */
  decode(bytes: Buffer, at: number, block: Float32Array): void;
}

/** A format of bytes in blocks of four by four. */
export const compressed = (blockBytes: number, channels: number, decode: TexelFormat['decode']): TexelFormat => ({
  side: 4,
  blockBytes,
  channels,
  bits: 8,
  decode,
});

/** A texture in a container. Of an array or a volume, this is the first layer. */
export interface GpuTexture {
  format: TexelFormat;
  width: number;
  height: number;
  levels: number;
  isCube: boolean;
  /** Each row of blocks begins at a multiple of this many bytes. */
  rowAlignment: number;
  isBottomUp?: boolean;
  /** Where a mip level of a face begins. */
  startOf(level: number, face: number): number;
}

/** The most that a graphics card takes. */
const MAX_GPU_PIXELS = 16_384 ** 2;
export const CUBE_FACES = 6;
/** A panorama is as wide as this many faces. */
const FACES_AROUND = 4;

export const sideAt = (side: number, level: number): number => Math.max(1, side >>> level);

export function bytesOfLevel(texture: Omit<GpuTexture, 'startOf'>, level: number): { row: number; whole: number } {
  const { format, rowAlignment } = texture;
  const [across, down] = [texture.width, texture.height].map((side) => Math.ceil(sideAt(side, level) / format.side));
  const row = Math.ceil((across * format.blockBytes) / rowAlignment) * rowAlignment;
  return { row, whole: row * down };
}

/** Unpacks only the smallest mip level that is large enough. A cube map gives a latitude-longitude panorama. */
export function decodeGpuTexture(
  bytes: Buffer,
  texture: GpuTexture,
  options: DecodeOptions,
): Image & { info: ImageInfo } {
  const { format, width, height, levels, isCube } = texture;
  checkDimensions(width, height, format.isFloat ? MAX_FLOAT_PIXELS : MAX_GPU_PIXELS);
  if (isCube && width !== height) throw damaged();
  const maxSide = isCube ? Math.ceil(options.maxSide / FACES_AROUND) : options.maxSide;
  const level = Math.max(0, Math.min(levels - 1, Math.floor(Math.log2(Math.max(width, height) / maxSide))));
  const faces = Array.from({ length: isCube ? CUBE_FACES : 1 }, (_, face) => {
    const image = decodeLevel(bytes, texture, level, face);
    return isCube ? resize(image, ...fitWithin(image, maxSide), 'box') : image;
  });
  const info = { width, height, channels: format.channels, bits: format.bits };
  return { ...(isCube ? panoramaOfCube(faces, FACES_AROUND * faces[0].width) : faces[0]), info };
}

function decodeLevel(bytes: Buffer, texture: GpuTexture, level: number, face: number): Image {
  const { side, blockBytes, decode, isFloat } = texture.format;
  const [width, height] = [sideAt(texture.width, level), sideAt(texture.height, level)];
  const [start, size] = [texture.startOf(level, face), bytesOfLevel(texture, level)];
  if (start + size.whole > bytes.length) throw damaged();
  const image = blankImage(width, height, isFloat ? 32 : 8);
  const [{ pixels }, rounding] = [image, isFloat ? 0 : 0.5];
  const block = new Float32Array(4 * side * side);
  for (let top = 0; top < height; top += side) {
    for (let left = 0, at = start + (top / side) * size.row; left < width; left += side, at += blockBytes) {
      decode(bytes, at, block);
      const lanes = 4 * Math.min(side, width - left);
      for (let y = 0; y < side && top + y < height; y++) {
        const out = 4 * ((texture.isBottomUp ? height - 1 - top - y : top + y) * width + left);
        for (let lane = 0; lane < lanes; lane++) pixels[out + lane] = block[4 * side * y + lane] + rounding;
      }
    }
  }
  return image;
}
