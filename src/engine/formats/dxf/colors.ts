import type { DxfRecord } from './records.ts';

/** 0xRRGGBB in sRGB, or one of these. */
export const COLOR = { plain: -1, byBlock: -2, byLayer: -3 };

/** Colour 7 is black on paper and white on a screen, so it says nothing. */
const FIRST = [
  COLOR.byBlock,
  0xff0000,
  0xffff00,
  0x00ff00,
  0x00ffff,
  0x0000ff,
  0xff00ff,
  COLOR.plain,
  0x808080,
  0xc0c0c0,
];
const SHADES = [255, 204, 153, 127, 76];
const GREYS = [51, 91, 132, 173, 214, 255];

export function colorOf(record: DxfRecord): number {
  if (record.codes.includes(420)) return record.number(420) & 0xffffff;
  const index = Math.abs(Math.round(record.number(62, 256)));
  if (index < FIRST.length) return FIRST[index];
  if (!(index < 256)) return COLOR.byLayer;
  if (index >= 250) return GREYS[index - 250] * 0x010101;
  // The others are 24 hues in five shades, each pure and then pale.
  const [sixth, shade, floor] = [(Math.floor(index / 10) - 1) / 4, SHADES[(index % 10) >> 1], (index % 2) / 2];
  return [5, 3, 1].reduce((color, offset) => {
    const along = (offset + sixth) % 6;
    return 256 * color + Math.round(shade * (1 - (1 - floor) * Math.max(0, Math.min(1, along, 4 - along))));
  }, 0);
}
