/** Materials, their programs and their textures. runtime/records.ts says how to read this. */
export const MATERIAL_RECORDS = {
  /** A material's values at one point. */
  Surface: {
    baseColor: 'vector',
    emission: 'vector',
    specularColor: 'vector',
    normal: 'vector',
    sheenColor: 'vector',
    subsurfaceColor: 'vector',
    metallic: 'float',
    roughness: 'float',
    specular: 'float',
    occlusion: 'float',
    opacity: 'float',
    clearcoat: 'float',
    clearcoatRoughness: 'float',
    sheenRoughness: 'float',
    transmission: 'float',
    subsurface: 'float',
    /** Read only if `isAnisotropic`: the direction's x and y, and the alphas along and across it. */
    anisotropy: 'vector',
    /** Read only if `hasFilm`: its weight, thickness and index. */
    thinFilm: 'vector',
    /** The rest are `ClassicTerms`, and may be read only if the material is `classic`. */
    phongColor: 'vector',
    blinnColor: 'vector',
    mirrorColor: 'vector',
    transparency: 'vector',
    translucentColor: 'vector',
    undirectedColor: 'vector',
    shinyness: 'float',
    eccentricity: 'float',
    specularRolloff: 'float',
    glowIntensity: 'float',
    matteTransparency: 'float',
  },
  /** `ClassicSettings`, with lengths in render units and limits capped by the shot's. */
  Classic: {
    reflection: 'Sampler',
    shadingMap: 'Sampler',
    /** Whether rays find what `mirrorColor` shows. If not, `mappedReflection` does. */
    tracesMirror: 'int',
    glows: 'int',
    useBackColor: 'int',
    translucenceDepth: 'float',
    opacityDepth: 'float',
    transparencyDepth: 'float',
    reflectLimit: 'int',
    refractLimit: 'int',
    shadowLimit: 'int',
    refractionJitter: 'float',
    refractionSamples: 'int',
    surfaceWidth: 'float',
    chromaticAberration: 'float',
  },
  Material: {
    /** Beer-Lambert extinction, in halvings per render unit. */
    extinction: 'vector',
    /** The values that are the same everywhere; `program` overwrites the others. */
    constants: 'Surface',
    /** Its place among the scene's materials. */
    id: 'int',
    program: 'Program',
    opacityProgram: 'Program',
    alphaMode: 'int',
    alphaCutoff: 'float',
    ior: 'float',
    hasNormalMap: 'int',
    hasSheen: 'int',
    isAnisotropic: 'int',
    hasFilm: 'int',
    /** How much of the start of a `Surface` it uses. */
    surfaceBytes: 'int',
    /** Light may pass through some of it. */
    transmits: 'int',
    /** Light passes through most of it, so it casts only a faint shadow. */
    clear: 'int',
    /** Polished metal, whose reflections are traced. */
    mirrors: 'int',
    thinWalled: 'int',
    unlit: 'int',
    classic: 'Classic',
  },
  Program: { instructions: 'address', length: 'int' },
  /** An operand is the address of a constant, or `2 * register + 1`. `detail` depends on the operation. */
  Instruction: {
    operation: 'int',
    target: 'address',
    a: 'address',
    b: 'address',
    c: 'address',
    detail: 'address',
    isPacked: 'int',
  },
  /** Linear RGBA as 16-bit fractions or floats, in the order that kernels/surface/texture.ts gives. */
  MipLevel: { texels: 'address', width: 'int', height: 'int' },
  /** `pixels` are the image's own bytes or floats, until `buildMipMaps` has run. */
  Texture: { pixels: 'address', levels: 'address', levelCount: 'int', isFloat: 'int', isSrgb: 'int' },
  Sampler: {
    /** Where the UV transform takes the two axes and the origin. */
    uAxis: 'vector',
    vAxis: 'vector',
    origin: 'vector',
    texture: 'Texture',
    wrapU: 'int',
    wrapV: 'int',
    nearest: 'int',
  },
} as const;
