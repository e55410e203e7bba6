import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ingest } from '../../../src/checkin/ingest/ingest.ts';
import { openWorkspace } from '../../../src/repo/user/workspace.ts';
import { blendFile, image, linkingBlend, material } from '../../support/blend-files.ts';
import { scratchFolder } from '../../support/folders.ts';
import { zipFile } from '../../support/models.ts';

const CC0 = 'License: (Creative Commons Zero, CC0)';
const CC_BY = 'license type: CC-BY-4.0 (http://creativecommons.org/licenses/by/4.0/)';

/** Each holds its own path, so no two are the same. */
const files = (...paths) =>
  Object.fromEntries(paths.flatMap((each) => each.split(', ')).map((path) => [path, `# ${path}`]));
const under = (folder, inner) =>
  Object.fromEntries(Object.entries(inner).map(([path, content]) => [`${folder}/${path}`, content]));
const obj = (library, name = library) => `# ${name}\nmtllib ${library}\n`;
const mtl = (...maps) => `newmtl a\n${maps.map((map) => `map_Kd ${map}\n`).join('')}`;
const gltf = (...uris) => JSON.stringify({ images: uris.map((uri) => ({ uri })) });
const numbered = (count, nameOf) =>
  files(...Array.from({ length: count }, (_, at) => nameOf(String(at + 1).padStart(4, '0'))));

/** A dry run over the folder `Downloads`, or over `given`. */
async function plan(tree, given = ['Downloads']) {
  const root = scratchFolder(given[0] === 'Downloads' ? under('Downloads', tree) : tree);
  const workspace = openWorkspace({ home: join(root, 'home'), directory: root });
  const result = await ingest(workspace, { paths: given, dryRun: true });
  const key = ({ uri, version }) => uri.replace('library:/', '') + (version > 1 ? `@${version}` : '');
  const added = result.assets.filter(({ status }) => status === 'new');
  const names = (asset) =>
    asset.files
      .map((path) => path.split(/[\\/]/).at(-1))
      .sort()
      .join(' ');
  return {
    ...result,
    shape: Object.fromEntries(added.map((asset) => [key(asset), names(asset)])),
    labels: Object.fromEntries(added.map((asset) => [key(asset), [asset.license, ...asset.keywords]])),
    left: Object.fromEntries(
      result.skipped.map(({ source, reason }) => [relative(join(root, given[0]), source), reason]),
    ),
  };
}

test('a kit with a folder for each format, previews and variants of its atlas', async () => {
  const kit = {
    ...files('Models/FBX format/wall.fbx, Models/FBX format/wall-low.fbx, Models/FBX format/Tree Pine.fbx'),
    'Models/OBJ format/wall.obj': obj('wall.mtl'),
    'Models/OBJ format/wall.mtl': mtl('Textures/colormap.png'),
    'Models/GLB format/tree_pine.gltf': gltf('Textures/colormap.png'),
    ...files('Models/OBJ format/Textures/colormap.png, Models/GLB format/Textures/colormap.png'),
    ...files('Models/Textures/variation-a.png, Previews/wall.png, Previews/wall-low.png, Isometric/wall_NE.png'),
    ...files('Preview.png, Visit Kenney.url'),
    'License.txt': CC0,
  };
  const { shape, labels, skipped } = await plan({ 'kenney_castle-kit.zip': zipFile(kit) });
  expect(shape).toEqual({
    'model/kenney_castle-kit#wall': 'License.txt colormap.png wall.fbx wall.mtl wall.obj wall.png wall_NE.png',
    'model/kenney_castle-kit#wall-low': 'License.txt wall-low.fbx wall-low.png',
    'model/kenney_castle-kit#Tree Pine': 'License.txt Tree Pine.fbx colormap.png tree_pine.gltf',
    'texture/kenney_castle-kit#variation-a': 'License.txt variation-a.png',
    'texture/kenney_castle-kit#kenney_castle-kit extras': 'License.txt Preview.png Visit Kenney.url',
  });
  expect([labels['model/kenney_castle-kit#wall'], skipped]).toEqual([['CC0-1.0', 'kenney', 'castle'], []]);
});

test('two packs keep their namesakes, their textures and their licences apart', async () => {
  const pack = (name) => ({
    [`${name}/OBJ/chair.obj`]: obj('chair.mtl', name),
    [`${name}/OBJ/chair.mtl`]: `# ${name}\n${mtl('C:\\art\\wood.png')}`,
  });
  const tree = {
    ...pack('Office'),
    ...pack('Tavern'),
    ...files('Tavern/Shared/wood.png'),
    'Tavern/LICENSE': CC0,
    'LICENSE.txt': CC_BY,
  };
  const { shape, labels, left } = await plan(tree);
  expect(shape).toEqual({
    'model/Office#chair': 'chair.mtl chair.obj',
    'model/Tavern#chair': 'LICENSE chair.mtl chair.obj wood.png',
  });
  expect(labels).toEqual({ 'model/Office#chair': [null, 'office'], 'model/Tavern#chair': ['CC0-1.0', 'tavern'] });
  expect(left).toEqual({ 'LICENSE.txt': 'unrelated' });
});

