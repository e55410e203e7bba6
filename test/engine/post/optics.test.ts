import { describe, expect, test } from 'vitest';
import { cropFilm } from '../../../src/engine/image/film.ts';
import { lookAt, translation } from '../../../src/engine/math/matrix.ts';
import {
  DEFAULT_LENS_FLARE,
  DEFAULT_LIGHT_FOG,
  DEFAULT_LIGHT_GLOW,
  DEFAULT_LIGHT_HALO,
  DEFAULT_SHADER_GLOW,
} from '../../../src/engine/scene/effects.ts';
import {
  box,
  card,
  developed,
  filmOf,
  grey,
  largestChange,
  MIDDLE,
  painted,
  pixelOf,
  placed,
  totalOf,
  viewOf,
} from '../../support/films.ts';

const LIGHT = { type: 'point', worldFromLight: translation([0, 0, 0]), color: [1, 1, 1], intensity: 0.1, decay: 0 };
const CONE = { spread: 40, penumbra: 0, dropoff: 0, shadows: true };
const lit = (light, instances = [], view = viewOf()) =>
  developed(
    filmOf(() => grey(0), instances, view),
    { lights: [{ ...LIGHT, ...light }] },
    instances,
  );
const redAt = (film, right: number, up: number) => pixelOf(film, MIDDLE + right, MIDDLE - up)[0];

describe('shader glow', () => {
  function glowing(settings, x = MIDDLE, level = 1) {
    const film = filmOf(() => grey(0));
    film.passes.glow = painted((column, row) => grey(column === x && row === MIDDLE ? level : 0));
    return developed(film, { glow: { ...DEFAULT_SHADER_GLOW, haloType: 'off', ...settings } });
  }

  test('is round, fades outwards, and does not wrap around the image', () => {
    const film = glowing({});
    expect(redAt(film, 3, 4)).toBeCloseTo(redAt(film, -5, 0), 5);
    expect(redAt(film, 2, 0)).toBeGreaterThan(2 * redAt(film, 5, 0));
    expect(pixelOf(glowing({}, 0), 63, MIDDLE)[0]).toBeLessThan(1e-5);
  });

  test('carries the same light at any spread, in proportion to its source', () => {
    const total = (glowSpread: number, level: number) =>
      totalOf(glowing({ autoExposure: false, glowSpread }, MIDDLE, level));
    expect(total(0.1, 1) / total(0.04, 0.5)).toBeCloseTo(2, 2);
  });

  test('is as bright for a dim source under auto exposure, and absent under the threshold', () => {
    expect(largestChange(glowing({}), glowing({}, MIDDLE, 0.01))).toBeLessThan(1e-4);
    expect(totalOf(glowing({ threshold: 0.5, haloType: 'linear', haloLensFlare: 1 }, MIDDLE, 0.4))).toBe(0);
  });

  test('spectral: red reaches past blue; rim halo: a ring', () => {
    const [red, , blue] = pixelOf(glowing({ glowType: 'spectral' }), MIDDLE + 6, MIDDLE);
    expect(red).toBeGreaterThan(blue * 2);
    const ring = glowing({ glowType: 'rimHalo', glowSpread: 0.1 });
    expect(redAt(ring, 15, 0)).toBeGreaterThan(2 * redAt(ring, 10, 0));
  });
});

