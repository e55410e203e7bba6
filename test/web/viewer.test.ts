import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.ts';
import { slidingTriangle } from '../support/clips.ts';
import { openPicture, pixelAt, plainPng } from '../support/images.ts';
import { drag, soon, sourceOf, useBrowser, visit } from '../support/pages.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const PHONE = { viewport: { width: 360, height: 800 } };
const TINY = ['--size', 32, '--frames', 2];
const wall = (height) => `mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 1 ${height} 0\nv 0 ${height} 0\nf 1 2 3 4\n`;

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

/** How many of the stage's pixels have such a colour. */
async function countPixels(page, isWanted) {
  const { pixels } = await openPicture(await page.locator('.stage').screenshot());
  let count = 0;
  for (let at = 0; at < pixels.length; at += 4) count += Number(isWanted(...pixels.subarray(at, at + 3)));
  return count;
}
const isRed = (red, green) => red > 2 * green + 40;

describe.skipIf(!hasBrowser)('looking closely', () => {
  useBrowser();

  test('a model turns, shows its channels and wires, and is compared under one camera', async () => {
    const sq = user({ 'wall/a.mtl': 'newmtl m\nKd 1 0 0\n' });
    for (const height of [0.5, 1.5]) {
      sq.write({ 'wall/a.obj': wall(height) });
      sq.ok('publish', 'wall', '--up', 'y', '--remember', ...TINY);
    }
    const page = await visit(await serve(sq), '/asset/library/model/wall', PHONE);
    const fetched = [];
    page.on('request', (request) => fetched.push(request.url()));
    await press(page, '3D');
    await soon(() => countPixels(page, isRed)).toBeGreaterThan(10_000);
    expect(fetched.join()).toContain('/ui/model-stage');

    await page.getByLabel('Channel').selectOption('baseColor');
    await soon(() => countPixels(page, (...color) => String(color) === '255,0,0')).toBeGreaterThan(10_000);
    const tall = await countPixels(page, isRed);
    await press(page, 'Compare');
    await page.getByRole('slider', { name: /Wipe/ }).press('End');
    const share = async () => (await countPixels(page, isRed)) / tall;
    await soon(share).toBeCloseTo(0.3, 1);

    await press(page, 'Compare');
    await soon(share).toBeCloseTo(1, 1);
    await drag(page, 0.6, 0.5);
    await soon(share).toBeLessThan(0.7);
    await press(page, 'Wireframe');
    await soon(() => countPixels(page, (red, _, blue) => blue > red + 50)).toBeGreaterThan(50);
  });

  test('a model plays each of its animations; without WebGL the turntable remains', async () => {
    const sq = user({ 'slide/slide.glb': slidingTriangle() });
    sq.ok('publish', 'slide', ...TINY);
    const page = await visit(await serve(sq), '/asset/library/model/slide', { ...PHONE, reducedMotion: 'reduce' });
    await press(page, '3D');
    await page.getByLabel('Animation').selectOption('lift');
    const isLight = (red) => red > 170;
    await soon(() => countPixels(page, isLight)).toBeGreaterThan(10_000);
    await page.getByRole('slider', { name: 'Frame' }).fill('25');
    await soon(() => countPixels(page, isLight)).toBeLessThan(1000);

    await page.addInitScript(() => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null }));
    await page.reload();
    await soon(() => sourceOf(page.locator('.stage > img'))).toContain('slide.1.jpg');
    expect(await page.getByRole('button', { name: '3D' }).count()).toBe(0);
  });

  test('a picture lies flat, with zoom, channels and exposure, and a sequence plays', async () => {
    const frames = await Promise.all(
      [1, 2, 3].map(async (frame) => [`shot/a.000${frame}.png`, await plainPng([frame * 80, 0, 0, 255])]),
    );
    const sq = user({ 'art/a.png': await plainPng([200, 100, 0, 255], 60, 20), ...Object.fromEntries(frames) });
    for (const name of ['art', 'shot']) sq.ok('publish', name, ...TINY);
    const page = await visit(await serve(sq), '/asset/library/texture/art', PHONE);
    const colorAt = async (down) => {
      const picture = await openPicture(await page.locator('.stage').screenshot());
      return pixelAt(picture, picture.width >> 1, Math.round(picture.height * down)).slice(0, 3);
    };
    await soon(() => page.locator('.byline').first().textContent()).toContain('Picture');
    await soon(() => colorAt(0.5)).toEqual([200, 100, 0]);
    expect(await colorAt(0.25)).not.toEqual([200, 100, 0]);
    await press(page, 'Zoom in');
    await soon(() => colorAt(0.25)).toEqual([200, 100, 0]);
    await press(page, 'G');
    await soon(() => colorAt(0.5)).toEqual([100, 100, 100]);
    await page.getByRole('slider', { name: 'Exposure' }).fill('1');
    await soon(() => colorAt(0.5)).toEqual([138, 138, 138]);

    await page.goto('/asset/library/texture/shot');
    const seen = new Set();
    const frameShown = async () => /a\.000(\d)\.png/.exec(await sourceOf(page.locator('.stage img')))?.[1];
    await soon(async () => [...seen.add(await frameShown())].filter(Boolean).sort()).toEqual(['1', '2', '3']);
    expect(await page.locator('.asset-layout').textContent()).toMatch(/^(?!.*Drag to turn).*Sequence/);
  });
});
