// A surface that is built from BSDF nodes, flattened into our one material.

import {
  add,
  apply,
  constantOf,
  divide,
  isNode,
  lanes,
  multiply,
  oneMinus,
  subtract,
} from '../../scene/graph-algebra.ts';
import type { Material, ThinFilm } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { NodeReader } from './node-reader.ts';

/** A `gloss` reflects on top of a body; one that lies on a gloss or a metal is a `coat`. */
type Kind = 'diffuse' | 'subsurface' | 'metal' | 'glass' | 'gloss' | 'coat' | 'sheen' | 'emission';

interface Lobe {
  kind: Kind;
  /** Its share of the surface. */
  weight: Input;
  color: Input;
  /** GGX's alphas, in two lanes. */
  alphas?: Input;
  ior?: number;
  normal?: Input;
  tangent?: Input;
  film?: ThinFilm;
}

const TINY = 1e-6;
const BODIES: Kind[] = ['diffuse', 'subsurface', 'metal', 'glass'];
const PLAIN_REFLECTANCE = 0.04;

const squared = (value: Input): Input => multiply(value, value);
const root = (value: Input): Input => apply('power', value, 0.5);

function lobe(n: NodeReader, kind: Kind, color: Input, more: Partial<Lobe> = {}): Lobe {
  return { kind, weight: 1, color: multiply(color, n.get('weight', 1)), normal: n.tangentSpace('normal'), ...more };
}

function microfacets(n: NodeReader): Partial<Lobe> {
  const thickness = n.get('thinfilm_thickness');
  const film = thickness === 0 ? undefined : { weight: 1, thickness, ior: n.get('thinfilm_ior', 1.5) };
  return { alphas: n.get('roughness', 0.05), tangent: n.tangentSpace('tangent'), film };
}

function dielectric(n: NodeReader): Lobe[] {
  const [mode, tint] = [n.string('scatter_mode', 'R'), n.get('tint', 1)];
  const facets = { ...microfacets(n), ior: n.number('ior', 1.5) };
  return [
    ...(mode.includes('R') ? [lobe(n, 'gloss', tint, facets)] : []),
    ...(mode.includes('T') ? [lobe(n, 'glass', tint, facets)] : []),
  ];
}

function conductor(n: NodeReader): Lobe[] {
  const [index, absorbed] = [n.get('ior', [0.183, 0.421, 1.373]), squared(n.get('extinction', [3.424, 2.346, 1.77]))];
  const facing = divide(add(squared(subtract(index, 1)), absorbed), add(squared(add(index, 1)), absorbed));
  return [lobe(n, 'metal', facing, microfacets(n))];
}

/** By itself it is a metal. On top of another it is a gloss: see `layer`. */
function generalizedSchlick(n: NodeReader): Lobe[] {
  const color = n.get('color0', 1);
  if (!n.string('scatter_mode').includes('T')) return [lobe(n, 'metal', color, microfacets(n))];
  return [asGloss(lobe(n, 'metal', color, microfacets(n))), lobe(n, 'glass', 1, microfacets(n))];
}

const asGloss = (metal: Lobe): Lobe => ({ ...metal, kind: 'gloss', color: divide(metal.color, PLAIN_REFLECTANCE) });

function lobesAt(n: NodeReader, input: string, weight: Input = 1): Lobe[] {
  if (weight === 0) return [];
  const found = n.follow(input, (source) => (LOBES.get(source.category) ?? source.refuse)(source)) ?? [];
  return found.map((each) => ({ ...each, weight: multiply(each.weight, weight) }));
}

function layer(n: NodeReader): Lobe[] {
  const base = lobesAt(n, 'base');
  const isCoat = base.some(({ kind }) => kind === 'gloss' || kind === 'metal');
  const top = lobesAt(n, 'top').map((each) => (each.kind === 'metal' && base.length > 0 ? asGloss(each) : each));
  return [...top.map((each): Lobe => (each.kind === 'gloss' && isCoat ? { ...each, kind: 'coat' } : each)), ...base];
}

const diffuse = (n: NodeReader): Lobe[] => [lobe(n, 'diffuse', n.get('color', 0.18))];

