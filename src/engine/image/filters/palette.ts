// Chooses a few colours for many, by cutting up the colour cube (Heckbert 1982). A colour is 0xRRGGBB.

export const COLOR_COUNT = 2 ** 24;

export const channelOf = (color: number, axis: number): number => (color >> (16 - 8 * axis)) & 255;
export const packColor = (red: number, green: number, blue: number): number => (red << 16) | (green << 8) | blue;

interface Box {
  colors: Uint32Array;
  mean: number;
  /** Boxes with the most are cut first. 0 if it holds one colour. */
  urgency: number;
  axis: number;
  /** Colours up to this on `axis` go into the first half. */
  cut: number;
}

/** Cutting the most urgent share of the boxes in each round is nearly as good as one at a time, and needs no heap. */
const FRACTION_PER_ROUND = 1 / 16;

/**
 * At most `size` colours for the pixels counted in `counts`, by colour. Boxes are cut at the median of their longest
 * side; or, `byDeviation`, at the mean of the side along which their pixels deviate most.
 */
export function choosePalette(counts: Float64Array, size: number, byDeviation: boolean): number[] {
  const present: number[] = [];
  for (let color = 0; color < counts.length; color++) if (counts[color] > 0) present.push(color);
  if (present.length <= size) return present.length > 0 ? present : [0];
  const measure = (colors: Uint32Array): Box => boxOf(colors, counts, byDeviation);
  const boxes = [measure(Uint32Array.from(present))];
  while (boxes.length < size) {
    boxes.sort((a, b) => b.urgency - a.urgency);
    const round = Math.min(size - boxes.length, Math.ceil(boxes.length * FRACTION_PER_ROUND));
    for (let index = 0; index < round && boxes[index].urgency > 0; index++) {
      const [first, second] = halves(boxes[index]).map(measure);
      boxes[index] = first;
      boxes.push(second);
    }
  }
  return [...new Set(boxes.map(({ mean }) => mean))].sort((a, b) => a - b);
}

const LEVELS = new Float64Array(256);

function boxOf(colors: Uint32Array, counts: Float64Array, byDeviation: boolean): Box {
  const sides = [0, 1, 2].map((axis) => {
    LEVELS.fill(0);
    for (const color of colors) LEVELS[channelOf(color, axis)] += counts[color];
    return { axis, ...sideOf(LEVELS, byDeviation) };
  });
  const [red, green, blue] = sides.map(({ mean }) => Math.round(mean));
  const { axis, urgency, cut } = sides.reduce((most, side) => (side.urgency > most.urgency ? side : most));
  return { colors, mean: packColor(red, green, blue), urgency, axis, cut };
}

/** `levels` counts the pixels at each value of one channel. */
function sideOf(levels: Float64Array, byDeviation: boolean): { mean: number; urgency: number; cut: number } {
  const [low, high] = [levels.findIndex(Boolean), levels.findLastIndex(Boolean)];
  let [total, sum, deviation, below, median] = [0, 0, 0, 0, low];
  for (let level = low; level <= high; level++) {
    total += levels[level];
    sum += level * levels[level];
  }
  const mean = sum / total;
  for (let level = low; level <= high; level++) {
    deviation += Math.abs(level - mean) * levels[level];
    if (below < total / 2) median = level;
    below += levels[level];
  }
  // By length alone a few stray pixels would take most of the palette, and by number alone a flat background would.
  const urgency = high === low ? 0 : byDeviation ? deviation : (high - low) * Math.sqrt(total);
  return { mean, urgency, cut: Math.max(low, Math.min(high - 1, byDeviation ? Math.floor(mean) : median)) };
}

function halves({ colors, axis, cut }: Box): Uint32Array[] {
  let end = 0;
  for (let at = 0; at < colors.length; at++) {
    const color = colors[at];
    if (channelOf(color, axis) > cut) continue;
    colors[at] = colors[end];
    colors[end++] = color;
  }
  return [colors.subarray(0, end), colors.subarray(end)];
}
