// Uncompressed pixels.
import { floatFromHalf } from '../../../math/half-float.ts';
import type { TexelFormat } from './texel-format.ts';

const COMPONENTS = {
  u8: { size: 1, read: (bytes: Buffer, at: number) => bytes[at] },
  s8: { size: 1, read: (bytes: Buffer, at: number) => bytes.readInt8(at) + 128 },
  u16: { size: 2, read: (bytes: Buffer, at: number) => bytes.readUInt16LE(at) / 257 },
  f16: { size: 2, read: (bytes: Buffer, at: number) => floatFromHalf(bytes.readUInt16LE(at)) },
  f32: { size: 4, read: (bytes: Buffer, at: number) => bytes.readFloatLE(at) },
};
export type Component = keyof typeof COMPONENTS;

/** `order` has a letter for each component: `r`, `g`, `b`, `a`, `l` for grey, or `x` for one that means nothing. */
export function componentFormat(order: string, component: Component): TexelFormat {
  const { size, read } = COMPONENTS[component];
  const isFloat = component.startsWith('f');
  const offsets = [...'rgba'].map((lane) => size * order.indexOf(lane !== 'a' && order.includes('l') ? 'l' : lane));
  const absent = [0, 0, 0, isFloat ? 1 : 255];
  const decode: TexelFormat['decode'] = (bytes, at, block) => {
    for (let lane = 0; lane < 4; lane++)
      block[lane] = offsets[lane] < 0 ? absent[lane] : read(bytes, at + offsets[lane]);
  };
  const channels = order.replace('x', '').length;
  return { side: 1, blockBytes: size * order.length, channels, bits: 8 * size, isFloat, decode };
}

/** A pixel is one little-endian number, and `masks` say which of its bits are red, green, blue and alpha. */
export function maskedFormat(blockBytes: number, masks: readonly number[]): TexelFormat {
  const decode: TexelFormat['decode'] = (bytes, at, block) => {
    const pixel = bytes.readUIntLE(at, blockBytes);
    for (let lane = 0; lane < 4; lane++) {
      block[lane] = masks[lane] ? (255 * ((pixel & masks[lane]) >>> 0)) / masks[lane] : lane === 3 ? 255 : 0;
    }
  };
  const bits = Math.max(...masks.map((mask) => mask.toString(2).replaceAll('0', '').length));
  return { side: 1, blockBytes, channels: new Set(masks.filter(Boolean)).size, bits, decode };
}

const packedFloats = (bits: number, colorOf: (pixel: number) => number[]): TexelFormat => ({
  side: 1,
  blockBytes: 4,
  channels: 3,
  bits,
  isFloat: true,
  decode: (bytes, at, block) => block.set([...colorOf(bytes.readUInt32LE(at)), 1]),
});

/** Half floats without their signs and last bits. */
export const R11G11B10 = packedFloats(11, (pixel) =>
  [(pixel & 0x7ff) << 4, ((pixel >>> 11) & 0x7ff) << 4, (pixel >>> 22) << 5].map(floatFromHalf),
);

/** Three mantissas of nine bits that share an exponent. */
export const RGB9E5 = packedFloats(9, (pixel) =>
  [0, 9, 18].map((shift) => ((pixel >>> shift) & 0x1ff) * 2 ** ((pixel >>> 27) - 24)),
);
