import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SqError } from '../../../../src/messages/error.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { contextOver, expectLanes, mtlx, mtlxNode, squarePng } from '../../../support/looks.ts';
import { loadMaterialX } from '../../../support/materialx.ts';

async function load(document, files = {}) {
  const context = contextOver(scratchFolder({ 'a.mtlx': document, ...files }));
  const materials = await loadMaterialX('a.mtlx', context);
  return { materials, material: materials[0], warnings: context.warnings, read: context.files.use().read };
}

const surface = (inputs = {}, model = 'standard_surface', name = 'surface') =>
  mtlxNode(model, name, 'surfaceshader', inputs);
const named = (name, shader = 'surface') =>
  mtlxNode('surfacematerial', name, 'material', { surfaceshader: `surfaceshader:@${shader}` });
const image = (file, type = 'color3') => mtlxNode('image', 'map', type, { file: `filename:${file}` });
const MAPPED = surface({ base_color: 'color3:@map' });
const GREY = squarePng([128, 128, 128]);

/** A definition that doubles its input, and a graph that uses it. */
const DOUBLER = `
  <nodedef name="ND_double" node="double"><input name="in" type="float" value="0.1"/><output name="out" type="float"/></nodedef>
  <nodegraph name="NG_double" nodedef="ND_double">
    ${mtlxNode('add', 'sum', 'float', { in1: 'float:$in', in2: 'float:$in' })}<output name="out" type="float" nodename="sum"/>
  </nodegraph>`;
const GRAPH = `
  <nodegraph name="graph"><input name="amount" type="float" value="0.2"/>
    ${mtlxNode('double', 'once', 'float', { in: 'float:$amount' })}${mtlxNode('double', 'twice', 'float', { in: 'float:@once' })}
    ${mtlxNode('double', 'unset', 'float')}
    <output name="a" type="float" nodename="twice"/><output name="b" type="float" nodename="unset"/>
  </nodegraph>
  <standard_surface name="surface" type="surfaceshader">
    <input name="specular_roughness" type="float" nodegraph="graph" output="a"/>
    <input name="metalness" type="float" nodegraph="graph" output="b"/>
  </standard_surface>${named('Grün')}`;

describe('shading models', () => {
  test.each([
    ['standard_surface', { baseColor: 0.8, roughness: 0.2, metallic: 0, clearcoatRoughness: 0.1 }],
    ['open_pbr_surface', { baseColor: 0.8, roughness: 0.3, metallic: 0, sheenRoughness: 0.5 }],
    ['gltf_pbr', { baseColor: 1, roughness: 1, metallic: 1 }],
    ['UsdPreviewSurface', { baseColor: 0.18, roughness: 0.5, metallic: 0, clearcoatRoughness: 0.01 }],
  ])('%s has its own defaults', async (model, defaults) => {
    const { material, warnings } = await load(mtlx(surface({}, model)));
    expect(material).toMatchObject({ ...defaults, ior: 1.5, transmission: 0, emission: 0, alphaMode: 'opaque' });
    expect(warnings).toEqual([]);
  });

  test('glass with no base is clear, and tinted at its surface or by its depth', async () => {
    const glass = { base: 'float:0', transmission: 'float:1', transmission_color: 'color3:1,0.5,0' };
    expectLanes((await load(mtlx(surface(glass)))).material.baseColor, [1, 0.5, 0]);
    const deep = await load(mtlx(surface({ ...glass, transmission_depth: 'float:2' })));
    expect(deep.material).toMatchObject({ baseColor: 1, attenuationColor: [1, 0.5, 0], attenuationDistance: 2 });
  });

  test('weights scale their colours, and a coat tints what lies under it', async () => {
    const inputs = {
      base_weight: 'float:0.5',
      coat_weight: 'float:1',
      coat_color: 'color3:1,0.5,0',
      fuzz_weight: 'float:0.5',
      fuzz_color: 'color3:0,1,0',
      emission_luminance: 'float:500',
    };
    const { material } = await load(mtlx(surface(inputs, 'open_pbr_surface')));
    expectLanes(material.baseColor, [0.4, 0.2, 0]);
    expectLanes(material.sheenColor, [0, 0.5, 0]);
    expectLanes(material.emission, 0.5);
  });

  test('opacity follows each model', async () => {
    const of = async (model, inputs) => (await load(mtlx(surface(inputs, model)))).material;
    expect(await of('standard_surface', { opacity: 'color3:0.5,0.5,0.5' })).toMatchObject({
      alphaMode: 'blend',
      opacity: 0.5,
    });
    expect(await of('gltf_pbr', { alpha: 'float:0.5' })).toMatchObject({ alphaMode: 'opaque', opacity: 1 });
    expect(await of('UsdPreviewSurface', { opacity: 'float:0' })).toMatchObject({ transmission: 1, baseColor: 1 });
    expect(await of('UsdPreviewSurface', { opacityThreshold: 'float:0.3' })).toMatchObject({
      alphaMode: 'mask',
      alphaCutoff: 0.3,
    });
  });

  test('two surfaces mix', async () => {
    const blend = mtlxNode('mix', 'surface', 'surfaceshader', {
      bg: 'surfaceshader:@a',
      fg: 'surfaceshader:@b',
      mix: 'float:0.25',
    });
    const { material } = await load(
      mtlx(surface({}, 'standard_surface', 'a'), surface({}, 'gltf_pbr', 'b'), blend, named('M')),
    );
    expectLanes(material.metallic, 0.25);
  });
});

