// What a layer says, the same from the text and the binary form.
/** A path to another file, as it is written in a layer. */
export class AssetPath {
  constructor(readonly written: string) {}
}

/** Vectors, matrices and arrays of them are flat. A quaternion has its real part first. */
export type Numbers = Float32Array | Float64Array | Int32Array;

/** `null` blocks weaker opinions, and stands for a value of a type that no preview needs. Booleans are 0 and 1. */
export type Value = null | number | string | AssetPath | Numbers | Value[] | Dictionary;
export type Dictionary = Map<string, Value>;

/** Edits to a list that weaker layers began. */
export type ListEdits<T> = Partial<Record<'explicit' | 'add' | 'prepend' | 'append' | 'delete' | 'reorder', T[]>>;

/** A layer's times are scaled, then offset, to give those of the layer that brings it in. */
export type LayerOffset = readonly [offset: number, scale: number];

/** The target of a reference or payload. No `asset` means this layer stack; no `prim` means the default prim. */
export interface ArcTarget {
  asset: string;
  prim: string;
  shift?: LayerOffset;
}

export interface PropertySpec {
  typeName: string;
  metadata: Dictionary;
  /** The default, then the time samples from first to last. Each is decoded when it is first called. */
  values: (() => Value)[];
  /** Of the samples, rising. */
  times?(): readonly number[];
  /** A relationship's targets, or an attribute's connections. */
  targets?: ListEdits<string>;
}

/** What one layer, or one variant in it, says about one prim. */
export class PrimSpec {
  specifier: 'def' | 'over' | 'class' = 'over';
  typeName = '';
  readonly metadata: Dictionary = new Map();
  readonly properties = new Map<string, PropertySpec>();
  readonly children = new Map<string, PrimSpec>();
  /** By the name of the set, then of the variant. */
  variants?: Map<string, Map<string, PrimSpec>>;
  variantSets?: ListEdits<string>;
  references?: ListEdits<ArcTarget>;
  payload?: ListEdits<ArcTarget>;
  inherits?: ListEdits<string>;
  specializes?: ListEdits<string>;

  addVariant(set: string, name: string, variant: PrimSpec): void {
    this.variants ??= new Map();
    this.variants.set(set, (this.variants.get(set) ?? new Map()).set(name, variant));
  }
}

export function isNumbers(value: unknown): value is Numbers {
  return ArrayBuffer.isView(value);
}

/** Decodes at most once, so that every prim which shares an opinion also shares its array. */
export function once(decode: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    if (value === undefined) value = decode();
    return value;
  };
}

/** The list that results from `edits`, which are given strongest first. Items with the same `key` are one item. */
export function applyListEdits<T>(edits: readonly ListEdits<T>[], key: (item: T) => string): T[] {
  let list = new Map<string, T>();
  const keyed = (items: T[] = []): Map<string, T> => new Map(items.map((item) => [key(item), item]));
  for (const edit of edits.toReversed()) {
    if (edit.explicit) {
      list = keyed(edit.explicit);
      continue;
    }
    const appended = keyed(edit.append);
    for (const name of keyed(edit.delete).keys()) list.delete(name);
    list = new Map([...keyed(edit.prepend), ...list, ...keyed(edit.add)]);
    for (const [name, item] of appended) {
      list.delete(name);
      list.set(name, item);
    }
  }
  return [...list.values()];
}

/** The strings of a list, or the paths of its assets. */
export function stringsOf(value: Value | undefined): string[] {
  if (!Array.isArray(value)) return [];
  return value.map((item) => (item instanceof AssetPath ? item.written : String(item)));
}
