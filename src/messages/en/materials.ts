const GRAPH_MEASURES = {
  nodes: 'nodes in use',
  depth: 'nodes in one chain',
  steps: 'steps in one material',
};

export const materials = {
  noMaterial: (path: string): string => `${path} holds no material or shader to show.`,
  fileTooLarge: (path: string, megabytes: number): string =>
    `${path} is too large to preview: the limit for this kind of file is ${megabytes} MB.`,
  graphTooLarge: (path: string, measure: keyof typeof GRAPH_MEASURES, limit: number): string =>
    `${path} has more than ${limit} ${GRAPH_MEASURES[measure]}, which is past the limit for a preview.`,
  missingInclude: (path: string, written: string): string =>
    `${path} includes ${written}, which is not among the asset's files.`,
  unknownColorSpace: (name: string): string =>
    `The colour space "${name}" is not known. Its images are read as sRGB and its values as linear.`,
  inputLost: (path: string, material: string, input: string, cause: string): string =>
    `${path}: "${input}" of material "${material}" is shown at its default, because ${cause}.`,
  notConnected: 'nothing is connected to it',
  unsupportedNode: (category: string, name: string): string => `the ${category} node "${name}" is not supported`,
  missingNode: (name: string): string => `there is no node "${name}"`,
  cycle: (name: string): string => `"${name}" is connected to itself`,
  mustBeConstant: (name: string): string => `"${name}" is given a pattern where only a constant is supported`,
  badValue: (value: string, type: string): string => `"${value}" is not a ${type} value`,
  firstMaterialShown: (path: string, count: number, name: string): string =>
    `${path} holds ${count} materials; the preview shows "${name}".`,

  noTextureSet: 'These images do not form a texture set.',
  unreadableSet: 'None of the maps of the texture set could be read.',
};
