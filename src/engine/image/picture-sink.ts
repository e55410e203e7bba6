import type { Image } from './image.ts';

/** Takes pictures as they are made, in any order, and owns them from then on. Awaiting it keeps memory bounded. */
export interface PictureSink {
  poster(picture: Image<8>): Promise<void>;
  /** `index` counts from 0. */
  frame(index: number, picture: Image<8>): Promise<void>;
}
