import type { filters as english } from '../en/filters.ts';
import { quoted } from '../wording.ts';

const size = ({ width, height }: { width: number; height: number }): string => `${width} x ${height}`;

export const filters: typeof english = {
  unknownOutput: (path) =>
    `Der Name ${quoted(path)} muss auf .png, .jpg, .tif, .webp oder .exr enden; das wählt das Format.`,
  noSuchDepth: (format, depths) =>
    `${format.toUpperCase()} wird mit ${depths.join(' oder ')} Bit je Kanal geschrieben.`,
  noQuality: (format) => `${format.toUpperCase()} ist verlustfrei und kennt daher keine Qualität.`,
  outOfRange: (name, least, most) => `${name} muss zwischen ${least} und ${most} liegen.`,
  tooLargeFor: (format, side) =>
    `${format.toUpperCase()} fasst höchstens ${side} Pixel je Seite. Wählen Sie PNG, TIFF oder EXR.`,
  noFfmpeg: 'Filme brauchen ffmpeg, das nicht im PATH liegt. Installieren Sie es, oder schreiben Sie eine Bildfolge.',
  ffmpegFailed: (said) => `ffmpeg konnte den Film nicht schreiben: ${said}`,
  unreadableMovie: (path, said) => `${quoted(path)} lässt sich nicht als Film lesen: ${said}`,
  sizeChanges: (frame, found, first) =>
    `Bild ${frame} hat ${size(found)}, das erste aber ${size(first)}. Ein Film hat eine Größe; siehe sq image resize.`,
  noFrames: 'Für den Film gibt es keine Bilder.',
};
