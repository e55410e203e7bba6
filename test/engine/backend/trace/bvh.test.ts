import { expect, test } from 'vitest';
import { multiply, translation } from '../../../../src/engine/math/matrix.ts';
import { facingAway, fromColumns, normalize } from '../../../../src/engine/math/vector.ts';
import { renderFilm } from '../../../../src/engine/render/render-film.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { DEFAULT_ANTI_ALIASING } from '../../../../src/engine/scene/shot.ts';
import { filmOf, HEADLIGHT, lookShot, thing, WHITE, wall } from '../../../support/classic-shots.ts';
import { cameraOf, finalFilm, glowing, meanOf, panel } from '../../../support/traced-shots.ts';

const CORNERS_ONLY = { mode: 'raytrace', antiAliasing: { ...DEFAULT_ANTI_ALIASING, aaMax: 0 } };

/** Crumpled, with a vertex on every `step`th corner of the pixels of a 64-pixel view from -1 to 1. */
function sheet(step) {
  const side = 64 / step + 3;
  const place = (index) => ((index - 1) * step) / 32 - 1;
  const vertices = Array.from({ length: side * side }, (_, at) => [
    place(at % side),
    place(Math.floor(at / side)),
    Math.sin(at * 12.9898) * 0.3,
  ]);
  const cells = vertices.map((_, at) => at).filter((at) => at % side < side - 1 && at < side * (side - 1));
  const indices = cells.flatMap((at) => [at, at + 1, at + side + 1, at, at + side + 1, at + side]);
  return { topology: 'triangles', positions: Float32Array.from(vertices.flat()), indices: Uint32Array.from(indices) };
}

test.each([
  [1, [0, 0, 1]],
  [2, [0.3, 0.5, 0.8]],
  [4, [1, 1, 1]],
  [1, [-0.9, 0.1, -0.2]],
])('no ray slips through vertices and edges %i pixels apart, from %j', async (step, backward) => {
  const turn = facingAway(normalize(backward));
  const camera = { ...cameraOf(2), worldFromCamera: multiply(turn, translation([0, 0, 5])) };
  const shot = lookShot([thing(sheet(step), WHITE, { worldFromObject: turn })], [], { ...CORNERS_ONLY, camera });
  expect(meanOf(await renderFilm(shot, { width: 64, height: 64, quality: 'draft' }), 3)).toBe(1);
});

test('triangles do not reach past their edges', async () => {
  // The edge stops a hundred-thousandth of the panel short of the corners in the middle of the view.
  const shot = lookShot([panel(50, WHITE, [50.001, 0, 0])], [], CORNERS_ONLY);
  expect(meanOf(await renderFilm(shot, { width: 2, height: 2, quality: 'draft' }), 3)).toBe(0.25);
});

test('no light leaks into a closed room', async () => {
  const shot = {
    camera: cameraOf(1, 0),
    lighting: { type: 'studio' },
    lights: [{ ...HEADLIGHT, shadows: true }],
    samples: 64,
  };
  expect(meanOf(await finalFilm([thing(sphere(1, 24), WHITE)], shot))).toBe(0);
});

test('instances of a shared mesh look like copies, and cast the same shadows', async () => {
  const ball = sphere(0.1, 64);
  const places = Array.from({ length: 25 }, (_, at) =>
    fromColumns(
      [at % 2 ? -1 : 1, 0.3, 0],
      [0, 1.4, 0.2],
      [0, 0, 0.7],
      [(at % 5) * 0.4 - 0.8, Math.floor(at / 5) * 0.4 - 0.8, 0.3],
    ),
  );
  const sun = { ...HEADLIGHT, shadows: true, worldFromLight: facingAway(normalize([1, 1, 2])) };
  const filmWith = (geometryOf) => {
    const balls = places.map((worldFromObject, at) =>
      thing(geometryOf(), at % 3 ? WHITE : glowing(2), { worldFromObject, castShadows: at !== 7 }),
    );
    return filmOf([wall(), ...balls], [sun], CORNERS_ONLY);
  };
  expect((ball.indices.length / 3) * 24).toBeGreaterThan(50_000);
  const [shared, copied] = [await filmWith(() => ball), await filmWith(() => ({ ...ball }))];
  expect(shared.color.filter((value, at) => Math.abs(value - copied.color[at]) > 1e-3)).toHaveLength(0);
  expect(meanOf(shared)).not.toBeCloseTo(meanOf(await filmOf([wall()], [sun], CORNERS_ONLY)), 2);
});

test('thousands of triangles in one place do not overflow the stack', async () => {
  const { geometry } = wall();
  const indices = Uint32Array.from({ length: 6 * 2000 }, (_, at) => geometry.indices[at % 6]);
  const shot = lookShot([thing({ ...geometry, indices })], [HEADLIGHT], CORNERS_ONLY);
  expect(meanOf(await renderFilm(shot, { width: 4, height: 4, quality: 'draft' }))).toBeCloseTo(1, 3);
});
