import { getOrInsert } from '../../base/memoize.ts';
import {
  type AttributeNode,
  attribute,
  type ChangeNode,
  type ImageNode,
  type Input,
  type TextureNode,
  type UdimNode,
} from '../../scene/texture-graph.ts';
import { codeOf, type Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { CODES } from '../runtime/records.ts';
import { packScalars } from './pack-scalars.ts';
import {
  instruction,
  isConstant,
  type Operand,
  type Operation,
  registerOf,
  type Step,
  withFewRegisters,
} from './program-steps.ts';
import type { TextureStore } from './texture-store.ts';

export type Shift = (typeof CODES.Shift)[number];

/** Away from any scene: the address of a batch of an attribute's values. */
export type AttributeSource = (name: AttributeNode['name'], shift: Shift) => Address;

/** These need a thread's scratch memory, which does not exist yet. */
const NEVER_FOLDED: readonly Operation[] = ['fractal', 'cells'];
const LANES = [0, 1, 2, 3];
const PADDING = [0, 0, 0, 1];
const UDIM = { first: 1001, count: 1000 };
/** A byte index that a swizzle turns into zero. */
const NO_BYTE = 255;
const UV0 = attribute('uv0');

/**
 * Turns texture graphs into one straight-line program over registers. Whatever is constant is worked out here, by the
 * same kernel that would run it, and equal instructions are emitted once.
 */
export class GraphCompiler {
  readonly #heap: Heap;
  readonly #textures: TextureStore;
  readonly #source?: AttributeSource;
  readonly #instructions: Step[] = [];
  readonly #scalars = new Set<Operand>();
  readonly #byMeaning = new Map<string, Operand>();
  readonly #byNode: Record<Shift, Map<TextureNode, Operand>> = { none: new Map(), x: new Map(), y: new Map() };

  constructor(heap: Heap, textures: TextureStore, source?: AttributeSource) {
    this.#source = source;
    this.#heap = heap;
    this.#textures = textures;
  }

  /** At most. */
  get registerCount(): number {
    return packScalars(this.#instructions, this.#scalars).length;
  }

  /** With a `shift`, the value one pixel along, from which a lookup learns how much to filter. */
  compile(input: Input, shift: Shift = 'none'): Operand {
    if (typeof input === 'number') return this.#constant(LANES.map(() => input));
    if (!('node' in input)) return this.#constant(LANES.map((lane) => input[lane] ?? PADDING[lane]));
    const operand = this.#byNode[shift].get(input) ?? this.#compileNode(input, shift);
    this.#byNode[shift].set(input, operand);
    return operand;
  }

  /** Copies a register into the field of `Surface` at `offset`. */
  store(operand: Operand, offset: number, isVector: boolean): void {
    this.#emit(isVector ? 'storeVector' : 'storeFloat', [operand], offset);
  }

  /** Copies a register to the array at `address`. */
  unload(operand: Operand, address: Address): void {
    this.#emit('unload', [operand], address);
  }

  finish(): Address {
    const steps = packScalars(this.#instructions, this.#scalars);
    const instructions = this.#heap.records('Instruction', withFewRegisters(steps));
    return this.#heap.record('Program', { instructions, length: steps.length });
  }

  #compileNode(node: TextureNode, shift: Shift): Operand {
    switch (node.node) {
      case 'attribute':
        if (this.#source) return this.#emit('load', [], this.#source(node.name, shift));
        return this.#emit('attribute', [codeOf('Shift', shift)], codeOf('Attribute', node.name));
      case 'change':
        return this.#change(node);
      case 'bump': {
        const heights = this.#aroundPixel(node.input);
        return this.#source || isConstant(heights[0]) ? this.compile([0, 0, 1]) : this.#emit('bump', heights);
      }
      case 'math':
        return this.#calculate(
          node.operation,
          node.inputs.map((input) => this.compile(input, shift)),
        );
      case 'noise':
        return this.#calculate(node.type, [this.compile(node.position, shift)]);
      case 'swizzle':
        return this.#swizzle(this.compile(node.input, shift), node.lanes);
      case 'combine':
        return node.inputs.reduce<Operand>(
          (vector, input, lane) => this.#insert(vector, this.compile(input, shift), lane),
          this.#constant(PADDING),
        );
      default:
        return this.#lookUp(node, shift);
    }
  }

  #aroundPixel(input: Input): Operand[] {
    return [this.compile(input), this.compile(input, 'x'), this.compile(input, 'y')];
  }

  /** The same under any shift, so that a bump's three heights are filtered alike. */
  #change({ along, input }: ChangeNode): Operand {
    if (along === 'width') return this.#calculate('width', this.#aroundPixel(input));
    return this.#calculate('subtract', [this.compile(input, along), this.compile(input)]);
  }

  #swizzle(operand: Operand, letters: string): Operand {
    const picked = LANES.map((lane) => (letters.length === 1 ? letters : letters[lane]));
    const bytes = picked.flatMap((letter) =>
      LANES.map((byte) => (letter ? 'rgba'.indexOf(letter) * 4 + byte : NO_BYTE)),
    );
    const padding = this.#constant(picked.map((letter, lane) => (letter ? 0 : PADDING[lane])));
    const result = this.#calculate('swizzle', [operand, this.#bytes(bytes), padding]);
    if (letters.length === 1) this.#scalars.add(result);
    return result;
  }

  #insert(vector: Operand, value: Operand, lane: number): Operand {
    const mask = LANES.flatMap((other) => LANES.map(() => (other === lane ? 255 : 0)));
    return this.#calculate('insert', [vector, value, this.#bytes(mask)]);
  }

  #lookUp(node: ImageNode | UdimNode, shift: Shift): Operand {
    const uv = node.uv ?? UV0;
    const footprint = node.node === 'image' ? node.footprint : undefined;
    const operands = [this.compile(uv, shift), footprint === undefined ? this.#footprint(uv) : this.compile(footprint)];
    if (node.node === 'image') return this.#emit('image', operands, this.#textures.sampler(node));
    const tiles = new Uint32Array(UDIM.count);
    for (const [tile, image] of node.tiles)
      tiles[tile - UDIM.first] = this.#textures.sampler({ image, wrap: ['clamp', 'clamp'] });
    return this.#emit('udim', [...operands, this.#constant(node.fallback)], this.#heap.copy(tiles));
  }

  #footprint(uv: Input): Operand {
    const name = typeof uv === 'object' && 'node' in uv && uv.node === 'attribute' ? uv.name : undefined;
    if (!this.#source && (name === 'uv0' || name === 'uv1'))
      return this.#emit('uvFootprint', [], codeOf('Attribute', name));
    return this.#calculate('footprint', this.#aroundPixel(uv));
  }

  #calculate(operation: Operation, operands: Operand[]): Operand {
    if (!operands.every(isConstant) || NEVER_FOLDED.includes(operation)) return this.#emit(operation, operands);
    const target = this.#heap.allocate(16);
    this.#heap.kernels.runArithmetic(this.#heap.record('Instruction', instruction(operation, target, operands)), 1);
    return this.#constant([...this.#heap.floats(target, 4)]);
  }

  #emit(operation: Operation, operands: Operand[], detail = 0): Operand {
    return this.#once(`${operation} ${operands} ${detail}`, () => {
      this.#instructions.push({ operation, operands, detail });
      return registerOf(this.#instructions.length - 1);
    });
  }

  #constant(lanes: readonly number[]): Operand {
    const address = this.#once(`floats ${lanes}`, () => this.#heap.copy(new Float32Array(lanes)));
    if (lanes.every((lane) => lane === lanes[0])) this.#scalars.add(address);
    return address;
  }

  #bytes(bytes: number[]): Operand {
    return this.#once(`bytes ${bytes}`, () => this.#heap.copy(new Uint8Array(bytes)));
  }

  #once(meaning: string, create: () => Operand): Operand {
    return getOrInsert(this.#byMeaning, meaning, create);
  }
}
