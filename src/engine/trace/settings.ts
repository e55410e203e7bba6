/** The path tracer's settings. docs/path-tracing.md explains them. */
export interface PathTracing {
  /** The most paths through one pixel. */
  samples: number;
  /** How often light may bounce after the first surface. Passing through glass and cut-outs is counted apart. */
  bounces: number;
  /** A pixel is done once its noise is below this share of the display's range. At 0, it takes every sample. */
  noiseThreshold: number;
  /** No path adds more than this after a rough bounce, where 1 is white. At 0, there is no limit. */
  fireflyLimit: number;
}

export const DEFAULT_PATH_TRACING: PathTracing = { samples: 256, bounces: 6, noiseThreshold: 0.006, fireflyLimit: 8 };

export const MAX_SAMPLES = 65536;
export const MAX_BOUNCES = 64;
