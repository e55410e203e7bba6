import { expect, test } from 'vitest';
import { describeGaps, describeRanges, groupSequences } from '../../../src/engine/base/sequences.ts';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const named = (pattern, numbers) =>
  numbers.map((number) => pattern.replace(/#+/, (digits) => String(number).padStart(digits.length, '0')));

test.each([
  ['grid.####.png', [1001, 1002, 1011], 'tiles', 'grid.<UDIM>.png'],
  ['grid_####.tx', [1001, 1101, 1999], 'tiles', 'grid_<UDIM>.tx'],
  ['hull_BaseColor.####.exr', range(1001, 1024), 'tiles', 'hull_BaseColor.<UDIM>.exr'],
  ['fire.####.exr', range(1001, 1048), 'frames', 'fire.####.exr'],
  ['sh010_beauty.####.exr', range(1001, 1004), 'frames', 'sh010_beauty.####.exr'],
  ['fire.####.exr', range(998, 1003), 'frames', 'fire.####.exr'],
  ['smoke.####.bgeo.sc', range(1001, 1003), 'frames', 'smoke.####.bgeo.sc'],
  ['walk.#.png', [0, 1, 2, 10], 'frames', 'walk.#.png'],
  ['render/####.png', [1, 2], 'frames', 'render/####.png'],
])('%s %j are %s', (pattern, numbers, type, shown) => {
  const paths = named(pattern, numbers);
  const members = paths.map((path, index) => ({ path, number: numbers[index] }));
  expect(groupSequences(['notes.txt', ...paths.toReversed()])).toEqual({
    sets: [{ type, pattern: shown, members }],
    singles: ['notes.txt'],
  });
});

test.each([
  [['rock_1.png', 'rock_2.png']],
  [['crate_v001.fbx', 'crate_v002.fbx']],
  [['wood_1024.png', 'wood_2048.png']],
  [['lone.1001.png']],
  [['a/x.1.png', 'b/x.2.png']],
  [['x.1.png', 'x.01.png']],
])('%j are no set', (paths) => {
  expect(groupSequences(paths)).toEqual({ sets: [], singles: paths });
});

test('gaps are spelled out, and frame 0 counts', () => {
  const numbers = [0, 1, 3, 7, 8];
  expect(describeRanges(numbers)).toBe('0-1, 3, 7-8');
  expect(describeGaps(groupSequences(named('a.##.jpg', numbers)).sets[0])).toBe('2, 4-6');
  expect(describeGaps(groupSequences(named('a.####.jpg', [1001, 1011])).sets[0])).toBe('');
});
