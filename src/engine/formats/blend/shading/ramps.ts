// Colour ramps and curves.
import { add, apply, divide, mix, multiply, saturate, subtract } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { colorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';

const [LINEAR, CONSTANT] = [0, 4];
const MOST_CURVE_POINTS = 32;

const between = (from: number, to: number, place: Input): Input =>
  saturate(divide(subtract(place, from), Math.max(to - from, 1e-6)));

/** A `ColorBand`, with alpha in the last lane. Its two kinds of spline are shown as eased steps. */
export function alongRamp(band: BlendStruct, place: Input): Input {
  const stops = band.structs('data').slice(0, band.number('tot'));
  const type = band.number('ipotype');
  const colorOf = (stop: BlendStruct): Input => [...colorIn(stop), stop.number('a')];
  return stops.slice(1).reduce(
    (color, stop, before) => {
      const share =
        type === CONSTANT
          ? apply('step', stop.number('pos'), place)
          : between(stops[before].number('pos'), stop.number('pos'), place);
      return mix(color, colorOf(stop), type === LINEAR || type === CONSTANT ? share : apply('smoothstep', 0, 1, share));
    },
    stops.length > 0 ? colorOf(stops[0]) : 0,
  );
}

/** A `CurveMap`, as a cubic through its points. */
export function alongCurve(curve: BlendStruct | undefined, place: Input): Input {
  const points = (curve?.structs('curve') ?? [])
    .slice(0, MOST_CURVE_POINTS)
    .map((point) => [point.number('x'), point.number('y')]);
  if (points.length < 2 || points.every(([x, y]) => x === y)) return place;
  const slope = (from: number, to: number): number =>
    (points[to][1] - points[from][1]) / Math.max(points[to][0] - points[from][0], 1e-6);
  const slopes = points.map((_, at) => slope(Math.max(at - 1, 0), Math.min(at + 1, points.length - 1)));
  // Each span adds its own rise, as far as the place has come through it.
  return points.slice(1).reduce<Input>((sum, [x, y], at) => {
    const [t, width, rise] = [between(points[at][0], x, place), x - points[at][0], y - points[at][1]];
    const [start, end] = [slopes[at] * width, slopes[at + 1] * width];
    const cubic = [start + end - 2 * rise, 3 * rise - 2 * start - end, start].reduce<Input>(
      (inner, factor) => multiply(add(inner, factor), t),
      0,
    );
    return add(sum, cubic);
  }, points[0][1]);
}
