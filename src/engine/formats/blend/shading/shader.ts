// Blender mixes and adds shaders freely. Here each is a weighted set of parameters, and the whole becomes one material.
import {
  add,
  apply,
  constantOf,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  saturate,
} from '../../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import type { Input } from '../../../scene/texture-graph.ts';

const TINY = 1e-6;
const FLAT: Input = [0, 0, 1];
const BLENDED = [
  'baseColor',
  'metallic',
  'specular',
  'specularColor',
  'clearcoat',
  'sheenColor',
  'transmission',
  'subsurface',
  'subsurfaceColor',
] as const;

export class Shader {
  constructor(
    /** What reflects or refracts. Its emission and opacity do not count. */
    readonly body: Material | undefined,
    /** How much of the body there is, and how much light passes straight through. */
    readonly weight: Input = body ? 1 : 0,
    readonly clear: Input = 0,
    readonly emission: Input = 0,
  ) {}

  scaled(by: Input): Shader {
    if (by === 0) return NO_SHADER;
    return new Shader(this.body, multiply(this.weight, by), multiply(this.clear, by), multiply(this.emission, by));
  }

  plus(other: Shader): Shader {
    const weight = add(this.weight, other.weight);
    const body =
      this.body && other.body
        ? blended(this.body, other.body, divide(other.weight, apply('max', weight, TINY)))
        : (this.body ?? other.body);
    return new Shader(body, weight, add(this.clear, other.clear), add(this.emission, other.emission));
  }

  /** `hasAlpha` is false where the renderer that the file was made for ignores transparency. */
  toMaterial(hasAlpha: boolean): Material {
    const opacity = oneMinus(saturate(this.clear));
    // A material's colours are those of the part that is not clear.
    const share = (amount: Input): Input => (amount === 0 ? 0 : divide(amount, apply('max', opacity, TINY)));
    const body = this.body ?? createMaterial({ baseColor: 0, specular: 0, roughness: 1 });
    const isWhole = constantOf(this.weight)?.[0] === 1 || this.emission === 0;
    return {
      ...body,
      baseColor: isWhole ? body.baseColor : multiply(body.baseColor, saturate(share(this.weight))),
      emission: share(this.emission),
      ...(hasAlpha && opacity !== 1 && { opacity, alphaMode: 'blend' }),
    };
  }
}

export const NO_SHADER = new Shader(undefined);

export const mixShaders = (first: Shader, second: Shader, share: Input): Shader =>
  first.scaled(oneMinus(share)).plus(second.scaled(share));

const shines = ({ specular, metallic, transmission }: Material): boolean =>
  specular !== 0 || metallic !== 0 || transmission !== 0;

/** The width of a highlight comes only from those that have one. */
function blended(under: Material, over: Material, share: Input): Material {
  const result = { ...(over.transmission === 0 ? under : over) };
  for (const name of BLENDED) result[name] = mix(under[name], over[name], share);
  result.roughness = mix(
    under.roughness,
    over.roughness,
    shines(under) === shines(over) ? share : Number(shines(over)),
  );
  result.clearcoatRoughness = (over.clearcoat === 0 ? under : over).clearcoatRoughness;
  if (under.normal || over.normal)
    result.normal = apply('normalize', mix(under.normal ?? FLAT, over.normal ?? FLAT, share));
  return result;
}

/** The index of refraction of a surface that reflects so much when it is seen head on. */
export function iorOf(reflectance: number): number {
  const root = Math.sqrt(Math.min(reflectance, 0.5));
  return (1 + root) / (1 - root);
}

export const LUMINANCE = [0.2126, 0.7152, 0.0722] as const;

/** A weighted sum of the first three lanes, worked out at once for a constant. */
export function weighted(color: Input, weights: readonly [number, number, number]): Input {
  if (typeof color === 'number') return color;
  return constantOf(color)
    ? [...'rgb'].map((lane, at) => multiply(lanes(color, lane), weights[at])).reduce(add)
    : apply('dot', color, weights);
}
