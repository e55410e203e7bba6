// Lambert, Phong, Blinn and light-source shaders, as materials.
import { linearFromSrgb } from '../math/color.ts';
import { type ClassicSettings, DEFAULT_CLASSIC_SETTINGS, NO_CLASSIC_TERMS } from './classic-surface.ts';
import { add, apply, constantOf, mix, multiply, oneMinus, saturate, subtract } from './graph-algebra.ts';
import { createMaterial, type Material } from './material.ts';
import { attribute, type Input } from './texture-graph.ts';

/** What a shader of any model may have, PBR included. */
const DEFAULT_SHADER_EXTRAS = {
  ...DEFAULT_CLASSIC_SETTINGS,
  transparency: 0 as Input,
  translucence: 0 as Input,
  glowIntensity: 0 as Input,
  matteTransparency: 0 as Input,
};
export type ShaderExtras = typeof DEFAULT_SHADER_EXTRAS;

export const DEFAULT_CLEARCOAT = { index: 1.8, brightness: 1.55, contrast: -0.1 };
export type Clearcoat = typeof DEFAULT_CLEARCOAT;

const DEFAULT_CLASSIC_SHADER = {
  ...DEFAULT_SHADER_EXTRAS,
  name: '',
  model: 'lambert' as 'lambert' | 'phong' | 'blinn' | 'lightsource',
  color: [0, linearFromSrgb(150 / 255), 1] as Input,
  diffuse: 0.8 as Input,
  specular: 0.5 as Input,
  shinyness: 20 as Input,
  eccentricity: 0.3 as Input,
  specularRolloff: 0.3 as Input,
  reflectivity: 0.5 as Input,
  incandescence: 0 as Input,
  /** A bump, as the tangent-space normal that it makes. */
  normal: undefined as Input | undefined,
  clearcoat: DEFAULT_CLEARCOAT as Clearcoat | false,
  refractiveIndex: 1.6,
};
export type ClassicShader = typeof DEFAULT_CLASSIC_SHADER;

const COS_VIEW = saturate(apply('dot', attribute('worldNormal'), attribute('viewDirection')));
/** The weight of the grazing colour in Schlick's approximation. */
const EDGE = apply('power', oneMinus(COS_VIEW), 5);

/** Fresnel reflectance, brightened, and spread about its middle by the contrast. */
function lacquer({ index, brightness, contrast }: Clearcoat): Input {
  const facing = ((index - 1) / (index + 1)) ** 2;
  const reflectance = add(facing, multiply(EDGE, 1 - facing));
  return saturate(multiply(add(reflectance, multiply(subtract(reflectance, 0.5), contrast)), brightness));
}

/** A clearcoat multiplies the reflection by its own, which is faint head on and full at the rim. */
function mirrorColor(shader: ClassicShader): Input {
  const { model, specular, reflectivity, specularRolloff, clearcoat, transparency } = shader;
  const plain = multiply(specular, reflectivity);
  const rolled = model === 'blinn' ? mix(plain, reflectivity, multiply(EDGE, specularRolloff)) : plain;
  if (!clearcoat) return rolled;
  // The lacquer's weight falls as an opaque surface nears a perfect mirror, so that chrome stays chrome.
  const metal = multiply(apply('power', saturate(plain), 4), oneMinus(saturate(transparency)));
  return saturate(multiply(rolled, mix(lacquer(clearcoat), 1, metal)));
}

function polishOf({ specular, reflectivity }: ClassicShader): number {
  const level = (input: Input): number => Math.max(...(constantOf(input)?.slice(0, 3) ?? [1]));
  return level(specular) * level(reflectivity);
}

/** A black colour as 0, by which later steps know that a term is off. */
const zeroIfBlack = (input: Input): Input =>
  constantOf(input)
    ?.slice(0, 3)
    .every((lane) => lane === 0)
    ? 0
    : input;

/** Gives any material transparency, translucence, glow, a matte, a shading map and ray limits. */
export function withExtras(material: Material, given: Partial<ShaderExtras>): Material {
  const extras = { ...DEFAULT_SHADER_EXTRAS, ...given };
  const { translucence, glowIntensity, matteTransparency } = extras;
  const transparency = zeroIfBlack(extras.transparency);
  const names = Object.keys(DEFAULT_CLASSIC_SETTINGS) as (keyof ClassicSettings)[];
  const settings = Object.fromEntries(names.map((name) => [name, extras[name]])) as ClassicSettings;
  const translucentColor = multiply(material.baseColor, translucence);
  const terms = { ...NO_CLASSIC_TERMS, transparency, translucentColor, glowIntensity, matteTransparency };
  return { ...material, classic: { terms, settings, polish: 0 } };
}

/**
 * @example
 * const plastic = classicMaterial({ model: 'phong', color: [0.8, 0.1, 0.1], shinyness: 60 });
 */
export function classicMaterial(given: Partial<ClassicShader> = {}): Material {
  const merged = { ...DEFAULT_CLASSIC_SHADER, ...given };
  const shader = { ...merged, specular: zeroIfBlack(merged.specular) };
  const { name, model, color, normal, specular, shinyness, eccentricity, specularRolloff } = shader;
  const base = { name, normal, baseColor: color, emission: shader.incandescence, ior: shader.refractiveIndex };
  const material = withExtras(createMaterial({ ...base, specular: 0, roughness: 0 }), shader);
  const own = {
    lambert: {},
    phong: { phongColor: specular, shinyness, mirrorColor: mirrorColor(shader) },
    blinn: { blinnColor: specular, eccentricity, specularRolloff, mirrorColor: mirrorColor(shader) },
    lightsource: { undirectedColor: color },
  }[model];
  const { terms, settings } = material.classic as NonNullable<Material['classic']>;
  return {
    ...material,
    baseColor: model === 'lightsource' ? 0 : multiply(color, shader.diffuse),
    classic: { terms: { ...terms, ...own }, settings, polish: 'mirrorColor' in own ? polishOf(shader) : 0 },
  };
}
