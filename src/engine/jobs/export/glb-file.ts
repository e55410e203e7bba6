// The container: glTF's JSON, and the one buffer that its accessors and images lie in.
import { createHash } from 'node:crypto';
import type { GLTF } from '@gltf-transform/core';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { getOrInsert } from '../../base/memoize.ts';

type Numbers = Float32Array | Uint16Array | Uint32Array;
type Lists = Required<{
  [Key in keyof GLTF.IGLTF as GLTF.IGLTF[Key] extends object[] | undefined ? Key : never]: GLTF.IGLTF[Key];
}>;

/** What an accessor is for. Positions and times must state their range. */
export type Use = 'positions' | 'vertices' | 'indices' | 'times' | 'values';

const MOST_BYTES = 2 ** 30;
const TARGETS: Partial<Record<Use, number>> = { positions: 34962, vertices: 34962, indices: 34963 };
const TYPES = ['SCALAR', 'VEC2', 'VEC3', 'VEC4'] as const;

const componentTypeOf = (values: Numbers): GLTF.AccessorComponentType =>
  values instanceof Float32Array ? 5126 : values instanceof Uint16Array ? 5123 : 5125;

const padded = (length: number): number => Math.ceil(length / 4) * 4;

export class GlbFile {
  readonly #json: Partial<Lists> = {};
  readonly #extensions = new Set<string>();
  readonly #parts: Uint8Array[] = [];
  readonly #known = new Map<string, number>();
  #bytes = 0;

  /** Returns its index. */
  add<Name extends keyof Lists>(list: Name, item: Lists[Name][number]): number {
    this.#json[list] ??= [];
    return (this.#json[list] as unknown[]).push(item) - 1;
  }

  /** The same, unless an equal item is there already. */
  share<Name extends keyof Lists>(list: Name, item: Lists[Name][number]): number {
    return getOrInsert(this.#known, list + JSON.stringify(item), () => this.add(list, item));
  }

  useExtension(name: string): void {
    this.#extensions.add(name);
  }

  /** `width` numbers make an element. Equal content is stored once. */
  accessor(values: Numbers, width: number, use: Use): number {
    const hasRange = use === 'positions' || use === 'times';
    return this.share('accessors', {
      bufferView: this.bufferView(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), use, width),
      componentType: componentTypeOf(values),
      count: values.length / width,
      type: TYPES[width - 1],
      ...(hasRange && rangeOf(values, width)),
    });
  }

  bufferView(bytes: Uint8Array, use?: Use, width?: number): number {
    const key = [use, width, createHash('sha256').update(bytes).digest('base64')].join();
    return getOrInsert(this.#known, key, () => {
      const view = { buffer: 0, byteOffset: this.#bytes, byteLength: bytes.length, target: use && TARGETS[use] };
      this.#parts.push(bytes, new Uint8Array(padded(bytes.length) - bytes.length));
      this.#bytes += padded(bytes.length);
      if (this.#bytes > MOST_BYTES) throw new SqError('limit', text.viewing.exportTooLarge(MOST_BYTES / 2 ** 20));
      return this.add('bufferViews', view);
    });
  }

  finish(): Buffer {
    const written = Buffer.from(
      JSON.stringify({
        asset: { version: '2.0', generator: 'sq' },
        scene: 0,
        ...this.#json,
        buffers: [{ byteLength: this.#bytes }],
        extensionsUsed: this.#extensions.size > 0 ? [...this.#extensions].sort() : undefined,
      }),
    );
    const json = Buffer.alloc(padded(written.length), ' ');
    written.copy(json);
    const word = (value: number): Uint8Array => new Uint8Array(Uint32Array.of(value).buffer);
    return Buffer.concat([
      ...[Buffer.from('glTF'), word(2), word(28 + json.length + this.#bytes)],
      ...[word(json.length), Buffer.from('JSON'), json],
      ...[word(this.#bytes), Buffer.from('BIN\0'), ...this.#parts],
    ]);
  }
}

function rangeOf(values: Numbers, width: number): { min: number[]; max: number[] } {
  const [min, max] = [[...values.subarray(0, width)], [...values.subarray(0, width)]];
  for (let at = 0; at < values.length; at++) {
    min[at % width] = Math.min(min[at % width], values[at]);
    max[at % width] = Math.max(max[at % width], values[at]);
  }
  return { min, max };
}
