import { add, divide, mix, multiply, subtract } from '../../../scene/graph-algebra.ts';
import { change, type Input } from '../../../scene/texture-graph.ts';
import { choice, number } from '../../values/parameters.ts';
import { solidTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { dot, sqrt, square } from '../shaping.ts';
import { colorAt, STOPS, stopsOf } from '../stops.ts';

const HOLLOW_FLAT_ROUND: Input[] = [
  [0.02, 0.1, 0.8],
  [0.1, 0.6, 0.15],
  [0.9, 0.05, 0.02],
];

export const curvature = solidTexture({
  name: 'curvature',
  description:
    'A ramp by how the surface bends, for inspecting it: blue in hollows, green where flat, red where round.',
  needsShape: true,
  parameters: {
    measure: choice(['mean', 'gaussian', 'least', 'greatest'], 'mean', 'Which measure of curvature to show.'),
    radius: number(0.5, 'The scale of the ramp: a ball of this radius gets its last colour.', { above: 0 }),
    ...STOPS,
  },
  pattern(definition, at) {
    const { mean, gaussian } = curvaturesAt(at);
    const spread = sqrt(subtract(square(mean), gaussian));
    const measures = {
      mean,
      gaussian: multiply(gaussian, definition.radius),
      least: subtract(mean, spread),
      greatest: add(mean, spread),
    };
    const stops = stopsOf(definition, at.target === 'number' ? [0, 1] : HOLLOW_FLAT_ROUND, at);
    return colorAt(stops, definition, add(multiply(measures[definition.measure], definition.radius / 2), 0.5), 0);
  },
});

/** From the two fundamental forms, with a pixel's sides as the parameters. */
function curvaturesAt({ position, normal }: Lookup): { mean: Input; gaussian: Input } {
  const [stepX, stepY, turnX, turnY] = [position, normal].flatMap((input) => [change('x', input), change('y', input)]);
  const [e, f, g] = [dot(stepX, stepX), dot(stepX, stepY), dot(stepY, stepY)];
  const [l, m, n] = [dot(turnX, stepX), mix(dot(turnX, stepY), dot(turnY, stepX), 0.5), dot(turnY, stepY)];
  const area = subtract(multiply(e, g), square(f));
  return {
    mean: divide(subtract(mix(multiply(l, g), multiply(n, e), 0.5), multiply(m, f)), area),
    gaussian: divide(subtract(multiply(l, n), square(m)), area),
  };
}
