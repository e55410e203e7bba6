import { viewOf } from '../../../base/data-view.ts';
import { type BlendHeader, type BlockHead, readAddress } from './header.ts';
import { damaged } from './limits.ts';
import { copyNumbers, NUMBER_TYPES, type NumberRun, numberType } from './numbers.ts';
import type { Field, Layout, Sdna } from './sdna.ts';

export interface Block extends BlockHead {
  body: Buffer;
  /** Where the body starts in the unpacked file. */
  start: number;
  /** The `DATA` blocks of the data-block that this is, or is part of. Their addresses mean nothing outside it. */
  scope: Map<bigint, Block>;
  first?: BlendStruct;
}

/** What every structure of one file shares. */
export interface BlendMemory {
  path: string;
  header: BlendHeader;
  sdna: Sdna;
  dataBlocks: Map<bigint, Block>;
}

/**
 * One C structure of a .blend file. Fields go by the names in the file, which are those that Blender first gave them
 * (`Image.name` is the path), and `a.b` reaches into an embedded structure. Releases differ in their fields, so one that
 * is absent is no error: it reads as zero, empty or undefined, and `has` tells. So does a pointer that leads nowhere.
 *
 * Following two pointers to the same place gives the same object, so structures can be keys of a `Map`.
 *
 * @example
 * for (const modifier of object.list('modifiers')) {
 *   if (modifier.type === 'SubsurfModifierData') levels = modifier.number('renderLevels');
 * }
 */
export class BlendStruct {
  constructor(
    private readonly memory: BlendMemory,
    private readonly block: Block,
    readonly layout: Layout,
    private readonly offset: number,
  ) {}

  /** The name of the structure: `Object`, `MirrorModifierData`. */
  get type(): string {
    return this.layout.name;
  }

  /** Of a data-block: its name as Blender shows it, without the two letters of its code. */
  get idName(): string {
    return this.string(this.type === 'ID' ? 'name' : 'id.name').slice(2);
  }

  /** Of a data-block: `OB`, `ME`, `GR` and so on, also when it is linked. */
  get idCode(): string {
    return this.string(this.type === 'ID' ? 'name' : 'id.name').slice(0, 2);
  }

  /** Set when this only stands for a data-block of another file: the `Library`, in which to look up code and name. */
  get library(): BlendStruct | undefined {
    return this.type === 'ID' ? this.struct('lib') : undefined;
  }

  has(name: string): boolean {
    return findField(this.layout, name) !== undefined;
  }

  number(name: string, absent = 0): number {
    return this.numbers(name)[0] ?? absent;
  }

  /** An array that is part of the structure, flattened: `loc[3]`, `obmat[4][4]`. */
  numbers(name: string): number[] {
    const run = numberRun(this.layout, name, this.offset, 1);
    return run ? copyNumbers<number[]>([], this.block.body, run, this.memory.header.littleEndian) : [];
  }

  /** A `char name[64]` or a `char *name`. */
  string(name: string): string {
    const bytes = this.bytes(name) ?? Buffer.alloc(0);
    const end = bytes.indexOf(0);
    return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
  }

  /** The bytes of a field, or those that it points at. They are not a copy. */
  bytes(name: string): Buffer | undefined {
    const field = findField(this.layout, name);
    if (!field || field.stars > 0) return this.target(field)?.body;
    const start = this.offset + field.offset;
    return this.block.body.subarray(start, start + field.elementBytes * field.count);
  }

  /** Where `bytes(name)` starts in the unpacked file. */
  position(name: string): number | undefined {
    const field = findField(this.layout, name);
    return !field || field.stars > 0 ? this.target(field)?.start : this.block.start + this.offset + field.offset;
  }

  /** A pointer as it is written: 0 for none. */
  address(name: string): bigint {
    const field = findField(this.layout, name);
    return field?.stars ? readAddress(viewOf(this.block.body), this.offset + field.offset, this.memory.header) : 0n;
  }

  /** An embedded structure, or the one that a pointer leads to, with the type that it was saved as. */
  struct(name: string): BlendStruct | undefined {
    const field = findField(this.layout, name);
    if (!field || field.stars > 0) return firstStruct(this.memory, this.target(field), field?.layout);
    return field.layout && new BlendStruct(this.memory, this.block, field.layout, this.offset + field.offset);
  }

  /** Every structure of an embedded array, or of the array that a pointer leads to. For long ones, see `array`. */
  structs(name: string): BlendStruct[] {
    const field = findField(this.layout, name);
    if (!field || field.stars > 0) return this.array(name)?.structs() ?? [];
    const { layout, count, offset, elementBytes } = field;
    if (!layout?.bytes) return [];
    return Array.from(
      { length: count },
      (_, index) => new BlendStruct(this.memory, this.block, layout, this.offset + offset + index * elementBytes),
    );
  }

  /** What a pointer leads to, as bulk data. `as` names the structure where neither the pointer nor the block does. */
  array(name: string, as?: string): BlendArray | undefined {
    const field = findField(this.layout, name);
    const block = this.target(field);
    const declared = as === undefined ? field?.layout : this.memory.sdna.named.get(as);
    return block && new BlendArray(this.memory, block, layoutOf(this.memory, block, declared));
  }

