const MOST_NAMED = 3;

function some(names: readonly string[]): string {
  const named = names.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  return names.length > MOST_NAMED ? `${named.join(', ')} and ${names.length - MOST_NAMED} more` : named.join(', ');
}

export const blendPreview = {
  shapeNotShown: (path: string, feature: string, objects: readonly string[]): string =>
    `The preview of ${path} does not show "${feature}" on ${some(objects)}.`,
  nodeNotShown: (path: string, feature: string, materials: readonly string[]): string =>
    `The preview of ${path} does not show "${feature}" in the material ${some(materials)}.`,
  /** What has no name of its own in Blender. */
  features: {
    thirdUvMap: 'a third UV map',
    secondColors: 'a second colour attribute',
    oldNodes: 'nodes of Blender Internal, or from before 2.67',
    noSurface: 'nodes that lead to no surface',
  },
  missingColors: (path: string, material: string, name: string): string =>
    `The material "${material}" in ${path} reads the colour attribute "${name}" on a mesh that has none such, and shows white in its place.`,
  noBlender: 'That takes Blender, which was not found. Install it, or set SQ_BLENDER to where it is.',
  blenderFailed: (program: string, cause: string): string => `That takes Blender, and ${program} failed (${cause}).`,
  blenderTooOld: (installed: string, saved: string): string =>
    `That takes Blender ${saved}, and the one installed is ${installed}.`,
  notInLibrary: (name: string, library: string): string =>
    `"${name}" is linked from ${library}, which no longer holds it, so the preview leaves it out.`,
  brokenMesh: (path: string, name: string): string =>
    `${path} is damaged: the mesh "${name}" refers to points or corners that it does not have.`,
  fewerLevels: (path: string): string =>
    `${path} is shown with fewer levels of subdivision than it asks for, as they would not show in a preview.`,
  curveTooFine: (name: string, most: number): string =>
    `The curve "${name}" has more than ${most.toLocaleString('en')} points, which is the limit for a preview.`,
  materialTooLarge: (name: string, nodes: number, depth: number): string =>
    `The material "${name}" has more than ${nodes.toLocaleString('en')} nodes, or a chain of more than ${depth}, so it is shown in its viewport colour.`,
  builtInFont: (path: string): string =>
    `${path} has text in Blender's own font, which the preview shows in a similar one.`,
  otherFont: (path: string, written: string): string =>
    `${path} has text in the font ${written}, which is not in the asset or cannot be read, so the preview uses another.`,
  notAStill: (path: string, name: string): string =>
    `${path} takes a texture from "${name}", a movie or render result, which the preview does not show.`,
};
