import {
  add,
  apply,
  constantOf,
  divide,
  isNode,
  lanes,
  mix,
  multiply,
  oneMinus,
  transform,
  vector,
} from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { aspectAnisotropy, directionAt, gltfAnisotropy, openPbrAnisotropy } from '../maps/anisotropy.ts';
import { bsdfSurface } from './bsdf-surface.ts';
import { LUMA } from './color-nodes.ts';
import type { NodeReader } from './node-reader.ts';

export type Surface = Partial<Material>;

/** The luminance, in nits, that shows as white. */
const WHITE_NITS = 1000;
/** What a non-metal of index 1.5 reflects head-on. */
const PLAIN_REFLECTANCE = 0.04;
const GLTF_ALPHA_MODES = ['opaque', 'mask', 'blend'] as const;

/** An input that counts only when its layer has weight, so that an unused texture is never loaded. */
const ifUsed = (weight: Input, n: NodeReader, input: string, fallback: Input): Input =>
  weight === 0 ? fallback : n.get(input, fallback);

const indexOfRefraction = (n: NodeReader, input: string): number => Math.max(1, n.number(input, 1.5));

/** A shader's own tangent, turned anticlockwise. */
function brushDirection(n: NodeReader, tangent: string, radians: Input = 0): Input {
  const turn = directionAt(radians);
  const given = n.tangentSpace(tangent);
  return given ? transform(given, [turn, vector(multiply(lanes(turn, 'g'), -1), turn)]) : turn;
}

const thinFilm = (weight: Input, thickness: Input, ior: Input): Material['thinFilm'] =>
  weight === 0 || thickness === 0 ? undefined : { weight, thickness, ior };

/** An opacity that is a colour counts by its luminance. */
function luminanceOf(color: Input): Input {
  if (typeof color === 'number') return color;
  const [red, green, blue] = constantOf(color) ?? [];
  return red !== undefined && red === green && red === blue ? red : transform(color, LUMA);
}

/** Warns of the inputs of a layer that are not drawn, if it has weight and they are not at these defaults. */
function omit(n: NodeReader, weight: string, defaults: Record<string, Input>): void {
  if (n.get(weight) !== 0) for (const [input, usual] of Object.entries(defaults)) n.omit(input, usual);
}

function coverage(opacity: Input): Surface {
  const constant = constantOf(opacity)?.[0];
  return constant !== undefined && constant >= 1 ? {} : { opacity, alphaMode: 'blend' };
}

function absorption(color: Input, distance: number): Surface | undefined {
  const constant = constantOf(color);
  if (!constant || distance <= 0) return undefined;
  return { attenuationColor: [constant[0], constant[1], constant[2]], attenuationDistance: distance };
}

/** The names that Standard Surface and OpenPBR give to inputs of the same meaning. */
type LayerNames = Record<'metal' | 'ior' | 'glass' | 'subsurface' | 'sheen' | 'coat' | 'thin' | 'normal', string>;

/** The layers that the two models share. Our one base colour also tints what passes through, and the coat's tint. */
function layered(n: NodeReader, names: LayerNames, base: Input): Surface {
  const [metallic, transmission, clearcoat] = [n.get(names.metal), n.get(names.glass), n.get(names.coat)];
  const thinWalled = n.number(names.thin, 0) !== 0;
  const glassColor = ifUsed(transmission, n, 'transmission_color', 1);
  const absorbs = thinWalled ? undefined : absorption(glassColor, n.number('transmission_depth', 0));
  const underCoat = mix(base, absorbs ? 1 : glassColor, multiply(transmission, oneMinus(metallic)));
  return {
    baseColor: multiply(underCoat, mix(1, ifUsed(clearcoat, n, 'coat_color', 1), clearcoat)),
    metallic,
    specularColor: n.get('specular_color', 1),
    ior: indexOfRefraction(n, names.ior),
    transmission,
    thinWalled,
    ...absorbs,
    subsurface: n.get(names.subsurface),
    sheenColor: multiply(n.get(names.sheen), ifUsed(n.get(names.sheen), n, `${names.sheen.split('_')[0]}_color`, 1)),
    clearcoat,
    normal: n.tangentSpace(names.normal),
  };
}

