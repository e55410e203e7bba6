import type { NamedSpace } from '../../image/color/color-space.ts';
import { add, apply, divide, lanes, mix, transform, withAlpha } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';

/** The colour in linear Rec. 709. Alpha stays as it is. */
export function toLinear(color: Input, { curve, primaries }: NamedSpace): Input {
  if (curve === 1 && !primaries) return color;
  const linear = curve === 1 ? color : decode(apply('max', color, 0), curve);
  return withAlpha(primaries ? apply('max', transform(linear, primaries), 0) : linear, lanes(color, 'a'));
}

function decode(color: Input, curve: NamedSpace['curve']): Input {
  if (curve !== 'srgb') return apply('power', color, curve);
  return mix(
    divide(color, 12.92),
    apply('power', divide(add(color, 0.055), 1.055), 2.4),
    apply('step', 0.04045, color),
  );
}
