export const images = {
  unreadable: (name: string, reason: string): string => `Cannot read the image ${name}: ${reason}.`,
  unknownFormat: 'its content is not in any image format that sq reads',
  emptyFile: 'the file is empty',
  damaged: 'the file is damaged or cut short',
  unsupported: (feature: string): string => `${feature} is not supported`,
  tooManyPixels: (width: number, height: number, megapixels: number): string =>
    `${width} x ${height} pixels is over the limit of ${megapixels} megapixels`,
  missingTexture: (written: string, from: string): string =>
    `The texture ${written}, used by ${from}, is not among the asset's files.`,
};
