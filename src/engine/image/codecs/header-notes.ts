// What the headers of PNG, JPEG, TIFF and AVIF say about their pixels, beyond what sharp reports.

import { ADOBE_RGB, type ColorSpace, codedSpace, SRGB } from '../color/color-space.ts';
import { primariesOf } from '../color/primaries.ts';
import { type ImageNotes, unsupported } from './decoder.ts';
import { imageFormatOf } from './image-format.ts';
import { readTiffTags } from './tiff-tags.ts';

export interface HeaderNotes extends ImageNotes {
  /** Which of the channels after the colours is the fourth. Default: the first. */
  alphaIndex?: number;
}

const TIFF_TAG = { bitsPerSample: 258, xResolution: 282, yResolution: 283, extraSamples: 338 };
const ODD_DEPTHS = [10, 12, 14, 24, 64];
/** PNG stores its gamma and chromaticities as multiples of this. */
const PNG_UNIT = 1e-5;
/** The interoperability index by which a camera says that it shot in Adobe RGB, in both byte orders. */
const ADOBE_INDEX = ['\x01\0\x02\0\x04\0\0\0R03', '\0\x01\0\x02\0\0\0\x04R03'];

/** `profile` is the space of the file's ICC profile. */
export function headerNotes(bytes: Buffer, profile: ColorSpace | undefined, exif?: Buffer): HeaderNotes {
  switch (imageFormatOf(bytes)) {
    case 'png':
      return pngNotes(bytes, profile);
    case 'tiff':
      return { colorSpace: profile, ...tiffNotes(bytes) };
    case 'jpeg': {
      const isAdobe = ADOBE_INDEX.some((entry) => exif?.includes(entry, 0, 'latin1'));
      const isJfif = bytes.toString('latin1', 6, 11) === 'JFIF\0';
      const pixelAspect = isJfif ? bytes.readUInt16BE(16) / bytes.readUInt16BE(14) : undefined;
      return { colorSpace: profile ?? (isAdobe ? ADOBE_RGB : undefined), pixelAspect };
    }
    case 'avif': {
      const at = bytes.subarray(0, 4096).indexOf('colrnclx');
      const coded = at < 0 ? undefined : codedSpace(bytes.readUInt16BE(at + 8), bytes.readUInt16BE(at + 10));
      return { colorSpace: profile ?? coded };
    }
    default:
      return { colorSpace: profile };
  }
}

/** libvips would call a sound file of another depth corrupt. */
export function checkTiffDepth(bytes: Buffer): void {
  const [bits = 1] = readTiffTags(bytes).get(TIFF_TAG.bitsPerSample) ?? [];
  if (ODD_DEPTHS.includes(bits)) throw unsupported(`${bits}-bit TIFF`);
}

function tiffNotes(bytes: Buffer): HeaderNotes {
  const tags = readTiffTags(bytes);
  const [across, down] = [TIFF_TAG.xResolution, TIFF_TAG.yResolution].map((tag) => tags.get(tag)?.[0] ?? Number.NaN);
  // An extra sample of kind 0 is a saved selection or a spot colour.
  const alphaIndex = tags.get(TIFF_TAG.extraSamples)?.findIndex((kind) => kind > 0) ?? 0;
  return { pixelAspect: down / across, alphaIndex: Math.max(0, alphaIndex), alphaIsData: alphaIndex < 0 };
}

/** The chunks outrank each other in the order of PNG's third edition: cICP, iCCP, sRGB, then gAMA with cHRM. */
function pngNotes(bytes: Buffer, profile: ColorSpace | undefined): HeaderNotes {
  const chunks = new Map<string, Buffer>();
  for (let at = 8; at + 8 <= bytes.length && !chunks.has('IDAT'); at += 12 + bytes.readUInt32BE(at)) {
    chunks.set(bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const numbers = (name: string, length: number): number[] | undefined => {
    const chunk = chunks.get(name);
    if (!chunk || chunk.length < 4 * length) return undefined;
    return Array.from({ length }, (_, index) => chunk.readUInt32BE(4 * index) * PNG_UNIT);
  };
  const [coded, [gamma] = [0], xy, density] = [
    chunks.get('cICP'),
    numbers('gAMA', 1),
    numbers('cHRM', 8),
    numbers('pHYs', 2),
  ];
  // A gamma near 2.2 is how programs spell sRGB.
  const curve = gamma > 0 && Math.abs(1 / gamma - 2.2) > 0.05 ? 1 / gamma : 'srgb';
  const primaries = xy && primariesOf([...xy.slice(2), xy[0], xy[1]]);
  const described = curve !== 'srgb' || primaries ? ({ curve, primaries } as const) : undefined;
  return {
    colorSpace: coded ? codedSpace(coded[0], coded[1]) : (profile ?? (chunks.has('sRGB') ? SRGB : described)),
    pixelAspect: density && density[1] / density[0],
  };
}
