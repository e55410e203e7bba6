export { convert } from './convert.ts';
export { filterImages } from './filter.ts';
export { gamma } from './gamma.ts';
export { packImages, unpackImages, VIDEO_RATES } from './movies.ts';
export { quantize } from './quantize.ts';
export { resize, SIZE_PRESETS } from './resize.ts';
export { decodeYuv422, encodeYuv422 } from './yuv422.ts';
