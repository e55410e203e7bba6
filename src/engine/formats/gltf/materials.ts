import type { GLTF } from '@gltf-transform/core';
import type { Vec3 } from '../../math/vector.ts';
import { lanes, mix, multiply, subtract, transform, vector } from '../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import { attribute, type Input, math, swizzle } from '../../scene/texture-graph.ts';
import { gltfAnisotropy } from '../maps/anisotropy.ts';
import { channel, scaled, unpackNormal } from '../maps/map-inputs.ts';
import { extensionOf } from './gltf-file.ts';
import type { TextureLoader } from './textures.ts';

type Texture = GLTF.ITextureInfo;

/** The fields that are read, by extension name less `KHR_materials_`. */
interface Extensions {
  pbrSpecularGlossiness: {
    diffuseFactor?: number[];
    diffuseTexture?: Texture;
    specularFactor?: Vec3;
    glossinessFactor?: number;
    specularGlossinessTexture?: Texture;
  };
  specular: {
    specularFactor?: number;
    specularTexture?: Texture;
    specularColorFactor?: Vec3;
    specularColorTexture?: Texture;
  };
  clearcoat: {
    clearcoatFactor?: number;
    clearcoatTexture?: Texture;
    clearcoatRoughnessFactor?: number;
    clearcoatRoughnessTexture?: Texture;
  };
  sheen: {
    sheenColorFactor?: Vec3;
    sheenColorTexture?: Texture;
    sheenRoughnessFactor?: number;
    sheenRoughnessTexture?: Texture;
  };
  transmission: { transmissionFactor?: number; transmissionTexture?: Texture };
  volume: { thicknessFactor?: number; attenuationDistance?: number; attenuationColor?: Vec3 };
  anisotropy: { anisotropyStrength?: number; anisotropyRotation?: number; anisotropyTexture?: Texture };
  iridescence: {
    iridescenceFactor?: number;
    iridescenceTexture?: Texture;
    iridescenceIor?: number;
    iridescenceThicknessMinimum?: number;
    iridescenceThicknessMaximum?: number;
    iridescenceThicknessTexture?: Texture;
  };
  ior: { ior?: number };
  emissive_strength: { emissiveStrength?: number };
  unlit: object;
}

/** Reads one aspect of a material. All run at once, so that all its textures decode together. */
type Aspect = (source: GLTF.IMaterial, texture: TextureLoader) => Promise<Partial<Material>>;

const ALPHA_MODES = { OPAQUE: 'opaque', MASK: 'mask', BLEND: 'blend' } as const;
const NON_METAL_REFLECTANCE = 0.04;

function extension<Name extends keyof Extensions>(source: GLTF.IMaterial, name: Name): Extensions[Name] | undefined {
  return extensionOf(source, `KHR_materials_${name}`);
}

export async function readMaterial(source: GLTF.IMaterial, texture: TextureLoader): Promise<Material> {
  const surface = extension(source, 'pbrSpecularGlossiness') ? specularGlossiness : metallicRoughness;
  const aspects: Aspect[] = [surface, detail, specular, clearcoat, sheen, transmission, iridescence];
  const [brushing, ...parts] = await Promise.all([
    texture(extension(source, 'anisotropy')?.anisotropyTexture, 'data'),
    ...aspects.map((aspect) => aspect(source, texture)),
  ]);
  const material = createMaterial({
    name: source.name ?? '',
    alphaMode: ALPHA_MODES[source.alphaMode ?? 'OPAQUE'] ?? 'opaque',
    alphaCutoff: source.alphaCutoff ?? 0.5,
    doubleSided: source.doubleSided ?? false,
    unlit: extension(source, 'unlit') !== undefined,
    ior: extension(source, 'ior')?.ior ?? 1.5,
    ...Object.assign({}, ...parts),
  });
  material.anisotropy = anisotropyOf(source, material.roughness, brushing);
  return material.alphaMode === 'opaque' ? { ...material, opacity: 1 } : material;
}

/** The same material on a primitive that has `COLOR_0`. */
export function withVertexColors(material: Material): Material {
  const color = attribute('color');
  const opacity = material.alphaMode === 'opaque' ? 1 : scaled(material.opacity, swizzle(color, 'a'));
  return { ...material, baseColor: scaled(material.baseColor, color), opacity };
}

function colorAndOpacity(factor: number[] = [1, 1, 1, 1], map?: Input): Pick<Material, 'baseColor' | 'opacity'> {
  return {
    baseColor: scaled([factor[0], factor[1], factor[2]], map),
    opacity: scaled(factor[3] ?? 1, channel(map, 'a')),
  };
}

const metallicRoughness: Aspect = async ({ pbrMetallicRoughness: pbr = {} }, texture) => {
  const [color, packed] = await Promise.all([
    texture(pbr.baseColorTexture, 'color'),
    texture(pbr.metallicRoughnessTexture, 'data'),
  ]);
  // The factors are 1 wherever a map decides, so without its map every surface would turn to dull metal.
  const lost = pbr.metallicRoughnessTexture !== undefined && !packed;
  return {
    ...colorAndOpacity(pbr.baseColorFactor, color),
    metallic: lost ? 0 : scaled(pbr.metallicFactor ?? 1, channel(packed, 'b')),
    roughness: lost ? 0.5 : scaled(pbr.roughnessFactor ?? 1, channel(packed, 'g')),
  };
};

