import { TURN } from '../../../math/scalars.ts';
import { add, lanes, multiply, subtract } from '../../../scene/graph-algebra.ts';
import { mappedColor } from '../../values/mapped.ts';
import { flag, number } from '../../values/parameters.ts';
import { environmentTexture } from '../families.ts';
import { latLongOf } from '../shaping.ts';
import { refuseTranslation } from './distance.ts';

export const sphere = environmentTexture({
  name: 'sphere',
  description: 'A surface texture, such as a panorama, lining an infinite sphere. Its middle lies along -Z.',
  parameters: {
    source: mappedColor('black', 'The texture.'),
    shearU: number(0, 'Shifts u by this much from the bottom to the top.', { range: [-10, 10] }),
    shearV: number(0, 'Shifts v by this much in one turn.', { range: [-10, 10] }),
    flip: flag(false, 'Swaps u and v.'),
  },
  pattern(definition, at) {
    refuseTranslation(definition);
    const { shearU, shearV, flip } = definition;
    const plain = latLongOf(at.direction);
    const uv = add(plain, shearU || shearV ? multiply(subtract(lanes(plain, 'gr'), 0.5), [shearU, shearV]) : 0);
    const uvWidth = multiply(at.directionWidth, [1 / TURN, 1 / Math.PI]);
    const site = flip ? { uv: lanes(uv, 'gr'), uvWidth: lanes(uvWidth, 'gr') } : { uv, uvWidth };
    return at.moved({ ...site, position: at.direction, positionWidth: at.directionWidth }).layer(definition.source);
  },
});
