import { type Image, isSrgb } from '../../image/image.ts';
import type { ImageNode } from '../../scene/texture-graph.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { Task } from '../runtime/shared-work.ts';

/** Copies each image into the heap once, however many graphs and frames use it. */
export class TextureStore {
  /** These must have run before anything is sampled. */
  readonly tasks: Task[] = [];
  readonly #heap: Heap;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  sampler({
    image,
    transform = [1, 0, 0, 1, 0, 0],
    wrap = ['repeat', 'repeat'],
    nearest,
  }: Omit<ImageNode, 'node'>): Address {
    const [a, b, c, d, e, f] = transform;
    const texture = this.#heap.once('texture', image, () => this.#add(image));
    return this.#heap.record('Sampler', {
      uAxis: [a, b],
      vAxis: [c, d],
      origin: [e, f],
      texture,
      wrapU: codeOf('Wrap', wrap[0]),
      wrapV: codeOf('Wrap', wrap[1]),
      nearest,
    });
  }

  #add(image: Image): Address {
    const heap = this.#heap;
    const isFloat = image.pixels instanceof Float32Array;
    const bytesOf = (width: number, height: number): number =>
      heap.kernels.levelTexels(width, height) * (isFloat ? 16 : 8);
    const levels: Required<Fields<'MipLevel'>>[] = [];
    for (let { width, height } = image; ; width = Math.ceil(width / 2), height = Math.ceil(height / 2)) {
      levels.push({ width, height, texels: heap.allocate(bytesOf(width, height)) });
      if (width === 1 && height === 1) break;
    }
    // The pixels wait a strip beyond the end of the top level, so that filling it overwrites none that is still needed.
    const stripBytes = (image.pixels.byteLength / image.height) * Math.min(image.height, heap.kernels.stripRows());
    const end = Number(levels[0].texels) + bytesOf(image.width, image.height) + stripBytes;
    heap.allocate(Math.max(0, end - heap.end));
    const pixels = end - image.pixels.byteLength;
    heap.place(pixels, image.pixels);
    const texture = heap.record('Texture', {
      pixels,
      levels: heap.records('MipLevel', levels),
      levelCount: levels.length,
      isFloat,
      isSrgb: isSrgb(image),
    });
    this.tasks.push({ kernel: 'buildMipMaps', argument: texture });
    return texture;
  }
}
