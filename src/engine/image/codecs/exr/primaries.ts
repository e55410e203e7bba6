type Triple = [number, number, number];

const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** Converts RGBA from the primaries in a `chromaticities` attribute, such as ACES, to those of sRGB. White stays white. */
export function convertPrimaries(pixels: Float32Array, attribute: Buffer): void {
  const own = REC_709.map((_, index) => attribute.readFloatLE(4 * index));
  if (own.every((value, index) => Math.abs(value - REC_709[index]) < 1e-3)) return;
  const target = primariesOf(REC_709);
  const [fromRed, fromGreen, fromBlue] = primariesOf(own).map((primary) => solve(target, primary));
  if (![...fromRed, ...fromGreen, ...fromBlue].every(Number.isFinite)) return;
  for (let at = 0; at < pixels.length; at += 4) {
    const [red, green, blue] = [pixels[at], pixels[at + 1], pixels[at + 2]];
    for (let lane = 0; lane < 3; lane++)
      pixels[at + lane] = red * fromRed[lane] + green * fromGreen[lane] + blue * fromBlue[lane];
  }
}

/** The XYZ of red, green and blue, each relative to white, so that they add up to (1, 1, 1). */
function primariesOf(xy: number[]): Triple[] {
  const [red, green, blue, white] = [0, 2, 4, 6].map((at): Triple => [xy[at], xy[at + 1], 1 - xy[at] - xy[at + 1]]);
  const amounts = solve([red, green, blue], white);
  return [red, green, blue].map(
    (primary, index) => primary.map((value, lane) => (value * amounts[index]) / white[lane]) as Triple,
  );
}

/** How much of each column makes up `sum`, by Cramer's rule. */
function solve(columns: Triple[], sum: Triple): number[] {
  return columns.map((_, index) => determinant(columns.with(index, sum)) / determinant(columns));
}

function determinant([a, b, c]: Triple[]): number {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}
