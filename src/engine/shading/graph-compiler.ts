import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { CODES } from '../runtime/records.ts';
import { attribute, type ImageNode, type Input, type TextureNode, type UdimNode } from '../scene/texture-graph.ts';
import type { TextureStore } from './texture-store.ts';

type Operation = (typeof CODES.Operation)[number];
type Shift = (typeof CODES.Shift)[number];

/** The address of a constant, which is even, or `2 * register + 1`. */
export type Operand = number;

export const isConstant = (operand: Operand): boolean => operand % 2 === 0;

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
  readonly #instructions: Fields<'Instruction'>[] = [];
  readonly #byMeaning = new Map<string, Operand>();
  readonly #byNode: Record<Shift, Map<TextureNode, Operand>> = { none: new Map(), x: new Map(), y: new Map() };

  constructor(heap: Heap, textures: TextureStore) {
    this.#heap = heap;
    this.#textures = textures;
  }

  get registerCount(): number {
    return this.#instructions.length;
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

  finish(): Address {
    const instructions = this.#heap.records('Instruction', this.#instructions);
    return this.#heap.record('Program', { instructions, length: this.#instructions.length });
  }

  #compileNode(node: TextureNode, shift: Shift): Operand {
    switch (node.node) {
      case 'attribute':
        return this.#emit('attribute', [codeOf('Shift', shift)], codeOf('Attribute', node.name));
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

  #swizzle(operand: Operand, letters: string): Operand {
    const picked = LANES.map((lane) => (letters.length === 1 ? letters : letters[lane]));
    const bytes = picked.flatMap((letter) =>
      LANES.map((byte) => (letter ? 'rgba'.indexOf(letter) * 4 + byte : NO_BYTE)),
    );
    const padding = this.#constant(picked.map((letter, lane) => (letter ? 0 : PADDING[lane])));
    return this.#calculate('swizzle', [operand, this.#bytes(bytes), padding]);
  }

  #insert(vector: Operand, value: Operand, lane: number): Operand {
    const mask = LANES.flatMap((other) => LANES.map(() => (other === lane ? 255 : 0)));
    return this.#calculate('insert', [vector, value, this.#bytes(mask)]);
  }

  #lookUp(node: ImageNode | UdimNode, shift: Shift): Operand {
    const uv = node.uv ?? UV0;
    const operands = [this.compile(uv, shift), this.#footprint(uv)];
    if (node.node === 'image') return this.#emit('image', operands, this.#textures.sampler(node));
    const tiles = new Uint32Array(UDIM.count);
    for (const [tile, image] of node.tiles)
      tiles[tile - UDIM.first] = this.#textures.sampler({ image, wrap: ['clamp', 'clamp'] });
    return this.#emit('udim', [...operands, this.#constant(node.fallback)], this.#heap.copy(tiles));
  }

  #footprint(uv: Input): Operand {
    if (typeof uv === 'object' && 'node' in uv && uv.node === 'attribute' && (uv.name === 'uv0' || uv.name === 'uv1')) {
      return this.#emit('uvFootprint', [], codeOf('Attribute', uv.name));
    }
    return this.#calculate('footprint', [this.compile(uv), this.compile(uv, 'x'), this.compile(uv, 'y')]);
  }

  #calculate(operation: Operation, operands: Operand[]): Operand {
    if (!operands.every(isConstant)) return this.#emit(operation, operands);
    const target = this.#heap.allocate(16);
    this.#heap.kernels.runArithmetic(this.#heap.record('Instruction', instruction(operation, target, operands)), 1);
    return this.#constant([...this.#heap.floats(target, 4)]);
  }

  #emit(operation: Operation, operands: Operand[], detail = 0): Operand {
    return this.#once(`${operation} ${operands} ${detail}`, () => {
      const target = 2 * this.#instructions.length + 1;
      this.#instructions.push({ ...instruction(operation, target, operands), detail });
      return target;
    });
  }

  #constant(lanes: readonly number[]): Operand {
    return this.#once(`floats ${lanes}`, () => this.#heap.copy(new Float32Array(lanes)));
  }

  #bytes(bytes: number[]): Operand {
    return this.#once(`bytes ${bytes}`, () => this.#heap.copy(new Uint8Array(bytes)));
  }

  #once(meaning: string, create: () => Operand): Operand {
    const operand = this.#byMeaning.get(meaning) ?? create();
    this.#byMeaning.set(meaning, operand);
    return operand;
  }
}

function instruction(operation: Operation, target: Operand, [a, b, c]: Operand[]): Fields<'Instruction'> {
  return { operation: codeOf('Operation', operation), target, a, b, c };
}
