import { invert } from '../../math/matrix.ts';
import { column, facingAway, type Mat4, normalize, scale, type Vec3 } from '../../math/vector.ts';
import type { Light } from '../../scene/light.ts';
import { lookingIn, parallelView, perspectiveView } from '../raster/views.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';

/** Only the strongest lights shine, and only the strongest of those cast shadows. */
const MAX_LIGHTS = 64;
const MAX_SHADOWED_LIGHTS = 8;
/** Texels kept free around a shadow map, for its filter. */
const MARGIN = 6;
/** From this far, one view takes in the whole scene; nearer lights need a cube. */
const OUTSIDE = 1.25;
const CUBE: Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];
/** No light is a true point: each has this radius in radians, which keeps highlights steady. */
const LIGHT_RADIUS = 0.03;
export const HIGHLIGHT_SIZE = LIGHT_RADIUS / 2;

/** A light whose transform is rigid and leads to render space, and whose intensity is for render units. */
export type PlacedLight = Light & { renderFromLight: Mat4 };

export interface LightList {
  records: Fields<'Light'>[];
  shadowMapCount: number;
  /** Of the largest map. */
  shadowMapSize: number;
}

/** The one view of a shadow cast from the unit vector `toLight`. */
export function distantShadowView(toLight: Vec3, size: number): Fields<'View'> {
  return parallelView(lookingIn(toLight), size / 2 - MARGIN, size, size);
}

function shadowViews({ type, renderFromLight }: PlacedLight, size: number): Fields<'View'>[] {
  if (type === 'directional') return [distantShadowView(column(renderFromLight, 2), size)];
  const position = column(renderFromLight, 3);
  const distance = Math.hypot(...position);
  const look = (backward: Vec3, slope: number): Fields<'View'> =>
    perspectiveView(facingAway(backward, position), (size / 2 - MARGIN) / slope, size, size);
  if (distance > OUTSIDE) return [look(normalize(position), 1 / Math.sqrt(distance ** 2 - 1))];
  return CUBE.map((forward) => look(scale(forward, -1), 1));
}

function strength({ type, color, intensity, renderFromLight }: PlacedLight): number {
  const distance = type === 'directional' ? 1 : Math.max(0.5, Math.hypot(...column(renderFromLight, 3)));
  return (Math.max(...color) * intensity) / distance ** 2;
}

function describe(heap: Heap, light: PlacedLight): Fields<'Light'> {
  const profile = light.type === 'point' ? light.profile : undefined;
  const cosOuter = light.type === 'spot' ? Math.cos(light.outerAngle) : -1;
  return {
    lightFromRender: invert(light.renderFromLight),
    position: column(light.renderFromLight, light.type === 'directional' ? 2 : 3),
    intensity: scale(light.color, light.intensity),
    type: codeOf('LightType', light.type),
    // A cone's edge is never quite hard, or it would be jagged.
    cosInner: light.type === 'spot' ? Math.cos(Math.min(light.innerAngle, light.outerAngle * 0.97)) : 1,
    cosOuter,
    size: HIGHLIGHT_SIZE,
    samples: 1,
    profile: heap.copy(profile?.values),
    polarSteps: profile?.polarSteps,
    azimuthSteps: profile?.azimuthSteps,
  };
}

/** With a `shadowSize` of 0, rays find the shadows. */
export function packLights(heap: Heap, lights: readonly PlacedLight[], shadowSize: number): LightList {
  const shining = lights
    .filter((light) => strength(light) > 0)
    .sort((a, b) => strength(b) - strength(a))
    .slice(0, MAX_LIGHTS);
  let shadowMapCount = 0;
  const records = shining.map((light, rank) => {
    const radius = light.type === 'directional' ? HIGHLIGHT_SIZE : 0;
    if (shadowSize === 0) return { ...describe(heap, light), castsShadows: true, radius };
    if (rank >= MAX_SHADOWED_LIGHTS) return describe(heap, light);
    const views = shadowViews(light, shadowSize);
    const shadow = heap.record('Shadow', {
      views: heap.records('View', views),
      viewCount: views.length,
      firstMap: shadowMapCount,
    });
    shadowMapCount += views.length;
    return { ...describe(heap, light), shadow };
  });
  return { records, shadowMapCount, shadowMapSize: shadowSize };
}
