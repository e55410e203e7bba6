import { type Film, pixelSizeAt, project } from '../../image/film.ts';
import { mix, saturate } from '../../math/scalars.ts';
import { add, dot, normalize, scale, type Vec3 } from '../../math/vector.ts';
import type { Effects } from '../../scene/effects.ts';
import type { LineKind, ToonOutlines } from '../../scene/toon-outlines.ts';
import { lightShownAs } from '../display.ts';
import type { Pen } from '../lines/draw-strokes.ts';
import type { LinePoint } from '../lines/line.ts';
import { greyAt } from '../texels.ts';

/** Under `screenspaceWidth`, a width of 1 is this fraction of the image's height. */
const SCREEN_UNIT = 1 / 20;
/** How far inside a line the light on its surface is read, in pixels. */
const METER_DEPTHS = [2, 4, 6];

const mapAt = (map: ToonOutlines['lineWidthMap'], { uv }: LinePoint): number =>
  typeof map === 'number' ? map : greyAt(map, ...uv);

/** How bright the film is just inside the line, from 0 to 1 as the eye sees it. */
function brightnessAt(film: Film, { position, normal }: LinePoint): number {
  const pixelSize = pixelSizeAt(film.camera, -position[2]);
  let sum = 0;
  for (const depth of METER_DEPTHS) {
    const [x, y] = project(film, add(position, scale(normal, -depth * pixelSize)));
    const at =
      4 *
      (Math.floor(saturate(y / film.height) * (film.height - 0.5)) * film.width +
        Math.floor(saturate(x / film.width) * (film.width - 0.5)));
    sum += Math.sqrt(saturate(Math.max(film.color[at], film.color[at + 1], film.color[at + 2])));
  }
  return sum / METER_DEPTHS.length;
}

export function toonPen(film: Film, toon: ToonOutlines, kind: LineKind, effects: Effects): Pen {
  const { camera, region } = film;
  const isShell = kind === 'profile' && toon.profileLines === 'offsetMesh';
  const toEye = ({ position }: LinePoint): Vec3 => (camera.perspective ? normalize(scale(position, -1)) : [0, 0, 1]);

  const inPixels = (width: number, { position }: LinePoint): number => {
    const inPerspective = width / pixelSizeAt(camera, -position[2]);
    if (!toon.screenspaceWidth) return inPerspective;
    const scaled = mix(width * SCREEN_UNIT * region.imageHeight, inPerspective, toon.distanceScaling);
    return width > 0 ? Math.min(toon.maxPixelWidth, Math.max(toon.minPixelWidth, scaled)) : 0;
  };

  const radiusAt = (point: LinePoint): number => {
    const facing = dot(point.normal, toEye(point));
    if (kind === 'crease' && !toon.backfacingCreases && facing < 0) return 0;
    // A profile is always seen edge on. It is weighted underneath instead, as an inker would.
    const byAngle = kind === 'profile' ? 0.5 - 0.5 * point.normal[1] : Math.abs(facing);
    let width = toon.lineWidth * 2 * mapAt(toon.lineWidthMap, point) * toon[`${kind}LineWidth`] * point.weight;
    width *= mix(1, byAngle, toon[`${kind}WidthModulation`]);
    if (toon.lightingBasedWidth !== 0) width *= 1 - toon.lightingBasedWidth * brightnessAt(film, point);
    // A shell stands out by the whole width, and its inner half is hidden.
    return Math.min(region.imageHeight, inPixels(width, point) * (isShell ? 1 : 0.5));
  };

  return {
    color: lightShownAs(toon[`${kind}Color`], effects),
    radiusAt,
    opacityAt: (point) => saturate(toon.lineOpacity * mapAt(toon.lineOpacityMap, point)),
    offset: toon.lineOffset,
    depthBias: toon.depthBias,
    thinning: toon.lineEndThinning,
    extension: toon.lineExtend,
    isShell,
  };
}
