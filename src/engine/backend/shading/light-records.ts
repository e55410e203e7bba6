/** Lights, surroundings and fog. runtime/records.ts says how to read this. */
export const LIGHT_RECORDS = {
  /** Float RGBA over all directions: `size` steps each way, in rows of `size + 2` texels. */
  OctahedralMap: { texels: 'address', size: 'int' },
  /** A rectangle of light, one unit away. Its axes are divided by its half sizes. */
  Softbox: { direction: 'vector', across: 'vector', upward: 'vector', radiance: 'vector' },
  /** Light from all around. The fourth lane holds the key light apart, so that it can be shadowed. */
  Environment: {
    zenith: 'vector',
    horizon: 'vector',
    floor: 'vector',
    nadir: 'vector',
    keyColor: 'vector',
    softboxes: 'address',
    softboxCount: 'int',
    /** Grey added to dull surfaces. The tone map takes off a reflection that they lack, which would crush dark colours. */
    veil: 'float',
    /** The fraction of this light that bounces into even the deepest cavity. */
    minOpenness: 'float',
    /** Scales its light on diffuse surfaces. At 0 it only shows in reflections. */
    diffuseGain: 'float',
    /** Replaces the gradient and the softboxes. */
    panorama: 'Sampler',
    /** Radiance for GGX alpha 0, then 1/64 doubling up to 1. */
    levels: 'address',
    irradiance: 'OctahedralMap',
  },
  /** One step of filling an environment's maps. */
  Prefilter: { environment: 'Environment', level: 'int' },
  /** One view, or the six faces of a cube in the order +X, -X, +Y, -Y, +Z, -Z. */
  Shadow: {
    views: 'address',
    viewCount: 'int',
    firstMap: 'int',
    /** For a spot's own map: the filter's radius in texels, and biases in render units and in texels. */
    blur: 'float',
    minDepth: 'float',
    blendOffset: 'float',
  },
  Light: {
    lightFromRender: 'matrix',
    /** Towards the light, for a directional one. */
    position: 'vector',
    intensity: 'vector',
    type: 'int',
    cosInner: 'float',
    cosOuter: 'float',
    /** Widens highlights, in units of GGX alpha. */
    size: 'float',
    profile: 'address',
    polarSteps: 'int',
    azimuthSteps: 'int',
    shadow: 'Shadow',
    /** See `Light` in scene/light.ts. */
    isPhysical: 'int',
    /** With scale, as is `lightFromRender`. */
    renderFromLight: 'matrix',
    shadowColor: 'vector',
    projected: 'Sampler',
    volume: 'LightVolume',
    /** From 1: see `Instance.links`. */
    link: 'int',
    exclusive: 'int',
    castsShadows: 'int',
    /** How many samples give a smooth result. */
    samples: 'int',
    /** Of the globe that casts soft shadows; for a directional light, in radians. */
    radius: 'float',
    decay: 'int',
    /** Where a physical light ends; 0 if it never does. */
    range: 'float',
    /** Render units in one of the scene's own, within which light does not decay. */
    unit: 'float',
    /** A spot's half angles in radians. */
    innerAngle: 'float',
    outerAngle: 'float',
    /** The tangent of `outerAngle`. */
    coneSlope: 'float',
    dropoff: 'float',
    /** The fraction that arrives from all sides alike, and casts no shadow. */
    ambientFraction: 'float',
    noHighlights: 'int',
  },
  LightVolume: {
    /** Concentric, directional and radial. */
    directions: 'vector',
    shape: 'int',
    decay: 'float',
    decayStart: 'float',
    dropoff: 'float',
    dropoffStart: 'float',
    torusRadius: 'float',
    coneEndRadius: 'float',
    /** In radians. */
    arc: 'float',
    turbulence: 'float',
    turbulenceFrequency: 'float',
    turbulenceTime: 'float',
  },
  /** Fog lies between `low` and `high`: heights in render space if it is layered, else distances along a ray. */
  Fog: {
    color: 'vector',
    /** Halvings of light per render unit. */
    density: 'float',
    low: 'float',
    high: 'float',
    /** If layered: the integral of the density from `low`, at `steps + 1` even heights. */
    integrals: 'address',
    steps: 'int',
  },
} as const;
