import type { Vec3 } from '../../math/vector.ts';
import { add, apply, divide, lanes, mix, transform, withAlpha } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';

export interface ColorSpace {
  /** The sRGB curve, or the exponent that makes values linear. */
  curve: 'srgb' | number;
  /** Its red, green and blue in linear Rec. 709, where they differ. */
  primaries?: readonly Vec3[];
}

const AP1: readonly Vec3[] = [
  [1.70505, -0.13026, -0.024],
  [-0.62179, 1.1408, -0.12897],
  [-0.08326, -0.01055, 1.15297],
];
const DISPLAY_P3: readonly Vec3[] = [
  [1.22494, -0.04206, -0.01964],
  [-0.22494, 1.04206, -0.07864],
  [0, 0, 1.09828],
];
const ADOBE_RGB: readonly Vec3[] = [
  [1.39836, 0, 0],
  [-0.39836, 1, -0.04293],
  [0, 0, 1.04293],
];

/** MaterialX's names, its older ones, and those of the Color Interop Forum without their `_scene`. */
const SPACES: readonly [RegExp, ColorSpace][] = [
  [/^(lin_rec709|lin_srgb|linear|raw|none|data)$/, { curve: 1 }],
  [/^(srgb|srgb_texture|srgb_tx|srgb_rec709)$/, { curve: 'srgb' }],
  [/^(g18_rec709|gamma18)$/, { curve: 1.8 }],
  [/^(g22_rec709|gamma22)$/, { curve: 2.2 }],
  [/^(g24_rec709|rec709_display|gamma24)$/, { curve: 2.4 }],
  [/^(acescg|lin_ap1)$/, { curve: 1, primaries: AP1 }],
  [/^g22_ap1$/, { curve: 2.2, primaries: AP1 }],
  [/^srgb_ap1$/, { curve: 'srgb', primaries: AP1 }],
  [/^lin_(displayp3|p3d65)$/, { curve: 1, primaries: DISPLAY_P3 }],
  [/^srgb_(displayp3|p3d65)$/, { curve: 'srgb', primaries: DISPLAY_P3 }],
  [/^lin_adobergb$/, { curve: 1, primaries: ADOBE_RGB }],
  [/^(g22_)?adobergb$/, { curve: 563 / 256, primaries: ADOBE_RGB }],
];

export function findColorSpace(name: string): ColorSpace | undefined {
  const plain = name.toLowerCase().replace(/_scene$/, '');
  return SPACES.find(([names]) => names.test(plain))?.[1];
}

/** The colour in linear Rec. 709. Alpha stays as it is. */
export function toLinear(color: Input, { curve, primaries }: ColorSpace): Input {
  if (curve === 1 && !primaries) return color;
  const linear = curve === 1 ? color : decode(apply('max', color, 0), curve);
  return withAlpha(primaries ? apply('max', transform(linear, primaries), 0) : linear, lanes(color, 'a'));
}

function decode(color: Input, curve: ColorSpace['curve']): Input {
  if (curve !== 'srgb') return apply('power', color, curve);
  return mix(
    divide(color, 12.92),
    apply('power', divide(add(color, 0.055), 1.055), 2.4),
    apply('step', 0.04045, color),
  );
}
