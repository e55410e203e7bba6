// V8 gives an object that was made by spreading a new hidden class at almost every frame, and throws away the compiled
// code of each loop that reads it. These copies are literals, whose class lasts. They share their arrays.
import type { Film } from '../../../image/film.ts';
import type { Groom } from './groom.ts';

export const monomorphicFilm = ({ width, height, color, passes: { depth, shade }, camera, region }: Film): Film => ({
  width,
  height,
  color,
  passes: { depth, shade },
  camera,
  region,
});

export function monomorphicGroom({ strands: { starts, positions, widths, colors, shines }, shading }: Groom): Groom {
  const { opacity, castShadows, specularColor, specularPower, translucence, lights, selected } = shading;
  return {
    strands: { starts, positions, widths, colors, shines },
    shading: { opacity, castShadows, specularColor, specularPower, translucence, lights, selected },
  };
}
