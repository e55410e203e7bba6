// Puts hair on a film that already shows the surfaces.
import { axisOnFilm, type Film } from '../../../image/film.ts';
import { invert } from '../../../math/matrix.ts';
import type { Light } from '../../../scene/light.ts';
import type { Instance } from '../../../scene/scene.ts';
import type { Groom } from './groom.ts';
import { DOT, HairLayer } from './hair-layer.ts';
import { type HairLighting, lightHair } from './hair-lighting.ts';
import { monomorphicFilm, monomorphicGroom } from './monomorphic.ts';
import { HairShader } from './shade-hair.ts';
import { shadeSurfaces } from './shade-surfaces.ts';

const DEPTH_STEPS = 1024;
/** A longer piece may show between two hidden ends. In pixels. */
const SHORT = 24;
/** Closer to the eye than this fraction of its own width, a hair is left out. */
const NEAREST = 4;

/** The pieces that may be seen, each as the index of its first point. */
class Pieces {
  count = 0;
  readonly firsts: Uint32Array;
  readonly depths: Float32Array;

  constructor(
    readonly dots: Float32Array,
    points: number,
  ) {
    this.firsts = new Uint32Array(points);
    this.depths = new Float32Array(points);
  }

  /** A counting sort, nearest first. */
  sorted(): Uint32Array {
    const { count, depths, firsts } = this;
    let [near, far] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let piece = 0; piece < count; piece++) {
      if (depths[piece] < near) near = depths[piece];
      if (depths[piece] > far) far = depths[piece];
    }
    const gain = (DEPTH_STEPS - 1) / (far - near || 1);
    const places = new Uint32Array(DEPTH_STEPS + 1);
    for (let piece = 0; piece < count; piece++) places[(((depths[piece] - near) * gain) | 0) + 1]++;
    for (let step = 1; step <= DEPTH_STEPS; step++) places[step] += places[step - 1];
    const order = new Uint32Array(count);
    for (let piece = 0; piece < count; piece++) order[places[((depths[piece] - near) * gain) | 0]++] = firsts[piece];
    return order;
  }
}

/** A point that the camera cannot see gets no depth. Returns, for each point, whether it is in front of the surfaces. */
function project(
  { strands: { positions, widths }, shading }: Groom,
  film: Film,
  surfaces: Float32Array,
  dots: Float32Array,
): Uint8Array {
  const { width, height } = film;
  const { worldFromCamera, perspective, zoom, near = 0, far = Number.POSITIVE_INFINITY } = film.camera;
  const view = Float64Array.from(invert(worldFromCamera));
  const [axisX, axisY] = axisOnFilm(film);
  const [zoomX, zoomY] = zoom;
  const shows = new Uint8Array(widths.length);
  for (let point = 0, at = 0; point < widths.length; point++, at += DOT.size) {
    const x = positions[3 * point];
    const y = positions[3 * point + 1];
    const z = positions[3 * point + 2];
    const depth = -(view[2] * x + view[6] * y + view[10] * z + view[14]);
    const shrink = perspective ? 1 / depth : 1;
    const right = axisX + zoomX * shrink * (view[0] * x + view[4] * y + view[8] * z + view[12]);
    const down = axisY - zoomY * shrink * (view[1] * x + view[5] * y + view[9] * z + view[13]);
    dots[at] = right;
    dots[at + DOT.y] = down;
    dots[at + DOT.depth] = depth > near && depth > NEAREST * widths[point] && depth < far ? depth : Number.NaN;
    dots[at + DOT.width] = widths[point] * zoomY * shrink;
    dots[at + DOT.opacity] = shading.opacity;
    const isOnFilm = right >= 0 && down >= 0 && right < width && down < height;
    shows[point] = !isOnFilm || depth < surfaces[(down | 0) * width + (right | 0)] ? 1 : 0;
  }
  return shows;
}

/** Shades what shows of a groom, whose first point is number `base` of all. */
function gather(
  groom: Groom,
  base: number,
  film: Film,
  surfaces: Float32Array,
  lighting: HairLighting,
  pieces: Pieces,
): void {
  const { starts } = groom.strands;
  const dots = pieces.dots.subarray(base * DOT.size);
  const shows = project(groom, film, surfaces, dots);
  const shader = new HairShader(groom, lighting, film.camera);
  const { colors } = shader;
  for (let strand = 0; strand < starts.length - 1; strand++) {
    let first = -1;
    let end = 0;
    for (let point = starts[strand], at = point * DOT.size; point < starts[strand + 1] - 1; point++, at += DOT.size) {
      const depth = dots[at + DOT.depth] + dots[at + DOT.size + DOT.depth];
      const span = Math.abs(dots[at + DOT.size] - dots[at]) + Math.abs(dots[at + DOT.size + DOT.y] - dots[at + DOT.y]);
      if (!(depth > 0) || (shows[point] + shows[point + 1] === 0 && span < SHORT)) continue;
      if (first < 0) first = point;
      end = point + 2;
      pieces.firsts[pieces.count] = base + point;
      pieces.depths[pieces.count++] = depth;
    }
    if (first < 0) continue;
    shader.shade(strand, first, end);
    for (let point = first, from = 0; point < end; point++, from += 3) {
      for (let lane = 0; lane < 3; lane++) dots[point * DOT.size + DOT.color + lane] = colors[from + lane];
    }
  }
}

/** All grooms are drawn together, so that they hide and shade one another. `solids` cast shadows on them. */
export function drawHair(
  givenFilm: Film,
  givenGrooms: readonly Groom[],
  lights: readonly Light[],
  solids: readonly Instance[],
): void {
  const [film, grooms] = [monomorphicFilm(givenFilm), givenGrooms.map(monomorphicGroom)];
  const points = grooms.reduce((sum, { strands }) => sum + strands.widths.length, 0);
  if (points === 0) return;
  const depth = film.passes.depth ?? new Float32Array(film.width * film.height).fill(Number.POSITIVE_INFINITY);
  const lighting = lightHair(grooms, lights, solids, film.camera);
  const layer = HairLayer.for(film.width, film.height, points);
  const pieces = new Pieces(layer.dots, points);
  let base = 0;
  for (const groom of grooms) {
    gather(groom, base, film, depth, lighting, pieces);
    base += groom.strands.widths.length;
  }
  layer.draw(pieces.sorted(), depth);
  shadeSurfaces(film, depth, layer, lighting);
  layer.layOver(film.color, depth);
}
