import type { Film } from '../image/film.ts';
import type { Effects } from '../scene/effects.ts';
import type { Instance } from '../scene/scene.ts';
import { DepthBuffer } from './depth-buffer.ts';
import { addGrain, applyFilter } from './film-stock.ts';
import { applyDepthOfField } from './focus/depth-of-field.ts';
import { drawImagePlanes } from './image-planes.ts';
import { groupInstances } from './instance-groups.ts';
import { cutHoles, dropFringe, layUnder, matteHoles } from './matte.ts';
import { drawLightFog } from './optics/light-fog.ts';
import { drawLightGlow } from './optics/light-glow.ts';
import { drawShaderGlow } from './optics/shader-glow.ts';
import { passesNeeded } from './passes-needed.ts';
import { applyPostFilter } from './post-filter.ts';
import { drawOutlines } from './toon/outlines.ts';

interface Shown {
  /** What the film shows. Pass the same array for as long as nothing in it moves, and lines are found only once. */
  instances: readonly Instance[];
  /** Seeds the grain. */
  frame: number;
}

/** Fog and shells take the shape of their edges from the depth buffer. Strokes only ask it what is hidden. */
const finenessFor = ({ lights = [], outlines = [] }: Effects): number =>
  lights.some(({ fog }) => fog) || outlines.some(({ profileLines }) => profileLines === 'offsetMesh') ? 3 : 2;

/** Joins the objects to what is behind them, and settles what alpha means from here on. */
function addBackground(film: Film, effects: Effects): void {
  const { composite, matte } = effects;
  const holes = matte || composite ? matteHoles(film) : undefined;
  if (composite) dropFringe(film, composite.coverageThreshold);
  else if (film.passes.background) {
    const behind = film.passes.background.slice();
    drawImagePlanes(behind, film, effects, 'back');
    layUnder(film.color, behind, Boolean(matte));
  }
  if (holes) cutHoles(film.color, holes, Boolean(composite));
}

/**
 * Does all of `effects` to a film that has the passes they need, in the order that light would meet them: the scene,
 * the air, the lens, the film stock. The result is still linear, and has the passes as they were rendered.
 *
 * @example
 * const picture = pictureFromFilm(applyEffects(film, effects, { instances, frame: 1 }), effects);
 */
export function applyEffects(rendered: Film, effects: Effects, { instances, frame }: Shown): Film {
  const missing = passesNeeded(effects).find((name) => !rendered.passes[name]);
  if (missing) throw new TypeError(`The film has no ${missing} pass.`);
  const depth = rendered.passes.depth?.slice();
  const film = { ...rendered, color: rendered.color.slice(), passes: { ...rendered.passes, depth } };
  if (effects.overlays) film.passes.glow = rendered.passes.glow?.slice();
  const { seen, opaque, shadowCasters } = groupInstances(instances);
  let buffer: DepthBuffer | undefined;
  const fineDepth = (): DepthBuffer => {
    buffer ??= new DepthBuffer(film, opaque, { fineness: finenessFor(effects) });
    return buffer;
  };
  const { lights = [], outlines = [], overlays = [], glow, depthOfField, filter, postFilter, filmGrain } = effects;

  addBackground(film, effects);
  for (const light of lights) {
    if (light.fog && depth) drawLightFog(film, light, light.fog, { depth, fineDepth, shadowCasters });
  }
  if (outlines.length > 0) drawOutlines(film, effects, seen, fineDepth());
  for (const overlay of overlays) overlay(film);
  if (depthOfField && depth) applyDepthOfField(film, depth, depthOfField);
  if (glow && film.passes.glow) drawShaderGlow(film, film.passes.glow, glow);
  for (const light of lights) drawLightGlow(film, light);
  drawImagePlanes(film.color, film, effects, 'front');
  if (filter) applyFilter(film, filter);
  if (postFilter) applyPostFilter(film, postFilter);
  if (filmGrain) addGrain(film, filmGrain, frame);
  return { ...film, passes: rendered.passes };
}