  /** A `Material **mat` or an `MTex *mtex[18]`. Empty slots keep their places. */
  pointers(name: string): (BlendStruct | undefined)[] {
    const field = findField(this.layout, name);
    if (!field?.stars) return [];
    const { header } = this.memory;
    const start = this.offset + field.offset;
    const slots =
      field.stars > 1
        ? this.target(field)?.body
        : this.block.body.subarray(start, start + field.count * header.pointerBytes);
    if (!slots) return [];
    return Array.from({ length: Math.floor(slots.length / header.pointerBytes) }, (_, index) =>
      firstStruct(
        this.memory,
        this.blockAt(readAddress(viewOf(slots), index * header.pointerBytes, header)),
        field.layout,
      ),
    );
  }

  /** The members of a `ListBase`. `as` names their structure, for the few lists that are saved as plain bytes. */
  list(name: string, as = 'Link'): BlendStruct[] {
    const members = new Set<BlendStruct>();
    const { header, sdna } = this.memory;
    for (let block = this.blockAt(this.address(`${name}.first`)); block; ) {
      const member = firstStruct(this.memory, block, sdna.named.get(as));
      if (!member || member.layout.bytes < header.pointerBytes) break;
      if (members.has(member)) throw damaged(this.memory.path);
      members.add(member);
      // Whatever its type, a member begins with the pointer to the next.
      block = this.blockAt(readAddress(viewOf(block.body), 0, header));
    }
    return [...members];
  }

  private target(field: Field | undefined): Block | undefined {
    if (!field?.stars) return undefined;
    return this.blockAt(readAddress(viewOf(this.block.body), this.offset + field.offset, this.memory.header));
  }

  private blockAt(address: bigint): Block | undefined {
    return address === 0n ? undefined : (this.block.scope.get(address) ?? this.memory.dataBlocks.get(address));
  }
}

/**
 * A block of many structures or numbers, read without an object for each.
 *
 * @example
 * const positions = mesh.array('mvert')?.floats('co');
 * const cornerVertices = layer.array('data')?.ints();
 */
export class BlendArray {
  constructor(
    private readonly memory: BlendMemory,
    private readonly block: Block,
    readonly layout: Layout | undefined,
  ) {}

  /** The number of structures; 0 for plain bytes. */
  get length(): number {
    return this.layout?.bytes ? Math.floor(this.block.body.length / this.layout.bytes) : 0;
  }

  get bytes(): Buffer {
    return this.block.body;
  }

  at(index: number): BlendStruct | undefined {
    const { memory, block, layout } = this;
    if (!layout || !Number.isInteger(index) || index < 0 || index >= this.length) return undefined;
    return index === 0
      ? firstStruct(memory, block, layout)
      : new BlendStruct(memory, block, layout, index * layout.bytes);
  }

  structs(): BlendStruct[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index)).filter((item) => item !== undefined);
  }

  /** One field of every structure, whatever its type of number. With no field, the whole block read as floats. */
  floats(field?: string): Float32Array {
    return this.copy(Float32Array, field === undefined ? this.whole('float') : this.column(field));
  }

  /** One field of every structure, whatever its type of number. With no field, the whole block read as 32-bit integers. */
  ints(field?: string): Int32Array {
    return this.copy(Int32Array, field === undefined ? this.whole('int') : this.column(field));
  }

  /** The whole block read as 16-bit integers. */
  shorts(): Int16Array {
    return this.copy(Int16Array, this.whole('short'));
  }

  private column(field: string): NumberRun | undefined {
    return this.layout && numberRun(this.layout, field, 0, this.length);
  }

  private whole(name: keyof typeof NUMBER_TYPES): NumberRun {
    const type = NUMBER_TYPES[name];
    return { type, offset: 0, width: Math.floor(this.block.body.length / type.bytes), stride: 0, count: 1 };
  }

  private copy<T extends { [index: number]: number }>(Numbers: new (length: number) => T, run?: NumberRun): T {
    if (!run) return new Numbers(0);
    return copyNumbers(new Numbers(run.count * run.width), this.block.body, run, this.memory.header.littleEndian);
  }
}

/** A block says what it holds, unless it was saved as plain bytes: then the pointer's type counts. */
function layoutOf({ sdna }: BlendMemory, block: Block, declared?: Layout): Layout | undefined {
  return block.structIndex === 0 ? declared : sdna.layouts[block.structIndex];
}

export function firstStruct(memory: BlendMemory, block?: Block, declared?: Layout): BlendStruct | undefined {
  const layout = block && layoutOf(memory, block, declared);
  if (!block || !layout || layout.bytes > block.body.length) return undefined;
  if (block.first?.layout !== layout) block.first = new BlendStruct(memory, block, layout, 0);
  return block.first;
}

function findField(layout: Layout, name: string): Field | undefined {
  const dot = name.indexOf('.');
  if (dot < 0) return layout.fields.get(name);
  const outer = layout.fields.get(name.slice(0, dot));
  const inner = outer?.layout && outer.stars === 0 && findField(outer.layout, name.slice(dot + 1));
  return inner ? { ...inner, offset: outer.offset + inner.offset } : undefined;
}

function numberRun(layout: Layout, name: string, start: number, count: number): NumberRun | undefined {
  const field = findField(layout, name);
  const type = field?.stars === 0 ? numberType(field.type) : undefined;
  if (!field || type?.bytes !== field.elementBytes) return undefined;
  return { type, offset: start + field.offset, width: field.count, stride: layout.bytes, count };
}
