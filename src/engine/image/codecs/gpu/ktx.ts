// KTX 1, whose formats are named by the constants of OpenGL.
import { type Decoder, damaged, unsupported } from '../decoder.ts';
import { isCubeMap } from '../image-format.ts';
import { bc6h } from './bc6h.ts';
import { BC7 } from './bc7.ts';
import { ETC2_CUT_OUT, ETC2_RGB, ETC2_RGBA } from './etc.ts';
import { type Component, componentFormat, maskedFormat, R11G11B10, RGB9E5 } from './plain-formats.ts';
import { BC1, BC1_OPAQUE, BC2, BC3, bc4, bc5 } from './s3tc.ts';
import { bytesOfLevel, CUBE_FACES, decodeGpuTexture, type TexelFormat } from './texel-format.ts';

const HEADER = {
  order: 12,
  type: 16,
  typeSize: 20,
  format: 24,
  internal: 28,
  width: 36,
  height: 40,
  layers: 48,
  levels: 56,
  notes: 60,
  length: 64,
};
const LITTLE_ENDIAN = 0x04030201;
const ALIGNMENT = 4;
const MOST_LEVELS = 32;

const COMPRESSED: readonly [numbers: number[], TexelFormat][] = [
  [[0x83f0, 0x8c4c], BC1_OPAQUE],
  [[0x83f1, 0x8c4d], BC1],
  [[0x83f2, 0x8c4e], BC2],
  [[0x83f3, 0x8c4f], BC3],
  [[0x8dbb], bc4(false)],
  [[0x8dbc], bc4(true)],
  [[0x8dbd], bc5(false)],
  [[0x8dbe], bc5(true)],
  [[0x8e8c, 0x8e8d], BC7],
  [[0x8e8e], bc6h(true)],
  [[0x8e8f], bc6h(false)],
  [[0x8d64, 0x9274, 0x9275], ETC2_RGB],
  [[0x9276, 0x9277], ETC2_CUT_OUT],
  [[0x9278, 0x9279], ETC2_RGBA],
];
const UNREAD: readonly [first: number, last: number, name: string][] = [
  [0x93b0, 0x93e9, 'ASTC'],
  [0x8c00, 0x8c03, 'PVRTC'],
  [0x9270, 0x9273, 'EAC'],
];
const PACKED = new Map([
  [0x8033, maskedFormat(2, [0xf000, 0xf00, 0xf0, 0xf])],
  [0x8034, maskedFormat(2, [0xf800, 0x7c0, 0x3e, 0x1])],
  [0x8363, maskedFormat(2, [0xf800, 0x7e0, 0x1f, 0])],
  [0x8368, maskedFormat(4, [0x3ff, 0xffc00, 0x3ff00000, 0xc0000000])],
  [0x8c3b, R11G11B10],
  // Filament writes the format in place of the type.
  [0x8c3a, R11G11B10],
  [0x8c3e, RGB9E5],
]);
const COMPONENTS = new Map<number, Component>([
  [0x1400, 's8'],
  [0x1401, 'u8'],
  [0x1403, 'u16'],
  [0x1406, 'f32'],
  [0x140b, 'f16'],
  [0x8d61, 'f16'],
]);
const ORDERS = new Map([
  [0x1903, 'l'],
  [0x1906, 'l'],
  [0x1907, 'rgb'],
  [0x1908, 'rgba'],
  [0x1909, 'l'],
  [0x190a, 'la'],
  [0x80e0, 'bgr'],
  [0x80e1, 'bgra'],
  [0x8227, 'rg'],
  [0x8c40, 'rgb'],
  [0x8c42, 'rgba'],
]);

export const decodeKtx: Decoder = async (bytes, options) => {
  const isLittle = bytes.readUInt32LE(HEADER.order) === LITTLE_ENDIAN;
  const numberAt = (at: number): number => (isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  const field = (name: keyof typeof HEADER): number => numberAt(HEADER[name]);
  const format = formatOf(field('type'), field('format'), field('internal'));
  const [width, height, levels] = [field('width'), Math.max(1, field('height')), Math.max(1, field('levels'))];
  if (levels > MOST_LEVELS) throw damaged();
  const first = HEADER.length + field('notes');
  const isBottomUp = /KTXOrientation\0S=.,T=u/i.test(bytes.toString('latin1', HEADER.length, first));
  const texture = { format, width, height, levels, isCube: isCubeMap(bytes), rowAlignment: ALIGNMENT, isBottomUp };

  // Each level begins with its size, which for a lone cube is that of one face.
  const copies = texture.isCube && field('layers') === 0 ? CUBE_FACES : 1;
  function startOf(level: number, face: number): number {
    let at = first;
    for (let passed = 0; passed < level; passed++) at += 4 + copies * Math.ceil(numberAt(at) / ALIGNMENT) * ALIGNMENT;
    return at + 4 + face * bytesOfLevel(texture, level).whole;
  }
  return decodeGpuTexture(isLittle ? bytes : swapped(bytes, field('typeSize')), { ...texture, startOf }, options);
};

function swapped(bytes: Buffer, typeSize: number): Buffer {
  return typeSize === 2 ? Buffer.from(bytes).swap16() : typeSize === 4 ? Buffer.from(bytes).swap32() : bytes;
}

function formatOf(type: number, order: number, internal: number): TexelFormat {
  const [lanes, component] = [ORDERS.get(order), COMPONENTS.get(type)];
  if (lanes && component) return componentFormat(lanes, component);
  const format = COMPRESSED.find(([numbers]) => numbers.includes(internal))?.[1] ?? PACKED.get(type);
  if (format) return format;
  const name = UNREAD.find(([first, last]) => internal >= first && internal <= last)?.[2];
  throw unsupported(`KTX ${name ?? `0x${internal.toString(16)}`}`);
}
