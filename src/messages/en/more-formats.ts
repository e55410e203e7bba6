import { ffmpegCommand } from '../wording.ts';

export const moreFormats = {
  lfsPointer: (path: string): string =>
    `${path} is a Git LFS pointer, not the file itself. Run "git lfs pull" in its repository, and publish again.`,
  lfsPointers: (first: string, others: number): string =>
    `${first} and ${others} more are Git LFS pointers, not the files themselves. Run "git lfs pull" in their repository, and publish again.`,
  needsFfmpeg: (platform: string): string =>
    `Videos need ffmpeg on the PATH. Install it with "${ffmpegCommand(platform)}", then run sq preview.`,
  unreadableVideo: (path: string): string => `${path} is damaged, cut short, or no video that ffmpeg can read.`,
  damagedVideo: (path: string): string => `${path} is damaged or cut short, so the preview may lack a part of it.`,
  onlySound: (path: string): string => `${path} holds no pictures.`,
  longVideo: (path: string, most: number): string =>
    `${path} has more than ${most.toLocaleString('en')} frames, which is the limit for a preview.`,
  nothingInArchive: (path: string): string => `${path} holds nothing that can be drawn.`,
  largePainting: 'a painting whose layers take more than 2 GB',
  unflattenedPainting: 'a painting without a flattened picture',
};
