// One picture of a version, as it is looked at closely: at a size, an exposure, and one channel at a time.
import { AssetFiles } from '../base/asset-files.ts';
import { decodeImage } from '../image/codecs/decode-image.ts';
import { encodeWebImage, type WebImage } from '../image/codecs/web-image.ts';
import { holdsDataInAlpha } from '../image/color/alpha-channel.ts';
import { develop } from '../image/develop.ts';
import { type Image, withDepth } from '../image/image.ts';
import type { JobSource } from './preview-job.ts';

export interface PictureJob extends Pick<JobSource, 'files'> {
  path: string;
  /** The most pixels along the longer side. */
  size: number;
  /** In stops. */
  exposure: number;
  channel: 'rgb' | 'r' | 'g' | 'b' | 'a';
}

/** No exposure is guessed and no highlight rolled off, so values can be judged and frames compared. */
export async function developPicture({ files, path, size, exposure, channel }: PictureJob): Promise<WebImage> {
  const decoded = await decodeImage(new AssetFiles(files).read(path), path, {
    role: 'color',
    maxSide: size,
    // A picture that is turned to be viewed also loses a fourth channel that holds data.
    upright: channel !== 'a',
  });
  const source = exposure === 0 ? decoded : withDepth(decoded, 32);
  const ignoresAlpha = channel !== 'a' && holdsDataInAlpha(source);
  const shown = develop(source, { gain: 2 ** exposure, shoulder: false, ignoresAlpha });
  return encodeWebImage(channel === 'rgb' ? shown : channelOf(shown, 'rgba'.indexOf(channel)), true);
}

function channelOf({ width, height, pixels }: Image<8>, lane: number): Image<8> {
  return { width, height, pixels: pixels.map((_, at) => (at % 4 === 3 ? 255 : pixels[(at & ~3) + lane])) };
}
