import type { PassName } from '../image/film.ts';
import type { Effects } from '../scene/effects.ts';

/** The passes that `applyEffects` reads. It uses a `matte` pass too, if the renderer has reason to make one. */
export function passesNeeded(effects: Effects): PassName[] {
  const { glow, lights = [], depthOfField, imagePlanes = [], composite, matte } = effects;
  const passes: PassName[] = [];
  if (depthOfField || effects.overlays || lights.some(({ fog }) => fog)) passes.push('depth');
  if (effects.overlaysShade) passes.push('shade');
  if (glow) passes.push('glow');
  if (composite || matte || imagePlanes.some(({ priority }) => priority <= 0)) passes.push('background');
  return passes;
}

/** Whether a pixel depends on others. If so, a region is right only if cut from the developed whole. */
export const needsWholeImage = ({ glow, depthOfField, postFilter, composite, outlines = [] }: Effects): boolean =>
  Boolean(glow || depthOfField || postFilter || composite) || outlines.length > 0;
