/** The path tracer's settings. docs/guides/path-tracing.md explains them. */
export interface PathTracing {
  /** The most paths through one pixel. */
  samples: number;
  /** How often light may bounce after the first surface. Passing through glass and cut-outs is counted apart. */
  bounces: number;
  /**
   * A pixel is done once its noise is below this fraction of the display's range, and what noise is left is smoothed. At 0,
   * it takes every sample and stays as it is.
   */
  noiseThreshold: number;
  /** No path adds more than this after a rough bounce, where 1 is white. At 0, there is no limit. */
  fireflyLimit: number;
}

const DEFAULT_PATH_TRACING: PathTracing = { samples: 128, bounces: 6, noiseThreshold: 0.006, fireflyLimit: 8 };

export const MAX_SAMPLES = 65536;
export const MAX_BOUNCES = 64;

/** A turntable's frames move, which hides their noise, and they are many. */
const TURNTABLE_DEFAULTS: Partial<PathTracing> = { samples: 32, noiseThreshold: 0.012 };

/** The shutter samples of a motion-blurred film share its samples. */
export function pathTracingFor(
  asked: Partial<PathTracing> = {},
  { isTurntable, shutterSampleCount }: { isTurntable: boolean; shutterSampleCount: number },
): PathTracing {
  const given = Object.entries(asked).filter(([, value]) => value !== undefined);
  const settings = { ...DEFAULT_PATH_TRACING, ...(isTurntable && TURNTABLE_DEFAULTS), ...Object.fromEntries(given) };
  return { ...settings, samples: Math.ceil(settings.samples / shutterSampleCount) };
}
