/** Such as `1.5 MB`, in the locale's digits. */
export function fileSizeIn(locale: string, bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const amount = (bytes / 1000 ** power).toLocaleString(locale, { maximumFractionDigits: 1 });
  return `${amount} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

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

  noPreview: (name: string, reason: string): string => `No preview of ${name}, so a card stands in. ${reason}`,
  moreWarnings: (count: number): string => `Further warnings: ${count}.`,
  cardDetail: (files: number, bytes: number): string =>
    files === 1 ? fileSizeIn('en', bytes) : `${files} files · ${fileSizeIn('en', bytes)}`,
  noSuchPreviewFile: (name: string): string =>
    `The preview file ${name} is not among the asset's files. Name one of them with --preview-file.`,

  crashed: (cause: string): string => `The renderer crashed (${cause}).`,
  tookTooLong: (seconds: number): string =>
    `Rendering took longer than the time limit of ${seconds} s. SQ_RENDER_SECONDS raises it.`,
  tooMuchMemory: (megabytes: number): string =>
    `Rendering needed more than the memory limit of ${megabytes} MB. SQ_RENDER_MEGABYTES raises it.`,
  interrupted: 'Rendering was interrupted.',
  badLimit: (name: string, value: string): string => `${name} must be a number above 0, not "${value}".`,
};
