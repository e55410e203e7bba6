import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openPicture, pixelAt, plainPng, radianceFile } from '../support/images.ts';
import { glbFile } from '../support/model-files.ts';
import { hasProgram } from '../support/programs.ts';
import { SQ } from '../support/sq.ts';
import { studio } from '../support/studio.ts';

const SCENARIOS = join(import.meta.dirname, 'blender');
const [red, blue] = await Promise.all([plainPng([255, 0, 0, 255]), plainPng([0, 0, 255, 255])]);
const [RED, BLUE] = [
  { pixel: [1, 0, 0], data: false },
  { pixel: [0, 0, 1], data: false },
];

/** Installs the zip that `sq integration blender` writes, runs a scenario, and returns what it saw. */
function inBlender(sq, scenario, { window = false, env = {} } = {}) {
  sq.ok('integration', 'blender');
  const setUp = `import sys; sys.dont_write_bytecode = True; sys.path.append(${JSON.stringify(SCENARIOS)})`;
  const flags = [
    '--factory-startup',
    '-noaudio',
    '--python-expr',
    setUp,
    '--python',
    join(SCENARIOS, `${scenario}.py`),
  ];
  const [program, ...args] = window ? ['xvfb-run', '-a', 'timeout', '200', 'blender'] : ['blender', '--background'];
  const { stdout, stderr } = spawnSync(program, [...args, ...flags], {
    cwd: sq.folder,
    encoding: 'utf8',
    timeout: 220_000,
    // Blender may take its Python from the PATH, where a user's own would come first.
    env: { PATH: `/usr/bin:${process.env.PATH}`, HOME: sq.root, TMPDIR: sq.root, SQ_HOME: sq.home, ...env },
  });
  const seen = join(sq.folder, 'seen.json');
  expect(existsSync(seen), stdout + stderr).toBe(true);
  expect(readdirSync(sq.root).filter((name) => name.startsWith('sq-blender-'))).toEqual([]);
  return JSON.parse(readFileSync(seen, 'utf8'));
}

