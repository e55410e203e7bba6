import { keyedOpacity } from '../../../post/chroma-key.ts';
import { multiply, oneMinus, saturate, subtract } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { refuseUnused } from '../../files/place.ts';
import { isMapping, mappedColor, mappedNumber } from '../../values/mapped.ts';
import { color, flag, fraction, type Read } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { abs, max, NARROWEST, product, smoothstep, x, y } from '../shaping.ts';

const PARAMETERS = {
  image: mappedColor('black', 'The decal.'),
  mask: mappedNumber(
    0,
    'With a texture here, the decal shows where that is white. A plain number works the other way round: 1 hides the decal.',
    { min: 0, max: 1 },
  ),
  edgeBlend: mappedNumber(0, 'Fades it towards the edges of its tile.', { min: 0, max: 1 }),
  keyMasking: flag(
    false,
    'Hides the parts of the decal whose colour is close to `colorKey`. It cannot be combined with a texture as the mask.',
  ),
  positiveKey: flag(false, 'Reverses `keyMasking`: only colours close to `colorKey` show.'),
  colorKey: color('black', 'The colour to hide.'),
  hueRange: fraction(0.5, "How far the hue may differ from `colorKey`'s. 1 reaches the opposite hue."),
  satRange: fraction(0.5, "How far the saturation may differ from `colorKey`'s."),
  valRange: fraction(0.5, "How far the brightness may differ from `colorKey`'s."),
  threshold: fraction(
    0.5,
    'The share of `hueRange`, `satRange` and `valRange` that is wholly hidden. The rest fades out.',
  ),
};

const KEY_FIELDS = ['positiveKey', 'colorKey', 'hueRange', 'satRange', 'valRange', 'threshold'] as const;

export const stencil = surfaceTexture({
  name: 'stencil',
  description: 'A decal that covers only part of the surface: use it as the `overlay` of another texture.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const { image, mask, keyMasking } = definition;
    if (isMapping(mask)) refuseUnused(definition, ['keyMasking'], 'mask', 'with');
    if (!keyMasking) refuseUnused(definition, KEY_FIELDS, '"keyMasking": true');
    const decal = at.layer(image);
    const masked = isMapping(mask) ? saturate(at.input(mask)) : 1 - mask;
    const keyed = keyMasking ? unkeyed(decal.color, definition) : 1;
    return {
      color: decal.color,
      coverage: product(decal.coverage, masked, keyed, faded(at.input(definition.edgeBlend), at)),
    };
  },
});

function faded(edgeBlend: Input, at: Lookup): Input {
  if (edgeBlend === 0) return 1;
  const inside = smoothstep(0, max(edgeBlend, NARROWEST), oneMinus(abs(subtract(multiply(at.uv, 2), 1))));
  return multiply(x(inside), y(inside));
}

function unkeyed(color: Input, { colorKey, positiveKey, ...ranges }: Read<typeof PARAMETERS>): Input {
  const kept = keyedOpacity(color, { ...ranges, keyColor: colorKey });
  return positiveKey ? oneMinus(kept) : kept;
}
