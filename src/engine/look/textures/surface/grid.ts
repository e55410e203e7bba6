import { add, mix, multiply, vector } from '../../../scene/graph-algebra.ts';
import { type Input, pulse } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { surfaceTexture } from '../families.ts';
import { twoTone, x, y } from '../shaping.ts';

export const grid = surfaceTexture({
  name: 'grid',
  description: 'Ruled lines along the edges of each tile.',
  parameters: {
    lineColor: mappedColor('white', 'The colour of the lines.'),
    fillerColor: mappedColor('black', 'The colour between the lines.'),
    uWidth: mappedNumber(0.1, "A line's share of the tile's width.", { min: 0, max: 1 }),
    vWidth: mappedNumber(0.1, "A line's share of the tile's height.", { min: 0, max: 1 }),
    contrast: mappedNumber(1, 'How much the two colours differ. At 0 both become their average.', { range: [0, 1] }),
  },
  pattern(definition, at) {
    const { lineColor, fillerColor, uWidth, vWidth, contrast } = at.inputs(definition);
    return twoTone(fillerColor, lineColor, ruledLines(at.uv, at.uvWidth, vector(uWidth, vWidth)), contrast);
  },
});

/** 1 on lines that are centred on the whole numbers of the first two lanes. */
export function ruledLines(place: Input, blur: Input, widths: Input): Input {
  const lines = pulse(add(place, multiply(widths, 0.5)), blur, widths);
  return mix(x(lines), 1, y(lines));
}
