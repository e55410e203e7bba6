import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { builtFile } from '../../../fileio/built-file.ts';
import { ADOBE_RGB, type ColorSpace, findColorSpace } from '../color/color-space.ts';
import { checkDimensions, type Decoder, damaged, unsupported } from './decoder.ts';

interface BasisFile {
  isValid(): boolean;
  getHasAlpha(): boolean;
  startTranscoding(): boolean;
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    ...flags: number[]
  ): boolean;
  close(): void;
  delete(): void;
}

interface Transcoder {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => BasisFile;
}

const WIDE_GAMUTS: Record<number, ColorSpace | undefined> = {
  4: findColorSpace('lin_rec2020'),
  6: findColorSpace('lin_ap0'),
  7: findColorSpace('lin_ap1'),
  10: findColorSpace('displayp3'),
  11: ADOBE_RGB,
};
const RGBA32 = 13;
/** The transcoder's own limit. */
const MAX_BASIS_PIXELS = 16_384 ** 2;

let transcoder: Promise<Transcoder> | undefined;

/** Basis Universal (ETC1S and UASTC), as glTF uses it. Only the mip level that is needed is unpacked. */
export const decodeKtx2: Decoder = async (bytes, { maxSide }) => {
  const [gpuFormat, fullWidth, fullHeight, levels] = [12, 20, 24, 40].map((at) => bytes.readUInt32LE(at));
  if (gpuFormat !== 0) throw unsupported(`KTX2 vkFormat ${gpuFormat}`);
  checkDimensions(fullWidth, fullHeight, MAX_BASIS_PIXELS);
  const level = Math.max(0, Math.min(levels - 1, Math.floor(Math.log2(Math.max(fullWidth, fullHeight) / maxSide))));
  const [width, height] = [Math.max(1, fullWidth >> level), Math.max(1, fullHeight >> level)];

  transcoder ??= loadTranscoder();
  const file = new (await transcoder).KTX2File(bytes);
  try {
    if (!file.isValid() || !file.startTranscoding()) throw damaged();
    const pixels = new Uint8Array(width * height * 4);
    if (!file.transcodeImage(pixels, level, 0, 0, RGBA32, 0, -1, -1)) throw damaged();
    return {
      width,
      height,
      pixels,
      info: { width: fullWidth, height: fullHeight, channels: file.getHasAlpha() ? 4 : 3, bits: 8 },
      notes: { colorSpace: spaceOf(bytes) },
    };
  } finally {
    file.close();
    file.delete();
  }
};

/** From the data format descriptor. A linear file in the usual primaries holds data, which is shown as it is. */
function spaceOf(bytes: Buffer): ColorSpace | undefined {
  const [gamut, transfer] = bytes.subarray(bytes.readUInt32LE(48) + 13);
  const space = WIDE_GAMUTS[gamut];
  return space && { primaries: space.primaries, curve: transfer === 1 ? 1 : 'srgb' };
}

/** The build copies the transcoder from three. It is a plain script, which neither kind of import can load. */
async function loadTranscoder(): Promise<Transcoder> {
  const script = builtFile('basis/basis_transcoder.js');
  const create = compileFunction(`${readFileSync(script, 'utf8')}; return BASIS;`, ['require', '__dirname']);
  const loaded: Transcoder = await create(createRequire(script), dirname(script))();
  loaded.initializeBasis();
  return loaded;
}
