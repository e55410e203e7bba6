/** A picture to draw, and how to show it. runtime/records.ts says how to read this. */
export const FRAME_RECORDS = {
  /** A projection to pixels, where greater depth is nearer, and the ray through pixel position (0, 0). */
  View: {
    screenFromRender: 'matrix',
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
    /** Pixels to a render unit, at distance 1. */
    zoom: 'float',
    width: 'int',
    height: 'int',
  },
  Frame: {
    environmentFromRender: 'matrix',
    keyDirection: 'vector',
    /** The cosine and the sine of how far the lighting has turned since `bounce` began. */
    bounceTurn: 'vector',
    bounce: 'Bounce',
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
    skipsUniformPixels: 'int',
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
} as const;
