import { expect, test } from 'vitest';
import {
  developed,
  filmOf,
  grey,
  largestChange,
  MIDDLE,
  painted,
  pixelOf,
  SIZE,
  totalOf,
  viewOf,
} from '../../support/films.ts';

// The aperture is one unit wide, so at a zoom of 80 the blur's radius is 40 |1/focus - 1/depth| pixels.
const LENS = { fStop: 1, focalLength: 304.8, focalDistance: 10, autoFocus: false, unitsPerFoot: 1 };
const FAR = Number.POSITIVE_INFINITY;

function blurred(paint, depthAt: (x: number, y: number) => number, lens = {}, view = viewOf()) {
  const film = filmOf(paint, [], view);
  film.passes.depth = painted((x, y) => [depthAt(x, y)], view.width);
  return developed(film, { depthOfField: { ...LENS, ...lens } });
}

const checks = (x: number, y: number) => grey((x + y) % 2);

test.each([
  [FAR, 1, 64, 4],
  [5, 1, 64, 4],
  [FAR, 2, 64, 2],
  [FAR, 1, 256, 16],
])(
  'a point at depth %d and f/%d, in an image of %d, becomes an even disc of radius %d',
  (depth, fStop, size, radius) => {
    const middle = size / 2;
    const film = blurred(
      (x, y) => grey(x === middle && y === middle ? 1 : 0),
      () => depth,
      { fStop },
      viewOf({ size }),
    );
    expect(totalOf(film)).toBeCloseTo(1, 2);
    expect(pixelOf(film, middle, middle)[0] * Math.PI * radius ** 2).toBeCloseTo(1, 1);
    expect(pixelOf(film, middle + radius * 1.5, middle)[0]).toBe(0);
  },
);

test('what is in focus stays as it is, by distance, in other units and automatically', () => {
  const sharp = filmOf(checks);
  expect(
    largestChange(
      blurred(checks, () => 10),
      sharp,
    ),
  ).toBe(0);
  expect(
    largestChange(
      blurred(checks, () => 30, { unitsPerFoot: 3 }),
      sharp,
    ),
  ).toBe(0);
  expect(
    largestChange(
      blurred(checks, () => 4, { autoFocus: true }),
      sharp,
    ),
  ).toBe(0);
  expect(
    largestChange(
      blurred(checks, () => 4),
      sharp,
    ),
  ).toBeGreaterThan(0.4);
});

test('a sharp object has no halo on a blurred background, even from its anti-aliased edge', () => {
  const film = blurred(
    (x) => grey(x < MIDDLE ? 1 : x === MIDDLE ? 0.4 : 0),
    (x) => (x < MIDDLE ? 10 : FAR),
  );
  const row = [-2, -1, 0, 1, 2, 3].map((step) => pixelOf(film, MIDDLE + step, MIDDLE)[0]);
  expect(row[0]).toBe(1);
  expect(row[1]).toBeGreaterThan(0.9);
  expect(row[2]).toBeCloseTo(0.35, 1);
  expect(row.slice(3)).toEqual([0, 0, 0]);
});

test('a blurred foreground fades evenly over a sharp background, on both sides of its edge', () => {
  const film = blurred(
    (x) => grey(x < MIDDLE ? 1 : 0),
    (x) => (x < MIDDLE ? 5 : 10),
  );
  const row = Array.from({ length: 12 }, (_, step) => pixelOf(film, MIDDLE - 6 + step, MIDDLE)[0]);
  expect([row[0], row[11]]).toEqual([1, 0]);
  expect((row[5] + row[6]) / 2).toBeCloseTo(0.5, 1);
  for (let step = 1; step < row.length; step++) expect(Math.abs(row[step] - row[step - 1])).toBeLessThan(0.2);
});

test('a plain floor stays plain through every depth', () => {
  const film = blurred(
    () => grey(0.5),
    (_, y) => 200 / (y + 1),
  );
  expect(
    largestChange(
      film,
      filmOf(() => grey(0.5)),
    ),
  ).toBeLessThan(1e-5);
  expect(totalOf(film, 3)).toBeCloseTo(SIZE ** 2, 1);
});

test('a blurred surface is as solid at the border of the image as anywhere', () => {
  const film = blurred(
    (_, y) => grey(y < MIDDLE ? 0 : 1),
    (_, y) => (y < MIDDLE ? FAR : 2.5),
    {},
    viewOf({ size: 63 }),
  );
  for (const x of [0, 62]) expect(pixelOf(film, x, MIDDLE + 2)[0]).toBeCloseTo(pixelOf(film, MIDDLE, MIDDLE + 2)[0], 2);
});
