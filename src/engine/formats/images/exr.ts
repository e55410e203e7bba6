import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { readExrHeader } from './exr-header.ts';
import { checkDimensions, type Decoder, MAX_FLOAT_PIXELS } from './raster.ts';

export const decodeExr: Decoder = async (bytes) => {
  const [{ dataWindow, channels }] = readExrHeader(bytes).parts;
  const { width, height } = dataWindow;
  checkDimensions(width, height, MAX_FLOAT_PIXELS);
  const bottomUp = new EXRLoader().setDataType(FloatType).parse(new Uint8Array(bytes).buffer).data as Float32Array;
  const pixels = new Float32Array(bottomUp.length);
  for (let y = 0; y < height; y++) {
    pixels.set(bottomUp.subarray(y * width * 4, (y + 1) * width * 4), (height - 1 - y) * width * 4);
  }
  return { width, height, pixels, info: { width, height, channels: channels.length, bits: 16 } };
};
