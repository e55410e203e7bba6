// One small poster of each kind, drawn by the built command and compared with images/NAME.png.
// `npm run golden` redraws those that changed, and lays all of them out on one sheet to be looked at.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import sharp from 'sharp';
import { afterAll, describe, expect, test } from 'vitest';
import { blendFile } from '../support/image-files.ts';
import { user } from '../support/sq.ts';
import CASES from './cases.json' with { type: 'json' };
import { looksTheSame, perceivedDifference } from './difference.ts';

const PROJECT = resolve(import.meta.dirname, '../..');
const REVIEW = join(PROJECT, 'scratch/golden');
const SIZE = 128;
const NAMES = [...Object.keys(CASES), 'blend-thumbnail'];
const isRedrawing = import.meta.env.MODE === 'redraw';

const goldenPath = (name) => join(import.meta.dirname, 'images', `${name}.png`);

/** With no PATH, so that a Blender on this machine takes no part. */
function drawPoster(sq, ...args) {
  const { preview, warnings } = JSON.parse(
    sq.ok('publish', ...args, '--size', SIZE, '--frames', 1, '--json', { env: { PATH: '' } }),
  );
  // A failed render gives a card with a warning, which must never become a golden image.
  expect(preview.status === 'card' ? warnings : []).toEqual([]);
  return readFileSync(preview.poster);
}

function drawCase(name, ...flags) {
  const [source, ...own] = CASES[name];
  return drawPoster(user(), join(PROJECT, source), ...own, ...flags);
}

async function expectGolden(name, poster) {
  const path = goldenPath(name);
  const difference = existsSync(path) ? await perceivedDifference(poster, path) : { mean: Infinity, worst: Infinity };
  if (looksTheSame(difference)) return;
  mkdirSync(REVIEW, { recursive: true });
  const drawn = isRedrawing ? path : join(REVIEW, `${name}.png`);
  writeFileSync(drawn, poster);
  if (isRedrawing) return console.log(`Redrew ${path}`);
  expect.fail(`${drawn} is unlike ${path}: ${JSON.stringify(difference)}. If it is better, run "npm run golden".`);
}

describe('the poster looks like its golden image', () => {
  test.each(Object.keys(CASES))('%s', (name) => expectGolden(name, drawCase(name)));

  test('blend-thumbnail', async () => {
    const badge = sharp(join(import.meta.dirname, 'inputs/badge/badge.png'));
    const pixels = await badge.resize(96, 64, { kernel: 'nearest' }).raw().toBuffer();
    const sq = user({ 'badge.blend': blendFile({ width: 96, height: 64, pixels }) });
    await expectGolden('blend-thumbnail', drawPoster(sq, 'badge.blend'));
  });
});

describe.skipIf(isRedrawing)('the tolerance', () => {
  const model = () => sharp(goldenPath('model'));
  const passes = async (image) => looksTheSame(await perceivedDifference(image, goldenPath('model')));
  const hole = { create: { width: 6, height: 6, channels: 4, background: 'black' } };

  /** `change(byte, at)` gives each byte of the RGBA pixels. */
  async function withBytes(change) {
    const bytes = (await model().raw().toBuffer()).map((byte, at) => Math.max(0, Math.min(255, change(byte, at))));
    return sharp(bytes, { raw: { width: SIZE, height: SIZE, channels: 4 } });
  }

  test.each([
    ['a tenth darker', () => model().modulate({ brightness: 0.9 })],
    ['paler', () => model().modulate({ saturation: 0.8 })],
    ['blurred', () => model().blur(1)],
    ['with a small hole', () => model().composite([{ input: hole, blend: 'dest-out' }])],
    ['without its shadow', () => withBytes((byte, at) => (at % 4 === 3 && byte < 200 ? 0 : byte))],
    ['of another size', () => model().resize(SIZE - 1)],
  ])('refuses a poster that is %s', async (_, spoil) => {
    expect(await passes(await (await spoil()).png().toBuffer())).toBe(false);
  });

  test('refuses a model that lies on its side', async () => {
    expect(await passes(drawCase('model', '--up', 'z'))).toBe(false);
  });

  test('allows other rounding', async () => {
    const rounded = await withBytes((byte, at) => byte + (at % 3) - 1);
    expect(await passes(await rounded.png().toBuffer())).toBe(true);
  });
});

afterAll(async () => {
  if (!isRedrawing) return;
  mkdirSync(REVIEW, { recursive: true });
  const sheet = join(REVIEW, 'sheet.png');
  const tiles = await Promise.all(
    NAMES.map((name) =>
      sharp(goldenPath(name)).resize(SIZE, SIZE, { fit: 'contain' }).flatten({ background: '#888' }).toBuffer(),
    ),
  );
  await sharp(tiles, { join: { across: 6, shim: 4 } }).toFile(sheet);
  console.log(`Look at every tile: ${sheet}`);
});
