// Ghosts of the aperture, strung along a line from a light through the lens's axis.

import type { Film } from '../../image/film.ts';
import { randomAt } from '../../math/random.ts';
import { mix, saturate, smoothstep } from '../../math/scalars.ts';
import type { Vec2, Vec3 } from '../../math/vector.ts';
import type { LensFlare } from '../../scene/effects.ts';
import { addLight } from '../blending.ts';
import { hsvOf, rgbOf, tinted } from '../hue.ts';
import { forEachPixelNear } from './spot-on-film.ts';

/** The radius of a ghost of size 1, as a fraction of the image's height. */
const GHOST_RADIUS = 0.13;
/** At a length of 1, the ghosts end this many times as far from the light as the axis is. */
const CHAIN_LENGTH = 2.1;
const BRIGHTNESS = 0.12;
/** Each colour comes to a slightly different size, which fringes the rim. */
const DISPERSION = 0.025;
/** The normals of a hexagon's sides, a little off level as an iris's blades are. */
const BLADES = [12, 72, 132].flatMap((degrees) => [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180)));

function distanceInHexagon(x: number, y: number): number {
  let distance = 0;
  for (let at = 0; at < BLADES.length; at += 2)
    distance = Math.max(distance, Math.abs(x * BLADES[at] + y * BLADES[at + 1]));
  return distance * 1.1;
}

function drawGhost(film: Film, middle: Vec2, radius: number, color: Vec3, hollowness: number, flare: LensFlare): void {
  const softness = Math.max(0.6 * saturate(1 - flare.focus) ** 2, 1 / radius);
  const level = (r: number): number => (1 - smoothstep(1 - softness, 1 + softness, r)) * mix(1, r * r * r, hollowness);
  forEachPixelNear(film, middle, radius, 1.1 * (1 + softness), (at, x, y) => {
    const r = flare.hexagon ? distanceInHexagon(x, y) : Math.sqrt(x * x + y * y);
    addLight(
      film.color,
      at,
      color[0] * level(r * (1 - DISPERSION)),
      color[1] * level(r),
      color[2] * level(r * (1 + DISPERSION)),
    );
  });
}

/** `source` is where the light is on the film, and `light` its colour and strength. */
export function drawLensFlare(film: Film, source: Vec2, light: Vec3, flare: LensFlare): void {
  const { left, top, imageWidth, imageHeight } = film.region;
  const axis = [((1 + flare.horizontal) * imageWidth) / 2 - left, ((1 - flare.vertical) * imageHeight) / 2 - top];
  const [hue, saturation, value] = hsvOf(...flare.flareColor);
  const count = Math.round(flare.numCircles);
  for (let ghost = 0; ghost < count; ghost++) {
    const [place, size, shift, strength, hollowness] = [0, 1, 2, 3, 4].map((trait) => randomAt(ghost, trait, 11));
    const along = mix(0.12, 1, (ghost + place) / count) * CHAIN_LENGTH * flare.length;
    const middle: Vec2 = [mix(source[0], axis[0], along), mix(source[1], axis[1], along)];
    // Most ghosts are small, and the large ones spread their light thinner.
    const largeness = size ** 2.5;
    const radius = mix(flare.minSize, flare.maxSize, largeness) * GHOST_RADIUS * imageHeight;
    const gain = (flare.flareIntensity * BRIGHTNESS * mix(0.25, 1.6, strength ** 2)) / (0.55 + 3.5 * largeness);
    const coating = rgbOf([hue + (shift - 0.5) * flare.colorSpread * 1.6, saturation, value]);
    drawGhost(film, middle, radius, tinted(light, coating, gain), 0.85 * hollowness * saturate(4 * largeness), flare);
  }
}
