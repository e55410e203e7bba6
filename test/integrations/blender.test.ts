import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inBlender } from '../support/blender-scenarios.ts';
import { openPicture, pixelAt, plainPng, radianceFile } from '../support/images.ts';
import { glbFile } from '../support/model-files.ts';
import { hasProgram } from '../support/programs.ts';
import { SQ } from '../support/sq.ts';
import { studio } from '../support/studio.ts';

const [red, blue] = await Promise.all([plainPng([255, 0, 0, 255]), plainPng([0, 0, 255, 255])]);
const [RED, BLUE] = [
  { pixel: [1, 0, 0], data: false },
  { pixel: [0, 0, 1], data: false },
];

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

  test('edits an asset in a working copy, is kept from superseding a colleague, and takes their version', () => {
    const sq = studio({ 'red.png': red, 'blue.png': blue });
    expect(inBlender(sq, 'edit_loop')).toEqual({
      opened: 'sq work/studio/model/crate/crate.blend',
      refused: expect.stringContaining('lacks newer work'),
      conflict: [expect.stringContaining('both changed crate.blend')],
      theirs: [[6, BLUE.pixel]],
    });
    const { added, modified } = sq.json('diff', 'crate@2');
    expect([added, modified]).toEqual([[], expect.arrayContaining(['crate.blend', 'gltf/crate.gltf'])]);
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

  test('keeps links to library assets as references when asked to, and copies in what else is linked', () => {
    const sq = studio({ 'red.png': red, 'blue.png': blue });
    const seen = inBlender(sq, 'kept_links');
    const usesOf = (uri) => sq.json('deps', uri).map((use) => `${use.uri}@${use.version} ${use.pin}`);
    expect(usesOf('flat')).toEqual([]);
    expect(usesOf('room')).toEqual(['studio:/model#crate@1 PREVIS']);
    expect(usesOf('corner')).toEqual(['studio:/model#crate@1 PREVIS']);
    // The room has references, so it was linked from the add-on's own copy.
    expect(usesOf('house')).toEqual(['studio:/scene#room@1 LATEST', 'studio:/model#crate@1 PREVIS']);
    expect(usesOf('left behind')).toEqual(['studio:/model#crate@1 null']);
    expect(sq.json('show', 'room').files.map(({ path }) => path)).toEqual(['room.blend', 'textures/blue.png']);
    expect(seen.house).toMatchObject([
      { name: 'Crate', color: RED, linked: true },
      { name: 'Far', color: BLUE, linked: true },
    ]);
  });

  test('writes a library for the Asset Browser, keeps it current, and leaves other files alone', () => {
    const sq = studio({
      'red.png': red,
      'paint/paint.png': blue,
      'sky/sky.hdr': radianceFile(8, 4, () => [128, 0, 0, 130]),
      'broken/broken.glb': 'no model',
      'browser/blender_assets.cats.txt': 'VERSION 1\n11111111-2222-3333-4444-555555555555:Mine:Mine\n',
      'browser/studio/light/sky.blend': 'mine',
    });
    sq.ok('publish', 'paint');
    for (const name of ['sky', 'broken']) sq.publish(name);
    const seen = inBlender(sq, 'asset_browser');
    expect(seen).toMatchObject({
      libraries: [join(sq.folder, 'browser')],
      crate: {
        kind: 'collections',
        catalogue: 'studio/model',
        tags: ['prop', 'wood'],
        description: 'A red crate',
        poster: [256, 256],
        'poster is red': true,
      },
      paint: { kind: 'materials', catalogue: 'studio/texture', poster: [256, 256] },
      dragged: [{ name: 'Crate', color: RED }],
      references: [['studio:/model#crate', 'LATEST', 1, false]],
      'written again': ['studio/model/crate.blend'],
      'after a narrower search': ['studio/light/sky.blend', 'studio/model/crate.blend'],
    });
    expect(seen.warnings).toEqual([
      expect.stringMatching(/sky\.blend was not written by sq/),
      expect.stringMatching(/#broken is left out/),
    ]);
    expect(readFileSync(join(sq.folder, 'browser/studio/light/sky.blend'), 'utf8')).toBe('mine');
    expect(readFileSync(join(sq.folder, 'browser/blender_assets.cats.txt'), 'utf8')).toMatch(
      /^VERSION 1\n1{8}.*:Mine:Mine\n/,
    );
  });

  test('has the manifest of an extension, and runs under the name that an extension gets', () => {
    const sq = studio({ 'red.png': red });
    const { manifest, published } = inBlender(sq, 'extension');
    const { version } = JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8'));
    // Blender wants these short, with no full stop.
    const terse = expect.stringMatching(/^.{1,63}\w$/);
    expect(manifest).toMatchObject({
      schema_version: '1.0.0',
      id: 'sq_assets',
      version,
      name: 'sq assets',
      tagline: terse,
      maintainer: expect.any(String),
      type: 'add-on',
      blender_version_min: '4.2.0',
      license: ['SPDX:MIT'],
      permissions: { files: terse },
    });
    expect(published).toEqual(['crate.blend']);
  });

  test.skipIf(!hasProgram('xvfb-run'))('draws its panels in a window, which stays alive while sq works', () => {
    const slowSq = `#!/bin/sh\nwhile [ -e held ]; do sleep 0.1; done\nexec '${process.execPath}' '${SQ}' "$@"\n`;
    const sq = studio({ 'red.png': red, held: '', 'slow-sq': slowSq });
    chmodSync(join(sq.folder, 'slow-sq'), 0o755);
    expect(inBlender(sq, 'window', { window: true, env: { SQ_COMMAND: join(sq.folder, 'slow-sq') } })).toMatchObject({
      'dialog keeps links': true,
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
