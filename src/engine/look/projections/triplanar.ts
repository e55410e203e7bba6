import { add, apply, divide, lanes, mix, multiply, subtract } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { Sample } from '../textures/lookup.ts';
import { abs, dot, largestLane, max, square, sum, x, y, z } from '../textures/shaping.ts';
import { FACE_PAIRS, faceUv, strongestAxis, strongestFaceUv } from './box-faces.ts';
import type { Projection } from './projection.ts';

/** Planar, along whichever axis the surface faces. */
export const triplanar: Projection = {
  takes: ['softness', ...FACE_PAIRS.flat()],
  project(options, { position, positionWidth, normal }, cast) {
    const width = multiply(positionWidth, 0.5);
    const hasFaces = FACE_PAIRS.flat().some((face) => options[face]);
    if (options.softness === 0 && !hasFaces) return cast(strongestFaceUv(position, normal), width);
    const weights = options.softness === 0 ? strongestAxis(normal) : blendedAxes(normal, options.softness);
    const sides = FACE_PAIRS.map(([positive, negative], axis): Sample => {
      const uv = faceUv(position, normal, axis);
      const ahead = cast(uv, width, options[positive]);
      const behind = options[positive] === options[negative] ? ahead : cast(uv, width, options[negative]);
      const side = apply('step', 0, lanes(normal, 'rgb'[axis]));
      return { color: mix(behind.color, ahead.color, side), coverage: mix(behind.coverage, ahead.coverage, side) };
    });
    const blend = (part: keyof Sample): Input =>
      sides.every((side) => side[part] === 1)
        ? 1
        : sum(...sides.map((side, axis) => multiply(side[part], weights[axis])));
    return { color: blend('color'), coverage: blend('coverage') };
  },
};

function blendedAxes(normal: Input, softness: number): Input[] {
  const size = abs(normal);
  const strength = square(max(0, add(subtract(size, largestLane(size)), softness)));
  const fractions = divide(strength, dot(strength, 1));
  return [x(fractions), y(fractions), z(fractions)];
}
