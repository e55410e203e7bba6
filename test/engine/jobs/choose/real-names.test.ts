import { describe, expect, test } from 'vitest';
import { AssetFiles } from '../../../../src/engine/base/asset-files.ts';
import { originalOf, versionOf, withoutCopies } from '../../../../src/engine/base/name-marks.ts';
import { describeGaps, describeRanges, groupSequences } from '../../../../src/engine/base/sequences.ts';
import { findTextureSet, findTextureSets } from '../../../../src/engine/formats/texture-set.ts';
import { choosePreviewer } from '../../../../src/engine/jobs/choose/choose-previewer.ts';

const range = (first, last, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
const named = (pattern, numbers) =>
  numbers.map((number) => pattern.replace(/#+/, (digits) => String(number).padStart(digits.length, '0')));
/** `name*2` has been carried forward through two versions. Later files are larger. */
function choose(names) {
  const files = names.map((name, index) => {
    const [path, carried] = name.split('*');
    return { path, location: '', size: 9 + index, carried: Number(carried ?? 0) };
  });
  return choosePreviewer(new AssetFiles(files));
}

describe('sequences', () => {
  test.each([
    ['fire_####_beauty.png', range(1, 5)],
    ['####_L.png', range(1, 5)],
    ['frame_##_delay-0.1s.gif', range(0, 5)],
    ['fire (#).png', range(1, 12)],
    ['Comp 1_#####.png', range(0, 3)],
    ['fire.####.exr', range(0, 300, 50)],
    ['fire.####.exr', [...range(1, 5), 9999]],
    ['fire.#.exr', range(-2, 2)],
    ['fire.#.exr', range(1, 3, 0.25)],
    ['img####.png', range(1, 5)],
    ['DSC_####.JPG', range(1203, 1300)],
    ['sh010_v003.####.exr', range(1001, 1003)],
    ['sim_20260301.####.exr', range(1, 3)],
  ])('%s %j are frames', (pattern, numbers) => {
    const { sets, singles } = groupSequences(named(pattern, numbers).toReversed());
    expect(sets.map((set) => [set.type, set.pattern, set.members.map(({ number }) => number)])).toEqual([
      ['frames', pattern, numbers],
    ]);
    expect(singles).toEqual([]);
  });

  test.each([
    ['IMG_####.jpg', [1203, 1207, 1250, 1311]],
    ['textures/IMG_####.JPG', [1001, 1002, 1003]],
    ['DSC#####.ARW', [1011, 1012, 1013]],
    ['_MG_####.jpg', [1001, 1002]],
    ['DJI_####.JPG', [1, 2, 3]],
    ['P#######.JPG', [1010001, 1010002]],
    ['IMG_20260301_######.jpg', [101532, 101533, 101540]],
    ['Screenshot 2026-03-01 at 10.15.##.png', [32, 35, 41]],
    ['IMG-20260301-WA####.jpg', [1, 2, 3]],
    ['holiday_####.jpg', [1203, 1207, 1210]],
    ['icon_#.png', [16, 24, 32, 48, 64, 128, 256, 512]],
    ['Bricks###_Color.jpg', [1, 2, 3, 4]],
    ['sh####_comp.png', [10, 20, 30, 40]],
  ])('%s %j are separate files', (pattern, numbers) => {
    expect(groupSequences(named(pattern, numbers)).sets).toEqual([]);
  });

  test('UV tiles count from 0 or from 1', () => {
    const numbers = (...tiles) =>
      groupSequences(tiles.map((tile) => `skin_${tile}.tif`)).sets[0].members.map(({ number }) => number);
    expect(numbers('u0_v0', 'u1_v0', 'u0_v1')).toEqual([1001, 1002, 1011]);
    expect(numbers('u1_v1', 'u2_v1', 'u1_v2')).toEqual([1001, 1002, 1011]);
  });

  test('a stray file of another padding leaves the sequence whole', () => {
    const { sets, singles } = groupSequences([...named('a.####.png', range(1, 4)), 'a.1.png']);
    expect([sets[0].members.length, singles]).toEqual([4, ['a.1.png']]);
  });

  test('an animation on twos has no gaps but those that it has', () => {
    const gaps = (numbers) => describeGaps(groupSequences(named('a.####.png', numbers)).sets[0]);
    expect([gaps(range(1, 9, 2)), gaps([1, 3, 5, 9, 11])]).toEqual(['', '7']);
    expect(describeRanges(range(1, 9, 2))).toBe('1-9x2');
  });
});

describe('texture sets', () => {
  test.each([
    ['ACES - ACEScg', 'Utility - Raw'],
    ['Utility - Linear - sRGB', 'Raw'],
    ['Input - Generic - sRGB - Texture', 'Raw'],
    ['srgb_tx', 'raw'],
    ['lin_rec709', 'Non-Color'],
    ['Linear Rec.709 (sRGB)', 'Non-Colour Data'],
    ['sRGB Encoded Rec.709 (sRGB)', 'Raw'],
    ['scene-linear Rec 709_sRGB', 'Raw'],
    ['Gamma 2.2 Rec.709 - Texture', 'Raw'],
    ['ACES2065-1', 'lin_ap1_scene'],
    ['sRGB_ACEScg.png', 'Raw.png'],
  ])('the colour spaces %s and %s are no part of a name', (color, data) => {
    const maps = { baseColor: `lid_BaseColor_${color}.tx`, normal: `lid_Normal_${data}.tx` };
    expect(findTextureSet(Object.values(maps))).toMatchObject({ name: 'lid', maps });
  });

  test.each([
    [{ baseColor: 'wall.jpg', normal: 'wall_normal.png' }, []],
    [{ baseColor: 'rusty_metal.jpg', normal: 'rusty_metal_n.png' }, []],
    [{ baseColor: 'Bricks090_2K_Color.jpg', height: 'Bricks090_2K_Displacement.jpg' }, ['Bricks090.png']],
    [{ baseColor: 'T_vdkn_2K_B.png', normal: 'T_vdkn_2K_N.png', orm: 'T_vdkn_2K_ORM.png' }, []],
    [
      { baseColor: 'vdkn_2K_Albedo.jpg', normal: 'vdkn_2K_Normal_LOD0.jpg' },
      ['vdkn_2K_Cavity.jpg', 'vdkn_Preview.png'],
    ],
    [{ baseColor: 'fabric_col_1_2k.png', normalOpenGl: 'fabric_nor_gl_2k.png' }, ['fabric_col_2_2k.png']],
    [{ baseColor: 'albedo_oak.png', roughness: 'roughness_oak.png' }, []],
    [{ baseColor: 'a_color_v10.png', normal: 'a_normal_v02.png' }, ['a_color_v02.png', 'a_normal_v01.png']],
    [{ baseColor: 'a_color.png', normal: 'a_normal.png' }, ['a_color - Copy.png', 'a_normal (1).png']],
    [{ baseColor: 'a_color_u1_v1.tif', normal: 'a_normal_u1_v1.tif' }, ['a_color_u2_v1.tif']],
  ])('%j is a set, with %j', (maps, others) => {
    const members = [...Object.values(maps), ...others].sort();
    expect(findTextureSets(members).map((set) => [set.maps, set.members])).toEqual([[maps, members]]);
  });

  test.each([
    [['logo.png', 'logo_alpha.png'], 0],
    [['sky.hdr', 'sky_refl.hdr'], 0],
    [['brick_color_01.png', 'brick_normal_01.png', 'brick_color_02.png', 'brick_normal_02.png'], 2],
    [['a/Material_color.png', 'a/Material_normal.png', 'b/Material_color.png', 'b/Material_normal.png'], 2],
    [['color/oak_color.png', 'normal/oak_normal.png'], 1],
  ])('%j are %i sets', (paths, count) => {
    expect(findTextureSets(paths)).toHaveLength(count);
  });
});

describe('copies and versions', () => {
  test.each([
    'crate copy.obj',
    'crate copy 2.obj',
    'crate - Copy (2).obj',
    'crate - Kopie.obj',
    'crate (1).obj',
    'crate (another copy).obj',
    'Copy of crate.obj',
    'crate - 副本.obj',
    'crateのコピー.obj',
    'crate (conflicted copy 2026-03-01).obj',
    'crate.sync-conflict-20260301-101532-ABCDEFG.obj',
    'crate_bak1.obj',
  ])('%s is a copy', async (copy) => {
    expect(originalOf(`a/${copy}`)).toBe('a/crate.obj');
    expect((await choose(['crate.obj', copy])).files).toEqual(['crate.obj']);
  });

  test('a numbered series is not copies', () => {
    const series = ['tree.obj', 'tree 2.obj', 'tree 3.obj', 'tree 4.obj', 'photocopy.obj'];
    expect(withoutCopies(series)).toEqual(series);
  });

  test.each([
    ['v003/crate_v003.fbx', 'crate.fbx', 3],
    ['crate_V12_final.fbx', 'crate_final.fbx', 12],
    ['crateV2.fbx', 'crate.fbx', 2],
    ['skin_u1_v2.tif', 'skin_u1_v2.tif', 0],
    ['suv4.obj', 'suv4.obj', 0],
  ])('%s is %s, version %i', (path, family, version) => {
    expect(versionOf(path)).toEqual({ family, version });
  });
});

describe('the subject', () => {
  const frames = (pattern, count) => named(pattern, range(1, count));

  test.each([
    [[...frames('c_v04.####.png', 6), ...frames('c_v10.####.png', 4)], 'c_v10.0001.png'],
    [[...frames('v9/c.####.exr', 6), ...frames('v10/c.##.png', 4)], 'v10/c.01.png'],
    [[...frames('c_depth.####.exr', 6), ...frames('c.####.exr', 4)], 'c.0001.exr'],
    [[...frames('c.####.png', 3), ...frames('c.#### copy.png', 3), 'c.0001 (1).png'], 'c.0001.png'],
    [['crate_v2.fbx', 'crate_v1.glb'], 'crate_v2.fbx'],
    [['cloth.abc', 'shot.blend'], 'shot.blend'],
    [['plan.dxf', 'export/house.glb'], 'export/house.glb'],
    [['part.step', 'part.obj*1'], 'part.step'],
    [['smoke.mp4', ...frames('smoke.####.png', 3)], 'smoke.0001.png'],
    [['wood.png', 'preview.mp4'], 'wood.png'],
    [['part.stl', 'part.obj*1'], 'part.stl'],
    [['part.stl*1', 'part.obj*2', 'wood.png'], 'part.stl'],
    [['part.blend', 'part.obj*1'], 'part.blend'],
    [['part_LOD1.glb', 'part.obj*1'], 'part.obj'],
    [['new.png', 'gone.png*1', ...frames('c.####.png*1', 4)], 'new.png'],
    [['c.0001.png*1', 'c.0002.png', 'c.0003.png*1'], 'c.0001.png'],
    [['a_color.png*1', 'a_normal.png'], 'a_color.png'],
  ])('of %j is %s', async (names, main) => {
    expect((await choose(names)).files[0]).toBe(main);
  });

  test.each([
    ['obj/a.obj obj/b.obj obj/c.obj gltf/a.glb gltf/b.glb', 'gltf/b.glb gltf/a.glb obj/c.obj'],
    ['fox/scene.gltf owl/scene.gltf elk/scene.gltf', 'elk/scene.gltf fox/scene.gltf owl/scene.gltf'],
    ['rock_001.stl rock_002.stl rock_003.stl', 'rock_003.stl rock_001.stl rock_002.stl'],
    ['wall.obj wall-high.obj wall-low.obj', 'wall-low.obj wall.obj wall-high.obj'],
    ['a.obj a.fbx a_LOD1.fbx a_high.fbx a_v2.fbx a_low.fbx', undefined],
    ['hero.fbx hero@run.fbx hero@die.fbx hero_walk.fbx', undefined],
    ['car.obj parts/a.obj parts/b.obj parts/c.obj', undefined],
    ['splash.0001.obj splash.0002.obj splash.0003.obj', undefined],
  ])('%s are the models %s', async (names, models) => {
    expect((await choose(names.split(' '))).models?.join(' ')).toBe(models);
  });
});
