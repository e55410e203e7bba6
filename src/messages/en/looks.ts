import { quoted } from '../wording.ts';

const either = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
const meant = (name: string | undefined, names: readonly string[]): string =>
  name === undefined
    ? names.length > 0
      ? ` Choose from: ${names.join(', ')}.`
      : ''
    : ` Did you mean ${quoted(name)}?`;

export const looks = {
  at: (file: string, line: number, field: string, problem: string): string =>
    `${file}, line ${line}${field && `, ${field}`}: ${problem}`,
  syntax: {
    endsEarly: 'The file ends too early. A bracket, a value or the end of a comment is missing.',
    quotes: (found: string): string => `Text needs a straight double quote (") at each end: ${found}`,
    backslash: (found: string): string => `Write paths with forward slashes, or double each backslash: ${found}`,
    comma: (found: string): string => `A comma is missing before ${found}`,
    unexpected: (found: string): string =>
      `${quoted(found)} cannot stand here. Names and text go in double quotes, and numbers are written like 0.5.`,
  },
  notAnObject: 'A look file holds one definition in braces: { ... }.',
  badVersion: (version: number): string => `The version must be the number ${version}.`,
  newerVersion: (version: number, known: number): string =>
    `The file is of version ${version}, and this sq reads version ${known}. Update sq.`,
  fileTooLarge: (limit: string): string => `A look file may hold at most ${limit}. Split it into several.`,
  nestedTooDeeply: (limit: number): string => `This is nested more than ${limit} deep.`,
  tooManyReferences: (limit: number): string => `More than ${limit} files lead to one another here.`,
  tooManyDefinitions: (limit: number): string => `The look has more than ${limit} definitions.`,
  tooManyLookups: (limit: number): string => `One parameter may look up at most ${limit} textures.`,
  cycle: (paths: readonly string[]): string => `A file cannot use itself: ${paths.join(' -> ')}.`,
  givenTwice: (line: number): string => `This field is already given on line ${line}.`,
  unknownField: (name: string | undefined, names: readonly string[]): string =>
    `There is no such field.${meant(name, names)}`,
  fieldOfOthers: (key: string, own: string, others: readonly string[]): string =>
    `There is no such field with "${key}": "${own}". It belongs to "${key}": ${either(others.map(quoted))}.`,
  noSuchChoice: (shown: string, name: string | undefined, names: readonly string[]): string =>
    `${shown} is not known.${meant(name, names)}`,
  missingChoice: (names: readonly string[]): string => `This field is needed.${meant(undefined, names)}`,
  missing: 'This field is needed.',
  tooSmall: (shown: string, limit: number, inclusive: boolean): string =>
    `It must be ${inclusive ? 'at least' : 'more than'} ${limit}, not ${shown}.`,
  tooBig: (shown: string, limit: number, inclusive: boolean): string =>
    `It must be ${inclusive ? 'at most' : 'less than'} ${limit}, not ${shown}.`,
  tooShort: (limit: number): string => `Its length must be at least ${limit}.`,
  tooLong: (limit: number): string => `Its length must be at most ${limit}.`,
  wrongShape: (shapes: readonly string[], shown: string): string => `This takes ${either(shapes)}, not ${shown}.`,
  listOfNumbers: (count: number): string => `a list of ${count} numbers`,
  shapes: {
    number: 'a number',
    int: 'a whole number',
    string: 'text',
    boolean: 'true or false',
    array: 'a list in square brackets',
    key: 'a frame and its value, such as [1, 0.5]',
    rampEntry: 'a position and its value, such as [0, 1]',
    object: 'fields in braces',
    record: 'fields in braces',
    color: 'a colour such as "#0096ff"',
    keyframes: 'keyframes',
    texture: 'a texture',
    part: 'a file, an asset URI or a definition in braces',
  } as Record<string, string>,
  colorInBytes: (hex: string): string =>
    `In a list, 1 is white. For values up to 255 write "${hex}"; for light this bright, give one number a fraction.`,
  keysOutOfOrder: 'Each key must have a later frame than the one before.',
  idle: {
    without: (condition: string): string => `This has no effect without ${condition}.`,
    with: (condition: string): string => `This has no effect with ${condition}.`,
  },
  onlyForNumbers: 'This acts only where a number is wanted. For a colour, use rgbMult and rgbOffset.',
  noChordLength: 'A mesh has no parameter but its UVs. For an even size, use a projection or a solid texture.',
  useNeedsFile: 'This takes a file or an asset URI.',
  noSuchFile: (written: string): string =>
    `${quoted(written)} was not found. Paths start from this file's folder. Publish the file with this one, or name an asset that exists.`,
  wrongSort: (written: string, name: string, sort: string): string =>
    `${quoted(written)} leads to ${quoted(name)}, but a *.${sort}.json is needed here.`,
  zeroScale: 'A texture cannot be scaled by 0.',
  dependsOnView: 'An environment texture changes with the view, so it cannot be a bump or displacement map.',
  noSuchItem: (name: string): string => `The scene has nothing named ${quoted(name)}.`,
  infinitelyFar: 'These surroundings are infinitely far away, so moving them changes nothing.',
  onlyForColors: 'Where a number is wanted this texture gives its height, which has no colours.',
  needsNumberSigns: 'Put # in the name where the number goes, one for each digit, as in "smoke.####.png".',
  noShadingNormal:
    'A bump is made from textures, so no texture can know it. Use "smoothed", or the normal pass of sq render.',
  unknownToSurfaces:
    'No surface knows this: it depends on motion, the pixel, a volume or a scatter. See the passes of sq render.',
  levelsOutOfOrder: 'levelMin cannot be more than levelMax.',
  rangeOutOfOrder: '"from" cannot be more than "to".',
  cornersNeedStops: 'A fourCorner ramp has at most four stops, one for each corner.',
  notPositive: 'This must be above 0.',
  mustBeBelow: (other: string): string => `This must be less than ${other}.`,
  looksAtItself: 'It cannot look at the point where it stands.',
  beyondFar: (far: number): string =>
    `The camera looks at a point more than ${far} units away, where it sees nothing. Give it a larger "far".`,
  nameTaken: (name: string): string => `Something else in the scene is already named ${quoted(name)}.`,
  badProfile:
    'Each point must lie further from the next than their roundings reach, only an end may stay on the axis, and the ends cannot be rounded.',
  noCurve: 'This shape is flat, so it has no curve to follow.',
  tooFine: (most: number): string => `This would cut the shape into more than ${most} faces.`,
  scatterFull: (file: string, line: number, placed: number, count: number): string =>
    `${file}, line ${line}: There is room for only ${placed} of the ${count} copies.`,
  aTexturedColor: 'a texture on "color"',
  anEnvironmentTexture: 'a plain colour or an environment texture on "color"',
};