const LOBES = new Map<string, (n: NodeReader) => Lobe[]>([
  ['oren_nayar_diffuse_bsdf', diffuse],
  ['burley_diffuse_bsdf', diffuse],
  ['translucent_bsdf', (n) => [lobe(n, 'subsurface', n.get('color', 1))]],
  ['subsurface_bsdf', (n) => [lobe(n, 'subsurface', n.get('color', 0.18))]],
  ['dielectric_bsdf', dielectric],
  ['conductor_bsdf', conductor],
  ['generalized_schlick_bsdf', generalizedSchlick],
  ['sheen_bsdf', (n) => [lobe(n, 'sheen', n.get('color', 1), { alphas: squared(n.get('roughness', 0.3)) })]],
  ['uniform_edf', (n) => [lobe(n, 'emission', n.get('color', 1))]],
  ['dot', (n) => lobesAt(n, 'in')],
  ['layer', layer],
  ['mix', (n) => [...lobesAt(n, 'fg', n.get('mix')), ...lobesAt(n, 'bg', oneMinus(n.get('mix')))]],
  ['add', (n) => [...lobesAt(n, 'in1'), ...lobesAt(n, 'in2')]],
  ['multiply', (n) => lobesAt(n, 'in1').map((each) => ({ ...each, color: multiply(each.color, n.get('in2', 1)) }))],
]);

export function bsdfSurface(n: NodeReader): Partial<Material> {
  const lobes = [...lobesAt(n, 'bsdf'), ...lobesAt(n, 'edf')];
  // What could not be read has been warned of, and plain grey says so better than black.
  if (lobes.length === 0) return {};
  const of = (...kinds: Kind[]): Lobe[] => lobes.filter(({ kind }) => kinds.includes(kind));
  const sum = (some: Lobe[], value: (each: Lobe) => Input = () => 1): Input =>
    some.reduce<Input>((total, each) => add(total, multiply(each.weight, value(each))), 0);
  const share = (part: Input, some: Lobe[]): Input => (part === 0 ? 0 : divide(part, apply('max', sum(some), TINY)));
  const mean = (some: Lobe[], value: (each: Lobe) => Input): Input => share(sum(some, value), some);
  const colorOf = ({ color }: Lobe): Input => color;
  const alphasOf = ({ alphas = 1 }: Lobe): Input => alphas;

  const [bodies, shiny] = [of(...BODIES), of('metal', 'gloss', 'glass')];
  const alphas = shiny.length > 0 ? mean(shiny, alphasOf) : 1;
  const [along, across] = [lanes(alphas, 'r'), lanes(alphas, 'g')];
  const isRound = !isNode(alphas) && constantOf(along)?.[0] === constantOf(across)?.[0];
  // Lobes that are added, not mixed, have shares that come to more than 1.
  const bodyColor = (...kinds: Kind[]): Input => multiply(mean(of(...kinds), colorOf), sum(bodies));
  return {
    baseColor: bodyColor('diffuse', 'metal', 'glass'),
    subsurfaceColor: bodyColor('subsurface'),
    metallic: share(sum(of('metal')), bodies),
    transmission: share(sum(of('glass')), of('diffuse', 'subsurface', 'glass')),
    subsurface: share(sum(of('subsurface')), of('diffuse', 'subsurface')),
    specular: sum(of('gloss')),
    specularColor: mean(of('gloss'), colorOf),
    ior: Math.max(1, shiny.find(({ ior }) => ior)?.ior ?? 1.5),
    roughness: root(along),
    anisotropy: isRound
      ? undefined
      : { direction: shiny.find(({ tangent }) => tangent)?.tangent ?? [1, 0], along, across },
    thinFilm: shiny.find(({ film }) => film)?.film,
    clearcoat: sum(of('coat'), colorOf),
    clearcoatRoughness: root(mean(of('coat'), alphasOf)),
    sheenColor: sum(of('sheen'), colorOf),
    sheenRoughness: root(mean(of('sheen'), alphasOf)),
    emission: sum(of('emission'), colorOf),
    normal: [...bodies, ...shiny].find(({ normal }) => normal)?.normal,
    thinWalled: n.number('thin_walled', 0) !== 0,
  };
}
