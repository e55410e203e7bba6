import { expect, test } from 'vitest';
import { evaluateGraph } from '../../../../src/engine/backend/shading/evaluate-graph.ts';
import { packScalars } from '../../../../src/engine/backend/shading/pack-scalars.ts';
import { attribute, combine, math, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import { graphValue } from '../../../support/graph-value.ts';

test('a run of arithmetic on single numbers is packed once, and spread once', () => {
  const [half, color] = [1024, 1040];
  const steps = [
    ['attribute', 1],
    ['length', 1],
    ['multiply', 3, half],
    ['add', 5, 3],
    ['multiply', 7, color],
    ['add', 9, 7],
  ].map(([operation, ...operands]) => ({ operation, operands, detail: 0 }));
  const names = packScalars(steps, new Set([half])).map((step) => (step.isPacked ? 'packed ' : '') + step.operation);
  expect(names).toEqual(['attribute', 'length', 'pack', 'packed multiply', 'packed add', 'spread', 'multiply', 'add']);
});

test.each([1, 3, 5, 64, 70])('each of %i points keeps its own value through packed steps', (count) => {
  const position = attribute('objectPosition');
  const wave = math('sin', math('add', math('length', position), math('multiply', swizzle(position, 'g'), 3)));
  const graph = math('mix', position, combine(wave, 0.5, math('abs', wave)), math('smoothstep', -1, 1, wave));
  const points = Array.from({ length: count }, (_, index) => [index / 7, 1 - index / 11, index % 3]);
  const values = evaluateGraph(graph, { count, attributes: { objectPosition: points.flat() } });
  for (const [index, objectPosition] of points.entries()) {
    const expected = graphValue(graph, { objectPosition });
    for (const lane of [0, 1, 2]) expect(values[index * 4 + lane]).toBeCloseTo(expected[lane], 3);
  }
});
