import type { Film, Rectangle } from '../image/film.ts';

/** The part of a film, and of its passes, within a rectangle of its own pixels. */
export function cropFilm(film: Film, { left, top, width, height }: Rectangle): Film {
  const crop = (values: Float32Array): Float32Array => {
    const lanes = values.length / (film.width * film.height);
    const part = new Float32Array(width * height * lanes);
    for (let y = 0; y < height; y++) {
      const start = ((top + y) * film.width + left) * lanes;
      part.set(values.subarray(start, start + width * lanes), y * width * lanes);
    }
    return part;
  };
  const passes = Object.entries(film.passes).map(([name, values]) => [name, values && crop(values)]);
  const region = { ...film.region, left: film.region.left + left, top: film.region.top + top };
  return { ...film, width, height, color: crop(film.color), passes: Object.fromEntries(passes), region };
}
