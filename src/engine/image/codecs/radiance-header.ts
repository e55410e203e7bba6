export interface RadianceHeader {
  width: number;
  height: number;
  /** Where the scanlines begin. */
  length: number;
  bottomUp: boolean;
  rightToLeft: boolean;
}

const LONGEST_HEADER = 65_536;

export function readRadianceHeader(bytes: Buffer): RadianceHeader | undefined {
  const match = /\n([-+])Y +(\d+) +([-+])X +(\d+) *\r?\n/.exec(bytes.toString('latin1', 0, LONGEST_HEADER));
  if (!match) return undefined;
  const [line, ySign, height, xSign, width] = match;
  return {
    width: Number(width),
    height: Number(height),
    length: match.index + line.length,
    bottomUp: ySign === '+',
    rightToLeft: xSign === '-',
  };
}
