// The steps of a texture program, and the instructions that the kernels read them as.
import { codeOf, type Fields } from '../runtime/heap.ts';
import type { CODES } from '../runtime/records.ts';

export type Operation = (typeof CODES.Operation)[number];

/** The address of a constant, which is even, or `2 * register + 1`. */
export type Operand = number;

export const isConstant = (operand: Operand): boolean => operand % 2 === 0;

/** Until registers are shared out, each step has its own. */
export const registerOf = (step: number): Operand => 2 * step + 1;

export interface Step {
  operation: Operation;
  operands: Operand[];
  detail: number;
  /** Whether its registers hold four points to a vector: see pack-scalars.ts. */
  isPacked?: boolean;
}

export function instruction(operation: Operation, target: Operand, [a, b, c]: Operand[]): Fields<'Instruction'> {
  return { operation: codeOf('Operation', operation), target, a, b, c };
}

/** Each step comes with a register of its own. Using one again once its value is spent keeps a batch in the cache. */
export function withFewRegisters(steps: readonly Step[]): Fields<'Instruction'>[] {
  // An attribute's operand is its shift.
  const registersOf = ({ operation, operands }: Step): Operand[] =>
    operation === 'attribute' ? [] : [...new Set(operands)].filter((operand) => !isConstant(operand));
  const lastReader = new Map(steps.flatMap((step, index) => registersOf(step).map((operand) => [operand, index])));
  const assigned = new Map<Operand, Operand>();
  const spare: Operand[] = [];
  let used = 0;
  return steps.map((step, index) => {
    const read = registersOf(step);
    const operands = step.operands.map((operand) => (read.includes(operand) ? (assigned.get(operand) ?? 0) : operand));
    const target = spare.pop() ?? registerOf(used++);
    assigned.set(registerOf(index), target);
    for (const operand of read) if (lastReader.get(operand) === index) spare.push(assigned.get(operand) ?? 0);
    return { ...instruction(step.operation, target, operands), detail: step.detail, isPacked: step.isPacked };
  });
}
