import { describe, expect, test } from 'vitest';
import { multiply, rotation, scaling, translation } from '../../../src/engine/math/matrix.ts';
import { distanceBetween } from '../../../src/engine/math/vector.ts';
import { DepthBuffer } from '../../../src/engine/post/depth-buffer.ts';
import { drawLines } from '../../../src/engine/post/line-drawing.ts';
import { chain } from '../../../src/engine/post/lines/chain.ts';
import { profileSegments } from '../../../src/engine/post/lines/contours.ts';
import { findBorders, findCreases } from '../../../src/engine/post/lines/feature-edges.ts';
import { findIntersections } from '../../../src/engine/post/lines/intersections.ts';
import { DEFAULT_SHADER_LINES } from '../../../src/engine/scene/effects.ts';
import { createMaterial } from '../../../src/engine/scene/material.ts';
import { plane, sphere, torus } from '../../../src/engine/scene/shapes/primitives.ts';
import { attribute } from '../../../src/engine/scene/texture-graph.ts';
import { DEFAULT_TOON_OUTLINES } from '../../../src/engine/scene/toon-outlines.ts';
import {
  box,
  card,
  developed,
  filmOf,
  largestChange,
  MIDDLE,
  pixelOf,
  placed,
  totalOf,
  viewOf,
} from '../../support/films.ts';

const lengthOf = (segments) =>
  segments.reduce((sum, [from, to]) => sum + distanceBetween(from.position, to.position), 0);
const full = () => 1;
const FLAT = viewOf({ perspective: false });

describe('the depth buffer', () => {
  test('has the depth of a floor that runs behind the camera', () => {
    const { depths } = new DepthBuffer(viewOf(), [placed(plane(1000), [0, -1, 0])], { fineness: 1 });
    for (const y of [32, 40, 63]) expect(depths[y * 64 + 7] / (80 / (y + 0.5 - MIDDLE))).toBeCloseTo(1, 4);
    expect(depths[31 * 64]).toBe(Number.POSITIVE_INFINITY);
  });

  test('has no cracks, and only the side of a one-sided object that is seen', () => {
    const middleDepth = (more) => {
      const buffer = new DepthBuffer(FLAT, [placed(sphere(6, 24), [0, 0, 0], more)]);
      expect(buffer.depths.every(Number.isFinite)).toBe(true);
      return Math.round(buffer.farthestNear(MIDDLE, MIDDLE));
    };
    expect([{}, { doubleSided: false }, { doubleSided: false, opposite: true }].map(middleDepth)).toEqual([4, 4, 16]);
  });
});

describe('lines found on geometry', () => {
  test("a sphere's profile is one loop, where the tangents from the eye touch", () => {
    const strokes = chain(profileSegments(placed(sphere(1, 48), scaling([3, 3, 3])), viewOf().camera, true), 180);
    expect(strokes.map(({ closed }) => closed)).toEqual([true]);
    for (const { position } of strokes[0].points) expect(position[2]).toBeCloseTo(9 / 10, 1);
  });

  test('a box has twelve creases, and six profile edges from a corner', () => {
    const [creases] = findCreases([placed(box(1))], true, full);
    expect([lengthOf(creases), chain(creases, 80).length]).toEqual([24, 12]);
    for (const smooth of [true, false])
      expect(lengthOf(profileSegments(placed(box(1)), viewOf({ eye: [5, 5, 5] }).camera, smooth))).toBe(12);
  });

  test('the seams of closed shapes are neither borders nor creases', () => {
    const shapes = [placed(sphere(1, 12)), placed(torus(1, 0.3, 12))];
    expect(findBorders(shapes, { open: true, betweenShaders: true }).flat()).toEqual([]);
    expect(findCreases(shapes, true, full).flat()).toEqual([]);
  });

  test('an edge between two shaders is a boundary, and not open', () => {
    const pair = [placed(card(1)), placed(card(1), [2, 0, 0], { material: createMaterial() })];
    expect(lengthOf(findBorders(pair, { open: true, betweenShaders: false }).flat())).toBe(12);
    expect(lengthOf(findBorders(pair, { open: false, betweenShaders: true }).flat())).toBe(2);
  });

  test('two spheres cross in one circle, and a box meets the floor that it stands on', () => {
    const circle = findIntersections([placed(sphere(1, 48)), placed(sphere(1, 40), [0.6, 0.8, 0])], false, full).flat();
    expect(lengthOf(circle)).toBeCloseTo(2 * Math.PI * Math.sqrt(0.75), 1);
    expect(chain(circle, 180).map(({ closed }) => closed)).toEqual([true]);
    expect(
      lengthOf(findIntersections([placed(plane(9)), placed(box(1), [0.3, 1, 0])], false, full).flat()),
    ).toBeCloseTo(8, 4);
    expect(findIntersections([placed(torus(1, 0.3, 24))], true, full).flat()).toEqual([]);
  });
});

