import { expect, test } from 'vitest';
import { AssetFiles } from '../../../../src/engine/base/asset-files.ts';
import { choosePreviewer } from '../../../../src/engine/jobs/choose/choose-previewer.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { exrFile, listFiles, plainPng, radianceFile } from '../../../support/images.ts';

const choose = (tree, previewFile?) => choosePreviewer(new AssetFiles(listFiles(scratchFolder(tree))), previewFile);
const junk = (names) => Object.fromEntries(names.split(' ').map((name) => [name, 'x']));

test.each([
  ['crate.obj crate.mtl crate_color.png crate_normal.png', 'model model crate.obj'],
  ['crate.stl crate.GLB crate.fbx crate.blend', 'model model crate.GLB'],
  ['crate_LOD1.glb crate_collision.glb crate_LOD0.fbx', 'model model crate_LOD0.fbx'],
  ['parts/lid.glb crate.obj', 'model model crate.obj'],
  ['crate_v9.fbx crate_v10.fbx', 'model model crate_v10.fbx'],
  ['._crate.obj __MACOSX/crate.glb old/crate.glb src/crate.obj', 'model model src/crate.obj'],
  ['crate.blend crate.blend1 wood.png', 'other blend crate.blend'],
  ['a/b/wood.mtlx wood_color.jpg wood_roughness.jpg', 'shader shader a/b/wood.mtlx'],
  ['wood.mtl wood.png', 'shader shader wood.mtl'],
  ['spot.IES spot.jpg', 'light beam spot.IES'],
  ['noise.osl noise.png', 'other source noise.osl'],
  ['oak_albedo.png oak_normal.png preview.png', 'texture texture-set oak_albedo.png,oak_normal.png'],
  ['a.1001.png a.1011.png', 'texture udim a.1001.png,a.1011.png'],
  ['a.10.png a.0.png a.9.png convert.py', 'texture flipbook a.0.png,a.9.png,a.10.png'],
  ['thumbnails/a.png cards/b.png thumb.png maps/c.png', 'texture swatch maps/c.png'],
  ['thumbnails/a.png', 'texture swatch thumbnails/a.png'],
  ['broken.exr', 'texture swatch broken.exr'],
  ['broken.usd other.usd', 'model model broken.usd'],
  ['README.md step.wav', 'other card step.wav'],
  ['notes.txt', 'other source notes.txt'],
])('%s', async (names, expected) => {
  const { kind, previewer, files } = await choose(junk(names));
  expect(`${kind} ${previewer} ${files}`).toBe(expected);
});

test('the root layer is the one that no other brings in', async () => {
  const plan = await choose({
    'a.usda': `#usda 1.0\ndef Mesh "m" {}\n${'# padding\n'.repeat(50)}`,
    'b.usda': '#usda 1.0\ndef "x" (references = @./a.usda@) {}\n',
    'shot/z.usda': '#usda 1.0\n(subLayers = [@../b.usda@])\n',
  });
  expect(plan.files).toEqual(['shot/z.usda']);
});

test("a texture library's USD material is not a model", async () => {
  const withPrim = (type) =>
    choose({ 'oak.usda': `#usda 1.0\ndef ${type} "oak" {}\n`, 'oak.mtlx': '', 'oak.blend': '' });
  expect((await withPrim('Material')).files).toEqual(['oak.mtlx']);
  expect((await withPrim('Mesh')).files).toEqual(['oak.usda']);
});

test('a model with a camera and lights is a scene', async () => {
  expect((await choose({ 'a.usda': '#usda 1.0\ndef Camera "c" {}\ndef SphereLight "l" {}\n' })).kind).toBe('scene');
  expect((await choose({ 'a.gltf': '{"cameras": [], "extensionsUsed": ["KHR_lights_punctual"]}' })).kind).toBe('scene');
  expect((await choose({ 'a.gltf': '{"cameras": []}' })).kind).toBe('model');
});

test('only a two-to-one image of high range is a panorama', async () => {
  const hdr = (width) => radianceFile(width, 8, () => [1, 1, 1, 128]);
  expect(await choose({ 'sky.hdr': hdr(16), 'sky.png': await plainPng([1, 1, 1], 600, 300) })).toEqual({
    kind: 'light',
    previewer: 'panorama',
    files: ['sky.hdr'],
  });
  expect((await choose({ 'sky.exr': exrFile({ Y: 1 }) })).previewer).toBe('panorama');
  expect((await choose({ 'wall.hdr': hdr(8) })).previewer).toBe('swatch');
  expect((await choose({ 'wall.png': await plainPng([1, 1, 1], 16, 8) })).previewer).toBe('swatch');
});

test('an image is known without its extension', async () => {
  expect((await choose({ download: await plainPng([1, 1, 1]) })).previewer).toBe('swatch');
});

test('the preview file overrides, by path, name or pattern', async () => {
  const tree = junk('crate.glb cards/Side.png t.1001.png t.1002.png');
  expect(await choose(tree, 'side.png')).toEqual({ kind: 'texture', previewer: 'swatch', files: ['cards/Side.png'] });
  expect((await choose(tree, 't.<UDIM>.png')).previewer).toBe('udim');
  await expect(choose(tree, 'absent.png')).rejects.toThrow(/absent\.png is not among/);
});

test('50,000 frames are chosen by name alone', async () => {
  const files = Array.from({ length: 50_000 }, (_, frame) => ({ path: `fire.${frame}.exr`, location: '', size: 9 }));
  expect((await choosePreviewer(new AssetFiles(files))).files).toHaveLength(50_000);
});

test.skipIf(!hasCorpus).each([
  ['models/knight-usd', 'model Knight.usd'],
  ['models/teapot-usd', 'model Teapot.usd'],
  ['textures/boombox-set', 'texture-set BoomBox_baseColor.png'],
  ['textures/grid-udim', 'udim grid.1001.png'],
  ['textures/carrots-exr', 'swatch Carrots.exr'],
  ['lights/stage-exr', 'panorama StageEnvLatLong.exr'],
  ['lights/night', 'panorama dikhololo_night_1k.hdr'],
])('corpus %s', async (folder, expected) => {
  const { previewer, files } = await choosePreviewer(new AssetFiles(listFiles(corpus(folder))));
  expect(`${previewer} ${files[0]}`).toBe(expected);
});
