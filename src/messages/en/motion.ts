import { quoted } from '../wording.ts';

export const motion = {
  needs: (field: string): string => `this needs ${quoted(field)} as well.`,
  noDirection: 'a direction cannot be 0, 0, 0.',
  tooLong: (frame: number, start: number, most: number): string =>
    `frame ${frame} is more than ${most} frames after this simulation starts, at frame ${start}. Start it later, or render earlier frames.`,
  unstable: (frame: number): string =>
    `the simulation became unstable at frame ${frame}. Weaken the forces on it, give it more mass, or raise "substeps" in "dynamics".`,
  tooManyVertices: (most: number): string => `the object has more than ${most} vertices. Use a coarser one.`,
  tooManyParticles: (most: number): string =>
    `more than ${most} particles would be alive at once. Lower the rate, the lifespan or the number of children.`,
  tooManyTubes: (most: number): string =>
    `more than ${most} pieces of tube would be drawn. Lower the rate, or draw them as "thinGas" with a "streak".`,
  tooManyBodies: (most: number): string => `there are more than ${most} active bodies.`,
  noSurface: (name: string): string => `${quoted(name)} has no surface at the frame where the simulation starts.`,
  simulatedTwice: (name: string): string => `${quoted(name)} is already moved by another body or soft body.`,
  meshChanges: (name: string): string =>
    `the number of vertices of ${quoted(name)} changes over time. Give it fixed "segments".`,
  nothingSimulated: 'nothing here is simulated. Add "particles", "hair", "bodies" or "softBodies".',
  noEmitter: 'particles need an "object" or a "light" to leave from.',
  leastAboveMost: (least: string, low: number, most: string, high: number): string =>
    `${least} is ${low}, which is above ${most}, ${high}.`,
  notClosed: (name: string): string => `${quoted(name)} is not a closed surface, and so has no volume.`,
  uncut: 'This has vertices only at its corners, so it cannot bend. Give it "segments": [24, 24] or so.',
  pinsNothing: "no vertex lies in this box. Its corners are in the object's own space, before its transform.",
  noPixelWarp: 'a warp moves vertices only. Use "triangle", and give the object more "segments".',
};
