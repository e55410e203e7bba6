import type { Prim } from '../composition/prim.ts';
import type { Numbers } from '../layer.ts';

/** Values over a surface: one in all, or one for each face, point or face corner. */
export interface Primvar {
  name: string;
  values: Numbers;
  /** Numbers in one value. */
  width: number;
  per: 'constant' | 'face' | 'point' | 'corner';
  indices?: Numbers;
}

/** How many of each a surface has. */
export type ElementCounts = Record<Primvar['per'], number>;

/** The primvars that a material reads, by name. */
export interface PrimvarNames {
  /** For `uv0` and `uv1`. */
  uvSets: string[];
  color?: string;
}

export type SurfacePrimvars = Partial<Record<'normals' | 'uv0' | 'uv1' | 'color' | 'opacity', Primvar>>;

const INTERPOLATIONS = new Map<unknown, Primvar['per']>([
  ['constant', 'constant'],
  ['uniform', 'face'],
  ['vertex', 'point'],
  ['varying', 'point'],
  ['faceVarying', 'corner'],
]);
const USUAL_UV_SETS = ['st', 'st0', 'st_0', 'uv', 'UVMap', 'map1'];

export function surfacePrimvars(prim: Prim, names: PrimvarNames): SurfacePrimvars {
  return {
    normals: readPrimvar(prim, 'primvars:normals') ?? readPrimvar(prim, 'normals'),
    uv0: findPrimvar(prim, names.uvSets[0]) ?? mainUvSet(prim),
    uv1: names.uvSets[1] === undefined ? undefined : (findPrimvar(prim, names.uvSets[1]) ?? mainUvSet(prim)),
    color: findPrimvar(prim, names.color),
    opacity: names.color === 'displayColor' ? findPrimvar(prim, 'displayOpacity') : undefined,
  };
}

/** The prim's own, or a constant one from an ancestor. */
export function findPrimvar(prim: Prim, name: string | undefined): Primvar | undefined {
  if (name === undefined) return undefined;
  return prim.inherited((holder) => {
    const primvar = readPrimvar(holder, `primvars:${name}`);
    return holder === prim || primvar?.per === 'constant' ? primvar : undefined;
  });
}

/**
 * The primvar with an interpolation that its length bears out, or `undefined` when there is none. Exporters often
 * leave the interpolation out or get it wrong.
 */
export function fitPrimvar(primvar: Primvar, counts: ElementCounts): Primvar | undefined {
  const { values, width, indices } = primvar;
  const available = Math.floor(values.length / width);
  if (indices) for (let at = 0; at < indices.length; at++) if (indices[at] >= available) return undefined;
  const length = indices?.length ?? available;
  const exact = ([primvar.per, 'point', 'corner', 'face', 'constant'] as const).find((per) => counts[per] === length);
  if (exact) return { ...primvar, per: exact };
  return length > counts[primvar.per] ? primvar : undefined;
}

/**
 * A new array of `width` numbers for each of `count` elements, with the indices followed. A narrower primvar repeats
 * its last lane. A negative index marks a corner without a value, which takes the first.
 */
export function elementValues(primvar: Primvar, count: number, width: number): Float32Array {
  const { values, indices, per } = primvar;
  const plain = new Float32Array(count * width);
  for (let at = 0; at < count; at++) {
    const element = per === 'constant' ? 0 : at;
    const from = primvar.width * (indices ? Math.max(indices[element], 0) : element);
    for (let lane = 0; lane < width; lane++)
      plain[width * at + lane] = values[from + Math.min(lane, primvar.width - 1)];
  }
  return plain;
}

function mainUvSet(prim: Prim): Primvar | undefined {
  const isUvSet = (name: string): boolean => /^(texCoord|float2)/.test(prim.property(name)?.typeName ?? '');
  const names = [...USUAL_UV_SETS.map((name) => `primvars:${name}`), ...prim.propertyNames('primvars:')];
  const name = names.find(isUvSet);
  return name === undefined ? undefined : readPrimvar(prim, name);
}

function readPrimvar(prim: Prim, name: string): Primvar | undefined {
  const single = prim.number(name);
  const values = single === undefined ? prim.numbers(name) : Float64Array.of(single);
  if (!values?.length) return undefined;
  const indices = prim.numbers(`${name}:indices`);
  return {
    name,
    values,
    width: Number(/[234]/.exec(prim.property(name)?.typeName.replace('64', '') ?? '')?.[0] ?? 1),
    per:
      INTERPOLATIONS.get(prim.propertyMetadata(name, 'interpolation')) ?? (name === 'normals' ? 'point' : 'constant'),
    indices: indices?.length ? indices : undefined,
  };
}
