import { type images as english, fileSizeIn } from '../en/images.ts';

export const images: typeof english = {
  unreadable: (name, reason) => `Das Bild ${name} lässt sich nicht lesen: ${reason}.`,
  unknownFormat: 'Sein Inhalt hat kein Bildformat, das sq liest',
  emptyFile: 'Die Datei ist leer',
  damaged: 'Die Datei ist beschädigt oder unvollständig',
  unsupported: (feature) => `${feature} wird nicht unterstützt`,
  tooManyPixels: (width, height, megapixels) =>
    `${width} x ${height} Pixel überschreiten die Grenze von ${megapixels} Megapixeln`,
  missingTexture: (written, from) => `Die Textur ${written}, verwendet von ${from}, fehlt in den Dateien des Assets.`,

  noPreview: (name, reason) => `Keine Vorschau von ${name}, stattdessen eine Karte. ${reason}`,
  moreWarnings: (count) => `Weitere Warnungen: ${count}.`,
  cardDetail: (files, bytes) =>
    files === 1 ? fileSizeIn('de', bytes) : `${files} Dateien · ${fileSizeIn('de', bytes)}`,
  noSuchPreviewFile: (name) =>
    `Die Vorschaudatei ${name} gehört nicht zu den Dateien des Assets. Nennen Sie eine davon mit --preview-file.`,

  crashed: (cause) => `Der Renderer ist abgestürzt (${cause}).`,
  tookTooLong: (seconds) => `Das Rendern überschritt das Zeitlimit von ${seconds} s. SQ_RENDER_SECONDS erhöht es.`,
  tooMuchMemory: (megabytes) =>
    `Das Rendern überschritt das Speicherlimit von ${megabytes} MB. SQ_RENDER_MEGABYTES erhöht es.`,
  interrupted: 'Das Rendern wurde abgebrochen.',
  badLimit: (name, value) => `${name} muss eine Zahl über 0 sein, nicht „${value}“.`,
};
