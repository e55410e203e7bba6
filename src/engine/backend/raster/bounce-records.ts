/** runtime/records.ts says how to read this. */
export const BOUNCE_RECORDS = {
  /** The light that surfaces give one another under one rig. ../kernels/bounce/patches.ts explains the terms. */
  Bounce: {
    focus: 'vector',
    reach: 'float',
    /** Cells within the reach. */
    density: 'float',
    /** A smaller one would fall between the occlusion samples. */
    leastCell: 'float',
    /** Whether the camera stands within the scene, and what it sees is mostly closed off from the sky. */
    isIndoors: 'int',
    scene: 'Scene',
    /** The lighting at even steps of a turn, or only one if it stays with the scene. */
    frames: 'address',
    frameCount: 'int',
    /** The first patch of each cell. */
    grid: 'address',
    gridSize: 'int',
    patches: 'address',
    patchCount: 'int',
    mostPatches: 'int',
    /** Of each patch. */
    rayCount: 'int',
    /** These have an entry for each patch. */
    links: 'address',
    direct: 'address',
    sent: 'address',
    arrivals: 'address',
    smoothed: 'address',
    /** How many bounces have been relayed. */
    round: 'int',
    emitters: 'Tracing',
    lamps: 'address',
    /** The result, for each of the occlusion's samples. */
    samples: 'address',
  },
} as const;