describe('documents', () => {
  test('definitions come from an include, with interface inputs and defaults', async () => {
    const include = (file) => `<xi:include href="${file}"/>`;
    const { material, warnings } = await load(mtlx(include('lib/defs.mtlx'), include('gone.mtlx'), GRAPH), {
      'lib/defs.mtlx': mtlx(include('../a.mtlx'), DOUBLER),
    });
    expect(material).toMatchObject({ name: 'Grün', roughness: 0.8, metallic: 0.2 });
    expect(warnings).toEqual([expect.stringContaining('gone.mtlx')]);
  });

  test('every material keeps its name and order', async () => {
    const { materials } = await load(mtlx(named('B'), surface(), named('A')));
    expect(materials.map(({ name }) => name)).toEqual(['B', 'A']);
  });

  test('a material of version 1.37 is read', async () => {
    const old =
      '<material name="Old"><shaderref name="s" node="standard_surface"><bindinput name="metalness" type="float" value="1"/></shaderref></material>';
    expect((await load(mtlx(old))).material).toMatchObject({ name: 'Old', metallic: 1 });
  });

  test('a bare pattern is shown as a colour', async () => {
    const graph = `<nodegraph name="g">${mtlxNode('constant', 'c', 'color3', { value: 'color3:1,0,0' })}<output name="out" type="color3" nodename="c"/></nodegraph>`;
    expectLanes((await load(mtlx(graph))).material.baseColor, [1, 0, 0]);
  });

  test.each([
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['a byte order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('%s reads the same', async (_, save) => {
    expect((await load(save(mtlx(DOUBLER, GRAPH)))).material).toMatchObject({ name: 'Grün', roughness: 0.8 });
  });

  test.each([
    [mtlx(), /no material/],
    ['<svg/>', /MaterialX/],
    [mtlx(surface()).slice(0, -20), /a\.mtlx/],
  ])('what is no material is refused: %#', async (document, message) => {
    await expect(load(document)).rejects.toThrow(message);
  });
});

describe('images', () => {
  test.each([
    ['color3', '', 0.216],
    ['color3', 'srgb_texture', 0.216],
    ['color3', 'lin_rec709', 0.502],
    ['color3', 'g18_rec709', 0.289],
    ['float', 'srgb_texture', 0.502],
  ])('a %s image in "%s"', async (type, space, expected) => {
    const { material } = await load(mtlx(image(`grey.png|colorspace="${space}"`, type), MAPPED), { 'grey.png': GREY });
    expectLanes(material.baseColor, expected);
  });

  test('values are converted from the colour space that they inherit', async () => {
    const inSpace = (space, color) =>
      mtlx(surface({ base_color: `color3:${color}` })).replace('<materialx', `<materialx colorspace="${space}"`);
    expectLanes((await load(inSpace('acescg', '0.6131,0.0702,0.0206'))).material.baseColor, [1, 0, 0]);
    expectLanes((await load(inSpace('srgb_texture', '0.5,0.02,1'))).material.baseColor, [0.214, 0.0015, 1]);
  });

  test('a file prefix chooses between files of one name', async () => {
    const document = mtlx(image('map.png'), MAPPED).replace('<materialx', '<materialx fileprefix="b/"');
    expect((await load(document, { 'map.png': GREY, 'b/map.png': GREY })).read).toEqual(['a.mtlx', 'b/map.png']);
  });

  test('UDIM tiles lie side by side', async () => {
    const tiles = { 't.1001.png': squarePng([255, 0, 0]), 't.1002.png': squarePng([0, 255, 0]) };
    const { material } = await load(mtlx(image('t.<UDIM>.png'), MAPPED), tiles);
    expectLanes(material.baseColor, [0, 1, 0], { uv0: [1.5, 0.5] });
  });

  test.each([
    ['0,1,0', [0, 1, 0]],
    ['0,0,0', [0.8, 0.8, 0.8]],
  ])('a missing file with the default %s', async (color, expected) => {
    const map = mtlxNode('image', 'map', 'color3', { file: 'filename:gone.png', default: `color3:${color}` });
    expectLanes((await load(mtlx(map, MAPPED))).material.baseColor, expected);
  });

  test('the texture of a layer with no weight is never read', async () => {
    const { read } = await load(mtlx(image('grey.png'), surface({ sheen_color: 'color3:@map' })), { 'grey.png': GREY });
    expect(read).toEqual(['a.mtlx']);
  });
});

describe('faults', () => {
  test.each([
    ['a missing texture', image('gone.png'), /gone\.png/],
    ['an unsupported node', mtlxNode('voronoi_magic', 'map', 'color3'), /"base_color".*voronoi_magic/],
    ['a node named like a built-in of the language', mtlxNode('constructor', 'map', 'color3'), /constructor/],
    ['a missing node', '', /no node "map"/],
    ['a cycle', mtlxNode('add', 'map', 'color3', { in1: 'color3:@map' }), /connected to itself/],
    ['a cycle of outputs', '<output name="map" type="color3" nodename="map"/>', /connected to itself/],
    ['a decimal comma', mtlxNode('constant', 'map', 'float', { value: 'float:0,5' }), /"0,5"/],
  ])('%s costs only its input', async (_, node, warning) => {
    const { material, warnings } = await load(mtlx(node, surface({ base_color: 'color3:@map', metalness: 'float:1' })));
    expect(material).toMatchObject({ baseColor: 0.8, metallic: 1 });
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  const chain = (count, category, inputs) =>
    Array.from({ length: count }, (_, index) =>
      mtlxNode(category, `n${index + 1}`, 'float', inputs(`float:@n${index}`)),
    ).join('') +
    mtlxNode('noise2d', 'n0', 'float') +
    surface({ metalness: `float:@n${count}` });
  const calling = (name, callee) =>
    `<nodedef name="ND_${name}" node="${name}"/><nodegraph name="NG_${name}" nodedef="ND_${name}">
      ${mtlxNode(callee, 'a', 'float')}${mtlxNode(callee, 'b', 'float')}${mtlxNode('add', 'sum', 'float', { in1: 'float:@a', in2: 'float:@b' })}
      <output name="out" type="float" nodename="sum"/></nodegraph>`;
  const using = (category) => mtlxNode(category, 'top', 'float') + surface({ metalness: 'float:@top' });

  test('a graph that shares each node twice is worked out once', async () => {
    const { material } = await load(mtlx(chain(200, 'add', (before) => ({ in1: before, in2: before }))));
    expect(material.metallic.inputs[0]).toBe(material.metallic.inputs[1]);
  });

  test.each([
    ['a long chain', chain(5000, 'sin', (before) => ({ in: before }))],
    ['bumps of bumps', chain(40, 'heighttonormal', (before) => ({ in: before }))],
    ['a definition that uses itself', calling('loop', 'loop') + using('loop')],
    [
      'definitions that double',
      Array.from({ length: 40 }, (_, n) => calling(`d${n}`, `d${n + 1}`)).join('') + using('d0'),
    ],
  ])('%s is past a limit', async (_, body) => {
    await expect(load(mtlx(body))).rejects.toMatchObject({ code: 'limit' });
  });

  test('mutated documents give materials or a clear error', async () => {
    const words = mtlx(DOUBLER, GRAPH).split(/(?=["<>])|(?<=["<>])/);
    const folder = scratchFolder();
    const edit = fc.tuple(fc.nat(words.length - 1), fc.constantFrom(...new Set(words), '', '1e999', '__proto__', '-1'));
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      writeFileSync(join(folder, 'a.mtlx'), edits.reduce((list, [at, word]) => list.with(at, word), words).join(''));
      const outcome = await loadMaterialX('a.mtlx', contextOver(folder)).catch((error) => error);
      if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(SqError);
      outcomes.add(Array.isArray(outcome));
    });
    await fc.assert(property, { seed: 7, numRuns: 1000 });
    expect(outcomes.size).toBe(2);
  });
});

test.skipIf(!hasCorpus)('every corpus material loads, with no warning but of what no material can show', async () => {
  for (const folder of [...readdirSync(corpus('materials')).map((name) => `materials/${name}`), 'models/knight-usd']) {
    const context = contextOver(corpus(folder));
    const materials = await loadMaterialX(
      context.files.paths.find((path) => path.endsWith('.mtlx')),
      context,
    );
    const others = context.warnings.filter(
      (warning) =>
        !/"(\w+_scatter|\w+_dispersion\w*|subsurface_radius\w*|\w*diffuse_roughness|coat_\w+)"/.test(warning),
    );
    expect([folder, materials.length > 0, others]).toEqual([folder, true, []]);
  }
});
