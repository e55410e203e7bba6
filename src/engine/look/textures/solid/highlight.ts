import { multiply } from '../../../scene/graph-algebra.ts';
import { change, math, pulse } from '../../../scene/texture-graph.ts';
import { refuseUnused } from '../../files/place.ts';
import { number } from '../../values/parameters.ts';
import { blurred } from '../balance.ts';
import { solidTexture } from '../families.ts';
import { fract, x, y } from '../shaping.ts';
import { colorAt, STOPS, stopsOf } from '../stops.ts';

export const highlight = solidTexture({
  name: 'highlight',
  description: 'Zebra stripes of equal slope to its Y axis, for inspecting a surface: they break where it has a kink.',
  needsShape: true,
  parameters: { bands: number(12, 'How often the ramp repeats from top to bottom.', { above: 0 }), ...STOPS },
  pattern(definition, at) {
    const place = multiply(math('acos', y(at.normal)), definition.bands / Math.PI);
    const width = blurred(x(change('width', place)), definition);
    if (definition.stops) return colorAt(stopsOf(definition, [], at), definition, fract(place), width);
    refuseUnused(definition, ['interpolation'], 'stops');
    return pulse(place, width, 0.5);
  },
});