describe('toon outlines', () => {
  const inked = (instances, settings = {}, view = FLAT) =>
    developed(
      filmOf(() => [0, 0, 0, 0], instances, view),
      { outlines: [{ ...DEFAULT_TOON_OUTLINES, lineWidth: 0.25, ...settings }] },
      instances,
    );
  const ball = placed(sphere(2, 48));
  const ring = (radius: number, width: number) => 2 * Math.PI * radius * width;

  test.each([
    [{}, ring(16, 2)],
    [{ lineWidth: 0.05 }, ring(16, 0.4)],
    [{ lineWidthMap: 1, profileLineWidth: 0.75 }, ring(16, 3)],
    [{ lineOpacity: 0.5, lineOpacityMap: 0.5 }, ring(16, 2) / 4],
    [{ lineOffset: 1, lineWidth: 0.5 }, ring(18, 4)],
    [{ screenspaceWidth: true, lineWidth: 1 }, ring(16, 64 / 20)],
    [{ screenspaceWidth: true, minPixelWidth: 3 }, ring(16, 3)],
  ])('%j lays down the ink that its width says', (settings, area) => {
    expect(totalOf(inked([ball], settings), 3) / area).toBeCloseTo(1, 1);
  });

  test('an offset mesh lies outside the object', () => {
    const film = inked([ball], { profileLines: 'offsetMesh', lineWidth: 0.5 });
    expect([13, 17, 19, 21].map((x) => Math.round(pixelOf(film, MIDDLE + x, MIDDLE)[3]))).toEqual([0, 1, 1, 0]);
  });

  test('are hidden by what is in front, unless that is clear or they are biased past it', () => {
    const wall = placed(card(4), [4, 0, 3]);
    const share = (more, settings = {}) =>
      totalOf(inked([ball, { ...wall, ...more }], { borderLines: 'off', ...settings }), 3) / ring(16, 2);
    expect(share({})).toBeCloseTo(0.5, 1);
    expect(share({ material: createMaterial({ alphaMode: 'blend', opacity: 0.2 }) })).toBeCloseTo(1, 1);
    expect(share({}, { depthBias: 4 })).toBeCloseTo(1, 1);
  });

  test('have no gaps on a coarse mesh, from any side', () => {
    for (let turn = 0; turn < 8; turn++) {
      const coarse = placed(sphere(3, 10), rotation([1, 2, 3], turn));
      const length = lengthOf(profileSegments(coarse, FLAT.camera, true));
      expect(totalOf(inked([coarse]), 3) / (length * 8 * 2)).toBeGreaterThan(0.95);
    }
  });

  test.each([1e-5, 1e5])('are the same at a scale of %d', (size) => {
    const at = (factor: number) => {
      const view = viewOf({ eye: [3 * factor, 4 * factor, 9 * factor] });
      const grow = scaling([factor, factor, factor]);
      const instances = [placed(box(1.5), grow), placed(sphere(1.5, 24), multiply(grow, translation([1, 1, 1])))];
      return inked(instances, { lineWidth: 0.2 * factor, intersectionLines: true }, view);
    };
    expect(largestChange(at(size), at(1))).toBeLessThan(0.1);
  });

  test('refuse to look for intersections in a heap of millions of triangles', () => {
    const outlines = [{ ...DEFAULT_TOON_OUTLINES, intersectionLines: true, selfIntersect: true }];
    const hidden = placed(sphere(1, 96), [0, 0, 0], { material: createMaterial({ alphaMode: 'blend', opacity: 0 }) });
    expect(() =>
      developed(
        filmOf(() => [0, 0, 0, 0]),
        { outlines },
        Array(450).fill(hidden),
      ),
    ).toThrow('4 million');
  });

  test('go only around the named objects', () => {
    expect(totalOf(inked([ball], { objects: ['other'] }), 3)).toBe(0);
  });
});

describe('line modes', () => {
  const material = createMaterial({ baseColor: [1, 0, 0] });
  const cards = [placed(card(1.0625), [0, 0, -1], { material }), placed(card(2.0625), [0, 0, 0], { material })];
  const drawn = (drawing, instances = cards) =>
    drawLines(FLAT, instances, { thick: false, background: [0, 0, 1], ...drawing });
  const alongRow = (film) =>
    [0, 8, 16, 24].map((x) =>
      pixelOf(film, MIDDLE + x, MIDDLE)
        .slice(0, 3)
        .map(Math.round)
        .join(''),
    );

  test("wire shows every edge in its shader's colour, but not the diagonals of quads", () => {
    expect(alongRow(drawn({ mode: 'wire' }))).toEqual(['001', '100', '100', '001']);
    expect(totalOf(drawn({ mode: 'wire', thick: true }))).toBeGreaterThan(1.3 * totalOf(drawn({ mode: 'wire' })));
  });

  test('a textured shader has its mean colour', () => {
    const textured = placed(card(2.0625), [0, 0, 0], { material: createMaterial({ baseColor: attribute('uv0') }) });
    expect(pixelOf(drawn({ mode: 'wire' }, [textured]), MIDDLE + 16, MIDDLE)[0]).toBeCloseTo(0.5, 1);
  });

  test('hidden line fills, and hides what is behind even without a fill', () => {
    expect(alongRow(drawn({ mode: 'hiddenLine' }))).toEqual(['111', '111', '100', '001']);
    const override = { ...DEFAULT_SHADER_LINES, useFillColor: false, lineColor: [0, 1, 0] };
    expect(alongRow(drawn({ mode: 'hiddenLine', override }))).toEqual(['001', '001', '010', '001']);
  });

  test('patch lines divide the UV square evenly', () => {
    const inkWith = (lines) => {
      const shaders = new Map([[material, { ...DEFAULT_SHADER_LINES, useFillColor: false, ...lines }]]);
      return drawn({ mode: 'hiddenLine', shaders, background: undefined });
    };
    expect(pixelOf(inkWith({ uPatchLines: 3 }), MIDDLE + 8, MIDDLE + 4)[3]).toBeGreaterThan(0.4);
    expect(pixelOf(inkWith({ vPatchLines: 3 }), MIDDLE + 8, MIDDLE + 4)[3]).toBe(0);
    expect(pixelOf(inkWith({ vPatchLines: 3 }), MIDDLE + 4, MIDDLE + 8)[3]).toBeGreaterThan(0.4);
  });
});
