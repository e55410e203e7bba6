import { mix, multiply } from '../../../scene/graph-algebra.ts';
import { mappedColor } from '../../values/mapped.ts';
import { solidTexture } from '../families.ts';
import { toneOf } from '../shaping.ts';
import { cellParameters, packCells } from './cells.ts';

export const leather = solidTexture({
  name: 'leather',
  description: 'Packed cells with creases between them. Use it as a bump too.',
  parameters: {
    cellColor: mappedColor('#96542c', 'The colour of the cells. White when the texture is used as a number.'),
    creaseColor: mappedColor('#3a1c0e', 'The colour of the creases. Black when the texture is used as a number.'),
    ...cellParameters({ cellSize: 0.5, spottyness: 0.1, randomness: 0.5, threshold: 0.83 }),
  },
  pattern(definition, at) {
    const { cover, dome, tint } = packCells(definition, at, { gap: 0.06, warp: 0.35 });
    const hide = toneOf(definition, 'cellColor', 1, at);
    const raised = definition.creases ? multiply(cover, dome) : cover;
    return mix(
      toneOf(definition, 'creaseColor', 0, at),
      tint(() => hide, hide),
      raised,
    );
  },
});