test('the downloads of one pack in several formats make one pack, with its folders as categories', async () => {
  const { shape } = await plan({
    'Nature_FBX.zip': zipFile(files('Trees/oak.fbx, Trees/elm.fbx, Rocks/rock_0001.fbx, Rocks/rock_0002.fbx')),
    'Nature_OBJ.zip': zipFile({ 'Trees/oak.obj': obj('oak.mtl'), 'Trees/oak.mtl': mtl('bark.tga') }),
    'Nature_Textures.zip': zipFile(files('bark.png')),
  });
  expect(shape).toEqual({
    'model/Nature/Trees#oak': 'bark.png oak.fbx oak.mtl oak.obj',
    'model/Nature/Trees#elm': 'elm.fbx',
    'model/Nature/Rocks#rock_0001': 'rock_0001.fbx',
    'model/Nature/Rocks#rock_0002': 'rock_0002.fbx',
  });
});

test('single models as sites hand them out', async () => {
  const { shape, labels } = await plan({
    'old-lantern.zip': zipFile({
      'source/final_v3.zip': zipFile(files('lamp.fbx')),
      ...files('textures/glass.png, textures/m_Normal.png'),
    }),
    'viking_axe.zip': zipFile({
      'scene.gltf': gltf('textures/a.png'),
      ...files('textures/a.png'),
      'license.txt': CC_BY,
    }),
    'wooden_table_2k.gltf/wooden_table_2k.gltf': gltf('textures/wooden_table_diff_2k.jpg'),
    ...files(
      'wooden_table_2k.gltf/textures/wooden_table_diff_2k.jpg, wooden_table_2k.gltf/textures/wooden_table_disp_2k.png',
    ),
    'wooden_table_4k.fbx.zip': zipFile(files('wooden_table_4k.fbx, textures/wooden_table_diff_4k.jpg')),
    ...under(
      'Mossy_Rock_ukxm',
      files(
        'ukxm_LOD0.fbx, ukxm_LOD1.fbx, ukxm_High.fbx, ukxm_2K_Albedo.jpg, ukxm_2K_Normal_LOD0.jpg, ukxm.json, Thumbs/1k/ukxm_1K_Albedo.jpg',
      ),
    ),
    ...files('Walking.fbx, X Bot.fbx, X Bot@Jump.fbx, X Bot.fbm/skin.png'),
  });
  expect(shape).toEqual({
    'model#old-lantern': 'glass.png lamp.fbx m_Normal.png',
    'model#viking_axe': 'a.png license.txt scene.gltf',
    'model#wooden_table':
      'wooden_table_2k.gltf wooden_table_4k.fbx wooden_table_diff_2k.jpg wooden_table_diff_4k.jpg wooden_table_disp_2k.png',
    'model#Mossy_Rock_ukxm':
      'ukxm.json ukxm_1K_Albedo.jpg ukxm_2K_Albedo.jpg ukxm_2K_Normal_LOD0.jpg ukxm_High.fbx ukxm_LOD0.fbx ukxm_LOD1.fbx',
    'model#Walking': 'Walking.fbx',
    'model#X Bot': 'X Bot.fbx X Bot@Jump.fbx skin.png',
  });
  expect(labels['model#viking_axe'][0]).toBe('CC-BY-4.0');
});

