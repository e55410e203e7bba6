import type { Camera } from './scene.ts';

// A poster is square, so a wide camera is opened up until its whole width fits, and nothing that was framed is cut off.

export function perspectiveLens(verticalFov: number, aspect = 1): Camera['lens'] {
  return { type: 'perspective', verticalFov: 2 * Math.atan(Math.tan(verticalFov / 2) * Math.max(1, aspect)) };
}

export function orthographicLens(height: number, aspect = 1): Camera['lens'] {
  return { type: 'orthographic', height: height * Math.max(1, aspect) };
}
