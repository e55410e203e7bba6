import sharp from 'sharp';
import { expect, test } from 'vitest';
import { ktx2File } from '../../../support/image-files.ts';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { glbFile } from '../../../support/model-files.ts';
import { corners, load } from '../../../support/models.ts';

/** Red at the top left, green at the top right, blue below. */
const QUARTERS = squarePng((x, y) => (y ? [0, 0, 255] : x ? [0, 255, 0] : [255, 0, 0]));
const MAP = { index: 0 };

/** The material, and the point to shade, on a triangle whose corners all have the given attributes. */
async function dressed(source, { image = squarePng([51, 102, 204, 153]), attributes = {}, ...more } = {}) {
  const file = glbFile(({ accessor, triangle, view }) => {
    const stored = Object.entries(attributes).map(([name, value]) => [name, accessor(Array(3).fill(value))]);
    return {
      meshes: [triangle(Object.fromEntries(stored), { material: 0 })],
      materials: [source],
      textures: [{ source: 0 }],
      images: [{ bufferView: view(image) }],
      ...more,
    };
  });
  const { instances, warnings } = await load({ 'a.glb': file });
  const [{ material, geometry }] = instances;
  const first = (name) => geometry[name] && corners(geometry, name)[0];
  return {
    ...material,
    warnings,
    geometry,
    point: { uv0: first('uv0') ?? [0.1, 0.1], uv1: first('uv1'), color: first('colors') },
  };
}

const extended = (extensions, more) =>
  dressed(
    {
      extensions: Object.fromEntries(
        Object.entries(extensions).map(([name, value]) => [`KHR_materials_${name}`, value]),
      ),
    },
    more,
  );

test('core maps use their own channels and colour spaces, times their factors', async () => {
  const material = await dressed({
    alphaMode: 'MASK',
    alphaCutoff: 0.3,
    pbrMetallicRoughness: {
      baseColorTexture: MAP,
      baseColorFactor: [1, 1, 0.5, 0.5],
      metallicRoughnessTexture: MAP,
      metallicFactor: 0.5,
    },
    normalTexture: { ...MAP, scale: 0.5 },
    occlusionTexture: { ...MAP, strength: 0.5 },
    emissiveTexture: MAP,
    emissiveFactor: [0, 0, 1],
    extensions: { KHR_materials_emissive_strength: { emissiveStrength: 10 } },
  });
  expect(material).toMatchObject({ alphaMode: 'mask', alphaCutoff: 0.3, doubleSided: false });
  const expected = {
    baseColor: [0.033, 0.133, 0.302],
    opacity: 0.3,
    metallic: 0.4,
    roughness: 0.4,
    normal: [-0.3, -0.1, 0.6],
    occlusion: 0.6,
    emission: [0, 0, 6.04],
  };
  for (const [input, lanes] of Object.entries(expected)) expectLanes(material[input], lanes);
});

test('an opaque material ignores alpha, and vertex colours multiply', async () => {
  const source = { pbrMetallicRoughness: { baseColorFactor: [0.5, 1, 1, 0.5] } };
  const attributes = { COLOR_0: [0.5, 0.5, 0, 0.5] };
  const opaque = await dressed(source, { attributes });
  const blended = await dressed({ ...source, alphaMode: 'BLEND' }, { attributes });
  expectLanes(opaque.baseColor, [0.25, 0.5, 0], opaque.point);
  expect(opaque.opacity).toBe(1);
  expectLanes(blended.opacity, 0.25, blended.point);
});

test.each([
  ['the origin is the top left', {}, [1, 0, 0]],
  ['the second UV set', { texCoord: 1 }, [0, 1, 0]],
  ['an offset runs down', { extensions: { KHR_texture_transform: { offset: [0, 0.5] } } }, [0, 0, 1]],
  ['a scale', { extensions: { KHR_texture_transform: { scale: [6, 1] } } }, [0, 1, 0]],
  // A quarter turn takes (0.1, 0.3) to (0.3, -0.1).
  [
    'a rotation, then an offset',
    { extensions: { KHR_texture_transform: { rotation: Math.PI / 2, offset: [0.3, 0.55] } } },
    [0, 1, 0],
  ],
])('texture placement: %s', async (_, placement, color) => {
  const attributes = { TEXCOORD_0: [0.1, 0.3], TEXCOORD_1: [0.7, 0.3] };
  const material = await dressed(
    { pbrMetallicRoughness: { baseColorTexture: { ...MAP, ...placement } } },
    { image: QUARTERS, attributes },
  );
  expectLanes(material.baseColor, color, material.point);
});

