const LIMITED = {
  triangles: 'triangles',
  points: 'points',
  instances: 'objects',
  corners: 'corners in one polygon',
  bytes: 'bytes of data',
  cadBytes: 'bytes of CAD data',
  drawingPoints: 'corners',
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
  unknownFormat: (path: string, extensions: readonly string[]): string =>
    `${path} is not a kind of model that can be shown. These are: ${extensions.join(', ')}.`,
  emptyFile: (path: string): string => `${path} is empty. Copy or export it again.`,
  damaged: (path: string, detail: string): string => `${path} is damaged (${detail}). Export it again.`,
  unreadVersion: (path: string, version: string): string =>
    `${path} is ${version}, a version that cannot be read. Export it again in a current one.`,
  nothingToShow: (path: string): string => `${path} holds no visible surfaces or points.`,
  brokenPrimitives: (path: string, count: number): string =>
    `${path} has triangles or points with missing or invalid coordinates: ${count} left out of the preview.`,
  notDrawn: (path: string, feature: string): string => `${path} uses "${feature}", which the preview does not show.`,
  cycle: (path: string, name: string): string => `${path} is damaged: "${name}" contains itself.`,
  missingMember: (path: string, member: string): string =>
    `${path} is damaged: it refers to ${member}, which it does not hold.`,
  missingBuffer: (path: string, written: string): string =>
    `${path} keeps its geometry in ${written}, which is not in the asset. Publish the two together.`,
  overrunBuffer: (path: string): string => `${path} is damaged: an accessor runs past the end of its buffer view.`,
  unreadableTexture: (name: string, cause: string): string => `The texture ${name} is left out: ${cause}`,
  noVertices: (path: string): string => `${path} is not in the OBJ format, or is truncated: it has no vertices.`,
  noFaces: (path: string): string =>
    `${path} has vertices but no faces, so it is shown as points. It may be truncated.`,
  incompleteLine: (path: string, line: number): string => `${path} is damaged: line ${line} lacks a number.`,
  missingLibrary: (path: string, written: string): string =>
    `${path} takes its materials from ${written}, which is not in the asset, so they are shown grey.`,
  missingMaterial: (path: string, name: string): string =>
    `${path} uses the material "${name}", which is not defined, so it is shown grey.`,
  notStl: (path: string): string =>
    `${path} is truncated, or is not in the STL format: its length does not match its count of triangles.`,
  unreadableLine: (path: string, line: number): string => `${path} is damaged: line ${line} cannot be understood.`,
  unreadableByte: (path: string, offset: number): string => `${path} is damaged near byte ${offset}. Export it again.`,
  negativeLength: (path: string): string => `${path} is damaged: a list has no valid length. Export it again.`,
  missingPart: (path: string, reference: string): string =>
    `${path} refers to ${reference}, which it does not hold, so that part is left out.`,
};
