// The mistakes of someone who knows another program, or none.
import { expect, test } from 'vitest';
import { openScene } from '../../../support/scenes.ts';

const box = (more) => ({ objects: [{ type: 'box', ...more }] });

test.each([
  [box({ shader: { roughness: 0.3 } }), 'no such field with "model": "lambert". It belongs to "model": "pbr".'],
  [box({ shader: { model: 'pbr', reflectivity: 1 } }), 'It belongs to "model": "phong" or "blinn".'],
  [{ lights: [{ type: 'point', penumbra: 5 }] }, 'It belongs to "type": "spot".'],
  [box({ shader: { type: 'pbr' } }), 'Did you mean "model"?'],
  [box({ shader: { model: 'pbr', color: 'red' } }), 'Did you mean "baseColor"?'],
  [box({ position: [0, 1, 0] }), 'Did you mean "translate"?'],
  [box({ type: 'cube' }), 'Did you mean "box"?'],
  [{ particles: [{ on: 'a' }] }, 'Did you mean "object"?'],
  [box({ constructor: 1 }), 'Choose from: type, name,'],
  [box({ translate: { x: 1 } }), 'This takes a list of 3 numbers or keyframes'],
  [box({ type: 'lathe', profile: [1, 2] }), 'profile[0]: This takes a list of 2 numbers'],
  [box({ bevel: { keys: [1, 0] } }), 'keys[0]: This takes a frame and its value'],
  [{ hair: [{ on: 'a', hairWidthScale: [1, 0] }] }, 'This takes a position and its value'],
])('%j is told: %s', (scene, advice) => {
  expect(() => openScene(scene)).toThrow(advice);
});

test('each of several unknown fields gets its own advice', () => {
  expect(() => openScene(box({ location: 1, material: 2 }))).toThrow(
    /location: .*"translate"\?\n.*material: .*"shader"\?$/,
  );
});

test('one number sizes a plane, as it does a box', async () => {
  const positionsOf = async (size) =>
    (await openScene(box({ type: 'plane', size })).shotAt(1, { aspect: 1 })).scene.instances[0].geometry.positions;
  expect(await positionsOf(10)).toEqual(await positionsOf([10, 10]));
});
