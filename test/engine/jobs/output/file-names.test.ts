import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileNameOf } from '../../../../src/engine/jobs/output/file-names.ts';
import { parseFrames } from '../../../../src/engine/render/frame-list.ts';

test.each([
  ['a.png', { content: 'image' }, {}, 'a.png'],
  ['a.png', { content: 'image', frame: 12 }, {}, 'a.12.png'],
  ['a.png', { content: 'image', frame: 12 }, { padding: 4 }, 'a.0012.png'],
  ['a_###.png', { content: 'normal', frame: 12, eye: 'left' }, {}, 'a_left_normal_012.png'],
  ['a.%04d.png', { content: 'depth', frame: 0 }, { extension: '.exr' }, 'a_depth.0000.exr'],
  ['take#1.##.png', { content: 'image', frame: 345 }, {}, 'take#1.345.png'],
  ['####.png', { content: 'image', frame: 1 }, {}, '0001.png'],
])('%s with %j and %j is %s', (output, file, options, name) => {
  expect(fileNameOf(join('/no#1', output), file, options)).toBe(join('/no#1', name));
});

test.each([
  ['0-3', [0, 1, 2, 3]],
  ['1-8x3', [1, 4, 7]],
  ['9, 2-3, 2', [2, 3, 9]],
  ...['', '3-1', '1-5x0', '1.5', '-1', '1-999999'].map((written) => [written, undefined]),
])('the frames %j are %j', (written, frames) => {
  expect(parseFrames(written)).toEqual(frames);
});
