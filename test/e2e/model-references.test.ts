import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { blendFile, dataBlock, image, linkingBlend, material, part } from '../support/blend-files.ts';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { squarePng } from '../support/looks.ts';
import { binaryFbx, colladaFile, fbxObject, fbxRecords, plyFile, textFbx } from '../support/model-files.ts';
import { TRIANGLE } from '../support/models.ts';
import { user } from '../support/sq.ts';

const RED = squarePng([255, 0, 0]);
const SMALL = ['--size', 32, '--frames', 1, '--quality', 'draft'];

const fbx = (path) =>
  fbxRecords({
    objects: [
      fbxObject(1, 'Geometry/Mesh', '', {}, { Vertices: TRIANGLE.flat(), PolygonVertexIndex: [0, 1, ~2] }),
      fbxObject(2, 'Model/Mesh', 'a'),
      fbxObject(3, 'Material', 'a'),
      fbxObject(4, 'Texture', 'a', {}, { RelativeFilename: path, FileName: 'D:/old/other.png' }),
    ],
    links: [
      [1, 2],
      [3, 2],
      [4, 3, 'DiffuseColor'],
    ],
  });
const collada = (path) =>
  colladaFile({
    libraries: `<library_images><image id="map"><init_from>${encodeURI(path)}</init_from></image></library_images>
      <library_effects><effect id="effect"><profile_COMMON><technique><lambert><diffuse><texture texture="map"/></diffuse>
      </lambert></technique></profile_COMMON></effect></library_effects>
      <library_materials><material id="paint"><instance_effect url="#effect"/></material></library_materials>`,
    nodes: `<node><instance_geometry url="#shape"><bind_material><technique_common>
      <instance_material symbol="slot" target="#paint"/></technique_common></bind_material></instance_geometry></node>`,
  });
const ply = (path) =>
  plyFile(
    'binary_little_endian',
    {
      vertex: [['x', 'y', 'z', 's', 't'].map((name) => `float ${name}`), TRIANGLE.map((point) => [...point, 0.5, 0.5])],
      face: [['list uchar int vertex_indices'], [[[0, 1, 2]]]],
    },
    [`TextureFile ${path}`],
  );

test.each([
  ['binary.fbx', (path) => binaryFbx(fbx(path))],
  ['text.fbx', (path) => textFbx(fbx(path))],
  ['a.dae', collada],
  ['a.ply', ply],
])('what the preview of %s misses, a publish finds, gathers and delivers', (name, make) => {
  const written = '../maps/Grün 1.png';
  const sq = user({ [`box/${name}`]: make(written) });
  sq.json('publish', 'box', ...SMALL);
  expect(sq.json('show', 'box').preview.warnings).toEqual([expect.stringContaining(written)]);
  expect(sq.fails('publish', 'box', '--strict')).toContain(`${written}, which cannot be found`);

  sq.write({ 'maps/Grün 1.png': RED });
  expect(sq.fails('publish', 'box', '--strict')).toContain(`${written}, which is outside`);
  expect(sq.json('publish', 'box', '--strict', '--gather', ...SMALL)).toMatchObject({ warnings: [], gathered: [{}] });
  rmSync(join(sq.folder, 'maps'), { recursive: true });
  expect(sq.json('get', 'box', '--relink', '-o', 'out')).toMatchObject({
    warnings: [],
    relinked: [join(sq.folder, 'out', name)],
  });
  const { path } = sq.publish('out', '--strict');
  // Without links, every path is spelled out.
  expect(JSON.parse(readFileSync(join(path, '../.v0001/manifest.json'), 'utf8')).links).toBeUndefined();
});

test
  .skipIf(!hasCorpus)
  .each(['releases/01_principled_material_280', 'releases/33_udim', 'links/recursive_dependency_1'])(
  'what the preview of %s.blend misses, a publish finds and gathers',
  (name) => {
    const original = corpus(`blend/${name}.blend`);
    const sq = user({ 'alone.blend': readFileSync(original) });
    sq.json('publish', 'alone.blend', ...SMALL);
    const missed = sq
      .json('show', 'alone')
      .preview.warnings.join(' ')
      .match(/[\w.<>]+\.(png|blend)/g);
    const refusal = sq.fails('publish', 'alone.blend', '--strict');
    expect(missed.filter((path) => path !== 'alone.blend')).not.toEqual([]);
    for (const path of missed) expect(refusal).toContain(path);

    const { warnings } = sq.json('publish', original, '--gather', '--strict', ...SMALL);
    expect(warnings.filter((warning) => missed.some((path) => warning.includes(path)))).toEqual([]);
  },
);

