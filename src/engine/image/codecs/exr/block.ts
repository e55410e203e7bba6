import { floatFromHalf } from '../../../math/half-float.ts';
import { damaged } from '../decoder.ts';
import type { ExrChannel, ExrWindow } from './header.ts';

/** One channel within a block. A subsampled channel has fewer columns and rows than the block. */
export interface Plane extends ExrChannel {
  columns: number;
  rows: number;
  sampleBytes: number;
}

/** A few scanlines, or a tile: the unit that is compressed. */
export interface Block extends ExrWindow {
  planes: Plane[];
}

/** Gives one plane's values, row by row. Work for planes that are never asked for is avoided where it can be. */
export type Samples = (plane: Plane) => Float32Array;

export type Codec = (packed: Buffer, block: Block) => Samples;

/** The value of each 16-bit float. */
export const HALF = Float32Array.from({ length: 65_536 }, (_, bits) => floatFromHalf(bits));

export function createBlock(window: ExrWindow, channels: readonly ExrChannel[]): Block {
  const count = (start: number, length: number, step: number): number =>
    Math.ceil((start + length) / step) - Math.ceil(start / step);
  const planes = channels.map((channel) => ({
    ...channel,
    columns: count(window.x, window.width, channel.xSampling),
    rows: count(window.y, window.height, channel.ySampling),
    sampleBytes: channel.type === 'half' ? 2 : 4,
  }));
  return { ...window, planes };
}

export const bytesIn = (planes: readonly Plane[]): number =>
  planes.reduce((total, plane) => total + plane.columns * plane.rows * plane.sampleBytes, 0);

/** The planes that have samples, scanline after scanline: the order of uncompressed data. */
export function* rowsOf({ y, height, planes }: Block): Generator<Plane> {
  for (let line = y; line < y + height; line++)
    for (const plane of planes) if (line % plane.ySampling === 0) yield plane;
}

export const fromScanlines: Codec = (bytes, block) => (wanted) => {
  const values = new Float32Array(wanted.columns * wanted.rows);
  let [at, out] = [0, 0];
  for (const plane of rowsOf(block)) {
    if (plane === wanted) {
      readSamples(bytes.subarray(at), plane, values.subarray(out, out + plane.columns));
      out += plane.columns;
    }
    at += plane.columns * plane.sampleBytes;
  }
  return values;
};

/** For data that holds each of `planes` whole, one after another. */
export function fromPlanes(bytes: Uint8Array, planes: readonly Plane[]): Samples {
  return (plane) => {
    const start = bytesIn(planes.slice(0, planes.indexOf(plane)));
    return readSamples(bytes.subarray(start), plane, new Float32Array(plane.columns * plane.rows));
  };
}

function readSamples(bytes: Uint8Array, { type, sampleBytes }: Plane, values: Float32Array): Float32Array {
  if (bytes.length < values.length * sampleBytes) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let index = 0; index < values.length; index++) {
    if (type === 'half') values[index] = HALF[view.getUint16(2 * index, true)];
    else values[index] = type === 'float' ? view.getFloat32(4 * index, true) : view.getUint32(4 * index, true);
  }
  return values;
}