test('materials, panoramas, clips and pictures', async () => {
  const panorama = (width) => `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${width / 2} +X ${width}\n`;
  const { shape } = await plan({
    'Bricks075_1K-JPG.zip': zipFile(
      files('Bricks075_1K-JPG_Color.jpg, Bricks075_1K-JPG_NormalGL.jpg, Bricks075_1K-JPG.mtlx, Bricks075.png'),
    ),
    ...files(
      'plaster/albedo.png, plaster/normal.png, plaster/preview.jpg, bark_diff_1k.png, bark_rough_1k.png, bark_diff_4k.png',
    ),
    'sunset_1k.hdr': panorama(1024),
    'sunset_2k.hdr': panorama(2048),
    ...files('sunset.jpg, turntable.mp4, logo.png, logo.psd, wood_001.jpg, wood_002.jpg, skin.1001.png, skin.1002.png'),
    ...files(
      'DCIM/100CANON/IMG_1001.JPG, DCIM/100CANON/IMG_1001.CR2, DCIM/100CANON/IMG_1001.xmp, DCIM/100CANON/IMG_1002.JPG',
    ),
    ...files('night/px.png, night/nx.png, night/py.png, night/ny.png, night/pz.png, night/nz.png'),
    ...numbered(3, (frame) => `explosion/${frame}.png`),
    ...numbered(2, (frame) => `splash.${frame}.obj`),
  });
  expect(shape).toEqual({
    'shader#Bricks075': 'Bricks075.png Bricks075_1K-JPG.mtlx Bricks075_1K-JPG_Color.jpg Bricks075_1K-JPG_NormalGL.jpg',
    'texture#plaster': 'albedo.png normal.png preview.jpg',
    'texture#bark': 'bark_diff_1k.png bark_diff_4k.png bark_rough_1k.png',
    'light#sunset': 'sunset.jpg sunset_1k.hdr sunset_2k.hdr',
    [Object.keys(shape).find((uri) => uri.endsWith('#turntable'))]: 'turntable.mp4',
    'texture#logo': 'logo.png logo.psd',
    'texture#wood_001': 'wood_001.jpg',
    'texture#wood_002': 'wood_002.jpg',
    'texture#skin': 'skin.1001.png skin.1002.png',
    'texture/DCIM/100CANON#IMG_1001': 'IMG_1001.CR2 IMG_1001.JPG IMG_1001.xmp',
    'texture/DCIM/100CANON#IMG_1002': 'IMG_1002.JPG',
    'texture#night': 'nx.png ny.png nz.png px.png py.png pz.png',
    'texture#explosion': '0001.png 0002.png 0003.png',
    'model#splash': 'splash.0001.obj splash.0002.obj',
  });
});

test('one model does not swallow what merely lies beside it', async () => {
  const tree = under('stuff', {
    ...files('crate.obj, photo.jpg, brick_albedo.png, brick_normal.png, tax.pdf'),
    ...numbered(2, (n) => `renders/shot.${n}.exr`),
  });
  const { shape, left } = await plan(tree, ['stuff']);
  expect(Object.keys(shape).sort()).toEqual([
    'model/stuff#crate',
    'texture/renders#shot',
    'texture/stuff#brick',
    'texture/stuff#photo',
  ]);
  expect(left).toEqual({ 'tax.pdf': 'unrelated' });
});

test('numbered names, folders and sequences become versions, in order', async () => {
  const { shape } = await plan({
    ...files('crate_v2.obj, crate_v10.obj, crate_v1.obj, crate_v10.fbx, door.fbx, door_v2.fbx'),
    ...files('lamp/v001/lamp.fbx, lamp/v002/lamp.fbx, moss_albedo_v01.png, moss_albedo_v02.png, moss_normal_v01.png'),
    ...numbered(2, (frame) => `fire_v01.${frame}.exr`),
    ...numbered(2, (frame) => `fire_v02.${frame}.exr`),
  });
  expect(shape).toEqual({
    'model#crate': 'crate_v1.obj',
    'model#crate@2': 'crate_v2.obj',
    'model#crate@3': 'crate_v10.fbx crate_v10.obj',
    'model#door': 'door.fbx',
    'model#door@2': 'door_v2.fbx',
    'model#lamp': 'lamp.fbx',
    'model#lamp@2': 'lamp.fbx',
    'texture#moss': 'moss_albedo_v01.png moss_normal_v01.png',
    'texture#moss@2': 'moss_albedo_v02.png moss_normal_v01.png',
    'texture#fire': 'fire_v01.0001.exr fire_v01.0002.exr',
    'texture#fire@2': 'fire_v02.0001.exr fire_v02.0002.exr',
  });
});

test('projects stay whole, without their caches and backups', async () => {
  const { shape, left } = await plan({
    ...under('Platformer', files('project.godot, models/a.glb, models/b.glb, player.gd, .godot/imported/a.scn')),
    ...under(
      'Shooter',
      files('Assets/a.fbx, Assets/a.fbx.meta, Assets/b.fbx, ProjectSettings/ProjectVersion.txt, Library/x.bin'),
    ),
    'Film/shots/sh010.blend': linkingBlend('//../lib/hero.blend'),
    'Film/lib/hero.blend': blendFile([]),
    ...files('Film/script.txt, Film/ref/mood.jpg'),
    'Kitchen/room.blend': blendFile([
      image('tiles', 0x100, '//textures/tiles.png'),
      ...[material('floor', 0x200, 0x100)].flat(),
    ]),
    ...files('Kitchen/room.blend1, Kitchen/textures/tiles.png, Kitchen/renders/still.png'),
  });
  const byName = Object.fromEntries(Object.entries(shape).map(([uri, names]) => [uri.split('#')[1], names]));
  expect(byName).toEqual({
    Platformer: 'a.glb b.glb player.gd project.godot',
    Shooter: 'ProjectVersion.txt a.fbx a.fbx.meta b.fbx',
    Film: 'hero.blend mood.jpg script.txt sh010.blend',
    room: 'room.blend still.png tiles.png',
  });
  expect(left).toEqual({ 'Platformer/.godot': 'hidden', 'Shooter/Library': 'cache', 'Kitchen/room.blend1': 'backup' });
});

