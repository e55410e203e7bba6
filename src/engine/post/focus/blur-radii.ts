import type { Film } from '../../image/film.ts';
import type { DepthOfField } from '../../scene/effects.ts';

const MILLIMETRES_PER_FOOT = 304.8;
/** The widest blur, as a share of the image's height. */
const MAX_RADIUS = 0.08;

function focusDepth({ width, height, region, camera }: Film, depth: Float32Array, lens: DepthOfField): number {
  const x = Math.floor(region.imageWidth / 2) - region.left;
  const y = Math.floor(region.imageHeight / 2) - region.top;
  const seen = lens.autoFocus && x >= 0 && x < width && y >= 0 && y < height ? depth[y * width + x] : Number.NaN;
  const wanted = Number.isFinite(seen) ? seen : lens.focalDistance * lens.unitsPerFoot;
  return Math.min(camera.far ?? wanted, Math.max(camera.near ?? wanted, wanted));
}

/** The radius of each pixel's circle of confusion under a thin lens; negative in front of the focus. */
export function blurRadii(film: Film, depth: Float32Array, lens: DepthOfField): Float32Array {
  const { zoom, perspective } = film.camera;
  const focus = focusDepth(film, depth, lens);
  const aperture = ((lens.focalLength / lens.fStop) * lens.unitsPerFoot) / MILLIMETRES_PER_FOOT;
  const atInfinity = (zoom[1] * aperture) / 2 / focus;
  const limit = MAX_RADIUS * film.region.imageHeight;
  return depth.map(
    (z) => Math.max(-limit, Math.min(limit, atInfinity * (perspective ? 1 - focus / z : z - focus))) || 0,
  );
}