const STANDARD_NAMES: LayerNames = {
  metal: 'metalness',
  ior: 'specular_IOR',
  glass: 'transmission',
  subsurface: 'subsurface',
  sheen: 'sheen',
  coat: 'coat',
  thin: 'thin_walled',
  normal: 'normal',
};

function standardSurface(n: NodeReader): Surface {
  omit(n, 'transmission', { transmission_dispersion: 0, transmission_scatter: 0, transmission_extra_roughness: 0 });
  omit(n, 'coat', { coat_anisotropy: 0, coat_normal: [0, 0, 1], coat_IOR: 1.5 });
  omit(n, 'subsurface', { subsurface_radius: 1 });
  n.omit('diffuse_roughness', 0);
  const underCoat = (input: string): Input => multiply(n.get('coat'), ifUsed(n.get('coat'), n, input, 0));
  const roughness = mix(
    n.get('specular_roughness', 0.2),
    1,
    multiply(underCoat('coat_affect_roughness'), n.get('coat_roughness', 0.1)),
  );
  const darkening = underCoat('coat_affect_color');
  const [weight, color] = n.version === '1.0.0' ? [0.8, 1] : [1, 0.8];
  const given = n.get('base_color', color);
  const baseColor = darkening === 0 ? given : apply('power', given, add(darkening, 1));
  return {
    ...layered(n, STANDARD_NAMES, multiply(n.get('base', weight), baseColor)),
    roughness,
    anisotropy: aspectAnisotropy(
      roughness,
      n.get('specular_anisotropy'),
      // MaterialX turns clockwise.
      brushDirection(n, 'tangent', multiply(n.get('specular_rotation'), -2 * Math.PI)),
    ),
    thinFilm: thinFilm(1, n.get('thin_film_thickness'), n.get('thin_film_IOR', 1.5)),
    specular: n.get('specular', 1),
    subsurfaceColor: ifUsed(n.get('subsurface'), n, 'subsurface_color', 1),
    sheenRoughness: n.get('sheen_roughness', 0.3),
    clearcoatRoughness: n.get('coat_roughness', 0.1),
    emission: multiply(n.get('emission'), ifUsed(n.get('emission'), n, 'emission_color', 1)),
    ...coverage(luminanceOf(n.get('opacity', 1))),
  };
}

const OPEN_PBR_NAMES: LayerNames = {
  metal: 'base_metalness',
  ior: 'specular_ior',
  glass: 'transmission_weight',
  subsurface: 'subsurface_weight',
  sheen: 'fuzz_weight',
  coat: 'coat_weight',
  thin: 'geometry_thin_walled',
  normal: 'geometry_normal',
};

function openPbr(n: NodeReader): Surface {
  omit(n, 'transmission_weight', { transmission_dispersion_scale: 0, transmission_scatter: 0 });
  omit(n, 'coat_weight', { coat_roughness_anisotropy: 0, geometry_coat_normal: [0, 0, 1], coat_ior: 1.6 });
  omit(n, 'subsurface_weight', { subsurface_radius: 1, subsurface_radius_scale: [1, 0.5, 0.25] });
  n.omit('base_diffuse_roughness', 0);
  const glow = divide(n.get('emission_luminance'), WHITE_NITS);
  return {
    ...layered(n, OPEN_PBR_NAMES, multiply(n.get('base_weight', 1), n.get('base_color', 0.8))),
    roughness: n.get('specular_roughness', 0.3),
    anisotropy: openPbrAnisotropy(
      n.get('specular_roughness', 0.3),
      n.get('specular_roughness_anisotropy'),
      brushDirection(n, 'geometry_tangent'),
    ),
    // In micrometres.
    thinFilm: thinFilm(
      n.get('thin_film_weight'),
      multiply(n.get('thin_film_thickness', 0.5), 1000),
      n.get('thin_film_ior', 1.4),
    ),
    specular: n.get('specular_weight', 1),
    subsurfaceColor: ifUsed(n.get('subsurface_weight'), n, 'subsurface_color', 0.8),
    sheenRoughness: n.get('fuzz_roughness', 0.5),
    clearcoatRoughness: n.get('coat_roughness'),
    emission: multiply(glow, ifUsed(glow, n, 'emission_color', 1)),
    ...coverage(n.get('geometry_opacity', 1)),
  };
}

