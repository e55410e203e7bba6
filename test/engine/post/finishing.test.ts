import { describe, expect, test } from 'vitest';
import { cropFilm } from '../../../src/engine/image/film.ts';
import { displayedPixels, pictureFromFilm } from '../../../src/engine/post/display.ts';
import { fieldTimes, weaveFields } from '../../../src/engine/post/interlace.ts';
import { needsWholeImage, passesNeeded } from '../../../src/engine/post/passes-needed.ts';
import { DEFAULT_POST_FILTER, DEFAULT_SHADER_GLOW } from '../../../src/engine/scene/effects.ts';
import { developed, filmOf, grey, largestChange, painted, pixelOf, SIZE, totalOf } from '../../support/films.ts';

const bytesOf = (color: number[], display = {}) => [
  ...pictureFromFilm(
    filmOf(() => color),
    display,
  ).pixels.subarray(0, 4),
];

describe('the display', () => {
  test('without a tone map is sRGB, clipped', () => {
    expect(bytesOf([0.2159, 0, 7, 1], { toneMap: 'none' })).toEqual([128, 0, 255, 255]);
    expect(
      displayedPixels(
        filmOf(() => grey(0.5)),
        { toneMap: 'none' },
      )[0],
    ).toBeCloseTo(0.735357, 5);
  });

  test('with it, takes off the toe and rolls highlights off', () => {
    expect(bytesOf(grey(0.2559))).toEqual([128, 128, 128, 255]);
    expect(bytesOf(grey(1))[0]).toBe(240);
  });

  test('raises the bytes to the power gamma', () => {
    expect(bytesOf(grey(0.2159), { toneMap: 'none', gamma: 2 })[0]).toBe(Math.round(255 * (128 / 255) ** 2));
  });

  test('gives straight alpha, and black for what is not a number', () => {
    expect(bytesOf([0.2, 0, Number.NaN, 0.2], { toneMap: 'none' })).toEqual([255, 0, 0, 51]);
  });
});

test('the post filter spreads a pixel by its three weights', () => {
  const film = filmOf((x, y) => grey(x === 5 && y === 5 ? 1 : 0));
  const blurred = developed(film, { postFilter: { center: 8, adjacent: 4, diagonal: 2 } });
  expect([pixelOf(blurred, 5, 5), pixelOf(blurred, 6, 5), pixelOf(blurred, 4, 4), pixelOf(blurred, 7, 5)]).toEqual(
    [1 / 4, 1 / 8, 1 / 16, 0].map(grey),
  );
  expect(largestChange(developed(film, { postFilter: { center: 0, adjacent: 0, diagonal: 0 } }), film)).toBe(0);
});

test('the filter tints, and the rendered film is left as it was', () => {
  const film = filmOf(() => grey(0.5));
  expect(pixelOf(developed(film, { filter: [1, 0.5, 0] }), 0, 0)).toEqual([0.5, 0.25, 0, 1]);
  expect(pixelOf(film, 0, 0)).toEqual(grey(0.5));
});

test('grain keeps the mean, repeats for a frame, differs between frames and fits a region', () => {
  const film = filmOf(() => grey(0.2));
  const [first, again, second] = [1, 1, 2].map((frame) => developed(film, { filmGrain: 0.5 }, [], frame));
  expect(totalOf(first) / SIZE ** 2).toBeCloseTo(0.2, 2);
  expect(largestChange(first, again)).toBe(0);
  expect(largestChange(first, second)).toBeGreaterThan(0.05);
  const part = { left: 9, top: 20, width: 30, height: 11 };
  expect(developed(cropFilm(film, part), { filmGrain: 0.5 }).color).toEqual(cropFilm(first, part).color);
});

describe('fields', () => {
  const [early, late] = [0, 100].map((base) => filmOf((_, y) => grey(base + y)));
  const linesOf = (film) => [0, 1, 2, 3].map((y) => pixelOf(film, 0, y)[0]);

  test('both: line 1 is from the first, and line 2 from half a frame later', () => {
    expect(fieldTimes('both')).toEqual([0, 0.5]);
    expect(linesOf(weaveFields('both', [early, late]))).toEqual([0, 101, 2, 103]);
  });

  test('one alone has its lines twice', () => {
    expect(linesOf(weaveFields('odd', [early]))).toEqual([0, 0, 2, 2]);
    expect(linesOf(weaveFields('even', [late]))).toEqual([101, 101, 103, 103]);
  });
});

describe('the matte', () => {
  // Red that is solid, three quarters there, a quarter there, absent; then faint glass.
  const alphaAt = (x: number) => [1, 0.75, 0.25, 0, 0][x] ?? 0.25;
  const film = filmOf((x) => [alphaAt(x), 0, 0, alphaAt(x)]);
  film.passes.background = painted(() => [0, 0, 1, 1]);

  test('is otherwise filled in by the background', () => {
    expect(pixelOf(developed(film, {}), 1, 0)).toEqual([0.75, 0, 0.25, 1]);
  });

  test('becomes alpha, under a colour that keeps its background', () => {
    const effects = { matte: true, toneMap: 'none' } as const;
    expect([...pictureFromFilm(developed(film, effects), effects).pixels.subarray(12, 16)]).toEqual([0, 0, 255, 0]);
    expect(pixelOf(developed(film, effects), 1, 0)).toEqual([0.75, 0, 0.25, 0.75]);
  });

  test("takes the renderer's own matte where there is one", () => {
    const holed = { ...film, passes: { ...film.passes, matte: painted(() => [0]) } };
    expect(pixelOf(developed(holed, { matte: true }), 0, 0)).toEqual([1, 0, 0, 0]);
  });

  test('for compositing has no background, and no fringe under the threshold, but keeps glass', () => {
    const alphas = (coverageThreshold: number) =>
      [1, 2, 9].map((x) => pixelOf(developed(film, { composite: { coverageThreshold } }), x, 3));
    expect(alphas(0.5)).toEqual([
      [0.75, 0, 0, 0.75],
      [0, 0, 0, 0],
      [0.25, 0, 0, 0.25],
    ]);
    expect(alphas(0.1)[1]).toEqual([0.25, 0, 0, 0.25]);
  });
});

test('effects ask only for what they need, and are never skipped for want of it', () => {
  expect(passesNeeded({ filmGrain: 1, postFilter: DEFAULT_POST_FILTER })).toEqual([]);
  expect(passesNeeded({ glow: DEFAULT_SHADER_GLOW, matte: true })).toEqual(['glow', 'background']);
  expect([{ filmGrain: 1 }, { postFilter: DEFAULT_POST_FILTER }].map(needsWholeImage)).toEqual([false, true]);
  expect(() =>
    developed(
      filmOf(() => grey(0)),
      { glow: DEFAULT_SHADER_GLOW },
    ),
  ).toThrow('glow');
});
