import { quoted } from '../wording.ts';

type Size = { width: number; height: number };
const size = ({ width, height }: Size): string => `${width} x ${height}`;

export const filters = {
  unknownOutput: (path: string): string =>
    `The name ${quoted(path)} must end in .png, .jpg, .tif, .webp or .exr, which chooses the format.`,
  noSuchDepth: (format: string, depths: readonly number[]): string =>
    `${format.toUpperCase()} is written with ${depths.join(' or ')} bits a channel.`,
  noQuality: (format: string): string => `${format} loses nothing, so it takes no quality.`,
  outOfRange: (name: string, least: number, most: number): string => `${name} must be from ${least} to ${most}.`,
  tooLargeFor: (format: string, side: number): string =>
    `${format.toUpperCase()} holds at most ${side} pixels a side. Choose PNG, TIFF or EXR.`,
  noFfmpeg: 'Movies need ffmpeg, which is not on PATH. Install it, or write a sequence of images.',
  ffmpegFailed: (said: string): string => `ffmpeg could not write the movie: ${said}`,
  unreadableMovie: (path: string, said: string): string => `${quoted(path)} cannot be read as a movie: ${said}`,
  sizeChanges: (frame: number, found: Size, first: Size): string =>
    `Picture ${frame} is ${size(found)}, but the first is ${size(first)}. A movie has one size; see sq image resize.`,
  noFrames: 'There are no frames for the movie.',
  help: {
    summary: 'Quantize, convert, correct or resize images and sequences, and pack them as video',
    usage: 'quantize|convert|gamma|resize|yuv422|pack|unpack SOURCE [-o OUT]',
    details:
      'SOURCE is an image, or a sequence with #### for the number. A source is never replaced. Movies need ffmpeg.',
    options: {
      output: 'A name, whose extension chooses the format, or a folder (default: beside the source)',
      force: 'Replace results that exist',
      from: 'The first frame (default: the first there is)',
      to: 'The last frame',
      by: 'Take every Nth frame',
      format: "The format of results that -o does not name (default: the source's)",
      bits: 'Bits a channel: 8 or 16, and 16 or 32 for EXR',
      quality: '1 to 100, for JPEG, WebP and movies',
      'bit-depth': 'quantize: to 2^N colours, 1 to 16 (default: 8)',
      'average-deviation': 'quantize: split colours by deviation, not by median cut',
      dither: 'quantize: spread the error to the next pixels (default: none)',
      'black-elimination':
        'quantize: input leaves black out of the palette, output writes it as 0,0,1; or both, or off',
      'colormap-in': 'quantize: use this palette',
      'colormap-out': 'quantize: save the palette',
      mode: 'convert: grey-lightness (default), luminance, saturation, color-lightness, hue, complement, two-tone, minimize or maximize',
      extract: 'convert: the channels to read (default: RGB)',
      'output-type': 'convert: what to write (default: rgb)',
      red: 'gamma: multiply red, 0 to 100',
      green: 'gamma: multiply green',
      blue: 'gamma: multiply blue',
      power: 'gamma: first raise each value to this power',
      size: 'resize: such as 640x480; 640x and x480 keep the proportions (default: 645x486)',
      preset: 'resize: ntsc, pal, 4:2:2, slide, academy, full-cine, abekas-ntsc or abekas-pal',
      part: 'resize: write the colours, the alpha or both (default: image)',
      decode: 'yuv422: read video frames, not write them',
      compression: 'pack: none keeps every value (default: h264)',
      rate: 'pack: frames a second (default: ntsc, 29.97)',
      'field-type': 'pack: frame (default); both weaves two images into one; odd or even keeps those lines',
      'leading-lines': 'pack, unpack: black lines to add or take off at the top',
      'trailing-lines': 'pack, unpack: the same at the bottom',
    },
    examples: [
      'sq image resize plate.exr --size 1920x -o plate.png',
      "sq image quantize 'shot.####.png' --bit-depth 6 --dither fs -o small/",
      "sq image pack 'shot.####.png' --rate 24 -o shot.mp4",
    ],
  },
  noSuchFilter: (name: string, meant: string | undefined, names: readonly string[]): string =>
    `There is no filter ${quoted(name)}. ${meant ? `Did you mean ${meant}?` : `Choose from: ${names.join(', ')}.`}`,
  notTaken: (option: string, by: string): string => `${option} has no effect with ${by}.`,
  notDecimal: (option: string, typed: string): string => `${option} takes a number such as 1.5, not ${quoted(typed)}.`,
  badSize: (typed: string): string => `--size takes 640x480, 640x or x480, not ${quoted(typed)}.`,
  badExtract: (typed: string): string => `--extract takes some of the letters RGBA, not ${quoted(typed)}.`,
  badRange: '--to cannot be less than --from, and --by must be at least 1.',
  noSuchImage: (path: string): string => `There is no file ${quoted(path)}.`,
  noSuchFrames: (pattern: string): string =>
    `${quoted(pattern)} has no such frames. Write a sequence as name.####.png.`,
  frameTwice: (frame: number, source: string): string =>
    `Two files are frame ${frame} of ${quoted(source)}, with different numbers of digits. Move one away.`,
  framesMissing: (count: number, found: string): string => `Frames missing: ${count}. These were found: ${found}.`,
  formatTwice: 'The name after -o chooses the format, so leave out --format.',
  wouldReplaceSource: (path: string): string =>
    `${quoted(path)} is a source, and is never replaced. Choose another name with -o.`,
  writtenTwice: (path: string): string => `Two results would be written to ${quoted(path)}. Give each its own name.`,
  outputExists: (path: string): string =>
    `${quoted(path)} exists. Pass --force to replace it, or choose another name with -o.`,
  needsExact:
    'Lossy compression would bring back the colours that were taken out. Write PNG, TIFF, or WebP without --quality.',
  alphaDropped: 'The alpha is left out. Pass --part both to keep it.',
  tooManyPixels: (width: number, height: number, limit: { pixels: number; side: number }): string =>
    `${size({ width, height })} is too large: at most ${Math.floor(limit.pixels / 1e6)} megapixels, and ${limit.side} a side.`,
  fileTooLarge: (path: string, limit: string): string => `${quoted(path)} is larger than ${limit}.`,
  notVideoSize: (found: Size): string =>
    `4:2:2 frames are 720 x 486 or 720 x 576, not ${size(found)}. Use sq image resize --preset abekas-ntsc or abekas-pal.`,
  notVideoFile: (path: string): string => `${quoted(path)} is not as long as a 4:2:2 frame of 720 x 486 or 720 x 576.`,
  notMovieName: (path: string): string => `The name ${quoted(path)} must end in .mp4 or .mov.`,
  colorMap: {
    badHeader: (path: string, most: number): string =>
      `${quoted(path)} must start with "cmap colors N", where N is 1 to ${most}.`,
    badLine: (path: string, line: number, found: string): string =>
      `${quoted(path)}, line ${line}: a colour is three whole numbers from 0 to 255, not ${quoted(found)}.`,
    wrongCount: (path: string, promised: number, found: number): string =>
      `${quoted(path)} promises ${promised} colours, and has ${found}.`,
  },
};
