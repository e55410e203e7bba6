// A mesh's arrays, wherever its release keeps them: in `CustomData` up to 4.5, and in `AttributeStorage` from 5.0.
import type { BlendArray, BlendStruct } from '../file/blend-struct.ts';

export type StoredDomain = 'point' | 'edge' | 'face' | 'corner' | 'quad';

type Generic = 'bool' | 'int' | 'int2' | 'short2' | 'float' | 'float2' | 'float3' | 'byteColor' | 'color';
/** Layers that were known by their type, before all had names. */
type Special = 'weights' | 'crease' | 'bevel' | 'cornerUv' | 'quadUv' | 'quadColor' | 'packedNormal';

export interface StoredLayer {
  name: string;
  domain: StoredDomain;
  type: Generic | Special | undefined;
  data: BlendArray;
  /** It has one value for all. */
  isSingle: boolean;
  /** Of those of its type, it is the one to render with. */
  isDefault: boolean;
}

const CUSTOM_DATA = { vdata: 'point', edata: 'edge', pdata: 'face', ldata: 'corner', fdata: 'quad' } as const;
const CUSTOM_TYPES: Record<number, Generic | Special> = {
  2: 'weights',
  5: 'quadUv',
  6: 'quadColor',
  10: 'float',
  11: 'int',

  16: 'cornerUv',
  17: 'byteColor',
  22: 'short2',
  29: 'bevel',
  30: 'crease',
  41: 'packedNormal',
  46: 'int2',
  47: 'color',
  48: 'float3',
  49: 'float2',
  50: 'bool',
};
/** Marks the colours to render with, from 3.2 until 3.5 named them. */
const RENDERED_COLOR = 1 << 6;

const DOMAINS = ['point', 'edge', 'face', 'corner'] as const;
const ATTRIBUTE_TYPES: Record<number, Generic> = {
  0: 'bool',
  2: 'short2',
  3: 'int',
  4: 'int2',
  5: 'float',
  6: 'float2',
  7: 'float3',
  9: 'byteColor',
  10: 'color',
};

export function storedLayers(mesh: BlendStruct): StoredLayer[] {
  const named = [mesh.string('default_uv_map_attribute'), mesh.string('default_color_attribute')].filter(Boolean);
  const custom = Object.entries(CUSTOM_DATA).flatMap(([field, domain]) => {
    const layers = mesh.structs(`${field}.layers`).slice(0, mesh.number(`${field}.totlayer`));
    return layers.map((layer, index) => {
      const place = index - layers.findIndex((other) => other.number('type') === layer.number('type'));
      const [name, type] = [layer.string('name'), CUSTOM_TYPES[layer.number('type')]];
      const isColor = type === 'color' || type === 'byteColor';
      const isMarked = isColor ? (layer.number('flag') & RENDERED_COLOR) !== 0 : place === layer.number('active_rnd');
      return {
        name,
        domain,
        type,
        data: layer.array('data'),
        isSingle: false,
        isDefault: isMarked || named.includes(name),
      };
    });
  });
  const attributes = mesh.structs('attribute_storage.dna_attributes').map((attribute) => {
    const [name, holder] = [attribute.string('name'), attribute.struct('data')];
    return {
      name,
      domain: DOMAINS[attribute.number('domain')],
      type: ATTRIBUTE_TYPES[attribute.number('data_type')],
      data: holder?.array('data'),
      isSingle: holder?.type === 'AttributeSingle',
      isDefault: named.includes(name),
    };
  });
  return [...attributes, ...custom].flatMap(({ data, ...layer }) => (data ? [{ ...layer, data }] : []));
}

const WIDTHS: Partial<Record<string, number>> = {
  int2: 2,
  short2: 2,
  packedNormal: 2,
  float2: 2,
  float3: 3,
  color: 4,
  byteColor: 4,
};

/** The numbers of so many elements. */
export function numbersOf({ type, data, isSingle }: StoredLayer, count: number): ArrayLike<number> {
  const stored =
    type === 'bool' || type === 'byteColor'
      ? data.bytes
      : type === 'int' || type === 'int2'
        ? data.ints()
        : type === 'short2' || type === 'packedNormal'
          ? data.shorts()
          : data.floats();
  const width = WIDTHS[type ?? ''] ?? 1;
  return isSingle
    ? new Float64Array(count * width).map((_, at) => stored[at % width])
    : stored.subarray(0, count * width);
}