test('samplers set wrapping and filtering', async () => {
  const samplers = [{ wrapS: 33071, wrapT: 33648, magFilter: 9728 }];
  const { baseColor } = await dressed(
    { pbrMetallicRoughness: { baseColorTexture: MAP } },
    { textures: [{ source: 0, sampler: 0 }], samplers },
  );
  expect(baseColor).toMatchObject({ wrap: ['clamp', 'mirror'], nearest: true });
});

test('reads a WebP texture that has no fallback', async () => {
  const image = await sharp(squarePng([0, 255, 0]))
    .webp({ lossless: true })
    .toBuffer();
  const textures = [{ extensions: { EXT_texture_webp: { source: 0 } } }];
  expectLanes(
    (await dressed({ pbrMetallicRoughness: { baseColorTexture: MAP } }, { image, textures })).baseColor,
    [0, 1, 0],
  );
});

test('reads a KTX2 texture that has no fallback', async () => {
  const image = ktx2File(Array(2).fill([0, 0, 255, 255]));
  const textures = [{ extensions: { KHR_texture_basisu: { source: 0 } } }];
  expectLanes(
    (await dressed({ pbrMetallicRoughness: { baseColorTexture: MAP } }, { image, textures })).baseColor,
    [0, 0, 1],
  );
});

test('reads the layers and glass of the extensions', async () => {
  const material = await extended({
    specular: { specularTexture: MAP, specularColorFactor: [1, 0, 0] },
    clearcoat: {
      clearcoatFactor: 1,
      clearcoatTexture: MAP,
      clearcoatRoughnessFactor: 0.5,
      clearcoatRoughnessTexture: MAP,
    },
    sheen: { sheenColorFactor: [0, 1, 0], sheenRoughnessFactor: 1, sheenRoughnessTexture: MAP },
    transmission: { transmissionFactor: 0.5, transmissionTexture: MAP },
    volume: { thicknessFactor: 1, attenuationDistance: 2, attenuationColor: [1, 0, 1] },
    ior: { ior: 2.4 },
  });
  const expected = {
    specular: 0.6,
    specularColor: [1, 0, 0],
    clearcoat: 0.2,
    clearcoatRoughness: 0.2,
    sheenColor: [0, 1, 0],
    sheenRoughness: 0.6,
    transmission: 0.1,
  };
  for (const [input, lanes] of Object.entries(expected)) expectLanes(material[input], lanes);
  expect(material).toMatchObject({
    ior: 2.4,
    thinWalled: false,
    attenuationDistance: 2,
    attenuationColor: [1, 0, 1],
    unlit: false,
  });
  expect(await extended({ unlit: {}, transmission: {} })).toMatchObject({ unlit: true, thinWalled: true });
});

test('specular-glossiness gold is metal, and plastic is not', async () => {
  const gold = await extended({
    pbrSpecularGlossiness: { diffuseFactor: [0, 0, 0, 1], specularFactor: [1, 0.77, 0.34], glossinessFactor: 0.8 },
  });
  const plastic = await extended({
    pbrSpecularGlossiness: { diffuseFactor: [0.5, 0, 0, 1], specularFactor: [0.04, 0.04, 0.04] },
  });
  expectLanes(gold.baseColor, [1, 0.77, 0.34]);
  expectLanes(gold.metallic, 1);
  expectLanes(gold.roughness, 0.2);
  expectLanes(plastic.baseColor, [0.5, 0, 0]);
  expectLanes(plastic.metallic, 0);
});

test('a lost map costs only its input: nothing glows or turns to metal', async () => {
  const source = {
    emissiveTexture: MAP,
    emissiveFactor: [1, 1, 1],
    pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1], metallicRoughnessTexture: MAP },
  };
  const material = await dressed(source, { images: [{ uri: 'lost%20map.png' }] });
  expect(material).toMatchObject({
    baseColor: [1, 0, 0],
    emission: 0,
    metallic: 0,
    warnings: [expect.stringContaining('lost map.png')],
  });
});

test('an extension that would change the picture is named', async () => {
  const { warnings } = await dressed(
    {},
    { extensionsUsed: ['KHR_materials_dispersion', 'KHR_xmp_json_ld', 'KHR_materials_sheen'] },
  );
  expect(warnings).toEqual([expect.stringContaining('KHR_materials_dispersion')]);
});
