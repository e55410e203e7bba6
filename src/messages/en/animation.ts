import { counted, quoted } from '../wording.ts';

export const animation = {
  noClips: (file: string): string =>
    `${quoted(file)} has no clip in which a mesh moves. Clips are read from glTF and FBX files.`,
  damagedClip: (path: string, name: string): string =>
    `${path}: the clip ${quoted(name)} is damaged, and is not played.`,
  oneLayer: (path: string, name: string): string =>
    `${path}: the clip ${quoted(name)} has several animation layers, and only the first is played. Bake them into one.`,
  noEulerAngles:
    'there are no angles to filter. It needs keyframes on "rotate", or an FBX clip: glTF stores quaternions, which do not flip.',

  filterEulerHelp: {
    summary: 'Take the flips out of a CSV file of motion-capture angles',
    usage: 'FILE [-o OUT]',
    details: `Every orientation stays as it is, and so does every other cell. Rotations are found by their headings:
three columns side by side that differ in X, Y and Z, or roll, pitch and yaw.`,
    options: {
      output: 'Where to write the table. Default: standard output',
      smooth: 'none (0), wrap into ±180° (1), turns: add whole turns (2), or nearest equal angles (3, the default)',
      'nearest-to': 'What turns and nearest keep close to: zero (0), initial (1) or previous (2, the default)',
      weight: 'How much each axis counts for nearest. Default: 1,1,1',
      initial: 'The angles that the first row is kept close to. Default: its own',
      order: 'The rotation order, such as zxy. Default: the order of the columns',
      columns: 'The headings or numbers of the X, Y and Z columns, once for each rotation',
      radians: 'The angles are radians, not degrees',
      encoding: 'The code page of a file that is not Unicode, such as shift_jis',
    },
    examples: [
      'sq filter-euler take3.csv -o take3-clean.csv',
      'sq filter-euler head.csv --smooth turns --columns 2,3,4 5,6,7',
    ],
  },
  trackFiltered: (columns: string, changed: number, samples: number): string =>
    `${columns}: changed ${changed} of ${counted(samples, 'row', 'rows')}`,
  noAngles: (path: string): string =>
    `${path} has no rows of angles under headings such as rotateX, rotateY and rotateZ. Name the columns with --columns X,Y,Z.`,
  noSuchColumns: (path: string): string => `${path} has no rows of numbers in the columns that --columns names.`,
  notAnAngle: (path: string, row: number, column: string, cell: string): string =>
    `${path}, row ${row}, column ${column}: ${quoted(cell)} is not an angle. Write plain numbers with one kind of decimal mark, or leave the cell empty.`,
  emptyTrack: (path: string, columns: string): string =>
    `No row of ${path} has all three of ${columns}, so they were left as they are.`,
  perhapsRadians: (path: string): string =>
    `All angles in ${path} are small, and were taken as degrees. If they are radians, add --radians.`,
  notOneOf: (option: string, written: string, names: readonly string[]): string =>
    `${option} cannot be ${quoted(written)}. Use one of: ${names.join(', ')}.`,
  needsThree: (option: string, written: string): string =>
    `${option} takes three values with commas between them, for X, Y and Z, not ${quoted(written)}.`,
  negativeWeight: '--weight cannot be negative.',
  idleOption: (option: string, cause: string): string => `${option} does nothing with ${cause}.`,
  outputIsSource: (path: string): string =>
    `${path} is the file that is read, and was left as it is. Choose another name.`,
};
