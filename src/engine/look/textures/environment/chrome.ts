import type { Vec2 } from '../../../math/vector.ts';
import { add, lanes, mix, multiply } from '../../../scene/graph-algebra.ts';
import { pulse } from '../../../scene/texture-graph.ts';
import { mappedColor } from '../../values/mapped.ts';
import { flag, fraction, number } from '../../values/parameters.ts';
import { environmentTexture } from '../families.ts';
import { max, product, smoothstep, sqrt, x, y } from '../shaping.ts';
import { ruledLines } from '../surface/grid.ts';
import { aboveHorizon, onLevel, refuseTranslation } from './distance.ts';

export const chrome = environmentTexture({
  name: 'chrome',
  description: 'A showroom: strip lights in a graded sky, one unit up, over a ruled floor one unit down.',
  parameters: {
    skyColor: mappedColor('#c9d8ea', 'The sky at the horizon.'),
    zenithColor: mappedColor('#1f3f7a', 'The sky overhead.'),
    lightColor: mappedColor([2.5, 2.5, 2.4], 'The lights.'),
    lightWidth: fraction(0.5, "A light's share of its cell along X."),
    lightDepth: fraction(0.1, "A light's share of its cell along Z."),
    lightWidthMult: number(1, 'How many lights there are in one unit along X.', { min: 0 }),
    lightDepthMult: number(1, 'How many lights there are in one unit along Z.', { min: 0 }),
    lightWidthOffset: number(0, 'Slides the lights along X, in cells.'),
    lightDepthOffset: number(0, 'Slides the lights along Z, in cells.'),
    floorColor: mappedColor('#8d8a86', 'The floor below.'),
    horizonColor: mappedColor('#2b2a2c', 'The floor at the horizon.'),
    gridColor: mappedColor('#1a1a1c', 'The lines on the floor.'),
    gridWidth: fraction(0.1, "A line's share of its cell along X."),
    gridDepth: fraction(0.1, "A line's share of its cell along Z."),
    gridWidthMult: number(1, 'How many cells the floor has in one unit along X.', { min: 0 }),
    gridDepthMult: number(1, 'How many cells the floor has in one unit along Z.', { min: 0 }),
    gridWidthOffset: number(0, 'Slides the lines along X, in cells.'),
    gridDepthOffset: number(0, 'Slides the lines along Z, in cells.'),
    realFloor: flag(
      false,
      'Puts the floor at y = -1, so that reflections of it have parallax. Off, it is infinitely far.',
    ),
  },
  pattern(room, at) {
    if (!room.realFloor) refuseTranslation(room);
    const given = at.inputs(room);
    const height = y(at.direction);

    const ceiling = onLevel(at, 1);
    const [lightCells, lightSize]: Vec2[] = [
      [room.lightWidthMult, room.lightDepthMult],
      [room.lightWidth, room.lightDepth],
    ];
    const corner: Vec2 = [room.lightWidth / 2 - room.lightWidthOffset, room.lightDepth / 2 + room.lightDepthOffset];
    const strips = pulse(
      add(multiply(ceiling.uv, lightCells), corner),
      multiply(ceiling.uvWidth, lightCells),
      lightSize,
    );
    const sky = mix(
      mix(given.skyColor, given.zenithColor, height),
      given.lightColor,
      product(x(strips), y(strips), smoothstep(0, 0.3, height)),
    );

    const ground = onLevel(at, room.realFloor ? max(0, add(y(at.origin), 1)) : 1);
    const place = add(ground.uv, room.realFloor ? multiply(lanes(at.origin, 'rb'), [1, -1]) : 0);
    const cells: Vec2 = [room.gridWidthMult, room.gridDepthMult];
    const inCells = add(multiply(place, cells), [-room.gridWidthOffset, room.gridDepthOffset]);
    const lines = ruledLines(inCells, multiply(ground.uvWidth, cells), [room.gridWidth, room.gridDepth]);
    const tiles = mix(given.horizonColor, mix(given.floorColor, given.gridColor, lines), sqrt(multiply(height, -1)));
    return mix(tiles, sky, aboveHorizon(at));
  },
});
