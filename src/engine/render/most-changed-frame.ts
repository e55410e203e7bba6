import type { Image } from '../image/image.ts';

/** A prime, so that the bytes that are compared fall in every column and lane. */
const STRIDE = 13;

/** Of the frames of a simulation, finds the one in which the most has happened since the first. */
export class MostChangedFrame {
  best?: Image<8>;
  #first?: Image<8>;
  #most = -1;

  consider(picture: Image<8>): void {
    this.#first ??= picture;
    const [first, { pixels }] = [this.#first.pixels, picture];
    let change = 0;
    for (let at = 0; at < pixels.length; at += STRIDE) change += Math.abs(pixels[at] - first[at]);
    if (change <= this.#most) return;
    this.#most = change;
    this.best = picture;
  }
}
