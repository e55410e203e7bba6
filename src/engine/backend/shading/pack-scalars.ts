// Most of a procedural texture is arithmetic on single numbers, which would fill all four lanes with the same work.
// Here such steps move to packed registers, whose lanes are four separate points.
import { type Operand, type Operation, registerOf, type Step } from './program-steps.ts';

// biome-ignore format: grouped by meaning
const LANE_BY_LANE: readonly Operation[] = [
  'abs', 'floor', 'fract', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'acos',
  'add', 'subtract', 'multiply', 'divide', 'modulo', 'power', 'min', 'max', 'atan2', 'step',
  'mix', 'clamp', 'smoothstep', 'width', 'pulse',
];
const SCALAR_FROM_VECTORS: readonly Operation[] = ['length', 'dot', 'perlin', 'cell', 'worley'];

/** Where a value is to be had. Each form is made from the other when it is first needed. */
interface Forms {
  plain?: Operand;
  packed?: Operand;
}

/** Steps that give the same values. `knownScalars` are the constants and results that have four equal lanes. */
export function packScalars(steps: readonly Step[], knownScalars: ReadonlySet<Operand>): Step[] {
  const scalars = new Set(knownScalars);
  const forms = new Map<Operand, Forms>();
  const rewritten: Step[] = [];
  const emit = (step: Step): Operand => registerOf(rewritten.push(step) - 1);

  function inForm(operand: Operand, form: keyof Forms): Operand {
    const own = forms.get(operand);
    if (!own) return operand;
    const operation = form === 'packed' ? 'pack' : 'spread';
    own[form] ??= emit({ operation, operands: [own.plain ?? own.packed ?? operand], detail: 0 });
    return own[form];
  }

  for (const [index, step] of steps.entries()) {
    const { operation, operands } = step;
    const isPacked = LANE_BY_LANE.includes(operation) && operands.every((operand) => scalars.has(operand));
    // An attribute's operand is its shift.
    const read =
      operation === 'attribute' ? operands : operands.map((one) => inForm(one, isPacked ? 'packed' : 'plain'));
    const result = emit({ ...step, operands: read, isPacked });
    // A fractal works on four points at once as it is.
    const givesPacked = isPacked || operation === 'fractal';
    forms.set(registerOf(index), givesPacked ? { packed: result } : { plain: result });
    if (givesPacked || SCALAR_FROM_VECTORS.includes(operation)) scalars.add(registerOf(index));
  }
  return rewritten;
}
