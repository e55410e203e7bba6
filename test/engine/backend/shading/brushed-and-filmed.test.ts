import { describe, expect, test } from 'vitest';
import { renderFilm } from '../../../../src/engine/render/render-film.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { evenLight, floatImage, place, sceneOf, square, sunFrom } from '../../../support/shots.ts';
import { cameraOf, meanOf } from '../../../support/traced-shots.ts';

/** The mean light of the middle of a surface that faces the camera. */
async function seen(quality, material, { geometry = square(), lights = [], lighting = evenLight(0), height = 0.5 }) {
  const shot = {
    scene: sceneOf([place(geometry, createMaterial(material))], { lights }),
    camera: cameraOf(height),
    lighting,
    ground: 'none',
    pathTracing: { samples: 128, bounces: 2, noiseThreshold: 0, fireflyLimit: 0 },
  };
  const film = await renderFilm(shot, { width: 8, height: 8, quality });
  return [0, 1, 2].map((lane) => meanOf(film, lane));
}

const brushed = (along, across, direction = [1, 0]) => ({
  baseColor: 1,
  metallic: 1,
  anisotropy: { direction, along, across },
});

describe.each(['standard', 'final'])('at quality %s', (quality) => {
  test.each([
    [[1, 0], [0.5, 0], 0.4],
    [[1, 0], [0, 0.5], 0.15],
    [[0, 1], [0, 0.5], 0.4],
    [[1, 1], [0.3536, 0.3536], 0.4],
  ])('brushed along %j, a sun towards %j has the highlight of GGX', async (direction, [x, y], alpha) => {
    const toLight = [x, y, Math.sqrt(0.75)];
    const [light] = await seen(quality, brushed(0.4, 0.15, direction), { lights: [sunFrom(toLight, 1)] });
    // The half vector is 15 degrees from the normal, and the light 30.
    const [sin, cos] = [Math.sin(Math.PI / 12), Math.cos(Math.PI / 12)];
    const facets = 1 / (Math.PI * 0.4 * 0.15 * ((sin / alpha) ** 2 + cos ** 2) ** 2);
    const masking = 2 / (1 + Math.sqrt(1 + alpha ** 2 / 3));
    // A white metal is given back the eighth that single scattering loses.
    expect(Math.abs(light / ((1.14 * facets * masking) / 4) - 1)).toBeLessThan(0.07);
  });

  test('white brushed metal vanishes in a white furnace', async () => {
    const [light] = await seen(quality, brushed(0.5, 0.05), {
      geometry: sphere(),
      lighting: evenLight(1),
      height: 1.2,
    });
    expect(Math.abs(light - 1)).toBeLessThan(0.04);
  });

  test.each([
    // A quarter wave of green with the index sqrt(1.5) is a lens's coating, and half a wave does nothing.
    [1.5, Math.sqrt(1.5), 550 / 4 / Math.sqrt(1.5), 0],
    [1.5, Math.sqrt(1.5), 0, 0.04],
    // ((1.5 - 2.4^2) / (1.5 + 2.4^2))^2.
    [1.5, 2.4, 550 / 4 / 2.4, 0.344],
    // A soap bubble at its brightest: ((1 - 1.33^2) / (1 + 1.33^2))^2.
    [1, 1.33, 550 / 4 / 1.33, 0.077],
    // Too thick to interfere: two faces, each reflecting by itself.
    [1, 1.33, 20_000, 0.0393],
  ])('on index %d, a film of index %d and %d nm reflects %d of green', async (ior, filmIor, thickness, expected) => {
    const material = { baseColor: 0, roughness: 0, ior, thinFilm: { weight: 1, thickness, ior: filmIor } };
    const [, green] = await seen(quality, material, { lighting: evenLight(1) });
    expect(Math.abs(green - expected)).toBeLessThan(0.002 + expected * 0.04);
  });

  test('a soap film of 200 nm cancels green, and looks purple', async () => {
    const material = { baseColor: 0, roughness: 0, ior: 1, thinFilm: { weight: 1, thickness: 200, ior: 1.33 } };
    const [red, green, blue] = await seen(quality, material, { lighting: evenLight(1) });
    expect(Math.min(red, blue)).toBeGreaterThan(5 * green + 0.005);
  });
});

test('the rasteriser draws out a panorama as the path tracer does', async () => {
  // Bright towards the poles, so that only an upright streak reaches the light.
  const image = floatImage(64, 32, (_, y) => Array(3).fill(Math.abs(y - 15.5) > 6 ? 1 : 0.05));
  const under = (quality, direction) =>
    seen(quality, brushed(0.4, 0.04, direction), { lighting: { type: 'panorama', image, exposure: 1 } });
  const [[level], [upright], [traced]] = [
    await under('standard', [1, 0]),
    await under('standard', [0, 1]),
    await under('final', [0, 1]),
  ];
  expect(upright).toBeGreaterThan(3 * level);
  expect(Math.abs(upright / traced - 1)).toBeLessThan(0.15);
});
