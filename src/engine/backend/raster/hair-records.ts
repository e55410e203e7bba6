/** runtime/records.ts says how to read this. */
export const HAIR_RECORDS = {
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
    /** For each pixel: premultiplied RGB and the fraction that is uncovered; the surface's depth; the hair's. */
    pixels: 'address',
    depths: 'address',
    fronts: 'address',
  },
} as const;
