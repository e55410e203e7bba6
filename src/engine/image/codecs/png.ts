import type { Image } from '../image.ts';

export async function encodePng({ width, height, pixels }: Image<8>): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(pixels, { raw: { width, height, channels: 4 } })
    .png({ compressionLevel: 3, adaptiveFiltering: true })
    .toBuffer();
}