function gltfPbr(n: NodeReader): Surface {
  omit(n, 'clearcoat', { clearcoat_normal: [0, 0, 1] });
  omit(n, 'transmission', { dispersion: 0 });
  const alphaMode = GLTF_ALPHA_MODES[n.number('alpha_mode', 0)] ?? 'opaque';
  return {
    baseColor: n.get('base_color', 1),
    metallic: n.get('metallic', 1),
    roughness: n.get('roughness', 1),
    anisotropy: gltfAnisotropy(
      n.get('roughness', 1),
      n.get('anisotropy_strength'),
      brushDirection(n, 'tangent', n.get('anisotropy_rotation')),
    ),
    thinFilm: thinFilm(n.get('iridescence'), n.get('iridescence_thickness', 100), n.get('iridescence_ior', 1.3)),
    normal: n.tangentSpace('normal'),
    occlusion: n.get('occlusion', 1),
    transmission: n.get('transmission'),
    specular: n.get('specular', 1),
    specularColor: n.get('specular_color', 1),
    ior: indexOfRefraction(n, 'ior'),
    alphaMode,
    opacity: alphaMode === 'opaque' ? 1 : n.get('alpha', 1),
    alphaCutoff: n.number('alpha_cutoff', 0.5),
    sheenColor: n.get('sheen_color'),
    sheenRoughness: n.get('sheen_roughness'),
    clearcoat: n.get('clearcoat'),
    clearcoatRoughness: n.get('clearcoat_roughness'),
    emission: multiply(n.get('emissive'), n.get('emissive_strength', 1)),
    ...absorption(n.get('attenuation_color', 1), n.number('attenuation_distance', 0)),
  };
}

/** With a threshold, opacity cuts out; a map fades the surface; so does `presence`. Else it makes glass. */
function usdOpacity(n: NodeReader, color: Input): Surface {
  const [opacity, alphaCutoff] = [n.get('opacity', 1), n.number('opacityThreshold', 0)];
  if (alphaCutoff > 0) return { baseColor: color, opacity, alphaMode: 'mask', alphaCutoff };
  // A document gives the mode by its number.
  const isPresence = ['presence', '1'].includes(n.string('opacityMode'));
  if (isNode(opacity) || isPresence) return { baseColor: color, ...coverage(opacity) };
  return { baseColor: mix(1, color, opacity), transmission: oneMinus(opacity) };
}

function usdPreviewSurface(n: NodeReader): Surface {
  n.omit('displacement', 0);
  const reflection: Surface = n.number('useSpecularWorkflow', 0)
    ? { specularColor: divide(n.get('specularColor'), PLAIN_REFLECTANCE) }
    : { metallic: n.get('metallic'), ior: indexOfRefraction(n, 'ior') };
  return {
    ...usdOpacity(n, n.get('diffuseColor', 0.18)),
    ...reflection,
    roughness: n.get('roughness', 0.5),
    emission: n.get('emissiveColor'),
    clearcoat: n.get('clearcoat'),
    clearcoatRoughness: n.get('clearcoatRoughness', 0.01),
    normal: n.tangentSpace('normal'),
    occlusion: n.get('occlusion', 1),
  };
}

