// Finds the pairs among many boxes that overlap, by walking a tree of them against itself.

/** Six numbers to a box: its lows, then its highs. */
export const BOX = 6;
const LEAF_SIZE = 6;
const MIXED = -1;

interface BoxNode {
  box: Float64Array;
  /** A run of the ordered items. */
  start: number;
  end: number;
  /** The group of all its items, or `MIXED`. */
  group: number;
  children?: [BoxNode, BoxNode];
}

export function overlap(a: Float64Array, atA: number, b: Float64Array, atB: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (a[atA + axis] > b[atB + 3 + axis] || b[atB + axis] > a[atA + 3 + axis]) return false;
  }
  return true;
}

function buildTree(boxes: Float64Array, groups: Int32Array, order: Uint32Array, start: number, end: number): BoxNode {
  const box = new Float64Array(BOX).fill(Number.POSITIVE_INFINITY, 0, 3).fill(Number.NEGATIVE_INFINITY, 3);
  const middleOf = (item: number, axis: number): number => boxes[item * BOX + axis] + boxes[item * BOX + 3 + axis];
  const [sums, squares] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let group = groups[order[start]];
  for (let index = start; index < end; index++) {
    const item = order[index];
    if (groups[item] !== group) group = MIXED;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], boxes[item * BOX + axis]);
      box[axis + 3] = Math.max(box[axis + 3], boxes[item * BOX + 3 + axis]);
      const offset = middleOf(item, axis) - middleOf(order[start], axis);
      sums[axis] += offset;
      squares[axis] += offset * offset;
    }
  }
  const count = end - start;
  if (count <= LEAF_SIZE) return { box, start, end, group };
  // Splits at the mean, along the axis where the boxes are most scattered.
  const scatters = squares.map((square, axis) => square - sums[axis] ** 2 / count);
  const axis = Math.max(0, scatters.indexOf(Math.max(...scatters)));
  const mean = middleOf(order[start], axis) + sums[axis] / count;
  let split = start;
  for (let index = start; index < end; index++) {
    const item = order[index];
    if (middleOf(item, axis) >= mean) continue;
    order[index] = order[split];
    order[split++] = item;
  }
  if (split === start || split === end) split = start + (count >> 1);
  return {
    box,
    start,
    end,
    group,
    children: [buildTree(boxes, groups, order, start, split), buildTree(boxes, groups, order, split, end)],
  };
}

/** Visits each overlapping pair once. Two boxes of the same group are no pair. */
export function forEachOverlap(boxes: Float64Array, groups: Int32Array, visit: (a: number, b: number) => void): void {
  if (groups.length === 0) return;
  const order = new Uint32Array(groups.length).map((_, item) => item);
  const pairLeaves = (a: BoxNode, b: BoxNode): void => {
    for (let first = a.start; first < a.end; first++) {
      for (let second = a === b ? first + 1 : b.start; second < b.end; second++) {
        const [one, other] = [order[first], order[second]];
        if (groups[one] !== groups[other] && overlap(boxes, one * BOX, boxes, other * BOX)) visit(one, other);
      }
    }
  };
  const walk = (a: BoxNode, b: BoxNode): void => {
    if ((a.group !== MIXED && a.group === b.group) || !overlap(a.box, 0, b.box, 0)) return;
    if (a === b && a.children) {
      for (const child of a.children) walk(child, child);
      walk(...a.children);
    } else if (a.children && (!b.children || a.end - a.start > b.end - b.start)) {
      for (const child of a.children) walk(child, b);
    } else if (b.children) {
      for (const child of b.children) walk(a, child);
    } else pairLeaves(a, b);
  };
  const root = buildTree(boxes, groups, order, 0, groups.length);
  walk(root, root);
}
