import { formatBytes } from '../wording.ts';

export const previews = {
  noPreview: (name: string, reason: string): string => `No preview of ${name}, so a card stands in. ${reason}`,
  moreWarnings: (count: number): string => `Further warnings: ${count}.`,
  cardDetail: (files: number, bytes: number): string =>
    files === 1 ? formatBytes(bytes) : `${files} files · ${formatBytes(bytes)}`,
  noSuchPreviewFile: (name: string): string =>
    `The preview file ${name} is not among the asset's files. Name one of them with --preview-file.`,
  difference: (share: number): string =>
    share === 0 ? 'No visible difference' : `Difference: ${Math.max(0.1, 100 * share).toFixed(1)}% of the picture`,
  missingFrames: (pattern: string, gaps: string): string => `Frames are missing from ${pattern}: ${gaps}.`,
  notText: 'The file is not text.',

  blenderTooSlow: (seconds: number): string => `Blender did not finish within ${seconds} s.`,
  thumbnailInstead: (name: string, reason: string): string =>
    `The preview of ${name} is the thumbnail saved in it. ${reason}`,
  missingLibrary: (written: string, from: string): string =>
    `The library ${written}, linked by ${from}, is not among the asset's files.`,

  crashed: (cause: string): string => `The renderer crashed (${cause}).`,
  tookTooLong: (seconds: number): string =>
    `Rendering took longer than the time limit of ${seconds} s. SQ_RENDER_SECONDS raises it.`,
  tooMuchMemory: (megabytes: number): string =>
    `Rendering needed more than the memory limit of ${megabytes} MB. SQ_RENDER_MEGABYTES raises it.`,
  interrupted: 'Rendering was interrupted.',
  badLimit: (name: string, value: string): string => `${name} must be a number above 0, not "${value}".`,
};