function disneyPrincipled(n: NodeReader): Surface {
  const [baseColor, roughness] = [n.get('baseColor', 0.16), n.get('roughness', 0.5)];
  const tint = divide(baseColor, apply('max', luminanceOf(baseColor), 1e-4));
  return {
    baseColor,
    roughness,
    metallic: n.get('metallic'),
    anisotropy: aspectAnisotropy(roughness, multiply(n.get('anisotropic'), 0.9), [1, 0]),
    // Its default of 0.5 is an ordinary surface.
    specularColor: multiply(mix(1, tint, n.get('specularTint')), multiply(n.get('specular', 0.5), 2)),
    sheenColor: multiply(n.get('sheen'), mix(1, tint, n.get('sheenTint', 0.5))),
    clearcoat: n.get('clearcoat'),
    clearcoatRoughness: oneMinus(n.get('clearcoatGloss', 1)),
    transmission: n.get('specTrans'),
    ior: indexOfRefraction(n, 'ior'),
    subsurface: n.get('subsurface'),
    subsurfaceColor: baseColor,
  };
}

function unlit(n: NodeReader): Surface {
  return {
    unlit: true,
    baseColor: multiply(n.get('emission', 1), n.get('emission_color', 1)),
    ...coverage(multiply(n.get('opacity', 1), oneMinus(n.get('transmission')))),
  };
}

/** What each shading model becomes. Defaults are those of its MaterialX definition. */
export const SURFACES = new Map<string, (node: NodeReader) => Surface>([
  ['standard_surface', standardSurface],
  ['open_pbr_surface', openPbr],
  ['gltf_pbr', gltfPbr],
  ['UsdPreviewSurface', usdPreviewSurface],
  ['disney_principled', disneyPrincipled],
  ['surface', (n) => ({ ...bsdfSurface(n), ...coverage(n.get('opacity', 1)) })],
  ['surface_unlit', unlit],
  ['convert', (n) => ({ unlit: true, baseColor: n.get('in') })],
]);

const BLENDED = [
  'baseColor',
  'metallic',
  'roughness',
  'emission',
  'specular',
  'specularColor',
  'occlusion',
  'opacity',
  'clearcoat',
  'clearcoatRoughness',
  'sheenColor',
  'sheenRoughness',
  'transmission',
  'subsurface',
  'subsurfaceColor',
] as const;

/** Blends two materials parameter by parameter. What cannot vary over a surface comes from the one that is glass. */
export function mixMaterials(under: Material, over: Material, fraction: Input): Material {
  const blended = { ...(over.transmission === 0 ? under : over) };
  for (const key of BLENDED) blended[key] = mix(under[key], over[key], fraction);
  if (under.normal || over.normal) {
    blended.normal = apply('normalize', mix(under.normal ?? [0, 0, 1], over.normal ?? [0, 0, 1], fraction));
  }
  if (under.anisotropy || over.anisotropy) {
    const [a, b] = [under, over].map(({ anisotropy, roughness }) => {
      const alpha = multiply(roughness, roughness);
      return (
        anisotropy ?? { direction: (under.anisotropy ?? over.anisotropy)?.direction ?? 1, along: alpha, across: alpha }
      );
    });
    const [direction, along, across] = (['direction', 'along', 'across'] as const).map((key) =>
      mix(a[key], b[key], fraction),
    );
    blended.anisotropy = { direction, along, across };
  }
  const film = under.thinFilm ?? over.thinFilm;
  if (film) {
    const [a, b] = [under, over].map(({ thinFilm }) => thinFilm ?? { ...film, weight: 0 });
    const [weight, thickness, ior] = (['weight', 'thickness', 'ior'] as const).map((key) =>
      mix(a[key], b[key], fraction),
    );
    blended.thinFilm = { weight, thickness, ior };
  }
  if (under.alphaMode !== over.alphaMode) blended.alphaMode = 'blend';
  return blended;
}
