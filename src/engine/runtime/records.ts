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
    /** Of the bounding box. */
    halfSize: 'vector',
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
    /** A tree of its own, which its instances share; 0 if they are copied into the scene's. */
    bvh: 'address',
    bvhItems: 'int',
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
    /** A bit for each `Sight` that does not see it. */
    hiddenFrom: 'int',
    /** The faces that the rasteriser's camera does not see: 1 for the front, 2 for the back. */
    culledFaces: 'int',
    isFlat: 'int',
    /** A byte for each `Light.link`, set if that light shines on it; 0 if it has no links. */
    links: 'address',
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
    /** How many primitives and placements there is room for. */
    bvhItems: 'int',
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
  /** `ClassicSettings`, with lengths in stage units and limits capped by the shot's. */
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
    /** Beer-Lambert extinction, in halvings per stage unit. */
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
    /** Light may pass through some of it. */
    transmits: 'int',
    /** Light passes through most of it, so it casts only a faint shadow. */
    clear: 'int',
    /** Polished metal, whose reflections are traced. */
    mirrors: 'int',
    thinWalled: 'int',
    unlit: 'int',
    doubleSided: 'int',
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
    /** Scales its light on diffuse surfaces. At 0 it only shows in reflections. */
    diffuseGain: 'float',
    /** Replaces the gradient and the softboxes. */
    panorama: 'Sampler',
    /** Radiance for GGX alpha 0, then 1/64 doubling up to 1. */
    levels: 'address',
    irradiance: 'OctahedralMap',
  },
  /** A projection to pixels, where greater depth is nearer, and the ray through pixel position (0, 0). */
  View: {
    screenFromStage: 'matrix',
    /** Where a camera stands, and the left, top, width and height of the whole image that this is part of. */
    eye: 'vector',
    window: 'vector',
    origin: 'vector',
    originDx: 'vector',
    originDy: 'vector',
    direction: 'vector',
    directionDx: 'vector',
    directionDy: 'vector',
    /** Of the near plane. */
    maxDepth: 'float',
    /** Of the far plane, or 0. */
    minDepth: 'float',
    /** Pixels to a stage unit, at distance 1. */
    zoom: 'float',
    width: 'int',
    height: 'int',
  },
  /** One view, or the six faces of a cube in the order +X, -X, +Y, -Y, +Z, -Z. */
  Shadow: {
    views: 'address',
    viewCount: 'int',
    firstMap: 'int',
    /** For a spot's own map: the filter's radius in texels, and biases in stage units and in texels. */
    blur: 'float',
    minDepth: 'float',
    blendOffset: 'float',
  },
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
    /** Set for the lights of look files, which alone use the fields below. */
    isClassic: 'int',
    /** With scale, as is `lightFromStage` for these. */
    stageFromLight: 'matrix',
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
    /** Stage units in one of the scene's own, within which light does not decay. */
    unit: 'float',
    /** A spot's half angles in radians. */
    innerAngle: 'float',
    outerAngle: 'float',
    /** The tangent of `outerAngle`. */
    coneSlope: 'float',
    dropoff: 'float',
    /** The share that arrives from all sides alike, and casts no shadow. */
    evenShare: 'float',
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
  /** Fog lies between `low` and `high`: heights in stage space if it is layered, else distances along a ray. */
  Fog: {
    color: 'vector',
    /** Halvings of light per stage unit. */
    density: 'float',
    low: 'float',
    high: 'float',
    /** If layered: the integral of the density from `low`, at `steps + 1` even heights. */
    integrals: 'address',
    steps: 'int',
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
    /** With a `film`: where the picture is even, shade only the first of those. */
    sparesCalmPixels: 'int',
    /** If set, scene-linear light is left here, in place of a picture. */
    film: 'address',
    fog: 'Fog',
    output: 'int',
    /** For the output `value`: a `PassValue` for each instance. For `background`: one, or 0 for the backdrop. */
    values: 'address',
    /** A byte for each pixel, set if it is to be drawn. 0 draws all. */
    mask: 'address',
    /** The background of each pixel, where it is known beforehand. */
    behind: 'address',
    pattern: 'int',
    /** If not 0, light is found at the ends of this many steps along each edge, and interpolated. */
    vertexSteps: 'int',
  },
  /** `program` leaves the value in `baseColor`; without one it is `constant`. A background has its own `instance`. */
  PassValue: { constant: 'vector', program: 'Program', instance: 'Instance' },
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
    /** For each pixel: the one instance that it shows, if its colour is close to its neighbours'; else 0. */
    calmInstances: 'address',
    film: 'address',
    picture: 'address',
  },
  /** Turns premultiplied linear `pixels` into what a screen shows, from 0 to `white`, in place. */
  Display: {
    pixels: 'address',
    /** From the square root of light, at `steps + 1` even places and one spare. */
    curve: 'address',
    steps: 'int',
    white: 'float',
    /** Colours are taken as they are, whatever their alpha. */
    isFlat: 'int',
    isToneMapped: 'int',
  },
  HairDot: {
    /** x and y in pixels, the depth, and the width in pixels. */
    place: 'vector',
    /** The fourth lane is the opacity. */
    color: 'vector',
  },
  HairSheet: {
    dots: 'address',
    /** The number of each piece's first dot, nearest first. */
    pieces: 'address',
    pieceCount: 'int',
    /** Pixels from one row to the next. */
    pitch: 'int',
    width: 'int',
    height: 'int',
    /** For each pixel: premultiplied RGB and the share that is uncovered; the surface's depth; the hair's. */
    pixels: 'address',
    depths: 'address',
    fronts: 'address',
  },
} as const;

// biome-ignore format: grouped by meaning
export const CODES = {
  Operation: [
    'abs', 'floor', 'fract', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'acos', 'length', 'normalize',
    'add', 'subtract', 'multiply', 'divide', 'modulo', 'power', 'min', 'max', 'atan2', 'step', 'dot', 'cross',
    'mix', 'clamp', 'smoothstep',
    'swizzle', 'insert', 'footprint', 'width', 'pulse', 'perlin', 'fractal', 'cell', 'cells', 'worley',
    'pack', 'spread',
    'attribute', 'uvFootprint', 'bump', 'image', 'udim', 'storeVector', 'storeFloat', 'load', 'unload',
  ],
  Attribute: [
    'uv0', 'uv1', 'color', 'objectPosition', 'worldPosition', 'objectNormal', 'worldNormal', 'viewDirection',
    'faceNormal', 'isFacing', 'primitiveId', 'uvSetCount', 'instanceId', 'materialId',
  ],
  /** Where an attribute is read: at the point, or one pixel along. */
  Shift: ['none', 'x', 'y'],
  Wrap: ['repeat', 'clamp', 'mirror'],
  AlphaMode: ['opaque', 'mask', 'blend'],
  LightType: ['directional', 'point', 'spot', 'ambient', 'area', 'linear', 'volume'],
  VolumeShape: ['box', 'sphere', 'cylinder', 'cone', 'torus'],
  /** What a frame draws. Those from `position` on take one unfiltered sample a pixel. */
  Output: ['color', 'glow', 'matte', 'background', 'position', 'normal', 'value'],
  /** Where a pixel's four samples lie. */
  Pattern: ['rotated', 'regular', 'center'],
  /** Who looks: the camera, a shadow ray or map, a reflected or refracted ray, or the glow pass. */
  Sight: ['camera', 'shadow', 'bounce', 'glow'],
} as const;
