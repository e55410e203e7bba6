/** A finished image: 8-bit sRGB with straight alpha, four bytes a pixel, top row first. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** Takes pictures as they are made, in any order, and owns them from then on. Awaiting it keeps memory bounded. */
export interface PictureSink {
  poster(picture: Picture): Promise<void>;
  /** `index` counts from 0. */
  frame(index: number, picture: Picture): Promise<void>;
}