describe('light glow', () => {
  const glow = DEFAULT_LIGHT_GLOW;

  test('sits where the light projects, over whatever is in front', () => {
    const film = lit({ glow, worldFromLight: translation([2.0625, 1.0625, 0]) }, [placed(card(9), [0, 0, 1])]);
    expect(film.color.indexOf(Math.max(...film.color.filter((_, at) => at % 4 === 0))) / 4).toBe(23 * 64 + 48);
    expect(totalOf(lit({ glow, worldFromLight: translation([0, 0, 11]) }))).toBe(0);
  });

  test.each([1, 2, 3])('is dimmed by the distance to the power %d', (decay) => {
    expect((totalOf(lit({ glow, decay })) / totalOf(lit({ glow }))) * 10 ** decay).toBeCloseTo(1, 4);
  });

  test('of a spot needs the eye in the cone, and of a directional light shows where it comes from', () => {
    const aimed = (target) => ({
      glow,
      type: 'spot',
      cone: CONE,
      worldFromLight: lookAt([0, 0, 0], target, [0, 1, 0]),
    });
    expect(totalOf(lit(aimed([3, 0, 10])))).toBeCloseTo(totalOf(lit({ glow })), 4);
    expect(totalOf(lit(aimed([4, 0, 10])))).toBe(0);
    const sun = lit({ glow, type: 'directional', worldFromLight: lookAt([2, 0, -10], [0, 0, 0], [0, 1, 0]) });
    expect(largestChange(sun, lit({ glow, worldFromLight: translation([2, 0, 0]) }))).toBeLessThan(1e-5);
  });

  test('has a ray for each point of its star, turned anticlockwise', () => {
    const comet = lit({ glow: { ...glow, starLevel: 2, starPoints: 1, rotation: 90 } });
    expect(redAt(comet, 0, 15)).toBeGreaterThan(100 * (redAt(comet, 0, -15) + redAt(comet, 15, 0)));
  });

  test('takes its halo with it at an intensity of 0', () => {
    expect(totalOf(lit({ glow: { ...glow, intensity: 0 }, halo: DEFAULT_LIGHT_HALO }))).toBe(0);
  });

  test('flares along the line through the middle, and is the same in a region', () => {
    const light = { ...LIGHT, glow, worldFromLight: translation([-3, 3, 0]), lensFlare: DEFAULT_LENS_FLARE };
    const film = lit(light);
    expect([redAt(film, 12, -12) > 0, redAt(film, 16, 16), redAt(film, -16, -16)]).toEqual([true, 0, 0]);
    const part = { left: 10, top: 5, width: 40, height: 30 };
    expect(
      largestChange(
        developed(
          cropFilm(
            filmOf(() => grey(0)),
            part,
          ),
          { lights: [light] },
        ),
        cropFilm(film, part),
      ),
    ).toBeLessThan(1e-6);
  });
});

describe.each([true, false])('light fog (perspective: %s)', (perspective) => {
  const view = viewOf({ perspective });
  const fog = { ...DEFAULT_LIGHT_FOG, spread: 2 };
  const spot = {
    type: 'spot',
    cone: CONE,
    fog: DEFAULT_LIGHT_FOG,
    worldFromLight: lookAt([0, 3, 0], [0, 0, 0], [0, 0, 1]),
  };

  test('is a sphere of radius spread, of which a wall through its middle hides half', () => {
    const whole = lit({ fog }, [], view);
    expect([redAt(whole, 13, 0) > 0, redAt(whole, 18, 0)]).toEqual([true, 0]);
    expect(redAt(lit({ fog }, [placed(card(9))], view), 0, 0) / redAt(whole, 0, 0)).toBeCloseTo(0.5, 1);
    expect(totalOf(lit({ fog }, [placed(card(9), [0, 0, 3])], view))).toBe(0);
  });

  test("is a cone of the spot's angle, on its own side only", () => {
    const film = lit(spot, [], view);
    // Five units down, the cone reaches 5 tan 20 = 1.82 units, or 14.6 pixels.
    expect([redAt(film, 12, -16) > 0, redAt(film, 16, -16), redAt(film, 0, 28)]).toEqual([true, 0, 0]);
  });

  test('has a shaft of shade under an object, if it is linear and the object casts shadows', () => {
    const under = (light, more = {}) =>
      redAt(lit({ ...spot, ...light }, [placed(box(0.3), [0, 1, 0], more)], view), 0, -12);
    const clear = redAt(lit(spot, [], view), 0, -12);
    expect(under({})).toBeLessThan(0.5 * clear);
    expect(under({}, { castShadows: false })).toBe(clear);
    expect(under({ cone: { ...CONE, shadows: false } }) / clear).toBeCloseTo(1, 1);
  });

  test('is finite when seen along the beam, either way', () => {
    for (const z of [1, -1]) {
      const film = lit({ ...spot, worldFromLight: lookAt([0, 0, 0], [0, 0, z], [0, 1, 0]) }, [], view);
      expect(Number.isFinite(totalOf(film))).toBe(true);
      expect(redAt(film, 2, 2)).toBeGreaterThan(0);
    }
  });
});
