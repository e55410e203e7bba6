// Colour spaces, and the names and numbers by which files and programs know them.

import { CHROMATICITIES, type Matrix, primariesOf } from './primaries.ts';

export interface ColorSpace {
  /** What makes a value linear: the sRGB curve, an exponent, or a function for each of red, green and blue. */
  curve: 'srgb' | number | ((value: number, lane: number) => number);
  /** Its red, green and blue in linear Rec. 709, where they differ. */
  primaries?: Matrix;
}

/** A space that has a name has a simple curve. */
export type NamedSpace = ColorSpace & { curve: 'srgb' | number };

export const SRGB: NamedSpace = { curve: 'srgb' };
export const LINEAR: NamedSpace = { curve: 1 };
/** The numbers are not colours. */
export const DATA: NamedSpace = { curve: 1 };

const space = (curve: NamedSpace['curve'], gamut: keyof typeof CHROMATICITIES): NamedSpace => ({
  curve,
  primaries: primariesOf(CHROMATICITIES[gamut]),
});

export const ACES = space(1, 'ap0');
export const ADOBE_RGB = space(563 / 256, 'adobeRgb');

/** The names of MaterialX, the Color Interop Forum, Blender and the ACES configurations, as `plainName` gives them. */
const NAMES: readonly [string, NamedSpace][] = [
  ['raw|none|data|non_?colou?r(_data)?', DATA],
  ['(scene_)?lin(ear)?(_rec_?709)?(_srgb)?', LINEAR],
  ['srgb(_?texture|_?tx|_?tex|(_encoded)?_rec_?709(_srgb)?)?', SRGB],
  ['g18_rec709|gamma_?1_?8(_encoded)?(_rec_?709)?', { curve: 1.8 }],
  ['g22_rec709|gamma_?2_?2(_encoded)?(_rec_?709)?', { curve: 2.2 }],
  ['g24_rec709|rec709_display|gamma_?2_?4(_encoded)?(_rec_?709)?|rec_?1886', { curve: 2.4 }],
  ['(linear_)?aces_?cg|lin_ap1', space(1, 'ap1')],
  ['(linear_)?aces_?2065(_1)?|linear_aces|lin_ap0', ACES],
  ['g22_ap1', space(2.2, 'ap1')],
  ['srgb(_encoded)?_ap1', space('srgb', 'ap1')],
  ['lin(ear)?_(display_?p3|(dci_)?p3_?d65)', space(1, 'displayP3')],
  ['(srgb_)?display_?p3|srgb(_encoded)?_p3_?d65', space('srgb', 'displayP3')],
  ['lin(ear)?_adobe_?rgb', space(1, 'adobeRgb')],
  ['(g22_)?adobe_?rgb', ADOBE_RGB],
  ['lin(ear)?_(rec|bt)_?2020', space(1, 'rec2020')],
  ['lin_ciexyzd65|linear_cie_xyz_d65', space(1, 'xyz')],
];

const WHOLE_NAMES = NAMES.map(
  ([names, named]) => [new RegExp(`^(utility_|aces_|input_(generic_)?)?(${names})(_scene|_texture)?$`), named] as const,
);

/** In lower case, with one underscore between words. */
export const plainName = (name: string): string =>
  name
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean)
    .join('_');

/** The space of a name such as `srgb_texture`, `ACES - ACEScg` or `Linear Rec.2020`. */
export function findColorSpace(name: string): NamedSpace | undefined {
  const plain = plainName(name);
  return WHOLE_NAMES.find(([names]) => names.test(plain))?.[1];
}

/** What shows as white, by ITU-R BT.2408: 203 of PQ's 10,000 nits, and HLG's signal of 0.75. */
const HDR_WHITE = { pq: 0.0203, hlg: 0.26496 };

function perceptualQuantizer(value: number): number {
  const power = value ** (1 / 78.84375);
  return (Math.max(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125) / HDR_WHITE.pq;
}

const hybridLogGamma = (value: number): number =>
  (value <= 0.5 ? (value * value) / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12) /
  HDR_WHITE.hlg;

const CODED_GAMUTS: Record<number, keyof typeof CHROMATICITIES> = { 9: 'rec2020', 10: 'xyz', 12: 'displayP3' };
const CODED_CURVES: Record<number, ColorSpace['curve']> = { 8: 1, 16: perceptualQuantizer, 18: hybridLogGamma };

/** From the code points of ITU-T H.273, which PNG and AVIF use. The video curves are shown as sRGB's, as browsers do. */
export function codedSpace(primaries: number, transfer: number): ColorSpace {
  return { ...space('srgb', CODED_GAMUTS[primaries] ?? 'rec709'), curve: CODED_CURVES[transfer] ?? 'srgb' };
}
