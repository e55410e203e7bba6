/** runtime/records.ts says how to read this. */
export const TRACING_RECORDS = {
  /** One picture for the ray tracer, with its `PathTracing`; or, if it has no `samples`, its `AntiAliasing` and `RayLimits`. */
  Tracing: {
    frame: 'Frame',
    film: 'address',
    /** If set, pixels are left here for the denoiser, and not on the film. */
    drafts: 'address',
    samples: 'int',
    bounces: 'int',
    noiseThreshold: 'float',
    fireflyLimit: 'float',
    aaMin: 'int',
    aaMax: 'int',
    aaThreshold: 'float',
    jitter: 'int',
    maxReflections: 'int',
    maxRefractions: 'int',
    maxShadowLevels: 'int',
    /** Running sums of the surroundings' light, for surfaces and for the ground. */
    sky: 'address',
    groundSky: 'address',
    /** The primitives that give light, in order, and running sums of their power. */
    emitters: 'address',
    emitterSums: 'address',
    emitterCount: 'int',
  },
} as const;
