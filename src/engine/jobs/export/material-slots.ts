// Where each parameter of a material goes in glTF, and in which lanes of which texture.
import type { Vec4 } from '../../math/vector.ts';
import {
  add,
  apply,
  constantOf,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  subtract,
  vector,
  withAlpha,
} from '../../scene/graph-algebra.ts';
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
  factors?(value: Vec4, given: { isTextured: boolean; material: Material }): object;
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

/** glTF's surface is rougher along the direction, by `mix(across, 1, strength * strength)`. */
export const ANISOTROPY: Slot = {
  holder: 'KHR_materials_anisotropy',
  textures: ['anisotropyTexture'],
  isColor: false,
  graph({ anisotropy }) {
    if (!anisotropy) return undefined;
    const { along, across } = anisotropy;
    const [x, y] = [lanes(anisotropy.direction, 'r'), lanes(anisotropy.direction, 'g')];
    const rougher = mix(vector(subtract(0, y), x), vector(x, y), apply('step', across, along));
    const room = apply('max', oneMinus(apply('min', along, across)), 1e-4);
    const strength = apply('power', divide(apply('abs', subtract(along, across)), room), 0.5);
    const packed = add(multiply(rougher, 0.5), 0.5);
    return vector(lanes(packed, 'r'), lanes(packed, 'g'), strength, 1);
  },
  factors: ([x, y, anisotropyStrength], { isTextured }) => ({
    anisotropyStrength,
    anisotropyRotation: isTextured ? 0 : Math.atan2(2 * y - 1, 2 * x - 1),
  }),
};

/** In nanometres. A thicker film shows no colours. */
const THICKEST_FILM = 1600;

export const SLOTS: readonly Slot[] = [
  BASE_COLOR,
  NORMAL,
  ANISOTROPY,
  {
    holder: 'KHR_materials_iridescence',
    textures: ['iridescenceTexture', 'iridescenceThicknessTexture'],
    isColor: false,
    graph: ({ thinFilm }) => thinFilm && vector(thinFilm.weight, divide(thinFilm.thickness, THICKEST_FILM), 0, 1),
    factors: ([iridescenceFactor, thickness], { material, isTextured }) => ({
      iridescenceFactor,
      iridescenceIor: Math.max(1, constantOf(material.thinFilm?.ior ?? 1.3)?.[0] ?? 1.3),
      iridescenceThicknessMinimum: isTextured ? 0 : undefined,
      iridescenceThicknessMaximum: thickness * THICKEST_FILM,
    }),
  },
  {
    holder: PBR,
    textures: ['metallicRoughnessTexture'],
    isColor: false,
    graph: ({ roughness, metallic, anisotropy }) =>
      vector(
        1,
        anisotropy ? apply('power', apply('min', anisotropy.along, anisotropy.across), 0.5) : roughness,
        metallic,
        1,
      ),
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
