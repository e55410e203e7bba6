const LIMITED = {
  bytes: 'bytes when unpacked',
  skimmedBytes: 'bytes of paths and descriptions',
  unpackedBytes: 'bytes when unpacked',
  blocks: 'blocks',
  dataBlocks: 'data-blocks',
  paths: 'paths',
  windowBytes: 'bytes in its compression window',
};

export const blendFile = {
  notBlend: (path: string): string => `${path} is not a Blender file. Check that its extension is the right one.`,
  newerForm: (path: string): string => `${path} is from a Blender that is too new for this sq. Update sq.`,
  damaged: (path: string): string =>
    `${path} is damaged. Copy or save it again, or try the .blend1 file that Blender keeps beside it.`,
  pathTooLong: (path: string, bytes: number): string =>
    `Blender has room for ${bytes} bytes there, and ${path} is longer. Choose a shorter folder or name.`,
  pastLimit: (path: string, limit: keyof typeof LIMITED, most: number): string =>
    `${path} has more than ${most.toLocaleString('en')} ${LIMITED[limit]}, which is the limit for a Blender file.`,
};
