import type { images as english } from '../en/images.ts';

export const images: typeof english = {
  unreadable: (name, reason) => `Das Bild ${name} lässt sich nicht lesen: ${reason}.`,
  unknownFormat: 'Sein Inhalt hat kein Bildformat, das sq liest',
  emptyFile: 'Die Datei ist leer',
  damaged: 'Die Datei ist beschädigt oder unvollständig',
  unsupported: (feature) => `${feature} wird nicht unterstützt`,
  tooManyPixels: (width, height, megapixels) =>
    `${width} x ${height} Pixel überschreiten die Grenze von ${megapixels} Megapixeln`,
  missingTexture: (written, from) => `Die Textur ${written}, verwendet von ${from}, fehlt in den Dateien des Assets.`,
};
