// The glow, halo and flare of a light. They arise in the lens, so nothing in the scene hides them.

import { type Film, type FilmCamera, project } from '../../image/film.ts';
import { invert, multiply, transformPoint } from '../../math/matrix.ts';
import { saturate, smoothstep } from '../../math/scalars.ts';
import { column, dot, normalize, scale, type Vec2, type Vec3 } from '../../math/vector.ts';
import type { LightGlow, LightHalo, VisibleLight } from '../../scene/effects.ts';
import { addLight } from '../blending.ts';
import { tinted } from '../hue.ts';
import { beamAt, decayAt } from './beam.ts';
import { STAR_REACH, star, unevenness } from './breakup.ts';
import { fadeAt, fadeTable } from './fades.ts';
import { drawLensFlare } from './lens-flare.ts';
import { forEachPixelNear } from './spot-on-film.ts';

/** Radii at a spread of 1, as fractions of the image's height. */
const GLOW_RADIUS = 0.2;
const HALO_RADIUS = 0.42;
const HALO_GAIN = 0.16;
/** A flare dies away as its light goes this far out of the image, in image heights. */
const FLARE_MARGIN = 0.25;

/** Where the light is in camera space, and the fraction of it that reaches the eye. Nothing if it is behind. */
function sight(light: VisibleLight, camera: FilmCamera): { position: Vec3; fraction: number } | undefined {
  const cameraFromLight = multiply(invert(camera.worldFromCamera), light.worldFromLight);
  const backward = normalize(column(cameraFromLight, 2));
  if (light.type === 'directional')
    return camera.perspective && backward[2] < 0 ? { position: backward, fraction: 1 } : undefined;
  const position = transformPoint(cameraFromLight, [0, 0, 0]);
  if (position[2] >= 0) return undefined;
  const fromEye: Vec3 = camera.perspective ? position : [0, 0, position[2]];

  const beam = light.cone ? beamAt(dot(normalize(fromEye), backward), light.cone) : 1;
  return { position, fraction: beam * decayAt(Math.hypot(...fromEye), light.decay) };
}

function drawGlow(film: Film, middle: Vec2, light: Vec3, glow: LightGlow): void {
  const radius = glow.spread * GLOW_RADIUS * film.region.imageHeight;
  const [red, green, blue] = tinted(light, glow.color, glow.intensity);
  const fade = fadeTable(glow.type);
  const rays = star(glow, 0.6 / radius);
  const gainAt = unevenness(glow);
  forEachPixelNear(film, middle, radius, rays ? STAR_REACH : 1, (at, x, y) => {
    const r = Math.sqrt(x * x + y * y);
    const gain = gainAt && r < 1 ? gainAt(x, y) : 1;
    const ray = rays ? rays(x, y) : 0;
    const middleLane = fadeAt(fade, r, 1) * gain + ray;
    const hidden = saturate(2 * glow.opacity * saturate(4 * middleLane));
    addLight(
      film.color,
      at,
      red * (fadeAt(fade, r, 0) * gain + ray),
      green * middleLane,
      blue * (fadeAt(fade, r, 2) * gain + ray),
      hidden,
    );
  });
}

function drawHalo(film: Film, middle: Vec2, light: Vec3, halo: LightHalo): void {
  const [red, green, blue] = tinted(light, halo.color, halo.intensity * HALO_GAIN);
  const fade = fadeTable(halo.type);
  forEachPixelNear(film, middle, halo.spread * HALO_RADIUS * film.region.imageHeight, 1, (at, x, y) => {
    const r = Math.sqrt(x * x + y * y);
    addLight(film.color, at, red * fadeAt(fade, r, 0), green * fadeAt(fade, r, 1), blue * fadeAt(fade, r, 2));
  });
}

function fractionInView({ region }: Film, [x, y]: Vec2): number {
  const [across, down] = [x + region.left, y + region.top];
  const beyond = Math.max(-across, across - region.imageWidth, -down, down - region.imageHeight);
  return 1 - smoothstep(0, FLARE_MARGIN * region.imageHeight, beyond);
}

export function drawLightGlow(film: Film, light: VisibleLight): void {
  const seen = sight(light, film.camera);
  if (!seen || seen.fraction === 0) return;
  const middle = project(film, seen.position);
  const color = scale(light.color, light.intensity * seen.fraction);
  if (light.glow) drawGlow(film, middle, color, light.glow);
  if (light.halo && light.glow?.intensity !== 0) drawHalo(film, middle, color, light.halo);
  const flaring = fractionInView(film, middle);
  if (light.lensFlare && flaring > 0) drawLensFlare(film, middle, scale(color, flaring), light.lensFlare);
}
