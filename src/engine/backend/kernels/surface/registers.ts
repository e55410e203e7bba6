// A register holds one value for each point of a batch. This is the arithmetic on them.
// A packed register holds single numbers, four points to a vector.

import { Instruction, Operation } from '../records';
import { allW, allX, allY, allZ } from '../simd';
import { at, BATCH_SIZE, reserve, scratch, setVector, strideOf, vectorAt, workspace } from '../workspace';
import { calculate } from './arithmetic';
import { cells, fractal, Quad, transpose } from './patterns';

const REGISTER_BYTES: usize = BATCH_SIZE * 16;
const QUADS = reserve(3 * strideOf<Quad>());

export function registerBytes(): usize {
  return REGISTER_BYTES;
}

export function addressOf(operand: usize): usize {
  return operand & 1 ? workspace.registers + (operand >> 1) * REGISTER_BYTES : operand;
}

/** Masks a point's index, so that every point reads the same constant. */
export function indexMask(operand: usize): i32 {
  return -(<i32>operand & 1);
}

function sweep(operation: i32, instruction: Instruction, count: i32): void {
  const target = addressOf(instruction.target);
  const a = addressOf(instruction.a);
  const b = addressOf(instruction.b);
  const c = addressOf(instruction.c);
  const maskA = indexMask(instruction.a);
  const maskB = indexMask(instruction.b);
  const maskC = indexMask(instruction.c);
  for (let i = 0; i < count; i++) {
    const first = vectorAt(a, i & maskA);
    setVector(target, i, inline.always(calculate(operation, first, vectorAt(b, i & maskB), vectorAt(c, i & maskC))));
  }
}

function applyOnce(operation: i32, target: usize, a: usize, b: usize, c: usize): void {
  v128.store(target, inline.always(calculate(operation, v128.load(a), v128.load(b), v128.load(c))));
}

/** For operations so cheap that the loop would cost more. What it computes past `count` stays within the register. */
function sweepByFours(operation: i32, instruction: Instruction, count: i32): void {
  let target = addressOf(instruction.target);
  let a = addressOf(instruction.a);
  let b = addressOf(instruction.b);
  let c = addressOf(instruction.c);
  const strideA = (instruction.a & 1) << 4;
  const strideB = (instruction.b & 1) << 4;
  const strideC = (instruction.c & 1) << 4;
  const end = target + <usize>count * 16;
  for (; target < end; target += 64) {
    inline.always(applyOnce(operation, target, a, b, c));
    inline.always(applyOnce(operation, target + 16, a + strideA, b + strideB, c + strideC));
    inline.always(applyOnce(operation, target + 32, a + 2 * strideA, b + 2 * strideB, c + 2 * strideC));
    inline.always(applyOnce(operation, target + 48, a + 3 * strideA, b + 3 * strideB, c + 3 * strideC));
    a += 4 * strideA;
    b += 4 * strideB;
    c += 4 * strideC;
  }
}

/** Four points of an operand. Past the `last`, that one is repeated. */
function gather(quad: Quad, operand: usize, first: i32, last: i32): void {
  const values = addressOf(operand);
  const mask = indexMask(operand);
  transpose(
    quad,
    vectorAt(values, first & mask),
    vectorAt(values, min(first + 1, last) & mask),
    vectorAt(values, min(first + 2, last) & mask),
    vectorAt(values, min(first + 3, last) & mask),
  );
}

function runCells(instruction: Instruction, count: i32): void {
  const quads = scratch(QUADS);
  const points = at<Quad>(quads, 0);
  const jitters = at<Quad>(quads, 1);
  const target = addressOf(instruction.target);
  for (let first = 0; first < count; first += 4) {
    gather(points, instruction.a, first, count - 1);
    gather(jitters, instruction.b, first, count - 1);
    cells(points, jitters.x);
    transpose(points, points.x, points.y, points.z, points.w);
    for (let lane = 0; lane < min(4, count - first); lane++) setVector(target, first + lane, vectorAt(quads, lane));
  }
}

