import { mix, oneMinus } from '../../../scene/graph-algebra.ts';
import { pulse } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { surfaceTexture } from '../families.ts';
import { twoTone, x, y } from '../shaping.ts';

export const checker = surfaceTexture({
  name: 'checker',
  description: 'A chessboard, with two squares by two in each tile.',
  parameters: {
    color1: mappedColor('white', 'The squares at the bottom left and the top right.'),
    color2: mappedColor('black', 'The squares at the top left and the bottom right.'),
    contrast: mappedNumber(1, 'How much the two colours differ. At 0 both become their average.', { range: [0, 1] }),
  },
  pattern(definition, at) {
    const { color1, color2, contrast } = at.inputs(definition);
    const stripes = pulse(at.uv, at.uvWidth, 0.5);
    return twoTone(color1, color2, mix(x(stripes), oneMinus(x(stripes)), y(stripes)), contrast);
  },
});
