import { quoted } from '../wording.ts';

type Size = { width: number; height: number };
const size = ({ width, height }: Size): string => `${width} x ${height}`;

export const filters = {
  unknownOutput: (path: string): string =>
    `The name ${quoted(path)} must end in .png, .jpg, .tif, .webp or .exr, which chooses the format.`,
  noSuchDepth: (format: string, depths: readonly number[]): string =>
    `${format.toUpperCase()} is written with ${depths.join(' or ')} bits a channel.`,
  noQuality: (format: string): string => `${format.toUpperCase()} loses nothing, so it takes no quality.`,
  outOfRange: (name: string, least: number, most: number): string => `${name} must be from ${least} to ${most}.`,
  tooLargeFor: (format: string, side: number): string =>
    `${format.toUpperCase()} holds at most ${side} pixels a side. Choose PNG, TIFF or EXR.`,
  noFfmpeg: 'Movies need ffmpeg, which is not on PATH. Install it, or write a sequence of images.',
  ffmpegFailed: (said: string): string => `ffmpeg could not write the movie: ${said}`,
  unreadableMovie: (path: string, said: string): string => `${quoted(path)} cannot be read as a movie: ${said}`,
  sizeChanges: (frame: number, found: Size, first: Size): string =>
    `Picture ${frame} is ${size(found)}, but the first is ${size(first)}. A movie has one size; see sq image resize.`,
  noFrames: 'There are no frames for the movie.',
};
