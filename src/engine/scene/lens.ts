import type { Camera } from './scene.ts';

// A poster is square, so a wide camera is opened up until its whole width fits, and nothing that was framed is cut off.

export function perspectiveLens(verticalFov: number, aspect = 1): Camera['lens'] {
  return { type: 'perspective', verticalFov: 2 * Math.atan(Math.tan(verticalFov / 2) * Math.max(1, aspect)) };
}

export function orthographicLens(height: number, aspect = 1): Camera['lens'] {
  return { type: 'orthographic', height: height * Math.max(1, aspect) };
}

/** A file's clipping planes, where they make sense. */
export function clipping(near = 0, far = Number.POSITIVE_INFINITY): Pick<Camera, 'near' | 'far'> {
  if (!(far > near)) return {};
  return { ...(near > 0 && { near }), ...(far > 0 && Number.isFinite(far) && { far }) };
}
