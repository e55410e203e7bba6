import { counted, quoted } from '../wording.ts';

export const hair = {
  noPassiveFollicles: 'every follicle here is dynamic, so there is none to skip. Use "all".',
  tooMuchHair: (points: number, most: number): string =>
    `these hairs would have ${points} points, and the limit is ${most}. Lower "follicles", "hairsPerClump", "segments" or "subSegments".`,
  needsUvs: (name: string): string => `${quoted(name)} has no UVs.`,
  atLine: (path: string, line: number, problem: string): string => `${path}, line ${line}: ${problem}`,
  tubeStrokes:
    'a pfxHair file begins with the number of points of its first hair. Strokes of tube brushes, which have no such lines, cannot be read.',
  countExpected: 'the number of points of the next hair should stand here, alone.',
  pointExpected: (columns: number): string =>
    `a point should stand here: ${columns} numbers with decimal points, for its position, normal, width, colour and place along the hair.`,
  endsInHair: (count: number, found: number): string => `the file ends after ${found} of a hair's ${count} points.`,
  negativeWidth: 'a width cannot be negative.',
  tooManyPoints: (most: number): string => `there are more than ${most} points.`,
  noStrokes: (path: string): string => `${path} holds no hair.`,
  strokesWritten: (frames: number): string => `Wrote the hair of ${counted(frames, 'frame', 'frames')}`,
  noHairToWrite: (output: string): string => `There is no hair to write to ${output}.`,
  notForStrokes: (option: string): string => `${option} is for pictures, and does nothing to a stroke file.`,
};
