// A stack of shaders as one material, whose parameters are blended where the upper layers are transparent.
import { type ClassicSettings, DEFAULT_CLASSIC_SETTINGS, NO_CLASSIC_TERMS } from './classic-surface.ts';
import { add, apply, divide, lanes, mix, multiply, oneMinus, saturate } from './graph-algebra.ts';
import type { Material } from './material.ts';
import type { Input } from './texture-graph.ts';

const FLAT: Input = [0, 0, 1];
const TINY = 1e-6;

/** How much of each layer shows: of its colours, and of what is a single number. */
type Blend = (top: Input, below: Input) => Input;

const termsOf = (material: Material): typeof NO_CLASSIC_TERMS => material.classic?.terms ?? NO_CLASSIC_TERMS;
const meanOf = (color: Input): Input => divide(add(add(lanes(color, 'r'), lanes(color, 'g')), lanes(color, 'b')), 3);

function transparencyOf(material: Material): Input {
  const { alphaMode, opacity, alphaCutoff } = material;
  const own = saturate(termsOf(material).transparency);
  if (alphaMode === 'opaque') return own;
  const cover = lanes(opacity, 'r');
  return mix(1, own, alphaMode === 'mask' ? apply('step', alphaCutoff, cover) : saturate(cover));
}

/** The width of a lobe comes from the layers that have the lobe at all. */
function widthOf(blend: Blend, [topHas, belowHas]: boolean[], top: Input, below: Input): Input {
  return topHas && belowHas ? blend(top, below) : topHas ? top : below;
}

/** Of what cannot be blended, the upper layer's wins wherever it is not the default. */
function mergeSettings(top: Material, below: Material): ClassicSettings {
  const chosen = Object.entries(top.classic?.settings ?? {}).filter(
    ([name, value]) => value !== DEFAULT_CLASSIC_SETTINGS[name as keyof ClassicSettings],
  );
  return { ...DEFAULT_CLASSIC_SETTINGS, ...below.classic?.settings, ...Object.fromEntries(chosen) };
}

function blendAll<Source, Name extends keyof Source>(
  blend: Blend,
  top: Source & Record<Name, Input>,
  below: Source & Record<Name, Input>,
  names: Name[],
): Record<Name, Input> {
  return Object.fromEntries(names.map((name) => [name, blend(top[name], below[name])])) as Record<Name, Input>;
}

function overlay(below: Material, top: Material): Material {
  const [upper, lower] = [termsOf(top), termsOf(below)];
  const [through, beyond] = [transparencyOf(top), transparencyOf(below)];
  const transparency = multiply(through, beyond);
  // The kernels take the transparency off the body's colours, so those are fractions of what is opaque.
  const fraction = divide(multiply(through, oneMinus(beyond)), apply('max', oneMinus(transparency), TINY));
  const [bodyWeight, glossWeight] = [meanOf(fraction), meanOf(through)];
  const body: Blend = (a, b) => mix(a, b, fraction);
  const gloss: Blend = (a, b) => mix(a, b, through);
  const number: Blend = (a, b) => mix(a, b, bodyWeight);
  const glossNumber: Blend = (a, b) => mix(a, b, glossWeight);
  const phong = [upper.phongColor !== 0, lower.phongColor !== 0];
  const blinn = [upper.blinnColor !== 0, lower.blinnColor !== 0];
  const microfacets = [top, below].map(({ specular, metallic }) => specular !== 0 || metallic !== 0);
  const terms = {
    ...blendAll(gloss, upper, lower, ['phongColor', 'blinnColor', 'mirrorColor']),
    ...blendAll(body, upper, lower, ['translucentColor', 'undirectedColor']),
    ...blendAll(number, upper, lower, ['glowIntensity', 'matteTransparency']),
    shinyness: widthOf(glossNumber, phong, upper.shinyness, lower.shinyness),
    eccentricity: widthOf(glossNumber, blinn, upper.eccentricity, lower.eccentricity),
    specularRolloff: widthOf(glossNumber, blinn, upper.specularRolloff, lower.specularRolloff),
    transparency,
  };
  return {
    ...below,
    ...blendAll(body, top, below, ['baseColor', 'emission', 'specularColor', 'sheenColor', 'subsurfaceColor']),
    ...blendAll(number, top, below, ['metallic', 'specular', 'occlusion', 'transmission', 'subsurface']),
    ...blendAll(number, top, below, ['clearcoat', 'clearcoatRoughness', 'sheenRoughness']),
    roughness: widthOf(number, microfacets, top.roughness, below.roughness),
    normal: (top.normal ?? below.normal) && number(top.normal ?? FLAT, below.normal ?? FLAT),
    opacity: 1,
    alphaMode: 'opaque',
    classic: {
      terms,
      settings: mergeSettings(top, below),
      polish: Math.max(top.classic?.polish ?? 0, below.classic?.polish ?? 0),
    },
  };
}

/** `layers` run from the bottom up. Each shows as `top * (1 - T) + below * T`, where T is the top's transparency. */
export const layeredMaterial = (layers: readonly [Material, ...Material[]]): Material => layers.reduce(overlay);
