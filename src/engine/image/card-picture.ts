import { createPicture, fillBox, fillShape } from './canvas.ts';
import type { Image } from './image.ts';
import { drawText, fitText, type TextStyle, textWidth, wrapText } from './lettering.ts';

export interface Card {
  /** The extension, such as `PDF`. */
  type: string;
  title: string;
  detail: string;
  /** Why there is no picture. */
  reason?: string;
}

/** Cards are laid out on a square of this many units, whatever their size in pixels. */
export const CARD_UNITS = 512;
export const INK = {
  panel: '#262a33',
  paper: '#e9ecf2',
  fold: '#b9c0cd',
  text: '#f2f4f8',
  quiet: '#9aa3b4',
  warning: '#f2b661',
};
const ACCENTS = ['#3d7be0', '#1d9a7b', '#d4622f', '#8a5cd6', '#cf4670', '#2790b3', '#6f9130'];
const TEXT_WIDTH = 420;

/** The rounded, dark ground of every card. */
export function createPanel(size: number): Image<8> {
  const picture = createPicture(size, size);
  const unit = size / CARD_UNITS;
  fillBox(picture, { x: 12 * unit, y: 12 * unit, width: 488 * unit, height: 488 * unit }, INK.panel, 28 * unit);
  return picture;
}

/** One file type always has the same colour. */
export function accentOf(type: string): string {
  return ACCENTS[[...type].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 0) % ACCENTS.length];
}

export function drawCard(card: Card, size: number): Image<8> {
  const picture = createPanel(size);
  const unit = size / CARD_UNITS;
  const paragraph = (
    content: string,
    maxLines: number,
    face: TextStyle['face'],
    em: number,
    color: string,
    gap: number,
  ) => {
    const style: TextStyle = { face, size: em * unit, color, align: 'centre' };
    const lines = wrapText(content, TEXT_WIDTH * unit, maxLines, style);
    return lines.map((line, index) => ({ line, style, lead: em * 1.3 + (index === 0 ? gap : 0) }));
  };
  const lines = [
    ...paragraph(card.title, 2, 'bold', 30, INK.text, 22),
    ...paragraph(card.detail, 1, 'regular', 21, INK.quiet, 6),
    ...paragraph(card.reason ?? '', 4, 'regular', 17, INK.warning, 16),
  ];
  let y = (CARD_UNITS - SHEET.height - lines.reduce((total, { lead }) => total + lead, 0)) / 2;
  drawSheet(picture, card.type, y, unit);
  y += SHEET.height;
  for (const { line, style, lead } of lines) {
    y += lead;
    drawText(picture, line, size / 2, y * unit, style);
  }
  return picture;
}

const SHEET = { width: 136, height: 172, fold: 42 };

/** A sheet of paper with a folded corner, and the file type on a band across it. */
function drawSheet(picture: Image<8>, type: string, top: number, unit: number): void {
  const [left, right] = [(CARD_UNITS - SHEET.width) / 2, (CARD_UNITS + SHEET.width) / 2];
  const [crease, foldEnd, bottom] = [right - SHEET.fold, top + SHEET.fold, top + SHEET.height];
  const scaled = (...points: number[]): number[][] => [points.map((value) => value * unit)];
  fillShape(picture, scaled(left, top, crease, top, right, foldEnd, right, bottom, left, bottom), INK.paper);
  fillShape(picture, scaled(crease, top, right, foldEnd, crease, foldEnd), INK.fold);
  if (!type) return;
  const style: TextStyle = { face: 'bold', size: 36 * unit, color: '#ffffff', align: 'centre' };
  const label = fitText(type, 300 * unit, style);
  const width = Math.max(164 * unit, textWidth(label, style) + 36 * unit);
  fillBox(
    picture,
    { x: (picture.width - width) / 2, y: (top + 84) * unit, width, height: 58 * unit },
    accentOf(type),
    10 * unit,
  );
  drawText(picture, label, picture.width / 2, (top + 126) * unit, style);
}
