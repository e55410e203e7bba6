export const MOTION_LIMITS = {
  /** From the start of a simulation to the frame that is asked for. */
  frames: 10_000,
  substeps: 64,
  /** Of each of a scene's lists: fields, emitters and so on. */
  listed: 500,
  /** Alive at once, from one emitter. */
  particles: 2_000_000,
  tubeSegments: 400_000,
  bodies: 500,
  softPoints: 100_000,
  fieldVertices: 1000,
  /** A point further out than this has been flung there by an unstable set-up. */
  distance: 1e7,
} as const;
