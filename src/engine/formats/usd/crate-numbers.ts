// Numbers, vectors and matrices as a binary layer (a "crate") stores them.
import { floatFromHalf } from '../../math/half-float.ts';
import { type CrateCursor, damagedCrate, row } from './crate-cursor.ts';
import type { Numbers } from './layer.ts';

type Component = 'byte' | 'int' | 'uint' | 'long' | 'half' | 'float' | 'double';

interface NumericType {
  component: Component;
  width: number;
  shape?: 'matrix' | 'quaternion';
}

const COMPONENT_BYTES: Record<Component, number> = { byte: 1, int: 4, uint: 4, long: 8, half: 2, float: 4, double: 8 };
/** Shorter arrays are stored plainly even when they are marked as compressed. */
const MIN_COMPRESSED_LENGTH = 16;
const TIME_CODE_TYPE = 56;

const scalars = (...components: Component[]): NumericType[] => components.map((component) => ({ component, width: 1 }));
const vectors = (width: number): NumericType[] =>
  scalars('double', 'float', 'half', 'int').map((type) => ({ ...type, width }));
const numbered = (first: number, types: NumericType[]): [number, NumericType][] =>
  types.map((type, index) => [first + index, type]);

/** By the format's type numbers. */
export const NUMERIC_TYPES = new Map([
  ...numbered(1, scalars('byte', 'byte', 'int', 'uint', 'long', 'long', 'half', 'float', 'double')),
  ...numbered(13, [
    ...[4, 9, 16].map((width): NumericType => ({ component: 'double', width, shape: 'matrix' })),
    ...scalars('double', 'float', 'half').map((type): NumericType => ({ ...type, width: 4, shape: 'quaternion' })),
    ...[2, 3, 4].flatMap(vectors),
  ]),
  ...numbered(TIME_CODE_TYPE, scalars('double')),
]);

/** A value that fits the four bytes in which its place would otherwise stand. */
export function readInlineNumbers(cursor: CrateCursor, type: NumericType): Numbers {
  const { component, width, shape } = type;
  if (COMPONENT_BYTES[component] * width <= 4) return readNumbers(cursor, type, 1);
  if (width === 1) return readComponents(cursor, component === 'double' ? 'float' : 'int', 1);
  // A vector of small whole numbers, or a matrix with only those on its diagonal.
  const small = Int8Array.from(cursor.take(4));
  if (shape !== 'matrix') return Float64Array.from(small.subarray(0, width));
  const step = Math.sqrt(width) + 1;
  return Float64Array.from({ length: width }, (_, index) => (index % step === 0 ? small[index / step] : 0));
}

export function readNumbers(cursor: CrateCursor, type: NumericType, count: number): Numbers {
  const numbers = readComponents(cursor, type.component, count * type.width);
  if (type.shape !== 'quaternion') return numbers;
  for (let at = 0; at < numbers.length; at += 4) {
    const real = numbers[at + 3];
    numbers.copyWithin(at + 1, at, at + 3)[at] = real;
  }
  return numbers;
}

/** Floats are compressed when they are all whole (`i`), or few enough to be looked up in a table (`t`). */
export function readCompressedNumbers(cursor: CrateCursor, type: NumericType, count: number): Numbers {
  const { component } = type;
  if (count < MIN_COMPRESSED_LENGTH) return readNumbers(cursor, type, count);
  if (component === 'int') return cursor.integers(count);
  if (component === 'uint') return new Float64Array(new Uint32Array(cursor.integers(count).buffer));
  if (component === 'long') return cursor.integers(count, 8);
  const method = String.fromCharCode(cursor.byte());
  if (method === 'i') return cursor.integers(count);
  if (method !== 't') throw damagedCrate();
  const table = readComponents(cursor, component, cursor.uint32());
  const indexes = cursor.integers(count);
  const numbers = component === 'double' ? new Float64Array(count) : new Float32Array(count);
  return numbers.map((_, at) => row(table, indexes[at]));
}

function readComponents(cursor: CrateCursor, component: Component, count: number): Numbers {
  const stored = cursor.take(count * COMPONENT_BYTES[component]);
  cursor.reserve(stored.length);
  // A copy, because typed arrays must be aligned and the file's are not.
  const { buffer } = new Uint8Array(stored);
  switch (component) {
    case 'byte':
      return new Int32Array(stored);
    case 'int':
      return new Int32Array(buffer);
    case 'uint':
      return new Float64Array(new Uint32Array(buffer));
    case 'long':
      return Float64Array.from(new BigInt64Array(buffer), Number);
    case 'half':
      return Float32Array.from(new Uint16Array(buffer), floatFromHalf);
    case 'float':
      return new Float32Array(buffer);
    case 'double':
      return new Float64Array(buffer);
  }
}
