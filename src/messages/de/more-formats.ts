import type { moreFormats as english } from '../en/more-formats.ts';
import { ffmpegCommand } from '../wording.ts';

export const moreFormats: typeof english = {
  lfsPointer: (path) =>
    `${path} ist ein Git-LFS-Zeiger, nicht die Datei selbst. Führen Sie in ihrem Repository "git lfs pull" aus, und veröffentlichen Sie erneut.`,
  lfsPointers: (first, others) =>
    `${first} und ${others} weitere sind Git-LFS-Zeiger, nicht die Dateien selbst. Führen Sie in ihrem Repository "git lfs pull" aus, und veröffentlichen Sie erneut.`,
  needsFfmpeg: (platform) =>
    `Videos brauchen ffmpeg im PATH. Installieren Sie es mit "${ffmpegCommand(platform)}", und führen Sie dann sq preview aus.`,
  unreadableVideo: (path) => `${path} ist beschädigt, abgeschnitten oder kein Video, das ffmpeg lesen kann.`,
  damagedVideo: (path) => `${path} ist beschädigt oder abgeschnitten, daher kann der Vorschau ein Teil fehlen.`,
  onlySound: (path) => `${path} enthält keine Bilder.`,
  longVideo: (path, most) => `${path} hat mehr als ${most.toLocaleString('de')} Bilder, die Grenze für eine Vorschau.`,
  nothingInArchive: (path) => `${path} enthält nichts, was sich zeichnen lässt.`,
  largePainting: 'ein Gemälde, dessen Ebenen mehr als 2 GB belegen,',
  unflattenedPainting: 'ein Gemälde ohne zusammengefügtes Bild',
};
