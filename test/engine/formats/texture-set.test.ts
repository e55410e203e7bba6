import { describe, expect, test } from 'vitest';
import { findTextureSet } from '../../../src/engine/formats/texture-set.ts';
import { assembleTextureSet } from '../../../src/engine/formats/texture-set-material.ts';
import { scratchFolder } from '../../support/folders.ts';
import { contextOver, expectLanes, squarePng } from '../../support/looks.ts';

describe('findTextureSet', () => {
  // biome-ignore format: one set to a line
  test.each([
    ['Poly Haven', { baseColor: 'textures/rusty_metal_diff_4k.jpg', normalOpenGl: 'textures/rusty_metal_nor_gl_4k.exr', roughness: 'textures/rusty_metal_rough_4k.exr', orm: 'textures/rusty_metal_arm_4k.jpg' }],
    ['ambientCG', { baseColor: 'Bricks090_2K-JPG_Color.jpg', normalDirectX: 'Bricks090_2K-JPG_NormalDX.jpg', occlusion: 'Bricks090_2K-JPG_AmbientOcclusion.jpg', metallic: 'Bricks090_2K-JPG_Metalness.jpg' }],
    ['Substance', { baseColor: 'Old Chest_Base_Color.png', normalOpenGl: 'Old Chest_Normal_OpenGL.png', occlusion: 'Old Chest_Mixed_AO.png', height: 'Old Chest_Height.png' }],
    ['Substance with colour spaces', { baseColor: 'lid_BaseColor_Utility - sRGB - Texture.png', roughness: 'lid_Roughness_Utility - Raw.png' }],
    ['Unreal', { baseColor: 'T_Rock_01_D.TGA', normal: 'T_Rock_01_N.TGA', orm: 'T_Rock_01_ORM.TGA' }],
    ['glTF', { baseColor: 'Box_baseColor.png', metallicRoughness: 'Box_metallicRoughness.png', emission: 'Box_emissive.png' }],
    ['glTF, abridged', { baseColor: 'Default_albedo.jpg', metallicRoughness: 'Default_metalRoughness.jpg' }],
    ['Poliigon', { baseColor: 'Tiles01_COL_VAR1_3K_METALNESS.jpg', normal: 'Tiles01_NRM16_3K_METALNESS.tif', gloss: 'Tiles01_GLOSS_3K_METALNESS.jpg' }],
    ['run-together words', { baseColor: 'BrickAlbedo.png', normal: 'BrickNormalMap.png' }],
    ['a name that ends like a suffix', { baseColor: 'lamp_base_color.png', normal: 'lamp_base_normal.png' }],
    ['bare names', { baseColor: 'oak/albedo.png', roughness: 'oak/roughness.png' }],
  ])('knows %s', (_, maps) => {
    const files = Object.values(maps);
    expect(findTextureSet([...files, 'preview.png', 'notes_color.txt'])).toEqual({ name: expect.any(String), maps, files: files.sort() });
  });

  test.each([
    [['wood_color.png']],
    [['wood_color.png', 'wood_color.jpg', 'wood_diffuse.png']],
    [['wood_color.png', 'stone_normal.png']],
    [['a/albedo.png', 'b/normal.png']],
    [[...'abcdefghijklmn'].map((letter) => `glyph_${letter}.png`)],
    [['shirt_s.png', 'shirt_m.png', 'shirt_l.png']],
    [['grid.1001.png', 'grid.1002.png']],
  ])('finds none in %j', (paths) => {
    expect(findTextureSet(paths)).toBeUndefined();
  });

  test('takes the fullest set, at the size that suits a preview', () => {
    const sized = ['1k', '2k', '8k'].flatMap((size) =>
      ['diff', 'rough', 'ao'].map((map) => `${size}/b_${map}_${size}.png`),
    );
    expect(findTextureSet(['a_col.png', 'a_nrm.png', ...sized]).files).toEqual([
      '2k/b_ao_2k.png',
      '2k/b_diff_2k.png',
      '2k/b_rough_2k.png',
    ]);
  });

  test('keeps the tiles of a UDIM set together', () => {
    const files = ['Color', 'Normal'].flatMap((map) => [1001, 1024, 1101].map((tile) => `body_${map}.${tile}.png`));
    expect(findTextureSet(files)).toMatchObject({
      files,
      maps: { baseColor: 'body_Color.<UDIM>.png', normal: 'body_Normal.<UDIM>.png' },
    });
  });
});

describe('assembleTextureSet', () => {
  const GREY = squarePng([128, 128, 128]);
  const PACKED = squarePng([51, 102, 204, 153]);

  async function assemble(files) {
    const context = contextOver(scratchFolder(files));
    const { material } = await assembleTextureSet(findTextureSet(context.files.paths), context);
    return { ...material, warnings: context.warnings };
  }

  test('colour is sRGB and data is not', async () => {
    const material = await assemble({ 'a_color.png': GREY, 'a_rough.png': GREY, 'a_emissive.png': GREY });
    expectLanes(material.baseColor, 0.216);
    expectLanes(material.emission, 0.216);
    expectLanes(material.roughness, 0.502);
  });

  test.each([
    ['ORM', 0.2, 0.4, 0.8],
    ['RMA', 0.8, 0.2, 0.4],
    ['metallicRoughness', 1, 0.4, 0.8],
    ['MaskMap', 0.4, 0.4, 0.2],
    ['gloss', 1, 0.8, 0],
  ])('unpacks %s', async (suffix, occlusion, roughness, metallic) => {
    const material = await assemble({ 'a_color.png': GREY, [`a_${suffix}.png`]: PACKED });
    expectLanes(material.occlusion, occlusion);
    expectLanes(material.roughness, roughness);
    expectLanes(material.metallic, metallic);
  });

  test.each([
    ['a', 'NormalGL', 0.6],
    ['a', 'NormalDX', -0.6],
    ['a', 'Normal', 0.6],
    ['T_a', 'N', -0.6],
  ])('%s_%s says which way green points', async (name, suffix, green) => {
    const material = await assemble({
      [`${name}_color.png`]: GREY,
      [`${name}_${suffix}.png`]: squarePng([128, 204, 230]),
    });
    expectLanes(material.normal, [0, green, 0.8]);
  });

  test.each([1, -1])('an unmarked normal map is told by its relief (green times %i)', async (sign) => {
    // The relief sin(u) sin(v), where v runs up the image.
    const bumps = squarePng((x, y) => {
      const [u, v] = [x / 3, (31 - y) / 3];
      return [128 - 80 * Math.cos(u) * Math.sin(v), 127.5 - sign * 80 * Math.sin(u) * Math.cos(v), 230].map(Math.round);
    }, 32);
    const material = await assemble({ 'a_color.png': GREY, 'a_normal.png': bumps });
    expectLanes(material.normal, [0, -0.624, 0.8], { uv0: [5.5 / 32, 0.5 / 32] });
  });

  test('a broken map gives way to the next best, with a warning', async () => {
    const material = await assemble({ 'a_rough.png': 'not an image', 'a_orm.png': PACKED });
    expectLanes(material.roughness, 0.4);
    expect(material.warnings).toEqual([expect.stringContaining('a_rough.png')]);
    await expect(assemble({ 'a_rough.png': '', 'a_color.png': '' })).rejects.toThrow(/None of the maps/);
  });

  test('a UDIM set shows its first tile', async () => {
    const material = await assemble({ 'a_color.1002.png': GREY, 'a_color.1003.png': PACKED, 'a_ao.1002.png': GREY });
    expectLanes(material.baseColor, 0.216);
  });
});
