// Which columns of a motion-capture table hold rotations, by their headings.

/** Three columns, in the order X, Y, Z. */
export interface AngleColumns {
  columns: number[];
  /** The axes as the columns stand, such as `zxy`. */
  order: string;
  name: string;
}

const AIRCRAFT: Record<string, string> = { roll: 'x', pitch: 'y', yaw: 'z' };
const ROTATION = /rot|angle|euler|orient|winkel|dreh|deg|grad|°|(^|[^a-z])r\*|\*r($|[^a-z])/;
const OTHER = /pos|transl|loc($|[^a-z]|ation)|scal|veloc|accel|gyro|force|moment|quat|\b[cm]?m\b|(^|[^a-z])[tspq]\*/;

const plain = (heading: string): string =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/roll|pitch|yaw/, (word) => `rot${AIRCRAFT[word]}`)
    .replace(/[\s_\u200b]+/g, ' ')
    .trim();

/** What three headings share, with a star for the one letter in which they differ, and those letters. */
function compare(headings: readonly string[]): { stem: string; order: string } | undefined {
  const at = [...headings[0]].findIndex((_, index) => headings[0][index] !== headings[1][index]);
  const stems = new Set(headings.map((heading) => `${heading.slice(0, at)}*${heading.slice(at + 1)}`));
  const order = headings.map((heading) => heading[at]).join('');
  return stems.size === 1 && [...order].sort().join('') === 'xyz' ? { stem: [...stems][0], order } : undefined;
}

export const inAxisOrder = (columns: readonly number[], order: string): number[] =>
  [...'xyz'].map((axis) => columns[order.indexOf(axis)]);

/**
 * Every three neighbours whose headings differ only in X, Y and Z, and that are no positions or parts of a quaternion.
 * `above` are the rows over the headings, where capture programs say what a column holds.
 */
export function findAngleColumns(headings: readonly string[], above: readonly (readonly string[])[]): AngleColumns[] {
  const names = headings.map(plain);
  const found: (AngleColumns & { isRotation: boolean })[] = [];
  for (let first = 0; first + 3 <= names.length; first++) {
    const shared = compare(names.slice(first, first + 3));
    if (!shared) continue;
    const { stem, order } = shared;
    const isQuaternion = [names[first - 1], names[first + 3]].includes(stem.replace('*', 'w'));
    const labels = above.filter((row) => row.filter(Boolean).length > 1).map((row) => plain(row[first] ?? ''));
    const isRotation = ROTATION.test(stem) && !/veloc|accel|\/s/.test(stem);
    const about = [stem, ...labels].join(' ');
    const columns = inAxisOrder([first, first + 1, first + 2], order);
    if (!isQuaternion && (isRotation || !OTHER.test(about))) {
      found.push({
        columns,
        order,
        name: headings.slice(first, first + 3).join(', '),
        isRotation: ROTATION.test(about),
      });
    }
    first += 2;
  }
  const sure = found.filter(({ isRotation }) => isRotation);
  return (sure.length > 0 ? sure : found).map(({ isRotation: _, ...each }) => each);
}

/** Each of `wanted` is a heading, or a column's number from 1. -1 stands for one that is not there. */
export function columnsNamed(headings: readonly string[], wanted: readonly string[]): number[] {
  const names = headings.map(plain);
  return wanted.map((name) => {
    if (!/^\d+$/.test(name)) return names.indexOf(plain(name));
    return Number(name) <= names.length ? Number(name) - 1 : -1;
  });
}
