import { FIRST_TILE, TILES_IN_A_ROW } from '../../../base/sequences.ts';
import { type Box, createPicture, drawCentred, fillBox } from '../../../image/canvas.ts';
import { INK } from '../../../image/card-picture.ts';
import { develop, meter } from '../../../image/develop.ts';
import type { Image } from '../../../image/image.ts';
import { drawText, type TextStyle, textWidth } from '../../../image/lettering.ts';
import { resizeToFit } from '../../../image/resize.ts';
import type { Previewer } from '../previewer.ts';
import { centred, imageFacts, letterbox, openFirstSound, openOrWarn, setOf } from './flat-image.ts';
import { lyingFlat } from './wrapped-image.ts';

/** In pixels. On a smaller tile the number would hide too much. */
const SMALLEST_NUMBERED_TILE = 44;

/** The tiles where they lie in UV space, with 1001 at the bottom left, each with its number. */
export const udimPreviewer: Previewer = async (plan, context) => {
  const { size } = context.settings;
  const { members } = setOf(plan);
  const columns = members.map(({ number }) => (number - FIRST_TILE) % TILES_IN_A_ROW);
  const rows = members.map(({ number }) => Math.floor((number - FIRST_TILE) / TILES_IN_A_ROW));
  const [left, top] = [Math.min(...columns), Math.max(...rows)];
  const [across, down] = [Math.max(...columns) - left + 1, top - Math.min(...rows) + 1];
  const pitch = Math.max(1, Math.floor(size / Math.max(across, down)));
  const side = pitch - 2 * Math.round(pitch / 80);

  const first = await openFirstSound(plan.files, side, context);
  const exposure = meter(first);
  const grid = createPicture(across * pitch, down * pitch);
  for (const [index, { path, number }] of members.entries()) {
    const box = { x: (columns[index] - left) * pitch, y: (top - rows[index]) * pitch, width: pitch, height: pitch };
    const image = await openOrWarn(path, side, context);
    if (image) drawCentred(grid, await resizeToFit(develop(image, exposure), side), box);
    if (side >= SMALLEST_NUMBERED_TILE) drawNumber(grid, number, box);
  }
  // Rescaling by a pixel or two would only blur the numbers.
  const flatAt = (_: number, width: number, height: number): Image<8> | Promise<Image<8>> =>
    (grid.width > width || grid.height > height ? letterbox : centred)(grid, width, height);
  return {
    subject: { flatAt, shotAt: () => lyingFlat(grid) },
    facts: { ...imageFacts(first.info), tiles: members.length },
  };
};

function drawNumber(grid: Image<8>, number: number, tile: Box): void {
  const em = Math.max(10, tile.width / 12);
  const style: TextStyle = { face: 'bold', size: em, color: INK.text };
  const [x, y] = [tile.x + em / 2, tile.y + tile.height - 2 * em];
  fillBox(grid, { x, y, width: textWidth(String(number), style) + em, height: 1.5 * em }, INK.panel, em / 3);
  drawText(grid, String(number), x + em / 2, y + 1.1 * em, style);
}
