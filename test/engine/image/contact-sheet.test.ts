import { expect, test } from 'vitest';
import { createPicture } from '../../../src/engine/image/canvas.ts';
import { comparePosters } from '../../../src/engine/image/compare-posters.ts';
import { contactSheet } from '../../../src/engine/image/contact-sheet.ts';
import { fillOutline } from '../../../src/engine/image/fill-outline.ts';
import { drawText, textWidth, wrapText } from '../../../src/engine/image/lettering.ts';
import { openPicture, paint, pixelAt, plainPng, toSharp } from '../../support/images.ts';

const style = { face: 'regular', size: 16, color: '#ffffff' };

test('posters stand in reading order; a missing or broken one leaves an empty place', async () => {
  const posters = [await plainPng([255, 0, 0]), undefined, Buffer.from('<svg/>'), await plainPng([0, 0, 255])];
  const sheet = await openPicture(await contactSheet(posters.map((poster) => ({ poster, label: '<b>&name' }))));
  const centres = [
    [144, 144],
    [416, 144],
    [688, 144],
    [144, 440],
  ].map(([x, y]) => pixelAt(sheet, x, y));
  expect(centres).toEqual([[255, 0, 0, 255], centres[2], [52, 57, 69, 255], [0, 0, 255, 255]]);
});

test('labels and captions are drawn, and no tiles still make a picture', async () => {
  const sheets = await Promise.all(
    [
      ['a', 'c'],
      ['b', 'c'],
      ['a', 'd'],
    ].map(([label, caption]) => contactSheet([{ poster: undefined, label, caption }])),
  );
  expect(new Set(sheets.map((sheet) => sheet.toString('hex'))).size).toBe(3);
  expect((await openPicture(await contactSheet([]))).width).toBeGreaterThan(0);
});

test('the difference map glows only where the posters differ', async () => {
  const changed = await toSharp(paint(16, 16, (x) => (x < 8 ? [90, 90, 90] : [90, 250, 90])))
    .png()
    .toBuffer();
  const sheet = await openPicture(await comparePosters(await plainPng([90, 90, 90]), changed, ['v1', 'v2']));
  const [same, different] = [100, 400].map((x) => pixelAt(sheet, 16 + 2 * 528 + x, 200));
  expect(same[0]).toBe(same[2]);
  expect(different).toEqual([255, 230, 50, 255]);
});

test('an outline covers its own area, less its holes', () => {
  const { values } = fillOutline([
    [0.5, 0, 10.5, 0, 0.5, 8],
    [2, 1, 2, 3, 4, 3, 4, 1],
  ]);
  expect(values.reduce((total, value) => total + value)).toBeCloseTo(40 - 4, 3);
});

test('every script has letters of its own', () => {
  const drawn = [...'?aéłЖλ木あ한'].map((letter) => {
    const picture = createPicture(24, 24);
    drawText(picture, letter, 2, 18, style);
    return picture.pixels.join();
  });
  expect(new Set([...drawn, createPicture(24, 24).pixels.join()]).size).toBe(drawn.length + 1);
});

test('long text wraps within its width and ends in an ellipsis', () => {
  const lines = wrapText('old_oak_tree\n'.repeat(1000), 120, 3, style);
  expect(lines.map((line) => textWidth(line, style) <= 120)).toEqual([true, true, true]);
  expect(lines[2]).toMatch(/…$/);
});
