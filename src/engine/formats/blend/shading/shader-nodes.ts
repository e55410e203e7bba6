import { apply, constantOf, lanes, mix, multiply, oneMinus, saturate } from '../../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { anisotropyOf, thinFilmOf } from './finishes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { normalOf } from './normal-nodes.ts';
import { iorOf, LUMINANCE, mixShaders, NO_SHADER, Shader, weighted } from './shader.ts';

/** Before this release, the roughness of every shader but Principled was what is now its square. */
const PERCEPTUAL_SINCE = 280;
const SHARP = 0;
/** A mirror mixed in at no more than this is meant as the shine of a plastic. */
const MOST_GLAZE = 0.3;
const PLASTIC = 0.04;

const surface = (n: NodeReader, parameters: Partial<Material>): Shader =>
  new Shader(createMaterial({ baseColor: n.get('Color', 0.8), normal: normalOf(n), ...parameters }));

const matte = (n: NodeReader): Shader => surface(n, { specular: 0, roughness: 1 });

function roughnessOf(n: NodeReader): Input {
  if (n.node.number('custom1') === SHARP && n.version < 400) return 0;
  return n.version < PERCEPTUAL_SINCE ? apply('power', n.get('Roughness'), 0.5) : n.get('Roughness');
}

const glossy = (n: NodeReader): Shader => surface(n, { metallic: 1, roughness: roughnessOf(n) });
const glass = (n: NodeReader): Shader =>
  surface(n, { transmission: 1, roughness: roughnessOf(n), ior: Math.max(1, n.number('IOR', 1.45)) });

/** Black is no light, however it is written. */
function light(color: Input, strength: Input): Input {
  const radiance = multiply(color, strength);
  return constantOf(radiance)
    ?.slice(0, 3)
    .every((lane) => lane === 0)
    ? 0
    : radiance;
}

/** Its sockets were renamed, and some given other meanings, in 4.0. */
function principled(n: NodeReader): Shader {
  const either = (name: string, older: string, absent = 0): Input => n.get(n.has(name) ? name : older, absent);
  const [isNew, color, subsurface] = [
    n.has('Coat Weight'),
    n.get('Base Color'),
    saturate(either('Subsurface Weight', 'Subsurface')),
  ];
  const baseColor = isNew || subsurface === 0 ? color : mix(color, n.get('Subsurface Color'), subsurface);
  const [sheen, transmission] = [
    either('Sheen Weight', 'Sheen'),
    saturate(either('Transmission Weight', 'Transmission')),
  ];
  const body = createMaterial({
    baseColor,
    metallic: saturate(n.get('Metallic')),
    roughness: saturate(n.get('Roughness')),
    anisotropy: anisotropyOf(n),
    thinFilm: thinFilmOf(n),
    specular: multiply(either('Specular IOR Level', 'Specular', 0.5), 2),
    specularColor: isNew ? n.get('Specular Tint', 1) : mix(1, color, n.get('Specular Tint')),
    ior: isNew || transmission !== 0 ? Math.max(1, n.number('IOR', 1.5)) : 1.5,
    normal: normalOf(n),
    clearcoat: saturate(multiply(either('Coat Weight', 'Clearcoat'), isNew ? 1 : 0.25)),
    clearcoatRoughness: either('Coat Roughness', 'Clearcoat Roughness'),
    sheenColor: multiply(sheen, isNew ? n.get('Sheen Tint', 1) : 0.25),
    sheenRoughness: n.get('Sheen Roughness', 0.5),
    transmission,
    subsurface,
    subsurfaceColor: subsurface === 0 ? 0.8 : baseColor,
  });
  const emission = light(either('Emission Color', 'Emission'), n.get('Emission Strength', 1));
  return withAlpha(new Shader(body, 1, 0, emission), n.get('Alpha', 1));
}

const CLEAR = new Shader(undefined, 0, 1);
const withAlpha = (shader: Shader, alpha: Input): Shader => mixShaders(CLEAR, shader, saturate(alpha));

function mixed(n: NodeReader): Shader {
  const share = saturate(n.get(n.has('Fac') ? 'Fac' : 'Factor'));
  const first = (share === 1 ? undefined : n.shader('Shader')) ?? NO_SHADER;
  const second = (share === 0 ? undefined : (n.shader('Shader_001') ?? n.shader('Shader.001'))) ?? NO_SHADER;
  const isByAngle = /Fresnel|LayerWeight/.test(n.source('Fac')?.string('idname') ?? '');
  const reflectance = isByAngle ? PLASTIC : typeof share === 'number' && share <= MOST_GLAZE ? share : undefined;
  if (reflectance === undefined || second.body?.metallic !== 1 || first.body?.metallic !== 0)
    return mixShaders(first, second, share);
  // How plastics were made before Principled: a little of a mirror over a matte surface.
  const { baseColor, roughness } = second.body;
  const glazed = { ...first.body, specular: 1, specularColor: baseColor, roughness, ior: iorOf(reflectance) };
  return new Shader(glazed, first.weight, first.clear, first.emission);
}

/** Tinted, it hides what is behind it as a coloured film would. */
function transparent(n: NodeReader): Shader {
  const passed = saturate(weighted(n.get('Color'), LUMINANCE));
  if ((constantOf(passed)?.[0] ?? 0) > 0.999) return CLEAR;
  return withAlpha(surface(n, { specular: 0, roughness: 1 }), oneMinus(passed));
}

const hair = (n: NodeReader): Shader => surface(n, { roughness: 0.4 });

export const SHADER_NODES: NodeTable<Shader> = {
  BsdfPrincipled: principled,
  BsdfDiffuse: matte,
  BsdfTranslucent: matte,
  BsdfToon: matte,
  BsdfGlossy: glossy,
  BsdfAnisotropic: glossy,
  BsdfMetallic: (n) => surface(n, { baseColor: n.get('Base Color'), metallic: 1, roughness: n.get('Roughness') }),
  BsdfGlass: glass,
  BsdfRefraction: glass,
  BsdfTransparent: transparent,
  BsdfVelvet: (n) => surface(n, { specular: 0, roughness: 1, sheenColor: n.get('Color') }),
  BsdfSheen: (n) => surface(n, { specular: 0, roughness: 1, sheenColor: n.get('Color') }),
  BsdfHair: hair,
  BsdfHairPrincipled: hair,
  SubsurfaceScattering: (n) =>
    surface(n, { specular: 0, roughness: 1, subsurface: 1, subsurfaceColor: n.get('Color') }),
  EeveeSpecular(n) {
    const { body } = surface(n, { baseColor: n.get('Base Color'), roughness: n.get('Roughness') });
    return withAlpha(
      new Shader(body, 1, 0, light(n.get('Emissive Color'), 1)),
      oneMinus(lanes(n.get('Transparency'), 'r')),
    );
  },
  Emission: (n) => new Shader(undefined, 0, 0, light(n.get('Color'), n.get('Strength'))),
  Background: (n) => new Shader(undefined, 0, 0, light(n.get('Color'), n.get('Strength'))),
  Holdout: () => CLEAR,
  MixShader: mixed,
  AddShader: (n) =>
    (n.shader('Shader') ?? NO_SHADER).plus(n.shader('Shader_001') ?? n.shader('Shader.001') ?? NO_SHADER),
};
