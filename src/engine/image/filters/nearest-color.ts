import { COLOR_COUNT, channelOf } from './palette.ts';

/** Set in every remembered answer, so that black differs from no answer. */
const KNOWN = 1 << 24;

/** Finds the palette's nearest colour in a k-d tree, and remembers it. */
export function nearestColorIn(palette: readonly number[]): (color: number) => number {
  const tree = Uint32Array.from(palette);
  arrange(tree, 0);
  const answers = new Uint32Array(COLOR_COUNT);
  let best = 0;
  let least = 0;

  function search(color: number, start: number, end: number, axis: number): void {
    if (start >= end) return;
    const middle = (start + end) >> 1;
    const distance = squaredDistance(color, tree[middle]);
    if (distance < least) {
      best = tree[middle];
      least = distance;
    }
    const beyond = channelOf(color, axis) - channelOf(tree[middle], axis);
    const next = (axis + 1) % 3;
    if (beyond < 0) search(color, start, middle, next);
    if (beyond >= 0 || beyond * beyond < least) search(color, middle + 1, end, next);
    if (beyond >= 0 && beyond * beyond < least) search(color, start, middle, next);
  }

  return (color) => {
    if (answers[color] === 0) {
      least = Number.POSITIVE_INFINITY;
      search(color, 0, tree.length, 0);
      answers[color] = best | KNOWN;
    }
    return answers[color] & ~KNOWN;
  };
}

/** The middle colour splits the rest by `axis`, and so on in each half. */
function arrange(colors: Uint32Array, axis: number): void {
  if (colors.length < 2) return;
  colors.sort((a, b) => channelOf(a, axis) - channelOf(b, axis));
  const middle = colors.length >> 1;
  for (const half of [colors.subarray(0, middle), colors.subarray(middle + 1)]) arrange(half, (axis + 1) % 3);
}

function squaredDistance(a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += (channelOf(a, axis) - channelOf(b, axis)) ** 2;
  return sum;
}
