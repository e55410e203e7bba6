export const ies = {
  noTilt: (path: string): string => `${path} is not an IES photometric file: it has no TILT line.`,
  endsEarly: (path: string): string => `${path} ends before its table of intensities does. Export or copy it again.`,
  notANumber: (path: string, line: number, word: string): string => `${path}, line ${line}: "${word}" is not a number.`,
  badCount: (path: string, count: number, limit: number): string =>
    `${path} gives ${count} as a number of angles; it must be a whole number from 1 to ${limit}.`,
  badType: (path: string, type: number): string =>
    `${path} has photometric type ${type}; only 1 (C), 2 (B) and 3 (A) exist.`,
  badAngles: (path: string): string => `${path} has angles that are out of order or out of range.`,
  dark: (path: string): string => `${path} gives no light in any direction.`,
};
