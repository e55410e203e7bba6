import type { Sharp } from 'sharp';
import { allocateRgb, createRgbBackdrop, flatten, halve } from '../image/backdrop.ts';
import { loopingWebp } from '../image/codecs/looping-webp.ts';
import { encodePng } from '../image/codecs/png.ts';
import type { Image } from '../image/image.ts';
import { describePoster, type PosterFacts } from '../image/poster-facts.ts';
import type { PictureSink } from '../render/driver.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';

export interface EncodedPictures {
  poster: Uint8Array;
  frames: Uint8Array[];
  turntable: Uint8Array;
  facts: PosterFacts;
}

/** Full-resolution colour keeps red edges clean. Tuned Huffman tables would cost a second pass. */
const JPEG = { quality: 88, chromaSubsampling: '4:4:4', optimiseCoding: false } as const;
const WEBP = { quality: 82, effort: 2 } as const;
const TURN_MILLISECONDS = 2400;
const FRAME_MILLISECONDS = { shortest: 33, longest: 250 };
/** A previewer may run this far ahead of the encoders. */
const PICTURES_IN_FLIGHT = 4;

/** Encodes pictures as they arrive, on libuv's threads, and keeps only the encoded bytes. */
export class EncodingSink implements PictureSink {
  readonly borrowsFrames = true;
  readonly #settings: PreviewSettings;
  readonly #onPicture: () => void;
  readonly #jobs: Promise<unknown>[] = [];
  readonly #frames: Promise<[jpeg: Buffer, webp: Buffer]>[] = [];
  /** Room for a frame at full and half size. Fresh memory costs more than flattening does. */
  readonly #spare: Uint8Array[][] = [];
  /** Made for the first frame, when the other threads have work to get on with. */
  #backdrop?: Uint8Array;
  #poster?: { png: Promise<Buffer>; facts: PosterFacts };

  constructor(settings: PreviewSettings, onPicture: () => void = () => {}) {
    this.#settings = settings;
    this.#onPicture = onPicture;
  }

  async poster(picture: Image<8>): Promise<void> {
    this.#poster = { png: encodePng(picture), facts: describePoster(picture) };
    await this.#pace(this.#poster.png);
  }

  async frame(index: number, picture: Image<8>): Promise<void> {
    const { size } = this.#settings;
    if (picture.width !== size || picture.height !== size)
      throw new Error(`Frame ${index} is not ${size} pixels square`);
    this.#frames[index] = this.#encodeFrame(picture);
    await this.#pace(this.#frames[index]);
  }

  async finish(): Promise<EncodedPictures> {
    const frames = await Promise.all(this.#frames);
    if (!this.#poster || frames.length === 0 || !frames.every(Boolean))
      throw new Error('The previewer left out a picture');
    const { shortest, longest } = FRAME_MILLISECONDS;
    const delay = Math.min(longest, Math.max(shortest, Math.round(TURN_MILLISECONDS / frames.length)));
    const side = halfOf(this.#settings.size);
    const stills = frames.map(([, webp]) => webp);
    return {
      poster: await this.#poster.png,
      frames: frames.map(([jpeg]) => jpeg),
      turntable: loopingWebp(stills, side, side, delay),
      facts: this.#poster.facts,
    };
  }

  async #encodeFrame(picture: Image<8>): Promise<[jpeg: Buffer, webp: Buffer]> {
    const { background, size } = this.#settings;
    const [rgb, half] = this.#spare.pop() ?? [size, halfOf(size)].map(allocateRgb);
    this.#backdrop ??= createRgbBackdrop(background, size);
    flatten(picture, this.#backdrop, rgb);
    halve(rgb, size, half);
    // Not at the top, so that the other threads are at work while it loads.
    const { default: sharp } = await import('sharp');
    const open = (pixels: Uint8Array, side: number): Sharp =>
      sharp(pixels.subarray(0, -1), { raw: { width: side, height: side, channels: 3 } });
    const encoded = await Promise.all([
      open(rgb, size).jpeg(JPEG).toBuffer(),
      open(half, halfOf(size)).webp(WEBP).toBuffer(),
    ]);
    this.#spare.push([rgb, half]);
    return encoded;
  }

  async #pace(job: Promise<unknown>): Promise<void> {
    // A failure surfaces in `finish`.
    this.#jobs.push(job.then(this.#onPicture, () => {}));
    await this.#jobs.at(-1 - PICTURES_IN_FLIGHT);
  }
}

const halfOf = (size: number): number => size >> 1;
