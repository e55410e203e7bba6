import { expect, test } from 'vitest';
import { compose } from '../../../../src/engine/math/matrix.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { contextOver, expectLanes, mtlx, mtlxNode } from '../../../support/looks.ts';
import { loadMaterialX } from '../../../support/materialx.ts';
import { colorAt, fromFront, place, square, unlit } from '../../../support/shots.ts';

async function load(nodes, more = {}) {
  const context = contextOver(scratchFolder({ 'a.mtlx': mtlx(...nodes) }));
  const [material] = await loadMaterialX('a.mtlx', { ...context, ...more });
  return { ...material, warnings: context.warnings };
}

const shader = (category, inputs) => mtlxNode(category, 's', 'surfaceshader', inputs);

test.each([
  [
    'standard_surface',
    { specular_roughness: 'float:0.5', specular_anisotropy: 'float:0.75', specular_rotation: 'float:0.25' },
    [0.5, 0.125],
    [0, -1],
  ],
  [
    'open_pbr_surface',
    { specular_roughness: 'float:0.5', specular_roughness_anisotropy: 'float:0.5' },
    [0.316, 0.158],
    [1, 0],
  ],
  [
    'gltf_pbr',
    { roughness: 'float:0.5', anisotropy_strength: 'float:0.5', anisotropy_rotation: 'float:1.5708' },
    [0.4375, 0.25],
    [0, 1],
  ],
])('the anisotropy of %s', async (category, inputs, [along, across], direction) => {
  const { anisotropy } = await load([shader(category, inputs)]);
  expectLanes(anisotropy.along, along);
  expectLanes(anisotropy.across, across);
  expectLanes(anisotropy.direction, direction);
});

test.each([
  ['standard_surface', { thin_film_thickness: 'float:500' }, 1.5],
  ['open_pbr_surface', { thin_film_weight: 'float:1' }, 1.4],
  ['gltf_pbr', { iridescence: 'float:1', iridescence_thickness: 'float:500' }, 1.3],
])('%s has a film in nanometres, and only if asked', async (category, inputs, ior) => {
  expect((await load([shader(category, inputs)])).thinFilm).toEqual({ weight: 1, thickness: 500, ior });
  expect(await load([shader(category, {})])).toMatchObject({ thinFilm: undefined, anisotropy: undefined });
});

test('a shader inherits what it does not set', async () => {
  const material = await load([
    '<standard_surface name="s" type="surfaceshader" inherit="red"><input name="metalness" type="float" value="1"/></standard_surface>',
    mtlxNode('standard_surface', 'red', 'surfaceshader', { base_color: 'color3:1,0,0', metalness: 'float:0.5' }),
  ]);
  expectLanes(material.baseColor, [1, 0, 0]);
  expect(material.metallic).toBe(1);
});

test('a coloured opacity counts by its luminance', async () => {
  expectLanes((await load([shader('standard_surface', { opacity: 'color3:1,0,1' })])).opacity, 0.326);
});

test('time follows the frame', async () => {
  const nodes = [shader('gltf_pbr', { roughness: 'float:@t' }), mtlxNode('time', 't', 'float')];
  expect((await load(nodes, { currentFrame: () => 13 })).roughness).toBe(0.5);
});

test('what is not drawn is named, but only where it counts', async () => {
  const inputs = { transmission_dispersion: 'float:30', coat: 'float:1', coat_IOR: 'float:1.5' };
  expect((await load([shader('standard_surface', inputs)])).warnings).toEqual([]);
  const { warnings } = await load([shader('standard_surface', { ...inputs, transmission: 'float:1' })]);
  expect(warnings).toEqual([expect.stringContaining('transmission_dispersion')]);
});

test('BSDFs are flattened: a lacquer over a mix of paint and gold', async () => {
  const material = await load([
    shader('surface', { bsdf: 'BSDF:@all' }),
    mtlxNode('oren_nayar_diffuse_bsdf', 'paint', 'BSDF', { color: 'color3:0,0,1' }),
    mtlxNode('artistic_ior', 'gold', 'multioutput', { reflectivity: 'color3:0.9,0.7,0.3' }),
    mtlxNode('conductor_bsdf', 'metal', 'BSDF', {
      ior: 'color3:@gold|output="ior"',
      extinction: 'color3:@gold|output="extinction"',
      roughness: 'vector2:0.25,0.25',
    }),
    mtlxNode('mix', 'body', 'BSDF', { fg: 'BSDF:@metal', bg: 'BSDF:@paint', mix: 'float:0.5' }),
    mtlxNode('dielectric_bsdf', 'lacquer', 'BSDF', { roughness: 'vector2:0.01,0.01' }),
    mtlxNode('layer', 'all', 'BSDF', { top: 'BSDF:@lacquer', base: 'BSDF:@body' }),
  ]);
  expect(material).toMatchObject({ warnings: [], anisotropy: undefined, transmission: 0 });
  const expected = {
    baseColor: [0.45, 0.35, 0.65],
    metallic: 0.5,
    roughness: 0.5,
    clearcoat: 1,
    clearcoatRoughness: 0.1,
  };
  for (const [name, value] of Object.entries(expected)) expectLanes(material[name], value);
});

test.each([
  ['transformpoint', 'object', 'world', '0.1,0,0', [0.3, 0.4, 0.1]],
  ['transformpoint', 'world', 'object', '0.1,0.8,0.7', [0.3, 0.1, 0.3]],
  ['transformvector', 'object', 'world', '0.1,-0.15,0.2', [0.3, 0.2, 0.4]],
])('%s from %s to %s knows where the object stands', async (category, from, to, value, expected) => {
  const inputs = { in: `vector3:${value}`, fromspace: `string:${from}`, tospace: `string:${to}` };
  const { baseColor } = await load([
    shader('gltf_pbr', { base_color: 'vector3:@p' }),
    mtlxNode(category, 'p', 'vector3', inputs),
  ]);
  const quarterTurn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
  const picture = await fromFront([
    place(square(), unlit(baseColor), compose([0.3, 0.2, 0.1], quarterTurn, [2, 2, 2])),
  ]);
  for (const [lane, shown] of colorAt(picture, 0, 0).entries()) expect(shown).toBeCloseTo(expected[lane], 1.7);
});
