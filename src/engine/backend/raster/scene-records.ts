/** Geometry, and what is baked from it. runtime/records.ts says how to read this. */
export const SCENE_RECORDS = {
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
    renderFromMesh: 'matrix',
    renderFromNormal: 'matrix',
    /** A plane's normal and offset. It is not seen from beyond that; all 0 if it is seen from everywhere. */
    hiddenBeyond: 'vector',
    mesh: 'Mesh',
    material: 'Material',
    /** Primitives and vertices are numbered through the whole scene. */
    firstPrimitive: 'int',
    firstVertex: 'int',
    /** -1 under a mirroring transform, else 1. */
    handedness: 'float',
    pointRadius: 'float',
    /** A bit for each `RayType` that does not see it. */
    hiddenFrom: 'int',
    /** The faces that the rasteriser's camera does not see: 1 for the front, 2 for the back. */
    culledFaces: 'int',
    /** No camera, mirror or light sees its back faces. */
    isOneSided: 'int',
    isFlat: 'int',
    /** A byte for each `Light.link`, set if that light shines on it; 0 if it has no links. */
    links: 'address',
  },
  Scene: {
    worldFromRender: 'matrix',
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
  Occlusion: {
    views: 'address',
    /** The views' axes again, four views at a time: see `AxisGroup`. */
    axes: 'address',
    viewCount: 'int',
    /** If the sky stays with the scene: how bright it is towards each view, and then away from each. */
    skyWeights: 'address',
    /** For each view, the nearest and the farthest depth at each texel, in 16 bits each. */
    maps: 'address',
    mapSize: 'int',
    /** The lattices' samples follow these. */
    vertexSamples: 'address',
    /** For each triangle, the index of its lattice in `latticeSamples`, or 0 if its vertices are enough. */
    lattices: 'address',
    latticeSamples: 'address',
  },
  Ground: { height: 'float', radius: 'float', checkerSize: 'float', shadow: 'address', shadowSize: 'int' },
} as const;
