import { expect, test } from 'vitest';
import { binaryStl, textStl } from '../../support/model-files.ts';
import { corners, load, refusal, TRIANGLE, worldCorners } from '../../support/models.ts';

const TWO = [TRIANGLE, TRIANGLE.map(([x, y]) => [x, y, -2.5])];

test.each([
  ['binary', binaryStl(TWO)],
  ['binary that begins with "solid"', binaryStl(TWO, { header: 'solid part'.padEnd(80) })],
  ['binary with no count', binaryStl(TWO, { count: 0 })],
  ['padded binary', Buffer.concat([binaryStl(TWO), Buffer.alloc(7)])],
  ['text', textStl(TWO)],
  ['text in upper case with CRLF', textStl(TWO).toUpperCase().replaceAll('\n', '\r\n')],
  ['text in UTF-16', Buffer.from(`\ufeff${textStl(TWO)}`, 'utf16le')],
  ['text with two solids', textStl([TWO[0]]) + textStl([TWO[1]])],
])('reads %s, Z up', async (_, content) => {
  const scene = await load({ 'A.STL': content });
  expect(worldCorners(scene)).toEqual(TWO.flat());
  expect(scene.up).toBe('z');
  expect(scene.instances[0].geometry.colors).toBeUndefined();
});

test.each([
  ['VisCAM', { colors: [0x8000 | (31 << 10), 0x8000 | 31] }],
  ['Materialise', { colors: [31, 0x8000], header: 'COLOR=\0\0\xff\xff' }],
])('reads the facet colours of %s', async (_, options) => {
  const [red, , , blue] = corners((await load({ 'a.stl': binaryStl(TWO, options) })).instances[0].geometry, 'colors');
  expect([red, blue]).toEqual([
    [1, 0, 0, 1],
    [0, 0, 1, 1],
  ]);
});

test.each([binaryStl(TWO).subarray(0, -10), textStl(TWO).slice(0, -40)])('names a truncation (%#)', async (content) => {
  await expect(load({ 'a.stl': content })).rejects.toMatchObject(refusal('bad-file', /truncated/));
});
