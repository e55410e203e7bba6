import { createBackdrop } from './backdrop.ts';
import { createPicture, drawCentred, fillBox } from './canvas.ts';
import { INK } from './card-picture.ts';
import { decodeImage } from './codecs/decode-image.ts';
import { encodePng } from './codecs/png.ts';
import { develop } from './develop.ts';
import type { Image } from './image.ts';
import { drawText, fitText, type TextStyle } from './lettering.ts';
import { resizeToFit } from './resize.ts';

export interface SheetTile {
  /** An encoded image. One that is absent or unreadable leaves an empty place. */
  poster: Uint8Array | undefined;
  label: string;
  caption?: string;
}

const TILE = { usual: 256, smallest: 64 };
/** Tiles shrink so that a sheet of thousands is no wider than about this. */
const WIDEST_SHEET = 6000;
const GAP = 16;
const EMPTY_PLACE = '#343945';
const LABEL: TextStyle = { face: 'bold', size: 15, color: INK.text };
const CAPTION: TextStyle = { face: 'regular', size: 13, color: INK.quiet };
const LINE_HEIGHT = 20;

/** A PNG of labelled posters in a grid, a little wider than high. */
export function contactSheet(tiles: readonly SheetTile[]): Promise<Uint8Array> {
  const columns = Math.max(1, Math.min(tiles.length, Math.ceil(Math.sqrt(tiles.length * 1.5))));
  const side = Math.max(TILE.smallest, Math.min(TILE.usual, Math.floor(WIDEST_SHEET / columns) - GAP));
  const panels = tiles.map((tile) => ({ ...tile, picture: () => openPoster(tile.poster, side) }));
  return layOutSheet(panels, columns, side);
}

/** The poster, centred on a transparent square. */
export async function openPoster(poster: Uint8Array | undefined, side: number): Promise<Image<8> | undefined> {
  const image = poster && (await decodeImage(poster, '', { role: 'color', maxSide: 2 * side }).catch(() => undefined));
  if (!image) return undefined;
  const square = createPicture(side, side);
  drawCentred(square, await resizeToFit(develop(image), side));
  return square;
}

/** Pictures are asked for one at a time, so that only the sheet itself is held in memory. */
export async function layOutSheet(
  panels: readonly { label: string; caption?: string; picture(): Promise<Image<8> | undefined> }[],
  columns: number,
  side: number,
): Promise<Uint8Array> {
  const textHeight = LINE_HEIGHT * (panels.some((panel) => panel.caption) ? 2 : 1) + GAP / 4;
  const [across, down] = [side + GAP, side + textHeight + GAP];
  const sheet = createPicture(GAP + columns * across, GAP + Math.ceil(panels.length / columns) * down, INK.panel);
  const backdrop = createBackdrop('studio', side, side);
  for (const [index, panel] of panels.entries()) {
    const [x, y] = [GAP + (index % columns) * across, GAP + Math.floor(index / columns) * down];
    const box = { x, y, width: side, height: side };
    const picture = await panel.picture();
    if (picture) for (const layer of [backdrop, picture]) drawCentred(sheet, layer, box);
    else fillBox(sheet, box, EMPTY_PLACE);
    drawText(sheet, fitText(panel.label, side, LABEL), x, y + side + LINE_HEIGHT + 1, LABEL);
    drawText(sheet, fitText(panel.caption ?? '', side, CAPTION), x, y + side + 2 * LINE_HEIGHT, CAPTION);
  }
  return encodePng(sheet);
}
