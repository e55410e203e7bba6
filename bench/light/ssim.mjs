// Structural similarity (Wang, Bovik, Sheikh and Simoncelli 2004), with their Gaussian window and constants.
const [RADIUS, SIGMA] = [5, 1.5];
const [C1, C2] = [0.01 ** 2, 0.03 ** 2];
const WINDOW = Array.from({ length: 2 * RADIUS + 1 }, (_, at) => Math.exp(-((at - RADIUS) ** 2) / (2 * SIGMA ** 2)));

/** Blurs each row of a square, and turns it into a column. */
function blurAcross(values, size) {
  const blurred = new Float64Array(values.length);
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      let [sum, total] = [0, 0];
      for (let at = Math.max(0, x - RADIUS); at <= Math.min(size - 1, x + RADIUS); at++) {
        sum += values[y * size + at] * WINDOW[at - x + RADIUS];
        total += WINDOW[at - x + RADIUS];
      }
      blurred[x * size + y] = sum / total;
    }
  }
  return blurred;
}

/** For each pixel of two square RGBA pictures with values from 0 to 1: the mean over red, green and blue. */
export function ssimMap(first, second, size) {
  const map = new Float64Array(size * size);
  for (let lane = 0; lane < 3; lane++) {
    const mean = (term) => {
      const values = map.map((_, pixel) => term(first[pixel * 4 + lane], second[pixel * 4 + lane]));
      return blurAcross(blurAcross(values, size), size);
    };
    const [a, b] = [mean((x) => x), mean((_, y) => y)];
    const [squares, products] = [mean((x, y) => x * x + y * y), mean((x, y) => x * y)];
    for (let at = 0; at < map.length; at++) {
      const [both, each] = [a[at] * b[at], a[at] ** 2 + b[at] ** 2];
      map[at] += ((2 * both + C1) * (2 * (products[at] - both) + C2)) / ((each + C1) * (squares[at] - each + C2)) / 3;
    }
  }
  return map;
}
