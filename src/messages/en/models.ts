const LIMITED = {
  triangles: 'triangles',
  points: 'points',
  instances: 'objects',
  corners: 'corners in one polygon',
  bytes: 'bytes of data',
  archiveEntries: 'files in one archive',
  nesting: 'levels of nesting',
  referenceDepth: 'levels of references',
};

export const models = {
  pastLimit: (path: string, limit: keyof typeof LIMITED, most: number): string =>
    `${path} has more than ${most.toLocaleString('en')} ${LIMITED[limit]}, which is the limit for a preview.`,
  truncated: (path: string): string => `${path} is truncated: it ends too early. Copy or export it again.`,
  wrongFormat: (path: string, format: string): string =>
    `${path} is not in the ${format} format. Check that its extension is the right one.`,
  unclosedElement: (path: string, name: string): string => `${path} is damaged: the element <${name}> is never closed.`,
  unknownEncoding: (path: string, label: string): string =>
    `${path} declares the unknown encoding "${label}". Save it as UTF-8.`,
  damagedArchive: (path: string): string => `${path} is a damaged archive. Copy or export it again.`,
  unreadableArchive: (path: string): string =>
    `${path} is encrypted, or packed by a method other than deflate. Export it again as an ordinary archive.`,
};
