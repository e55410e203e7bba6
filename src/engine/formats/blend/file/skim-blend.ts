import { setImmediate } from 'node:timers/promises';
import { viewOf } from '../../../base/data-view.ts';
import { BlendArray, type BlendMemory, type BlendStruct, type Block, firstStruct } from './blend-struct.ts';
import { type BlockVisitor, BlockWalker } from './block-walker.ts';
import { type BlendHeader, type BlockHead, isDataBlock, readAddress } from './header.ts';
import { checkBlendLimit, damaged } from './limits.ts';
import { type Field, LARGEST_SDNA, type Layout, readSdna } from './sdna.ts';
import { unpackedPieces } from './unpack.ts';

/** A file on disk. `path` is its name in messages. */
export interface BlendSource {
  path: string;
  location: string;
  signal?: AbortSignal;
}

export interface Interests {
  /** The structures to keep of what belongs to a data-block. The strings that they point at come with them. */
  parts: ReadonlySet<string>;
  /** The structures of the data-blocks whose users matter. */
  targets: ReadonlySet<string>;
}

/** One data-block, in passing. Its pointers lead to its kept parts, and to no other data-block. */
export interface Skimmed {
  struct: BlendStruct;
  address: bigint;
  header: BlendHeader;
  parts: BlendStruct[];
  /** The addresses of the targets that it, or anything that belongs to it, points at. */
  uses: Set<bigint>;
}

/** Only arrays with an element for each vertex or face are larger. */
const LARGEST_READ_BLOCK = 1 << 25;
/** What the objects that describe a kept block take. */
const BLOCK_OVERHEAD_BYTES = 512;
const KEPT_BYTES = 1 << 24;
/** How often the process gets to hear of Ctrl-C. */
const PIECES_BETWEEN_PAUSES = 16;

/**
 * Shows `visit` the data-blocks of a file of any size, one at a time. The description of the structures is at the
 * file's end, so the file is gone through twice. Meshes, pixels and the like are stepped over.
 */
export async function skimBlend(
  source: BlendSource,
  interests: Interests,
  visit: (dataBlock: Skimmed) => void,
): Promise<void> {
  const structIndexes = new Map<bigint, number>();
  let description: Buffer | undefined;
  const walk = walkerOf(source);
  const header = await walk((head) => {
    if (isDataBlock(head)) {
      checkBlendLimit('dataBlocks', structIndexes.set(head.address, head.structIndex).size, source.path);
    }
    if (head.code !== 'DNA1' || head.length > LARGEST_SDNA) return undefined;
    return (body) => {
      description ??= body;
    };
  });
  if (!description) throw damaged(source.path);
  const sdna = readSdna(description, header, source.path);
  const targets = new Set<bigint>();
  for (const [address, index] of structIndexes) {
    if (interests.targets.has(sdna.layouts[index]?.name)) targets.add(address);
  }

  const skimmer = new Skimmer({ path: source.path, header, sdna, dataBlocks: new Map() }, interests, targets, visit);
  await walk((head, start) => skimmer.enter(head, start));
  skimmer.finishDataBlock();
}

/** Returns a function that goes through the file's blocks. The first pieces are unpacked only once. */
function walkerOf({ path, location, signal }: BlendSource): (visit: BlockVisitor) => Promise<BlendHeader> {
  const kept = new Map<number, Buffer>();
  return async (visit) => {
    const walker = new BlockWalker(path, visit);
    let [pieces, start] = [0, 0];
    for await (const piece of unpackedPieces(location, path)) {
      if (walker.skippable >= piece.length) walker.skip(piece.length);
      else {
        const known = kept.get(start);
        const bytes = known?.length === piece.length ? known : piece.read();
        if (start + piece.length <= KEPT_BYTES) kept.set(start, bytes);
        walker.push(bytes);
      }
      start += piece.length;
      if (walker.ended) break;
      if (++pieces % PIECES_BETWEEN_PAUSES === 0) await setImmediate();
      signal?.throwIfAborted();
    }
    return walker.finish();
  };
}

/** The data-block that is passing by. */
interface Passing {
  block?: Block;
  scope: Map<bigint, Block>;
  /** Where its kept structures' strings will be. */
  strings: Set<bigint>;
  uses: Set<bigint>;
  bytes: number;
}

