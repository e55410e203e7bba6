import sharp from 'sharp';
import { checkDimensions, type Decoder, fitWithin } from './raster.ts';

/** PNG, JPEG, TIFF, WebP, GIF and AVIF. Only bytes with one of their signatures come here, never SVG or a path. */
export const decodeWithSharp: Decoder = async (bytes, { role, maxSide, upright = false }) => {
  const image = sharp(bytes, {
    limitInputPixels: false,
    failOn: 'error',
    ignoreIcc: role === 'data',
    autoOrient: upright,
  });
  const header = await image.metadata();
  const { width, height } = upright ? header.autoOrient : header;
  checkDimensions(width, height);
  const bits = header.bitsPerSample ?? 8;
  const info = { width, height, channels: header.channels, bits };

  // sharp premultiplies when it resizes, which would wipe out whatever lies under a zero in the fourth channel.
  if (!header.hasAlpha && Math.max(width, height) > maxSide) {
    image.resize(...fitWithin(info, maxSide), { fit: 'fill', kernel: 'linear' });
  }
  const { data, info: size } = await image
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: size.width, height: size.height, pixels: data, info };
};