describe.skipIf(!hasProgram('blender'))('the Blender add-on', { timeout: 240_000 }, () => {
  test('publishes a textured object, finds it, imports it by pin into an empty file, and updates to a second version', async () => {
    const sq = studio({ 'red.png': red, 'blue.png': blue });
    const seen = inBlender(sq, 'round_trip');
    const uri = 'studio:/model#crate';
    expect(seen).toEqual({
      'own texture': join(sq.folder, 'red.png'),
      found: [uri, ['LATEST', 'PREVIS', '1']],
      imported: [{ name: 'Crate', faces: 6, place: [5, 0, 1], linked: false, color: RED }],
      before: [
        [uri, 'PREVIS', 1, false],
        [uri, '', 1, false],
      ],
      outdated: [
        [uri, 'PREVIS', 1, true],
        [uri, '', 1, true],
      ],
      after: [
        [uri, 'PREVIS', 2, false],
        [uri, '', 2, false],
      ],
      updated: expect.arrayContaining([
        { name: 'Crate', faces: 12, place: [5, 0, 1], linked: false, color: BLUE },
        { name: 'Crate', faces: 12, place: [0, 0, 0], linked: true, color: BLUE },
      ]),
      'label hangs from': 'Crate',
    });
    expect(seen.updated).toHaveLength(2);

    const first = sq.json('show', 'crate@1');
    expect(first).toMatchObject({
      keywords: ['PROP', 'WOOD'],
      metadata: { ARTIST: 'me', PLACE: 'Paris, France' },
      notes: '-first',
      facts: { triangles: 12 },
    });
    expect(first.files.map(({ path }) => path)).toEqual(expect.arrayContaining(['crate.blend', 'textures/red.png']));
    const [r, g] = pixelAt(await openPicture(readFileSync(first.poster)), 24, 24);
    expect(r).toBeGreaterThan(g + 60);
  });

  test('imports models, materials and panoramas from other programs, and says what it cannot', () => {
    const sky = (rgbe) => radianceFile(8, 4, () => rgbe);
    const sq = studio({
      'paint/paint.png': red,
      'tile/tile.obj': 'mtllib tile.mtl\no Tile\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n',
      'tile/a_collision.obj': 'o Hull\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
      'tile/old/tile.glb': glbFile(({ triangle }) => ({ nodes: [{ mesh: 0, name: 'Old' }], meshes: [triangle({})] })),
      'tile/tile.mtl': 'newmtl a\nmap_Kd studio:/texture#paint/paint.png\n',
      'gem/gem.glb': glbFile(({ triangle }) => ({
        nodes: [{ mesh: 0, name: 'Gem' }],
        meshes: [triangle({}, { material: 0 })],
        materials: [{ pbrMetallicRoughness: { baseColorFactor: [0, 1, 0, 1] } }],
      })),
      'gold/maps/wear.png': blue,
      'gold/gold.mtlx': `<materialx version="1.38"><nodegraph name="g" fileprefix="maps/">
        <image name="i" type="float"><input name="file" type="filename" value="wear.png"/></image>
        <output name="o" type="float" nodename="i"/></nodegraph>
        <standard_surface name="s" type="surfaceshader"><input name="base_color" type="color3" value="1, 0.8, 0.2"/>
        <input name="metalness" type="float" value="1"/><input name="specular_roughness" type="float" nodegraph="g" output="o"/>
        </standard_surface></materialx>`,
      'felt/felt.mtl': Buffer.from(
        '\ufeffnewmtl felt\r\nKd 0 1 0\r\nPr 0.9\r\nmap_Kd -s 2 2 2 C:\\My Maps\\Grün 1.png\r\n',
        'utf16le',
      ),
      'felt/grün 1.png': red,
      'bark/metal_bark_diff_1k.png': red,
      'bark/metal_bark_ao_1k.png': red,
      'bark/metal_bark_nor_gl_1k.png': blue,
      'bark/metal_bark_rough_1k.png': blue,
      'new-bark/metal_bark_diff_1k.png': blue,
      'sky/sky.hdr': sky([128, 0, 0, 130]),
      'new-sky/sky.hdr': sky([0, 128, 0, 130]),
      'skin/skin.1001.png': red,
      'skin/skin.1012.png': blue,
      'script/a.py': 'pass',
      'broken/broken.glb': 'no model',
    });
    for (const name of ['paint', 'tile', 'gem', 'gold', 'felt', 'bark', 'skin', 'sky', 'script', 'broken'])
      sq.publish(name);
    const seen = inBlender(sq, 'kinds');
    const map = { ...BLUE, data: true };
    expect(seen).toMatchObject({
      models: [
        { name: 'Tile', color: RED },
        { name: 'Gem', color: [0, 1, 0] },
      ],
      gold: { 'Base Color': [1, 0.8, 0.2], Metallic: 1, Roughness: map },
      felt: { 'Base Color': RED, Roughness: 0.9 },
      bark: { 'Base Color': RED, Metallic: 0, Roughness: map, Normal: map },
      tiles: [1001, 1012],
      sky: [2, 0, 0],
      refusals: [
        /no model, material or panorama/,
        /^Error: There is no asset "nowhere"/,
        /could not read .*broken\.glb/,
      ].map((words) => expect.stringMatching(words)),
      objects: ['Cube'],
      'new bark': [0, 0, 1],
      'new sky': [0, 2, 0],
    });
    expect(seen.references).toEqual([
      ['studio:/texture#bark', 'LATEST', 2, false],
      ['studio:/texture#skin', 'LATEST', 1, false],
      ['studio:/light#sky', 'LATEST', 2, false],
    ]);
  });

  test('publishes the file with what it links, and refuses what would not open elsewhere', () => {
    const rules = '[rules]\nrequired_keywords = set\nmax_triangles = 24\nno_missing_references = yes';
    const sq = studio({ 'a/paint.png': red, 'b/paint.png': blue }, rules);
    expect(inBlender(sq, 'whole_file')).toMatchObject({
      'nothing selected': expect.stringContaining('Nothing is selected'),
      missing: expect.stringMatching(/paint\.png is missing/),
      unsaved: expect.stringMatching(/paint\.png has changes that are not saved/),
      'against the rules': expect.stringContaining('The keyword SET is missing'),
      linked: [[true, true], 1],
      'still editing': ['set.blend', '//a/paint.png'],
      meshes: [
        { name: 'Crate', color: RED, linked: false },
        { name: 'Far', color: BLUE, linked: false },
      ],
    });
    expect(sq.json('show', 'set').versions).toEqual([1]);

    sq.declare('[rules]\nmax_triangles = 11\nno_missing_references = yes');
    const refusal = sq.fails('publish', 'gone too/parts.blend');
    expect(refusal).toContain('parts.blend has 12 triangles');
    expect(refusal).toMatch(/no_missing_references: .*paint\.png/);
  });

  test.skipIf(!hasProgram('xvfb-run'))('draws its panels in a window, which stays alive while sq works', () => {
    const slowSq = `#!/bin/sh\nwhile [ -e held ]; do sleep 0.1; done\nexec '${process.execPath}' '${SQ}' "$@"\n`;
    const sq = studio({ 'red.png': red, held: '', 'slow-sq': slowSq });
    chmodSync(join(sq.folder, 'slow-sq'), 0o755);
    expect(inBlender(sq, 'window', { window: true, env: { SQ_COMMAND: join(sq.folder, 'slow-sq') } })).toMatchObject({
      'while held': ['Publishing'],
      messages: ['Published studio:/model#crate version 1.', 'Imported crate version 1.'],
      drawn: ['In this file', 'Library', 'Publish'],
      meshes: [{ name: 'Crate', color: RED }],
      poster: true,
    });
  });
});

test('sq integration replaces a file only when told to, and names its choices', () => {
  const sq = studio({ 'sq_client.py': 'mine' });
  expect(sq.fails('integration', 'python')).toContain('--force');
  expect(readFileSync(join(sq.folder, 'sq_client.py'), 'utf8')).toBe('mine');
  expect(readFileSync(sq.json('integration', 'python', '--force').path, 'utf8')).toContain('class Sq:');
  expect(sq.run('integration', 'maya')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('blender or python'),
  });
});
