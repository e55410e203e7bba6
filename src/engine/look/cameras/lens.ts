// From a camera's film back, lens and pose to what it sees.
import { text } from '../../../messages/text.ts';
import { multiply, rotation, translation } from '../../math/matrix.ts';
import { distanceBetween, type Mat4, radians, type Vec2 } from '../../math/vector.ts';
import type { Eye } from '../../render/render-settings.ts';
import type { DepthOfField } from '../../scene/effects.ts';
import type { Camera } from '../../scene/scene.ts';
import { aimed } from '../aim.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import type { Projector } from '../textures/lookup.ts';
import type { CameraDefinition } from './camera-schema.ts';

const MILLIMETRES_PER_INCH = 25.4;

/** Refuses what contradicts itself, or would do nothing. */
export function checkCamera(camera: CameraDefinition): void {
  if (!camera.filmBack.every((side) => side > 0)) throw refuse(camera, 'filmBack', text.looks.notPositive);
  if (camera.near >= camera.far) throw refuse(camera, 'near', text.looks.mustBeBelow('far'));
  if (camera.angleOfView !== undefined) refuseUnused(camera, ['focalLength'], 'angleOfView', 'with');
  if (camera.type === 'perspective') refuseUnused(camera, ['orthographicWidth'], '"type": "orthographic"');
  else refuseUnused(camera, ['focalLength', 'angleOfView', 'depthOfField'], '"type": "orthographic"', 'with');
  if (!isWritten(camera, 'depthOfField')) {
    refuseUnused(camera, ['fStop', 'autoFocus', 'focalDistance', 'unitsPerFoot'], '"depthOfField": true');
  }
}

/** The default `far` hides a whole scene that is modelled in centimetres. */
export const looksPastFar = (camera: CameraDefinition): boolean =>
  !isWritten(camera, 'far') && distanceBetween(camera.position, camera.lookAt) > camera.far;

/** In millimetres. */
function focalLengthOf({ angleOfView, focalLength, filmBack }: CameraDefinition): number {
  return angleOfView === undefined
    ? focalLength
    : (MILLIMETRES_PER_INCH * filmBack[0]) / (2 * Math.tan(radians(angleOfView / 2)));
}

/** `aspect` is the picture's width over its height, as it is shown. */
export function projectorOf(camera: CameraDefinition, aspect: number, eye?: Eye): Projector & { offset: Vec2 } {
  const { filmBack, filmOffset, fit, fitOffset } = camera;
  const isOrthographic = camera.type === 'orthographic';
  const perInch = isOrthographic
    ? camera.orthographicWidth / filmBack[0]
    : MILLIMETRES_PER_INCH / focalLengthOf(camera);
  const [halfWidth, halfHeight] = filmBack.map((inches) => (perInch * inches) / 2);
  const spansWidth = fit === 'fill' ? aspect >= halfWidth / halfHeight : fit === 'horizontal';
  const gate: Vec2 = spansWidth ? [halfWidth, halfWidth / aspect] : [halfHeight * aspect, halfHeight];
  const offset = (axis: number, half: number): number =>
    perInch * filmOffset[axis] + fitOffset * Math.abs(half - gate[axis]);

  // Eyes that meet do so by shifting their films, since turning them in would skew the two pictures apart.
  const aside = eye === undefined ? 0 : (eye === 'left' ? -camera.eyeOffset : camera.eyeOffset) / 2;
  const convergence = camera.parallel
    ? 0
    : -aside / (isOrthographic ? 1 : distanceBetween(camera.position, camera.lookAt));
  return {
    worldFromCamera: multiply(poseOf(camera), translation([aside, 0, 0])),
    isOrthographic,
    filmGate: [halfWidth, halfHeight],
    resolutionGate: gate,
    offset: [offset(0, halfWidth) + convergence, offset(1, halfHeight)],
  };
}

export function cameraOf(camera: CameraDefinition, aspect: number, eye?: Eye): Camera {
  const { worldFromCamera, isOrthographic, resolutionGate, offset } = projectorOf(camera, aspect, eye);
  const { name = '', near, far } = camera;
  const height = 2 * resolutionGate[1];
  const lens: Camera['lens'] = isOrthographic
    ? { type: 'orthographic', height }
    : { type: 'perspective', verticalFov: 2 * Math.atan(height / 2) };
  return { name, worldFromCamera, lens, shift: [offset[0] / height, offset[1] / height], near, far };
}

function poseOf(camera: CameraDefinition): Mat4 {
  return multiply(aimed(camera, camera.position, camera.lookAt, camera.up), rotation([0, 0, 1], radians(camera.twist)));
}

export function depthOfFieldOf(camera: CameraDefinition): DepthOfField | undefined {
  const { fStop, autoFocus, unitsPerFoot, near, far } = camera;
  if (!camera.depthOfField) return undefined;
  const units =
    camera.focalDistance === undefined
      ? distanceBetween(camera.position, camera.lookAt)
      : camera.focalDistance * unitsPerFoot;
  const focalDistance = Math.min(far, Math.max(near, units)) / unitsPerFoot;
  return { fStop, focalLength: focalLengthOf(camera), focalDistance, autoFocus, unitsPerFoot };
}
