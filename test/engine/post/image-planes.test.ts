import { expect, test } from 'vitest';
import { evaluateGraph } from '../../../src/engine/backend/shading/evaluate-graph.ts';
import { cropFilm } from '../../../src/engine/image/film.ts';
import { pictureFromFilm } from '../../../src/engine/post/display.ts';
import { sketchInstances } from '../../../src/engine/post/sketch.ts';
import { DEFAULT_CHROMA_KEY } from '../../../src/engine/scene/effects.ts';
import {
  card,
  developed,
  filmOf,
  grey,
  imageOf,
  PLAIN_IMAGE_PLANE,
  pixelOf,
  placed,
  totalOf,
  viewOf,
} from '../../support/films.ts';

const [RED, GREEN, BLUE, WHITE, CLEAR] = [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1], grey(1), [0, 0, 0, 0]];
const QUARTERS = imageOf(8, (x, y) => [RED, GREEN, BLUE, WHITE][(x >> 2) + 2 * (y >> 2)]);
const EMPTY = filmOf(() => CLEAR);

const planeOf = (settings = {}) => ({ ...PLAIN_IMAGE_PLANE, image: QUARTERS, ...settings });
const shown = (settings = {}, film = EMPTY) => developed(film, { imagePlanes: [planeOf(settings)] });
const cornersOf = (film) =>
  [
    [8, 8],
    [56, 8],
    [8, 56],
    [56, 56],
  ].map(([x, y]) => pixelOf(film, x, y));

test('a plane fills the view the right way up, behind objects or in front of them', () => {
  const film = filmOf((x) => (x < 32 ? grey(0.5) : CLEAR));
  expect(cornersOf(shown({}, film))).toEqual([grey(0.5), GREEN, grey(0.5), WHITE]);
  expect(cornersOf(shown({ priority: 1 }, film))).toEqual([RED, GREEN, BLUE, WHITE]);
});

test('the higher priority is nearer, whatever the order', () => {
  const imagePlanes = [planeOf({ priority: -1, rgbMult: [0, 0, 0], rgbOffset: [0, 1, 0] }), planeOf({ priority: -2 })];
  expect(pixelOf(developed(EMPTY, { imagePlanes }), 8, 8)).toEqual(GREEN);
});

test('masks: its own alpha, a file, a key, and each inverted', () => {
  const image = imageOf(8, (x) => [1, 0, 0, x < 4 ? 1 : 0]);
  expect(cornersOf(shown({ image }))[1]).toEqual(RED);
  expect(cornersOf(shown({ image, mask: { type: 'image' } }))).toEqual([RED, CLEAR, RED, CLEAR]);
  const mask = { type: 'file', image: imageOf(2, (_, y) => grey(y)) };
  expect(cornersOf(shown({ mask }))).toEqual([CLEAR, CLEAR, BLUE, WHITE]);
  const key = { type: 'chromaKey', ...DEFAULT_CHROMA_KEY };
  expect(cornersOf(shown({ mask: key }))).toEqual([RED, GREEN, CLEAR, WHITE]);
  expect(cornersOf(shown({ mask: key, invertMask: true }))).toEqual([CLEAR, CLEAR, BLUE, CLEAR]);
});

test('it is placed by its corners, in perspective', () => {
  const film = shown({ placement: { bottomLeft: [0, 0], topRight: [2, 1.0625], distance: 10 } });
  expect(totalOf(film, 3)).toBeCloseTo(16 * 8.5, 3);
  expect(pixelOf(film, 33, 31)).toEqual(BLUE);
});

test('it is cropped from the bottom left, and tiles only where it wraps', () => {
  expect(cornersOf(shown({ offset: [4, 0], coverage: [4, 4] }))).toEqual([WHITE, WHITE, WHITE, WHITE]);
  expect(cornersOf(shown({ coverage: [16, 16] }))).toEqual([CLEAR, CLEAR, BLUE, CLEAR]);
  expect(cornersOf(shown({ coverage: [16, 16], wrapH: true }))).toEqual([CLEAR, CLEAR, BLUE, WHITE]);
  expect(cornersOf(shown({ coverage: [16, 16], wrapV: true }))).toEqual([RED, CLEAR, BLUE, CLEAR]);
});

test('a large image is averaged, and a region shows its own part', () => {
  expect(pixelOf(shown({ image: imageOf(256, (x, y) => grey((x + y) % 2)) }), 20, 20)).toEqual(grey(0.5));
  const part = { left: 20, top: 25, width: 30, height: 20 };
  expect(shown({}, cropFilm(EMPTY, part)).color).toEqual(cropFilm(shown(), part).color);
});

test('a photograph comes through the tone map unchanged', () => {
  const image = { width: 1, height: 1, pixels: Uint8Array.of(200, 90, 20, 255), colorSpace: 'srgb' };
  const effects = { imagePlanes: [planeOf({ image })], toneMap: 'neutral' } as const;
  expect([...pictureFromFilm(developed(EMPTY, effects), effects).pixels.subarray(0, 4)]).toEqual([200, 90, 20, 255]);
});

test.each([true, false])(
  'a sketch paints each point with the part of the plane that it covers (perspective: %s)',
  (perspective) => {
    const [{ material }] = sketchInstances([placed(card(1))], viewOf({ perspective, eye: [10, 0, 0] }), planeOf());
    const worldPosition = [0, 2, 2, -3, 2, -2, 3, -2, 2];
    const colors = evaluateGraph(material.baseColor, { count: 3, attributes: { worldPosition } });
    expect([...colors].map(Math.round)).toEqual([...RED, ...GREEN, ...BLUE]);
  },
);
