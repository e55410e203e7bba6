import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Address, type Kernels, kernelModule, startKernels } from './kernels.ts';
import { CODES, RECORDS } from './records.ts';

type Records = typeof RECORDS;
export type RecordName = keyof Records;

/** Fields left out are zero. */
export type Fields<Name extends RecordName> = {
  -readonly [Field in keyof Records[Name]]?: Records[Name][Field] extends 'vector' | 'matrix'
    ? readonly number[]
    : number | boolean;
};

const PAGE_BYTES = 65536;
const MAX_PAGES = 65535;
const ALIGNMENT = 16;
const FIELD_BYTES: Record<string, number> = { vector: 16, matrix: 64 };

const align = (bytes: number, to: number): number => Math.ceil(bytes / to) * to;

function layOut(fields: Record<string, string>): { stride: number; offsets: Record<string, number> } {
  const offsets: Record<string, number> = {};
  let end = 0;
  for (const [field, type] of Object.entries(fields)) {
    const bytes = FIELD_BYTES[type] ?? 4;
    offsets[field] = align(end, Math.min(bytes, ALIGNMENT));
    end = offsets[field] + bytes;
  }
  return { stride: align(end, ALIGNMENT), offsets };
}

const LAYOUTS = Object.fromEntries(Object.entries(RECORDS).map(([name, fields]) => [name, layOut(fields)]));

export const strideOf = (name: RecordName): number => LAYOUTS[name].stride;

export const offsetOf = <Name extends RecordName>(name: Name, field: keyof Records[Name] & string): number =>
  LAYOUTS[name].offsets[field];

export const codeOf = <List extends keyof typeof CODES>(list: List, name: (typeof CODES)[List][number]): number =>
  (CODES[list] as readonly string[]).indexOf(name);

/** The memory that all threads of one render share. It is dropped whole, or rewound for the next frame. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 256, maximum: MAX_PAGES, shared: true });
  /** The calling thread's own. */
  readonly kernels: Kernels = startKernels(kernelModule(), this.memory);
  #view = new DataView(this.memory.buffer);
  /** The kernels keep their constants in the first page. */
  #end = PAGE_BYTES;
  readonly #made = new Map<string, Map<unknown, { value: unknown; end: Address }>>();

  /** Zeroed, and padded so that a whole vector can be read at the last element. Untouched pages cost nothing. */
  allocate(bytes: number): Address {
    const address = this.#end;
    this.#end = align(address + bytes, ALIGNMENT);
    const [held, needed] = [this.#view.byteLength / PAGE_BYTES, Math.ceil((this.#end + ALIGNMENT) / PAGE_BYTES)];
    if (needed > MAX_PAGES) throw new SqError('limit', text.render.outOfMemory());
    if (needed > held) {
      this.memory.grow(Math.min(MAX_PAGES, Math.ceil(needed * 1.25)) - held);
      this.#view = new DataView(this.memory.buffer);
    }
    return address;
  }

  /** Where the next allocation will lie. */
  get end(): Address {
    return this.#end;
  }

  /** Takes back all that was allocated since `end` was this; by default, all. */
  rewind(end: Address = PAGE_BYTES): void {
    this.kernels.clearBytes(end, this.#end - end);
    this.#end = end;
    for (const ofKind of this.#made.values()) {
      for (const [key, made] of ofKind) if (made.end > end) ofKind.delete(key);
    }
  }

  /** Calls `make`, unless what it allocated for this kind of thing and this key is still there. */
  once<Value>(kind: string, key: unknown, make: () => Value): Value {
    const ofKind = this.#made.get(kind) ?? new Map();
    this.#made.set(kind, ofKind);
    if (!ofKind.has(key)) ofKind.set(key, { value: make(), end: this.#end });
    return ofKind.get(key).value;
  }

  get freeBytes(): number {
    return MAX_PAGES * PAGE_BYTES - this.#end;
  }

  /** An absent array gets the address 0. */
  copy(array: ArrayBufferView | undefined): Address {
    if (!array) return 0;
    const address = this.allocate(array.byteLength);
    this.place(address, array);
    return address;
  }

  place(address: Address, array: ArrayBufferView): void {
    new Uint8Array(this.#view.buffer, address).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }

  integer(address: Address): number {
    return this.#view.getInt32(address, true);
  }

  floats(address: Address, length: number): Float32Array {
    return new Float32Array(this.#view.buffer, address, length);
  }

  record<Name extends RecordName>(name: Name, fields: Fields<Name>): Address {
    return this.records(name, [fields]);
  }

  /** An array of records, `strideOf(name)` apart. */
  records<Name extends RecordName>(name: Name, list: readonly Fields<Name>[]): Address {
    const address = this.allocate(list.length * strideOf(name));
    for (const [index, fields] of list.entries()) this.update(name, address + index * strideOf(name), fields);
    return address;
  }

  update<Name extends RecordName>(name: Name, address: Address, fields: Fields<Name>): void {
    const types: Record<string, string> = RECORDS[name];
    for (const [field, value] of Object.entries(fields)) {
      const at = address + LAYOUTS[name].offsets[field];
      if (Array.isArray(value))
        for (let lane = 0; lane < value.length; lane++) this.#view.setFloat32(at + lane * 4, value[lane], true);
      else if (types[field] === 'float') this.#view.setFloat32(at, Number(value ?? 0), true);
      else this.#view.setUint32(at, Number(value ?? 0), true);
    }
  }
}
