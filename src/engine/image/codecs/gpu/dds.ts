// DirectDraw Surface, as in Microsoft's "Programming Guide for DDS".
import { type Decoder, damaged, unsupported } from '../decoder.ts';
import { isCubeMap } from '../image-format.ts';
import { bc6h } from './bc6h.ts';
import { BC7 } from './bc7.ts';
import { maskedFormat, componentFormat as plain, R11G11B10, RGB9E5 } from './plain-formats.ts';
import { BC1, BC2, BC3, bc4, bc5 } from './s3tc.ts';
import { bytesOfLevel, decodeGpuTexture, sideAt, type TexelFormat } from './texel-format.ts';

const HEADER = {
  height: 12,
  width: 16,
  depth: 24,
  levels: 28,
  kind: 80,
  code: 84,
  bits: 88,
  masks: 92,
  caps: 112,
  length: 128,
};
const DX10 = { format: 128, length: 148 };
const KIND = { hasAlpha: 0x1, onlyAlpha: 0x2, coded: 0x4, rgb: 0x40, grey: 0x20000 };
const VOLUME = 0x200000;
const MOST_LEVELS = 32;

/** By four letters, or by the number of a Direct3D 9 format. */
const CODED: Record<string, TexelFormat> = {
  DXT1: BC1,
  DXT2: BC2,
  DXT3: BC2,
  DXT4: BC3,
  DXT5: BC3,
  ATI1: bc4(false),
  BC4U: bc4(false),
  BC4S: bc4(true),
  ATI2: bc5(false),
  BC5U: bc5(false),
  BC5S: bc5(true),
  36: plain('rgba', 'u16'),
  111: plain('l', 'f16'),
  112: plain('rg', 'f16'),
  113: plain('rgba', 'f16'),
  114: plain('l', 'f32'),
  115: plain('rg', 'f32'),
  116: plain('rgba', 'f32'),
};

/** By `DXGI_FORMAT`. Most have several numbers: typeless, plain and sRGB. */
const DXGI: readonly [numbers: number[], TexelFormat][] = [
  [[2], plain('rgba', 'f32')],
  [[6], plain('rgb', 'f32')],
  [[10], plain('rgba', 'f16')],
  [[11], plain('rgba', 'u16')],
  [[16], plain('rg', 'f32')],
  [[23, 24], maskedFormat(4, [0x3ff, 0xffc00, 0x3ff00000, 0xc0000000])],
  [[26], R11G11B10],
  [[27, 28, 29, 30], plain('rgba', 'u8')],
  [[31], plain('rgba', 's8')],
  [[34], plain('rg', 'f16')],
  [[35], plain('rg', 'u16')],
  [[40, 41], plain('l', 'f32')],
  [[48, 49], plain('rg', 'u8')],
  [[51], plain('rg', 's8')],
  [[54], plain('l', 'f16')],
  [[55, 56], plain('l', 'u16')],
  [[60, 61, 62, 65], plain('l', 'u8')],
  [[67], RGB9E5],
  [[70, 71, 72], BC1],
  [[73, 74, 75], BC2],
  [[76, 77, 78], BC3],
  [[79, 80], bc4(false)],
  [[81], bc4(true)],
  [[82, 83], bc5(false)],
  [[84], bc5(true)],
  [[85], maskedFormat(2, [0xf800, 0x7e0, 0x1f, 0])],
  [[86], maskedFormat(2, [0x7c00, 0x3e0, 0x1f, 0x8000])],
  [[87, 90, 91], plain('bgra', 'u8')],
  [[88, 92, 93], plain('bgrx', 'u8')],
  [[94, 95], bc6h(false)],
  [[96], bc6h(true)],
  [[97, 98, 99], BC7],
  [[115], maskedFormat(2, [0xf00, 0xf0, 0xf, 0xf000])],
];

export const decodeDds: Decoder = async (bytes, options) => {
  const field = (name: keyof typeof HEADER): number => bytes.readUInt32LE(HEADER[name]);
  const letters = bytes.toString('latin1', HEADER.code, HEADER.code + 4);
  const code = field('kind') & KIND.coded ? (/^[ -~]{4}$/.test(letters) ? letters : String(field('code'))) : undefined;
  const format = code === 'DX10' ? dxgiFormat(bytes) : code === undefined ? uncodedFormat(bytes) : CODED[code];
  if (!format) throw unsupported(`DDS ${code ?? 'YUV, bump or palette'}`);

  const [width, height, levels] = [field('width'), field('height'), Math.max(1, field('levels'))];
  if (levels > MOST_LEVELS) throw damaged();
  const texture = { format, width, height, levels, isCube: isCubeMap(bytes), rowAlignment: 1 };
  const depth = field('caps') & VOLUME ? field('depth') : 1;
  const bytesBefore = (level: number): number =>
    level === 0 ? 0 : bytesBefore(level - 1) + bytesOfLevel(texture, level - 1).whole * sideAt(depth, level - 1);
  const first = code === 'DX10' ? DX10.length : HEADER.length;
  const startOf = (level: number, face: number): number => first + face * bytesBefore(levels) + bytesBefore(level);
  return decodeGpuTexture(bytes, { ...texture, startOf }, options);
};

function dxgiFormat(bytes: Buffer): TexelFormat {
  const number = bytes.readUInt32LE(DX10.format);
  const format = DXGI.find(([numbers]) => numbers.includes(number))?.[1];
  if (!format) throw unsupported(`DDS DXGI_FORMAT ${number}`);
  return format;
}

function uncodedFormat(bytes: Buffer): TexelFormat | undefined {
  const [kind, bits] = [bytes.readUInt32LE(HEADER.kind), bytes.readUInt32LE(HEADER.bits)];
  const [red, green, blue, alpha] = [0, 4, 8, 12].map((offset) => bytes.readUInt32LE(HEADER.masks + offset));
  if (![8, 16, 24, 32].includes(bits)) return undefined;
  const opacity = kind & KIND.hasAlpha ? alpha : 0;
  if (kind & KIND.grey) return bits === 8 && red !== 0xf ? plain('l', 'u8') : greyFormat(bits, red, opacity);
  if (kind & KIND.rgb)
    return maskedFormat(bits / 8, green || blue ? [red, green, blue, opacity] : [red, red, red, opacity]);
  return kind & KIND.onlyAlpha ? greyFormat(bits, alpha, 0) : undefined;
}

const greyFormat = (bits: number, grey: number, alpha: number): TexelFormat =>
  maskedFormat(bits / 8, [grey, grey, grey, alpha]);