/** What is reflected beyond a non-metal's 4% is taken for metal, and joins the diffuse colour in the base colour. */
const specularGlossiness: Aspect = async (source, texture) => {
  const pbr = extension(source, 'pbrSpecularGlossiness') ?? {};
  const [color, packed] = await Promise.all([
    texture(pbr.diffuseTexture, 'color'),
    texture(pbr.specularGlossinessTexture, 'color'),
  ]);
  const { baseColor: diffuse, opacity } = colorAndOpacity(pbr.diffuseFactor, color);
  const reflected = scaled(pbr.specularFactor ?? 1, packed);
  const excess = math('max', math('subtract', brightest(reflected), NON_METAL_REFLECTANCE), 0);
  const metallic = math('divide', excess, math('max', math('add', excess, brightest(diffuse)), 1e-4));
  return {
    baseColor: math('min', math('add', diffuse, math('multiply', reflected, math('sign', excess))), 1),
    opacity,
    metallic,
    roughness: math('subtract', 1, scaled(pbr.glossinessFactor ?? 1, channel(packed, 'a'))),
  };
};

function brightest(color: Input): Input {
  return math('max', swizzle(color, 'r'), math('max', swizzle(color, 'g'), swizzle(color, 'b')));
}

const detail: Aspect = async (source, texture) => {
  const [normal, occlusion, emission] = await Promise.all([
    texture(source.normalTexture, 'data'),
    texture(source.occlusionTexture, 'data'),
    texture(source.emissiveTexture, 'color'),
  ]);
  const shade = channel(occlusion, 'r') ?? 1;
  const shadeStrength = source.occlusionTexture?.strength ?? 1;
  const glow = extension(source, 'emissive_strength')?.emissiveStrength ?? 1;
  const [red, green, blue] = source.emissiveFactor ?? [0, 0, 0];
  return {
    normal: normal && unpackNormal(normal, source.normalTexture?.scale),
    occlusion: shadeStrength === 1 ? shade : math('mix', 1, shade, shadeStrength),
    // Without its map, the whole surface would glow.
    emission: source.emissiveTexture && !emission ? 0 : scaled([red * glow, green * glow, blue * glow], emission),
  };
};

const specular: Aspect = async (source, texture) => {
  const given = extension(source, 'specular') ?? {};
  const [amount, color] = await Promise.all([
    texture(given.specularTexture, 'data'),
    texture(given.specularColorTexture, 'color'),
  ]);
  return {
    specular: scaled(given.specularFactor ?? 1, channel(amount, 'a')),
    specularColor: scaled(given.specularColorFactor ?? 1, color),
  };
};

const clearcoat: Aspect = async (source, texture) => {
  const given = extension(source, 'clearcoat') ?? {};
  const [amount, roughness] = await Promise.all([
    texture(given.clearcoatTexture, 'data'),
    texture(given.clearcoatRoughnessTexture, 'data'),
  ]);
  return {
    clearcoat: scaled(given.clearcoatFactor ?? 0, channel(amount, 'r')),
    clearcoatRoughness: scaled(given.clearcoatRoughnessFactor ?? 0, channel(roughness, 'g')),
  };
};

const sheen: Aspect = async (source, texture) => {
  const given = extension(source, 'sheen') ?? {};
  const [color, roughness] = await Promise.all([
    texture(given.sheenColorTexture, 'color'),
    texture(given.sheenRoughnessTexture, 'data'),
  ]);
  return {
    sheenColor: scaled(given.sheenColorFactor ?? 0, color),
    sheenRoughness: scaled(given.sheenRoughnessFactor ?? 0, channel(roughness, 'a')),
  };
};

const transmission: Aspect = async (source, texture) => {
  const given = extension(source, 'transmission') ?? {};
  const volume = extension(source, 'volume') ?? {};
  return {
    transmission: scaled(given.transmissionFactor ?? 0, channel(await texture(given.transmissionTexture, 'data'), 'r')),
    thinWalled: !volume.thicknessFactor,
    attenuationColor: volume.attenuationColor ?? [1, 1, 1],
    attenuationDistance: volume.attenuationDistance ?? Number.POSITIVE_INFINITY,
  };
};

const iridescence: Aspect = async (source, texture) => {
  const given = extension(source, 'iridescence');
  if (!given?.iridescenceFactor) return {};
  const [amount, thickness] = await Promise.all([
    texture(given.iridescenceTexture, 'data'),
    texture(given.iridescenceThicknessTexture, 'data'),
  ]);
  const { iridescenceThicknessMinimum: thinnest = 100, iridescenceThicknessMaximum: thickest = 400 } = given;
  return {
    thinFilm: {
      weight: scaled(given.iridescenceFactor, channel(amount, 'r')),
      thickness: mix(thinnest, thickest, channel(thickness, 'g') ?? 1),
      ior: given.iridescenceIor ?? 1.3,
    },
  };
};

/** The map holds a direction in red and green, and a strength in blue. */
function anisotropyOf(source: GLTF.IMaterial, roughness: Input, map: Input | undefined): Material['anisotropy'] {
  const { anisotropyStrength = 0, anisotropyRotation = 0 } = extension(source, 'anisotropy') ?? {};
  const [cos, sin] = [Math.cos(anisotropyRotation), Math.sin(anisotropyRotation)];
  const direction = transform(map ? subtract(multiply(map, 2), 1) : [1, 0], [vector(cos, sin), vector(-sin, cos)]);
  return gltfAnisotropy(roughness, multiply(anisotropyStrength, lanes(map ?? 1, 'b')), direction);
}
