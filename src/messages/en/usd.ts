export const usd = {
  notUsd: () => 'It is not a USD layer: it starts with neither "#usda" nor "PXR-USDC".',
  endsEarly: () => 'The text ends in the middle of a statement. The file may be cut short.',
  unexpected: (token: string, line: number) => `Line ${line} has an unexpected ${token}.`,
  unclosed: (line: number) => `A string or path that starts on line ${line} is never closed.`,
  damagedBinary: () => 'The binary USD data is damaged or cut short. Export it again.',
  binaryVersion: (version: string) =>
    `Binary USD of version ${version} is not read, only 0.4 and later 0.x. Save it again, or as USDA.`,
  pathIsAlsoName: (path: string) =>
    `The path "${path}" is also the name of a prim or property, so it cannot be replaced in a binary layer. Save the layer as USDA.`,
  limits: {
    nesting: (limit: number) => `USD prims or values are nested more than ${limit} deep.`,
    arcDepth: (limit: number) => `USD references or sublayers lead more than ${limit} deep.`,
    opinions: (limit: number) => `One USD prim is composed from more than ${limit} places.`,
    prims: (limit: number) => `The USD stage has more than ${limit} prims.`,
    compositionSteps: (limit: number) => `Composing the USD stage takes more than ${limit} steps.`,
    tableRows: (limit: number) => `A table of the binary USD layer has more than ${limit} rows.`,
    decodedBytes: (limit: number) => `The binary USD layer expands to more than ${limit} bytes.`,
    shaderDepth: (limit: number) => `USD shaders are connected in a loop, or more than ${limit} deep.`,
  },
};
