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
  emptyPackage: () => 'The package holds no USD layer.',
  unreadable: (path: string, cause: string) => `${path} cannot be read. ${cause}`,
  missingLayer: (written: string, from: string) => `${from} refers to ${written}, which is not in the asset.`,
  missingPrim: (prim: string, path: string) => `Something refers to the prim ${prim}, which ${path} does not have.`,
  cycle: (target: string, path: string) => `In ${path}, ${target} leads back to itself. That link is not followed.`,
  leftOut: (prim: string, cause: string) => `${prim} is left out of the preview. ${cause}`,
  badCurves: 'Its curves use more points than it has.',
  badFaces: () => 'Its faces use points or corners that it does not have.',
  badPrimvar: (name: string, prim: string) => `The values of ${name} do not fit ${prim}, so they are left out.`,
  missingMaterial: (prim: string) => `The bound material ${prim} is not on the stage.`,
  unknownSurface: (prim: string, shaders: string) =>
    `The material ${prim} has no UsdPreviewSurface or MaterialX surface${shaders && `, only ${shaders}`}, so it is not shown.`,
  packagedMaterialX: (path: string) => `${path} is a MaterialX document inside a package, which is not read.`,
  limits: {
    nesting: (limit: number) => `USD prims or values are nested more than ${limit} deep.`,
    opinions: (limit: number) => `One USD prim is composed from more than ${limit} places.`,
    prims: (limit: number) => `The USD stage has more than ${limit} prims.`,
    compositionSteps: (limit: number) => `Composing the USD stage takes more than ${limit} steps.`,
    tableRows: (limit: number) => `A table of the binary USD layer has more than ${limit} rows.`,
    decodedBytes: (limit: number) => `The binary USD layer expands to more than ${limit} bytes.`,
    shaderDepth: (limit: number) => `USD shaders are connected in a loop, or more than ${limit} deep.`,
  },
};