/** Its target is packed. */
function runFractal(instruction: Instruction, count: i32): void {
  const points = at<Quad>(scratch(QUADS), 0);
  const widths = at<Quad>(scratch(QUADS), 1);
  const settings = at<Quad>(scratch(QUADS), 2);
  const target = addressOf(instruction.target);
  for (let first = 0; first < count; first += 4) {
    gather(points, instruction.a, first, count - 1);
    gather(widths, instruction.b, first, count - 1);
    if (first === 0 || indexMask(instruction.c)) gather(settings, instruction.c, first, count - 1);
    setVector(target, first >> 2, fractal(points, widths.x, settings));
  }
}

function pack(target: usize, plain: usize, count: i32): void {
  for (let first = 0; first < count; first += 4) {
    const low = v128.shuffle<f32>(vectorAt(plain, first), vectorAt(plain, first + 1), 0, 4, 1, 5);
    const high = v128.shuffle<f32>(vectorAt(plain, first + 2), vectorAt(plain, first + 3), 0, 4, 1, 5);
    setVector(target, first >> 2, v128.shuffle<f32>(low, high, 0, 1, 4, 5));
  }
}

function spread(target: usize, packed: usize, count: i32): void {
  for (let first = 0; first < count; first += 4) {
    const four = vectorAt(packed, first >> 2);
    setVector(target, first, allX(four));
    setVector(target, first + 1, allY(four));
    setVector(target, first + 2, allZ(four));
    setVector(target, first + 3, allW(four));
  }
}

/** Also folds constants while a graph is compiled, so that both give the same answers. */
export function runArithmetic(instruction: Instruction, pointCount: i32): void {
  const operation = instruction.operation;
  const count = instruction.isPacked ? (pointCount + 3) >> 2 : pointCount;
  // Inlined with a constant operation, each of the commonest gets a loop with neither a call nor a switch.
  if (operation === Operation.fractal) runFractal(instruction, count);
  else if (operation === Operation.cells) runCells(instruction, count);
  else if (operation === Operation.pack) pack(addressOf(instruction.target), addressOf(instruction.a), count);
  else if (operation === Operation.spread) spread(addressOf(instruction.target), addressOf(instruction.a), count);
  else if (count === 1) sweep(operation, instruction, count);
  else if (operation === Operation.multiply) inline.always(sweepByFours(Operation.multiply, instruction, count));
  else if (operation === Operation.add) inline.always(sweepByFours(Operation.add, instruction, count));
  else if (operation === Operation.subtract) inline.always(sweepByFours(Operation.subtract, instruction, count));
  else if (operation === Operation.mix) inline.always(sweepByFours(Operation.mix, instruction, count));
  else if (operation === Operation.swizzle) inline.always(sweepByFours(Operation.swizzle, instruction, count));
  else if (operation === Operation.insert) inline.always(sweepByFours(Operation.insert, instruction, count));
  else if (operation === Operation.abs) inline.always(sweepByFours(Operation.abs, instruction, count));
  else if (operation === Operation.floor) inline.always(sweepByFours(Operation.floor, instruction, count));
  else if (operation === Operation.max) inline.always(sweepByFours(Operation.max, instruction, count));
  else if (operation === Operation.clamp) inline.always(sweepByFours(Operation.clamp, instruction, count));
  else if (operation === Operation.divide) inline.always(sweepByFours(Operation.divide, instruction, count));
  else if (operation === Operation.dot) inline.always(sweepByFours(Operation.dot, instruction, count));
  else if (operation === Operation.smoothstep) inline.always(sweepByFours(Operation.smoothstep, instruction, count));
  else if (operation === Operation.fract) inline.always(sweepByFours(Operation.fract, instruction, count));
  else if (operation === Operation.min) inline.always(sweepByFours(Operation.min, instruction, count));
  else if (operation === Operation.exp) inline.always(sweepByFours(Operation.exp, instruction, count));
  else if (operation === Operation.sqrt) inline.always(sweepByFours(Operation.sqrt, instruction, count));
  else sweep(operation, instruction, count);
}
