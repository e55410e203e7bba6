// Where each parameter of a material goes in glTF, and in which lanes of which texture.
import type { Vec4 } from '../../math/vector.ts';
import { add, constantOf, lanes, multiply, oneMinus, vector, withAlpha } from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { Encoding } from './baked-maps.ts';

export interface Slot extends Encoding {
  /** `pbrMetallicRoughness` or an extension. Absent: the material itself. */
  holder?: string;
  /** The fields that name its texture. */
  textures: string[];
  /** Absent if the material does without. */
  graph(material: Material): Input | undefined;
  /** The fields that hold a constant, or that multiply the texture. */
  factors?(value: Vec4): object;
}

const PBR = 'pbrMetallicRoughness';

const isEverywhere = (input: Input, value: number): boolean =>
  constantOf(input)?.every((lane, at) => at === 3 || lane === value) ?? false;

const unless = (input: Input, value: number, graph: Input): Input | undefined =>
  isEverywhere(input, value) ? undefined : graph;

const transparencyOf = ({ classic }: Material): Input => lanes(classic?.terms.transparency ?? 0, 'g');

export const alphaModeOf = (material: Material): Material['alphaMode'] =>
  isEverywhere(transparencyOf(material), 0) ? material.alphaMode : 'blend';

export const BASE_COLOR: Slot = {
  holder: PBR,
  textures: ['baseColorTexture'],
  isColor: true,
  graph(material) {
    const opacity = material.alphaMode === 'opaque' ? 1 : material.opacity;
    return withAlpha(material.baseColor, multiply(opacity, oneMinus(transparencyOf(material))));
  },
  factors: (baseColorFactor) => ({ baseColorFactor }),
};

export const NORMAL: Slot = {
  textures: ['normalTexture'],
  isColor: false,
  graph: ({ normal }) => (normal === undefined ? undefined : withAlpha(add(multiply(normal, 0.5), 0.5), 1)),
};

export const SLOTS: readonly Slot[] = [
  BASE_COLOR,
  NORMAL,
  {
    holder: PBR,
    textures: ['metallicRoughnessTexture'],
    isColor: false,
    graph: ({ roughness, metallic }) => vector(1, roughness, metallic, 1),
    factors: ([, roughnessFactor, metallicFactor]) => ({ roughnessFactor, metallicFactor }),
  },
  { textures: ['occlusionTexture'], isColor: false, graph: ({ occlusion }) => withAlpha(lanes(occlusion, 'r'), 1) },
  {
    textures: ['emissiveTexture'],
    isColor: true,
    isUnbounded: true,
    graph: ({ emission }) => unless(emission, 0, withAlpha(emission, 1)),
    factors: (value) => ({ emissiveFactor: value.slice(0, 3) }),
  },
  {
    holder: 'KHR_materials_specular',
    textures: ['specularColorTexture', 'specularTexture'],
    isColor: true,
    graph: ({ specular, specularColor }) => {
      const graph = withAlpha(specularColor, specular);
      return unless(specular, 1, graph) ?? unless(specularColor, 1, graph);
    },
    factors: (value) => ({ specularColorFactor: value.slice(0, 3), specularFactor: value[3] }),
  },
  {
    holder: 'KHR_materials_clearcoat',
    textures: ['clearcoatTexture', 'clearcoatRoughnessTexture'],
    isColor: false,
    graph: ({ clearcoat, clearcoatRoughness }) => unless(clearcoat, 0, vector(clearcoat, clearcoatRoughness, 0, 1)),
    factors: ([clearcoatFactor, clearcoatRoughnessFactor]) => ({ clearcoatFactor, clearcoatRoughnessFactor }),
  },
  {
    holder: 'KHR_materials_sheen',
    textures: ['sheenColorTexture', 'sheenRoughnessTexture'],
    isColor: true,
    graph: ({ sheenColor, sheenRoughness }) => unless(sheenColor, 0, withAlpha(sheenColor, sheenRoughness)),
    factors: (value) => ({ sheenColorFactor: value.slice(0, 3), sheenRoughnessFactor: value[3] }),
  },
  {
    holder: 'KHR_materials_transmission',
    textures: ['transmissionTexture'],
    isColor: false,
    graph: ({ transmission }) => unless(transmission, 0, vector(transmission, 0, 0, 1)),
    factors: ([transmissionFactor]) => ({ transmissionFactor }),
  },
];

/** The extensions that take no texture. `thickness` is that of the solid, in its own units. */
export function constantExtensions(material: Material, thickness: number): Record<string, object | false> {
  const { unlit, ior, transmission, thinWalled, attenuationColor, attenuationDistance } = material;
  if (unlit) return { KHR_materials_unlit: {} };
  const absorbs = Number.isFinite(attenuationDistance) && attenuationDistance > 0;
  return {
    KHR_materials_ior: ior !== 1.5 && { ior: Math.max(1, ior) },
    KHR_materials_volume: !(thinWalled || isEverywhere(transmission, 0)) && {
      thicknessFactor: thickness,
      ...(absorbs && { attenuationDistance, attenuationColor: attenuationColor.map(toUnit) }),
    },
  };
}

export const toUnit = (value: number): number => Math.min(1, Math.max(0, value)) || 0;