class Skimmer {
  #passing: Passing | undefined;
  readonly #targetOffsets: (layout: Layout) => number[];
  readonly #stringOffsets = pointerOffsets(({ type }) => type === 'char');

  constructor(
    private readonly memory: BlendMemory,
    private readonly interests: Interests,
    private readonly targets: ReadonlySet<bigint>,
    private readonly visit: (dataBlock: Skimmed) => void,
  ) {
    this.#targetOffsets = pointerOffsets(({ type }) => type === 'void' || type === 'ID' || interests.targets.has(type));
  }

  enter(head: BlockHead, start: number): ((body: Buffer) => void) | undefined {
    const isOwner = isDataBlock(head);
    if (head.code !== 'DATA') this.finishDataBlock();
    if (isOwner) this.#passing = { scope: new Map(), strings: new Set(), uses: new Set(), bytes: 0 };
    const passing = this.#passing;
    if (!passing || head.length > LARGEST_READ_BLOCK) return undefined;
    const layout = head.structIndex === 0 ? undefined : this.memory.sdna.layouts[head.structIndex];
    const isKept = isOwner || (layout ? this.interests.parts.has(layout.name) : passing.strings.has(head.address));
    const isSearched = layout !== undefined && this.targets.size > 0 && this.#targetOffsets(layout).length > 0;
    if (!isKept && !isSearched) return undefined;

    return (body) => {
      if (isSearched) {
        for (const address of this.#pointersIn(body, layout, this.#targetOffsets(layout))) {
          if (this.targets.has(address)) passing.uses.add(address);
        }
      }
      if (isKept) this.#keep(passing, { ...head, start, body: Buffer.from(body), scope: passing.scope }, layout);
    };
  }

  finishDataBlock(): void {
    const [passing, { memory }] = [this.#passing, this];
    this.#passing = undefined;
    if (!passing) return;
    const struct = firstStruct(memory, passing.block);
    if (!passing.block || !struct) throw damaged(memory.path);
    const parts = [...passing.scope.values()]
      .filter(({ structIndex }) => structIndex !== 0)
      .flatMap((block) => new BlendArray(memory, block, memory.sdna.layouts[block.structIndex]).structs());
    this.visit({ struct, address: passing.block.address, header: memory.header, parts, uses: passing.uses });
  }

  #keep(passing: Passing, block: Block, layout: Layout | undefined): void {
    passing.bytes += block.length + BLOCK_OVERHEAD_BYTES * (layout ? Math.ceil(block.length / (layout.bytes || 1)) : 1);
    checkBlendLimit('skimmedBytes', passing.bytes, this.memory.path);
    if (isDataBlock(block)) passing.block = block;
    else passing.scope.set(block.address, block);
    if (!layout) return;
    for (const address of this.#pointersIn(block.body, layout, this.#stringOffsets(layout)))
      passing.strings.add(address);
  }

  #pointersIn(body: Buffer, { bytes }: Layout, offsets: readonly number[]): bigint[] {
    const view = viewOf(body);
    const addresses: bigint[] = [];
    for (let start = 0; offsets.length > 0 && start + bytes <= body.length; start += bytes) {
      for (const offset of offsets) {
        const address = readAddress(view, start + offset, this.memory.header);
        if (address !== 0n) addresses.push(address);
      }
    }
    return addresses;
  }
}

/** Where in a structure, and in those embedded in it, the pointers of some kind lie. */
function pointerOffsets(isWanted: (field: Field) => boolean): (layout: Layout) => number[] {
  const known = new Map<Layout, number[]>();
  const within = (field: Field): number[] => {
    if (field.stars > 0) return field.stars === 1 && isWanted(field) ? [0] : [];
    return field.layout ? offsetsOf(field.layout) : [];
  };
  function offsetsOf(layout: Layout): number[] {
    let offsets = known.get(layout);
    offsets ??= [...layout.fields.values()].flatMap((field) =>
      within(field).flatMap((inner) =>
        Array.from({ length: field.count }, (_, index) => field.offset + index * field.elementBytes + inner),
      ),
    );
    known.set(layout, offsets);
    return offsets;
  }
  return offsetsOf;
}
