import { type Mat4, radians } from '../../math/vector.ts';
import { constantOf, multiply } from '../../scene/graph-algebra.ts';
import { blackbody } from '../../scene/graph-color.ts';
import { clipping, orthographicLens, perspectiveLens } from '../../scene/lens.ts';
import { type Light, physicalLight } from '../../scene/light.ts';
import type { Camera } from '../../scene/scene.ts';
import type { Prim } from './composition/prim.ts';
import { stringsOf } from './layer.ts';
import { vectorAt } from './transform.ts';

// The schemas' defaults. Lens and film are measured in tenths of a world unit.
const FOCAL_LENGTH = 50;
const HORIZONTAL_APERTURE = 20.955;
const VERTICAL_APERTURE = 15.2908;
const APERTURE_UNIT = 0.1;
const SUN = { intensity: 50_000, degrees: 0.53 };
/** By the schema, a distant light this weak gives next to no light. Whoever wrote it meant an irradiance. */
const MOST_IRRADIANCE = 100;

export function readCamera(prim: Prim, worldFromCamera: Mat4): Camera {
  const aperture = Math.abs(prim.number('verticalAperture') || VERTICAL_APERTURE);
  const verticalFov = 2 * Math.atan(aperture / 2 / Math.abs(prim.number('focalLength') || FOCAL_LENGTH));
  const aspect = Math.abs(prim.number('horizontalAperture') || HORIZONTAL_APERTURE) / aperture;
  const lens =
    prim.token('projection') === 'orthographic'
      ? orthographicLens(aperture * APERTURE_UNIT, aspect)
      : perspectiveLens(verticalFov, aspect);
  // The lens is opened up to the longer side of the film.
  const slide = (name: string): number =>
    (prim.number(`${name}ApertureOffset`) ?? 0) / (aperture * Math.max(1, aspect));
  const shift = [slide('horizontal'), slide('vertical')] as const;
  const [near, far] = prim.numbers('clippingRange') ?? [];
  return { name: prim.path, worldFromCamera, lens, ...(shift.some(Boolean) && { shift }), ...clipping(near, far) };
}

/** A light with an area becomes a point or a wide spot that is as bright from afar. */
export function readLight(prim: Prim, worldFromLight: Mat4): Light | undefined {
  const input = (name: string, fallback: number): number => lightInput(prim, name) ?? fallback;
  const isDistant = prim.typeName === 'DistantLight';
  const radiance = input('intensity', isDistant ? SUN.intensity : 1) * 2 ** input('exposure', 0);
  const tint = input('enableColorTemperature', 0) ? blackbody(input('colorTemperature', 6500)) : 1;
  const given = vectorAt(prim.numbers('inputs:color') ?? prim.numbers('color'), 0, [1, 1, 1]);
  const [red, green, blue] = constantOf(multiply(given, tint)) ?? given;
  const base = { name: prim.path, worldFromLight, color: [red, green, blue] as const };
  if (isDistant) {
    const disc = Math.PI * Math.sin(radians(input('angle', SUN.degrees)) / 2) ** 2;
    const isIrradiance = input('normalize', 0) || disc === 0 || radiance <= MOST_IRRADIANCE;
    return physicalLight({ ...base, type: 'directional', intensity: isIrradiance ? radiance : radiance * disc });
  }
  const emitter = emitterOf(prim, worldFromLight);
  if (!emitter) return undefined;
  const intensity = radiance * (input('normalize', 0) || emitter.outline === 0 ? emitter.fraction : emitter.outline);
  const cone = input('shaping:cone:angle', stringsOf(prim.metadata('apiSchemas')).includes('ShapingAPI') ? 90 : 180);
  // A flat light already shines to one side only.
  if (cone < (emitter.fraction < 1 ? 180 : 90)) {
    const innerAngle = radians(cone) * (1 - Math.min(Math.max(input('shaping:cone:softness', 0), 0), 1));
    return physicalLight({ ...base, type: 'spot', intensity, innerAngle, outerAngle: radians(cone) });
  }
  if (emitter.fraction < 1) return physicalLight({ ...base, type: 'point', intensity });
  return physicalLight({ ...base, type: 'spot', intensity, innerAngle: 0, outerAngle: Math.PI / 2 });
}

/** Older files have no `inputs:` before the names. */
function lightInput(prim: Prim, name: string): number | undefined {
  return prim.number(`inputs:${name}`) ?? prim.number(name);
}

/** The area of a light as seen from the front, and the fraction of its whole surface that this is. */
function emitterOf(prim: Prim, matrix: Mat4): { outline: number; fraction: number } | undefined {
  const stretch = Math.hypot(...matrix.slice(0, 3)) * Math.hypot(...matrix.slice(4, 7));
  const radius = lightInput(prim, 'radius') ?? 0.5;
  const side = (name: string): number => lightInput(prim, name) ?? 1;
  switch (prim.typeName) {
    case 'SphereLight':
      return { outline: stretch * Math.PI * radius ** 2, fraction: 1 / 4 };
    case 'CylinderLight':
      return { outline: stretch * 2 * radius * side('length'), fraction: 1 / Math.PI };
    case 'DiskLight':
      return { outline: stretch * Math.PI * radius ** 2, fraction: 1 };
    case 'RectLight':
      return { outline: stretch * side('width') * side('height'), fraction: 1 };
    default:
      return undefined;
  }
}
