import { text } from '../../../../messages/text.ts';
import { TURN } from '../../../math/scalars.ts';
import { turnAboutY } from '../../../math/vector.ts';
import { add, apply, mix, multiply } from '../../../scene/graph-algebra.ts';
import { type Input, math } from '../../../scene/texture-graph.ts';
import { refuse } from '../../files/place.ts';
import { IMAGE_NAME, numbered } from '../../values/images.ts';
import { integer, OPTIONAL, parameter } from '../../values/parameters.ts';
import { solidTexture } from '../families.ts';
import { floor, x, z } from '../shaping.ts';
import { mapVector } from '../space-placement.ts';

const MOST_VIEWS = 16;

export const volume = solidTexture({
  name: 'volume',
  description:
    'Photographs of a ball from all around, wrapped on a shape. Each point takes the one that faces it best.',
  needsShape: true,
  parameters: {
    sequence: parameter(IMAGE_NAME, OPTIONAL, {
      description:
        "The photographs' file name, with `#` for the number. The first is taken from +Z, and the rest follow at even steps towards +X.",
      takes: 'file or URI',
    }),
    from: integer(1, 'The number of the first photograph.', { min: 1, max: MOST_VIEWS }),
    to: integer(1, 'The number of the last photograph.', { min: 1, max: MOST_VIEWS }),
  },
  pattern(definition, at) {
    const { sequence, from, to } = definition;
    if (from > to) throw refuse(definition, 'from', text.looks.rangeOutOfOrder);
    if (!sequence) return 0;
    if (sequence.frame === undefined && to > from) throw refuse(definition, 'sequence', text.looks.needsNumberSigns);
    const outward = math('normalize', at.position);
    const count = to - from + 1;
    const best = apply('modulo', floor(add(multiply(math('atan2', x(outward), z(outward)), count / TURN), 0.5)), count);
    let seen: Input = 0;
    for (let view = 0; view < count; view++) {
      const image = at.image(numbered(sequence, from + view));
      const uv = add(multiply(mapVector(turnAboutY((-360 * view) / count), outward), 0.5), 0.5);
      const color: Input = image ? { node: 'image', image, uv, wrap: ['clamp', 'clamp'] } : 0;
      seen = mix(seen, color, view === 0 ? 1 : apply('step', view - 0.5, best));
    }
    return seen;
  },
});