test("a kit that comes as an engine's project is still a kit", async () => {
  const { shape } = await plan(
    under('Town', { ...files('project.godot'), ...numbered(8, (number) => `addons/house_${number}.glb`) }),
  );
  expect(Object.keys(shape)).toHaveLength(9);
});

test("an engine's folder of assets gives one asset for each model", async () => {
  const { shape } = await plan(
    under(
      'Farm/Assets',
      files(
        'Models/cow.fbx, Models/cow.fbx.meta, Models/pig.fbx, Prefabs/cow.prefab, Prefabs/cow.prefab.meta, Models.meta',
      ),
    ),
  );
  expect(shape).toEqual({
    'model/Farm#cow': 'cow.fbx cow.fbx.meta cow.prefab cow.prefab.meta',
    'model/Farm#pig': 'pig.fbx',
    'other/Farm#Farm extras': 'Models.meta',
  });
});

test('litter is left out and counted, and every file is accounted for', async () => {
  const tree = files(
    'a.stl, __MACOSX/._a.stl, __MACOSX/x/._b.stl, @eaDir/a.stl/SYNO, $RECYCLE.BIN/b.stl, ._a.stl, Thumbs.db, a.blend1, a.stl~',
    "a (Ana's conflicted copy 2024-01-02).stl, a.sync-conflict-20240102-1-X.stl, b.zip.crdownload, c.7z, secret.stl, conflict.stl",
  );
  const { shape, left, files: counts } = await plan({ ...tree, '.sqignore': 'secret.*\n.sqignore' });
  expect(Object.keys(shape)).toEqual(['model#a', 'model#conflict']);
  expect(Object.values(left).sort().join(' ')).toBe(
    'archive backup backup conflict conflict ignored ignored system system system system system unfinished',
  );
  expect(counts).toEqual({ total: 16, stored: 2, present: 0, skipped: 14 });
});

test('an archive beside what was unpacked from it, and a second download, are reported', async () => {
  const kit = files('FBX/a.fbx, FBX/b.fbx');
  const { assets } = await plan({
    ...under('Kit_FBX', kit),
    'Kit_FBX.zip': zipFile(kit),
    'Kit_FBX (1).zip': zipFile(under('Kit', kit)),
  });
  expect(assets.map(({ uri, status }) => `${uri} ${status}`).sort()).toEqual(
    ['a', 'b'].flatMap((name) =>
      ['duplicate', 'duplicate', 'new'].map((status) => `library:/model/Kit#${name} ${status}`),
    ),
  );
});

test('namesakes, and names that a system would refuse, get places of their own', async () => {
  const { shape } = await plan({
    'p.zip': zipFile(files('a#b?.stl, con.stl, Trees.stl, Trees/x.stl, Trees/y.stl, x@y.png, x_y.jpg')),
  });
  expect(Object.keys(shape).sort()).toEqual([
    'model/p#Trees_2',
    'model/p#_con',
    'model/p#a_b_',
    'model/p/Trees#x',
    'model/p/Trees#y',
    'texture/p#x_y',
    'texture/p#x_y_2',
  ]);
});

test('archives past a limit, and entries that would leave theirs, cost only themselves', async () => {
  const nested = (depth) => (depth === 0 ? zipFile(files('deep.stl')) : zipFile({ 'in.zip': nested(depth - 1) }));
  const { shape, left, failures } = await plan({
    'slip.zip': zipFile(files('../up.stl, a/../../out.stl, C:\\x.stl, ./fine.stl, /top.stl')),
    'bomb.zip': zipFile(files('big.stl'), { statedSize: 2e9 }),
    'locked.zip': zipFile(files('x.stl'), { flags: 1 }),
    'cut.zip': zipFile(files('y.stl')).subarray(0, 40),
    'deep.zip': nested(5),
  });
  expect(Object.keys(shape)).toEqual(['model/slip#fine', 'model/slip#top']);
  expect(Object.values(left).sort().join(' ')).toBe('failed failed failed failed unsafe unsafe unsafe');
  expect(failures.map(({ error }) => /200 times|truncated|5 other archives|password/.exec(error)?.[0])).toEqual([
    '200 times',
    'truncated',
    '5 other archives',
    'password',
  ]);
});
