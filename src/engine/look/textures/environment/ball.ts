import { invert } from '../../../math/matrix.ts';
import { directionAt, facingAway } from '../../../math/vector.ts';
import { add, apply, divide, multiply, oneMinus, subtract, vector } from '../../../scene/graph-algebra.ts';
import { type Input, math } from '../../../scene/texture-graph.ts';
import { mirrorBallUv } from '../../projections/projection.ts';
import { mappedColor } from '../../values/mapped.ts';
import { flag, number, type Parameter, type Read } from '../../values/parameters.ts';
import { environmentTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { abs, dot, max, min, NARROWEST, sqrt, square, x, y, z } from '../shaping.ts';
import { mapDirection, mapVector } from '../space-placement.ts';
import { cameraOf } from '../surroundings.ts';
import { refuseTranslation } from './distance.ts';

const wall = (where: string): Parameter<number, number> =>
  number(0, `The distance to a wall at ${where}. At 0 there is none.`, { min: 0, range: [0, 20] });

const PARAMETERS = {
  image: mappedColor('black', 'The photograph, cropped to the ball.'),
  inclination: number(0, 'Where the photograph was taken from, in degrees around the vertical, from +Z towards +X.', {
    range: [0, 180],
  }),
  elevation: number(0, 'Where the photograph was taken from, in degrees above the horizon.', { min: -90, max: 90 }),
  eyeSpace: flag(
    false,
    'Measures `inclination` and `elevation` from the camera, so that the surroundings turn with the view.',
  ),
  skyRadius: number(0, 'The radius of the surroundings, which gives reflections parallax. At 0 it is infinite.', {
    min: 0,
    range: [0, 20],
  }),
  right: wall('+X'),
  left: wall('-X'),
  top: wall('+Y'),
  bottom: wall('-Y'),
  front: wall('-Z'),
  back: wall('+Z'),
};

const FAR = 1e6;

export const ball = environmentTexture({
  name: 'ball',
  description: 'Surroundings rebuilt from a photograph of a mirror ball.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const { inclination, elevation, eyeSpace, skyRadius, right, left, top, bottom, front, back } = definition;
    const hasWalls = [skyRadius, right, left, top, bottom, front, back].some(Boolean);
    if (!hasWalls) refuseTranslation(definition);
    const fromBall = hasWalls
      ? math('normalize', add(at.origin, multiply(at.direction, reach(definition, at))))
      : at.direction;
    const seen = eyeSpace ? mapDirection(invert(cameraOf({}, at).worldFromCamera), fromBall) : fromBall;
    const direction = mapVector(invert(facingAway(directionAt(inclination, elevation))), seen);
    return at
      .moved({ uv: mirrorBallUv(direction), uvWidth: multiply(at.directionWidth, 0.25) })
      .layer(definition.image);
  },
});

/** How far the line of sight runs before it meets the sky or a wall. */
function reach(room: Read<typeof PARAMETERS>, { origin, direction }: Lookup): Input {
  const ahead = vector(room.right || FAR, room.top || FAR, room.back || FAR);
  const behind = vector(room.left || FAR, room.bottom || FAR, room.front || FAR);
  const isForward = apply('step', 0, direction);
  const gaps = add(multiply(isForward, subtract(ahead, origin)), multiply(oneMinus(isForward), add(behind, origin)));
  const toWalls = divide(gaps, max(abs(direction), NARROWEST));
  const along = dot(origin, direction);
  const toSky = subtract(sqrt(add(subtract(square(along), dot(origin, origin)), (room.skyRadius || FAR) ** 2)), along);
  return max(0, min(min(x(toWalls), y(toWalls)), min(z(toWalls), toSky)));
}