describe('a .blend file', () => {
  const chair = (name) => blendFile([dataBlock('Object', `OB${name}`, 1, { type: 1 })]);

  function withRoom() {
    const sq = user({ 'chair.blend': chair('Chair') });
    sq.publish('chair.blend', '-u', 'library:/prop#chair', '--pin', 'previs');
    sq.write({ 'room/room.blend': linkingBlend('//../../home/library/prop/chair/PREVIS/chair.blend') });
    return { sq, room: sq.publish('room', '--strict') };
  }

  function renewChair(sq) {
    sq.write({ 'chair.blend': chair('Better chair') });
    sq.publish('chair.blend', '--pin', 'previs');
  }

  test('keeps the version that it links from being deleted, and is outdated when the pin moves', () => {
    const { sq, room } = withRoom();
    expect(room.kind).toBe('scene');
    renewChair(sq);
    expect(sq.json('collapse', 'chair', '--yes')).toMatchObject({ deleted: [], kept: [1, 2] });
    expect(sq.json('outdated')).toMatchObject([{ usedBy: { uri: room.uri }, version: 1, current: 2, pin: 'PREVIS' }]);
  });

  test('that sq 0.1.0 stored with no references protects what it links all the same, and stays as it is', () => {
    const { sq, room } = withRoom();
    const file = join(room.path, '../.v0001/manifest.json');
    const { blends: _, ...manifest } = JSON.parse(readFileSync(file, 'utf8'));
    const released = JSON.stringify({ ...manifest, references: [] });
    rmSync(file);
    writeFileSync(file, released);
    for (const gone of [join(sq.home, 'cache'), join(sq.folder, 'room')]) rmSync(gone, { recursive: true });

    expect(sq.json('used-by', 'chair')).toMatchObject([{ uri: room.uri, uses: { version: 1, pin: 'PREVIS' } }]);
    renewChair(sq);
    expect(sq.json('collapse', 'chair', '--yes').deleted).toEqual([]);
    expect(sq.fails('delete-version', 'chair@1')).toContain(`${room.uri}@1`);
    expect(sq.json('outdated')).toMatchObject([{ usedBy: { uri: room.uri }, version: 1, current: 2 }]);
    expect(sq.json('get', 'room', '--with-deps', '--relink', '-o', 'out')).toMatchObject({
      warnings: [],
      relinked: [expect.any(String)],
    });
    expect(readFileSync(join(sq.folder, 'out/deps/chair_v0001/chair.blend'))).toEqual(chair('Chair'));

    // A colleague has no notes from before, and is held to where the pin is now.
    rmSync(join(sq.home, 'cache'), { recursive: true });
    sq.publish('chair.blend');
    sq.ok('pin', 'previs', 'chair@1');
    expect(sq.json('collapse', 'chair', '--yes').deleted).toEqual([2]);
    sq.ok('pin', 'previs', 'chair@3');
    expect(sq.fails('delete-version', 'chair@1')).toContain(`${room.uri}@1`);
    expect(readFileSync(file, 'utf8')).toBe(released);
  });

  test('whose library is lost is not taken for that library, though it has the same name', () => {
    const sq = user({ 'chair.blend': linkingBlend('//../old/chair.blend') });
    expect(sq.fails('publish', 'chair.blend', '--strict')).toContain('../old/chair.blend, which cannot be found');
  });

  test('brings in all tiles and frames, but no file of a type that assets are not made of', () => {
    const images = [
      image('a', 1, '//../skin.1001.png', { source: 6 }),
      image('b', 2, '//../f_08.png', { source: 2 }),
      image('c', 3, '//../id_rsa'),
    ];
    const names = ['skin.1001.png', 'skin.1102.png', 'f_08.png', 'f_09.png'];
    const sq = user({
      'box/box.blend': blendFile([...images, ...material('Paint', 4, 1, 2, 3)]),
      ...Object.fromEntries([...names, 'id_rsa'].map((name) => [name, name])),
    });
    const { gathered, warnings } = sq.publish('box', '--gather');
    expect(gathered.map(({ path }) => path.split('/').at(-1))).toEqual(names.toSorted());
    expect(warnings).toContainEqual(expect.stringMatching(/id_rsa.*not of a type/));
  });

  test('is found by what is marked as an asset in it, while the latest version has the file, also in a clone', () => {
    const marked = [
      dataBlock('Object', 'OBChesterfield', 1, { type: 1, id: { asset_data: 30 } }),
      part('AssetMetaData', 30, { description: 31, tags: { first: 32 } }),
      part('char', 31, 'Buttoned leather'),
      part('AssetTag', 32, { name: 'seating' }),
    ];
    const sq = user({ 'pack/a.blend': blendFile(marked), 'more/b.txt': 'b' });
    const found = (who = sq) => who.json('search', 'chesterfield', 'leather', 'seating').map(({ name }) => name);
    sq.publish('pack');
    sq.publish('more', '-u', 'pack');
    expect(found()).toEqual(['pack']);
    const colleague = user();
    colleague.ok('clone', sq.library, 'clone');
    expect(found(colleague)).toEqual(['pack']);
    sq.publish('more', '-u', 'pack', '--clean-publish');
    expect(found()).toEqual([]);
    sq.ok('revert', 'pack@1');
    expect(found()).toEqual(['pack']);
  });

  test('that is cut short is stored with a warning, and refused by --strict', () => {
    const sq = user({ 'a.blend': chair('Chair').subarray(0, 300) });
    expect(sq.fails('publish', 'a.blend', '--strict')).toContain('a.blend is truncated');
    expect(sq.publish('a.blend')).toMatchObject({ kind: 'other', warnings: [expect.stringContaining('truncated')] });
  });
});
