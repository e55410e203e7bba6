// Exports, comparisons, and what the server makes for its viewers.
import { counted, formatBytes, quoted } from '../wording.ts';

const some = (names: readonly string[]): string =>
  names.slice(0, 5).map(quoted).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

export const viewing = {
  exportHelp: {
    summary: 'Write a model, scene or material as one .glb file',
    usage: 'FILE|URI -o OUT.glb',
    details: `It holds the meshes, materials, skins and animations of whatever a preview shows in three dimensions.
Procedural and tiled textures are baked. Cameras and lights are left out.`,
    options: {
      output: 'The file to write',
      uri: 'The asset, which may also be given as a word',
      file: "Which of a folder's or an asset's files to export",
      up: "x, y, z, -x, -y or -z; default: the model's own",
      'texture-size': 'The longest side of a texture, from 64 to 4096; default 4096',
      compact: 'Store large opaque textures as JPEG',
      force: 'Replace a file that is there',
    },
    examples: ['sq export crate@previs -o crate.glb', 'sq export hero.fbx -o hero.glb --texture-size 1024 --compact'],
  },
  exported: (path: string, bytes: number, clips: number): string =>
    `Wrote ${path} (${formatBytes(bytes)}${clips > 0 ? `, ${counted(clips, 'animation', 'animations')}` : ''})`,
  notGlb: (path: string): string => `An export is binary glTF, so its name must end in .glb: ${path}`,
  badTextureSize: (sizes: readonly number[]): string => `--texture-size is one of ${sizes.join(', ')}.`,
  exportTaken: (path: string): string => `${path} is already there. Choose another name, or replace it with --force.`,
  exportTooLarge: (megabytes: number): string =>
    `The export would be larger than ${megabytes} MiB. Try --texture-size 1024 or --compact.`,
  notAModel: (name: string): string => `${name} is no model, scene or material, so there is nothing to export.`,
  unnamedClip: (number: number): string => `Animation ${number}`,
  clipsLeftOut: (names: readonly string[]): string =>
    `Animations that are too large, or in which objects come and go, are left out: ${some(names)}.`,
  bumpsLeftOut: (names: readonly string[]): string => `glTF cannot hold the procedural bumps of ${some(names)}.`,
  oneFrameExported: 'Of a scene file that moves, only one frame is exported.',
  postersInstead: (cause: string): string =>
    `The versions could not be drawn with one camera, so their posters are compared, each framed by itself. ${cause}`,
  notModels: 'Only versions of models and scenes are compared with one camera.',
  usesBeyondLimits: 'This version uses other assets that are not shared with you, so only its turntable can be shown.',
  tooManyWaiting: 'The server is busy making other pictures. Try again in a moment.',
};
