/**
 * Everything that TypeScript hands to the kernels, described once. The heap writes records from this table, and the
 * build turns it into the classes and enums that kernels import from `./records`. It must import nothing.
 *
 * A field is an `int`, a `float`, a four-lane `vector`, a column-major `matrix`, an `address`, or the address of the
 * record it names. "Stage space" is the scene turned Y-up and fitted into the unit sphere.
 */
export const RECORDS = {
  Mesh: {
    /** Subtracted from the positions, so that single precision is spent on the shape. */
    center: 'vector',
    positions: 'address',
    normals: 'address',
    /** 0 for a point cloud. The arrays below are 0 when absent. */
    indices: 'address',
    tangents: 'address',
    uv0: 'address',
    uv1: 'address',
    colors: 'address',
    vertexCount: 'int',
    primitiveCount: 'int',
  },
  Instance: {
    stageFromMesh: 'matrix',
    stageFromNormal: 'matrix',
    mesh: 'Mesh',
    material: 'Material',
    /** Primitives and vertices are numbered through the whole scene. */
    firstPrimitive: 'int',
    firstVertex: 'int',
    /** -1 under a mirroring transform, else 1. */
    handedness: 'float',
    pointRadius: 'float',
  },
  Scene: {
    worldFromStage: 'matrix',
    instances: 'address',
    instanceCount: 'int',
    primitiveCount: 'int',
    vertexCount: 'int',
    hasLayers: 'int',
    /** Root node of the BVH; 0 when nothing needs rays. */
    bvh: 'address',
    occlusion: 'Occlusion',
  },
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
  },
  Material: {
    /** Beer-Lambert extinction, in halvings per stage unit. */
    extinction: 'vector',
    /** The values that are the same everywhere; `program` overwrites the others. */
    constants: 'Surface',
    program: 'Program',
    opacityProgram: 'Program',
    alphaMode: 'int',
    alphaCutoff: 'float',
    ior: 'float',
    hasNormalMap: 'int',
    hasSheen: 'int',
    /** Light may pass through some of it. */
    transmits: 'int',
    /** Light passes through most of it, so it casts only a faint shadow. */
    clear: 'int',
    /** Polished metal, whose reflections are traced. */
    mirrors: 'int',
    thinWalled: 'int',
    unlit: 'int',
    doubleSided: 'int',
  },
  Program: { instructions: 'address', length: 'int' },
  /** An operand is the address of a constant, or `2 * register + 1`. `detail` depends on the operation. */
  Instruction: { operation: 'int', target: 'address', a: 'address', b: 'address', c: 'address', detail: 'address' },
  /** Linear RGBA, top row first: 16-bit fractions or floats. */
  MipLevel: { texels: 'address', width: 'int', height: 'int' },
  Texture: { levels: 'address', levelCount: 'int', isFloat: 'int', isSrgb: 'int' },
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
    /** The share of this light that bounces into even the deepest cavity. */
    minOpenness: 'float',
    /** Replaces the gradient and the softboxes. */
    panorama: 'Sampler',
    /** Radiance for GGX alpha 0, then 1/64 doubling up to 1. */
    levels: 'address',
    irradiance: 'OctahedralMap',
  },
  /** A projection to pixels, where greater depth is nearer, and the ray through pixel position (0, 0). */
  View: {
    screenFromStage: 'matrix',
    origin: 'vector',
    originDx: 'vector',
    originDy: 'vector',
    direction: 'vector',
    directionDx: 'vector',
    directionDy: 'vector',
    /** Of the near plane. */
    maxDepth: 'float',
    /** Pixels to a stage unit, at distance 1. */
    zoom: 'float',
    width: 'int',
    height: 'int',
  },
  /** One view, or the six faces of a cube in the order +X, -X, +Y, -Y, +Z, -Z. */
  Shadow: { views: 'address', viewCount: 'int', firstMap: 'int' },
  Light: {
    lightFromStage: 'matrix',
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
  },
  Occlusion: {
    views: 'address',
    /** The views' axes again, four views at a time: see `AxisGroup`. */
    axes: 'address',
    viewCount: 'int',
    /** For each view, the nearest depths and then the farthest. */
    maps: 'address',
    mapSize: 'int',
    vertexSamples: 'address',
    /** For each triangle, the index of its lattice in `latticeSamples`, or 0 if its vertices are enough. */
    lattices: 'address',
    latticeSamples: 'address',
  },
  Ground: { height: 'float', radius: 'float', checkerSize: 'float', shadow: 'address', shadowSize: 'int' },
  Frame: {
    environmentFromStage: 'matrix',
    keyDirection: 'vector',
    scene: 'Scene',
    view: 'View',
    environment: 'Environment',
    /** Shown behind the scene; 0 leaves it transparent. */
    backdrop: 'Sampler',
    keyShadow: 'Shadow',
    lights: 'address',
    lightCount: 'int',
    ground: 'Ground',
    exposure: 'float',
    /** Each pixel is drawn as this many by this many. */
    supersampling: 'int',
    /** Leaves scene-linear light in the workspace's `film`, in place of a picture. */
    linear: 'int',
  },
  /** Tables that every thread reads. */
  Tables: { linearFromSrgb: 'address', srgbFromLinear: 'address', reflectance: 'address' },
  /** One thread's own memory. */
  Workspace: {
    tables: 'Tables',
    scratch: 'address',
    registers: 'address',
    projected: 'address',
    depths: 'address',
    coarseDepths: 'address',
    primitives: 'address',
    layerHeads: 'address',
    layers: 'address',
    layerCapacity: 'int',
    shadowMaps: 'address',
    shadowMapBytes: 'int',
    /** Which view each shadow map holds now. */
    shadowViews: 'address',
    film: 'address',
    picture: 'address',
  },
} as const;

// biome-ignore format: grouped by meaning
export const CODES = {
  Operation: [
    'abs', 'floor', 'fract', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'acos', 'length', 'normalize',
    'add', 'subtract', 'multiply', 'divide', 'modulo', 'power', 'min', 'max', 'atan2', 'step', 'dot', 'cross',
    'mix', 'clamp', 'smoothstep',
    'swizzle', 'insert', 'footprint', 'width', 'pulse', 'perlin', 'fractal', 'cell', 'cells', 'worley',
    'attribute', 'uvFootprint', 'bump', 'image', 'udim', 'storeVector', 'storeFloat', 'load', 'unload',
  ],
  Attribute: [
    'uv0', 'uv1', 'color', 'objectPosition', 'worldPosition', 'objectNormal', 'worldNormal', 'viewDirection',
    'faceNormal', 'isFacing', 'primitiveId',
  ],
  /** Where an attribute is read: at the point, or one pixel along. */
  Shift: ['none', 'x', 'y'],
  Wrap: ['repeat', 'clamp', 'mirror'],
  AlphaMode: ['opaque', 'mask', 'blend'],
  LightType: ['directional', 'point', 'spot'],
} as const;
