import { add, apply, divide, mix, multiply, oneMinus, saturate, subtract } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { solidTexture } from '../families.ts';
import { inSpace, softNoise } from '../noise.ts';
import { square } from '../shaping.ts';
import { cellParameters, packCells } from './cells.ts';

export const granite = solidTexture({
  name: 'granite',
  description: 'Crystals of three colours, pressed together.',
  parameters: {
    color1: mappedColor('#c99a86', 'The first kind of crystal.'),
    color2: mappedColor('#d9d4cc', 'The second kind of crystal.'),
    color3: mappedColor('#26262b', 'The third kind of crystal.'),
    fillerColor: mappedColor('#857b76', 'The colour between the crystals.'),
    mixRatio: mappedNumber(0.5, '0 favours `color1`, and 1 `color3`.', { min: 0, max: 1 }),
    ...cellParameters({ cellSize: 0.15, spottyness: 0.3, randomness: 1, threshold: 0.5 }),
  },
  pattern(definition, at) {
    const { color1, color2, color3, fillerColor, mixRatio } = at.inputs(definition);
    const { cover, tint } = packCells(definition, at, { gap: 0.03, warp: 0.55 });
    const [first, notThird] = [multiply(oneMinus(mixRatio), 0.75), oneMinus(multiply(square(mixRatio), 0.9))];
    // Crystals of a kind grow in clusters.
    const cluster = multiply(softNoise(inSpace(at, definition, 1.6 / definition.cellSize, 1)), 0.6);
    const mineral = (id: Input): Input => {
      const kind = add(id, cluster);
      return mix(mix(color1, color2, apply('step', first, kind)), color3, apply('step', notThird, kind));
    };
    const mean = mix(color3, mix(color2, color1, divide(first, notThird)), saturate(subtract(notThird, cluster)));
    return mix(fillerColor, tint(mineral, mean), cover);
  },
});
