import type { Image } from './image.ts';

export interface PosterFacts {
  /** Up to three plain names, the most prominent first. */
  colors: string[];
  /** Base64 of 64 bytes. The sum of absolute byte differences says how unlike two posters look. */
  signature: string;
}

const COLOR_NAMES = [
  ...['black', 'grey', 'white', 'red', 'orange', 'yellow'],
  ...['green', 'cyan', 'blue', 'purple', 'pink', 'brown'],
] as const;
type ColorName = (typeof COLOR_NAMES)[number];

/** The upper end of each hue, in degrees. */
const HUES: readonly [number, ColorName][] = [
  [14, 'red'],
  [40, 'orange'],
  [68, 'yellow'],
  [165, 'green'],
  [192, 'cyan'],
  [255, 'blue'],
  [300, 'purple'],
  [340, 'pink'],
  [360, 'red'],
];
const SAMPLES_ACROSS = 120;
const LEAST_FRACTION = 0.12;
/** A patch of colour catches the eye more than the same area of grey. */
const HUE_PROMINENCE = 2;
const SHAPE_GRID = 5;
const COLOR_GRID = 3;

/**
 * The signature holds 12 fractions of the named colours, the coverage of a 5 by 5 grid, and the lightness and two
 * opponent colours of a 3 by 3 grid. Its layout is stored with every version, so it must not change.
 */
export function describePoster({ width, height, pixels }: Image<8>): PosterFacts {
  const counts = new Float64Array(COLOR_NAMES.length);
  const coverage = new Float64Array(SHAPE_GRID ** 2);
  const cells = Array.from({ length: COLOR_GRID ** 2 }, () => ({ red: 0, green: 0, blue: 0, count: 0 }));
  for (let row = 0; row < SAMPLES_ACROSS; row++) {
    for (let column = 0; column < SAMPLES_ACROSS; column++) {
      const u = (column + 0.5) / SAMPLES_ACROSS;
      const v = (row + 0.5) / SAMPLES_ACROSS;
      const at = (Math.floor(v * height) * width + Math.floor(u * width)) * 4;
      const red = pixels[at];
      const green = pixels[at + 1];
      const blue = pixels[at + 2];
      if (!isSubject(Math.max(red, green, blue), pixels[at + 3])) continue;
      counts[COLOR_NAMES.indexOf(nameColor(red, green, blue))]++;
      coverage[cellAt(u, v, SHAPE_GRID)] += (SHAPE_GRID / SAMPLES_ACROSS) ** 2;
      const cell = cells[cellAt(u, v, COLOR_GRID)];
      cell.red += red;
      cell.green += green;
      cell.blue += blue;
      cell.count++;
    }
  }
  const total = Math.max(1, sum(counts));
  // Thinly covered cells lean towards the whole subject's colour, so that shape is not counted twice.
  const prior = (SAMPLES_ACROSS / COLOR_GRID) ** 2 / 10;
  const layout = cells.flatMap((cell) => {
    const [red, green, blue] = (['red', 'green', 'blue'] as const).map(
      (lane) => (cell[lane] + (prior * sum(cells.map((other) => other[lane]))) / total) / (cell.count + prior),
    );
    return [(red + 2 * green + blue) / 10, 128 + (red - green) / 3, 128 + ((red + green) / 2 - blue) / 3];
  });
  const bytes = [
    ...counts.map((count) => (255 * count) / total),
    ...coverage.map((fraction) => 64 * fraction),
    ...layout,
  ];
  return { colors: dominant(counts), signature: Buffer.from(bytes.map(Math.round)).toString('base64') };
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

const cellAt = (u: number, v: number, grid: number): number => Math.floor(v * grid) * grid + Math.floor(u * grid);

/** The ground shadow is see-through black; glass is see-through too, but never that dark. */
const isSubject = (brightest: number, alpha: number): boolean => alpha === 255 || (alpha > 64 && brightest > 48);

function dominant(counts: Float64Array): string[] {
  const firstHue = COLOR_NAMES.indexOf('red');
  const weights = COLOR_NAMES.map((_, index) => counts[index] * (index < firstHue ? 1 : HUE_PROMINENCE));
  return COLOR_NAMES.map((name, index) => ({ name, fraction: weights[index] / sum(weights) }))
    .filter(({ fraction }) => fraction >= LEAST_FRACTION)
    .sort((a, b) => b.fraction - a.fraction)
    .slice(0, 3)
    .map(({ name }) => name);
}

function nameColor(red: number, green: number, blue: number): ColorName {
  const value = Math.max(red, green, blue);
  const chroma = value - Math.min(red, green, blue);
  const saturation = chroma / value;
  if (chroma < 20 || saturation < 0.17) return value < 56 ? 'black' : value > 208 ? 'white' : 'grey';
  const sector =
    value === red
      ? (green - blue) / chroma + 6
      : value === green
        ? (blue - red) / chroma + 2
        : (red - green) / chroma + 4;
  const hue = (sector % 6) * 60;
  const name = HUES.find((entry) => hue < entry[0])?.[1] ?? 'red';
  if (name === 'orange' && (value < 180 || saturation < 0.45)) return 'brown';
  if (name === 'yellow' && value < 140) return hue < 54 ? 'brown' : 'green';
  if (name === 'red' && saturation < 0.45) return value > 180 ? 'pink' : 'brown';
  if (name === 'pink' && value < 150) return 'purple';
  return name;
}
