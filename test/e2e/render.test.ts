import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PNG } from 'pngjs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { render } from '../../src/checkin/render/render.ts';
import { findProgram } from '../../src/engine/base/find-program.ts';
import { decodeImage } from '../../src/engine/image/codecs/decode-image.ts';
import { unpackMovie } from '../../src/engine/image/movie.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { squarePng } from '../support/looks.ts';
import { user } from '../support/sq.ts';

const json = JSON.stringify;
const glowing = (color) => ({ color: 0, incandescence: color });
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0.5\nf 1 2 3\n';

/** A square of side 2, ten units before a camera that sees 4 units across. */
const card = (shader, { camera, render, ...fields } = {}) =>
  json({
    objects: [{ type: 'plane', rotate: [90, 0, 0], shader, ...fields }],
    lights: [],
    environment: { color: '#0000ff' },
    cameras: [{ type: 'orthographic', orthographicWidth: 4, fit: 'horizontal', ...camera }],
    render: { width: 16, height: 16, ...render },
  });

function open(path) {
  const { width, height, data } = PNG.sync.read(readFileSync(path));
  return { width, height, at: (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))] };
}

const namesOf = ({ files }) => files.map(({ path }) => basename(path));

test('a scene file finds what lies beside and above it, and writes its picture, matte, depth and passes', async () => {
  const sq = user({
    'shots/a.scene.json': card('../looks/red.shader.json'),
    'looks/red.shader.json': json(glowing('red.png')),
    'looks/red.png': squarePng([255, 0, 0]),
  });
  const result = sq.json(
    'render',
    'shots/a.scene.json',
    '-o',
    'out/a.png',
    '--matte',
    '--depth',
    '--aov',
    'normal,objectid',
  );
  expect(namesOf(result)).toEqual(['a.png', 'a_matte.png', 'a_depth.exr', 'a_normal.png', 'a_objectId.png']);
  expect(result.warnings).toEqual([]);
  const [image, matte, depth, normal, id] = result.files.map(({ path }) => path);
  expect([open(image).at(8, 8), open(image).at(1, 1)]).toEqual([
    [255, 0, 0, 255],
    [0, 0, 255, 255],
  ]);
  expect([open(matte).at(8, 8)[0], open(matte).at(1, 1)[0]]).toEqual([255, 0]);
  expect(open(normal).at(8, 8)).toEqual([expect.closeTo(128, -0.5), expect.closeTo(128, -0.5), 255, 255]);
  expect([open(id).at(8, 8)[3], open(id).at(1, 1)[3]]).toEqual([255, 0]);
  const { pixels } = await decodeImage(readFileSync(depth), depth, { role: 'data', maxSide: 16 });
  expect([pixels[4 * (8 * 16 + 8)], pixels[0]]).toEqual([expect.closeTo(10, 2), 0]);
  expect(existsSync(sq.library)).toBe(false);
});

test('an old version of a scene renders with the shader that its pin meant then', () => {
  const sq = user({ 'paint.shader.json': json(glowing('red')), 'a.scene.json': card('library:/shader#paint@previs') });
  const middleOf = (source) => open(sq.json('render', source, '-o', 'a.png').files[0].path).at(8, 8);
  sq.publish('paint.shader.json', '--pin', 'previs');
  expect(sq.publish('a.scene.json')).toMatchObject({ uri: 'library:/scene#a', kind: 'scene' });
  sq.write({ 'paint.shader.json': json(glowing('yellow')) });
  sq.publish('paint.shader.json', '--pin', 'previs');
  expect(middleOf('a@1')).toEqual([255, 0, 0, 255]);
  expect(middleOf('a.scene.json')).toEqual([255, 255, 0, 255]);
  sq.write({ 'a.scene.json': card('library:/shader#paint@final') });
  expect(sq.fails('render', 'a.scene.json', '-o', 'a.png')).toMatch(/line 1, objects\[0\]\.shader.*FINAL/is);
});

test('frames follow the keyframes, for each eye, and a region is cut from the whole', () => {
  const sq = user({
    'a.scene.json': card(glowing('red'), {
      translate: {
        keys: [
          [1, [-1, 0, 0]],
          [3, [1, 0, 0]],
        ],
      },
    }),
  });
  const result = sq.json(
    'render',
    'a.scene.json',
    '-o',
    'a.##.png',
    '--frames',
    '1-3x2',
    '--stereo',
    '--region',
    '8,4,8,6',
  );
  expect(namesOf(result)).toEqual(['a_left.01.png', 'a_left.03.png', 'a_right.01.png', 'a_right.03.png']);
  const [first, last] = result.files.map(({ path }) => open(path));
  expect([first.width, first.height, first.at(4, 3)[0], last.at(4, 3)[0]]).toEqual([8, 6, 0, 255]);
});

test('some frames of a turntable come out as they do in the whole', async () => {
  const sq = user({ 'a.obj': TRIANGLE });
  const options = { source: join(sq.folder, 'a.obj'), size: '24x16', turntable: true, frames: 3, quality: 'draft' };
  const run = (name, only) =>
    render(openWorkspace({ home: sq.home }), { ...options, output: join(sq.folder, name), only });
  const bytesOf = ({ files }) => files.map(({ path }) => readFileSync(path));
  const whole = bytesOf(await run('whole.png'));
  expect(whole[1]).not.toEqual(whole[2]);
  expect(bytesOf(await run('part.png', [3]))).toEqual([whole[2]]);
  expect(await run('none.png', [])).toMatchObject({ files: [], frames: [1, 2, 3], width: 24, height: 16 });
});

describe('formats', () => {
  test.each([
    ['a.jpg', [], { format: 'jpeg', channels: 3 }],
    ['a.tif', ['--bits', 16], { format: 'tiff', depth: 'ushort', channels: 4 }],
    ['a.webp', ['--turntable', '--frames', 2], { format: 'webp', pages: 2 }],
  ])('%s %j', async (name, flags, facts) => {
    const sq = user({ 'a.obj': TRIANGLE });
    sq.ok('render', 'a.obj', '-o', name, '--size', 16, '--quality', 'draft', ...flags);
    expect(await sharp(join(sq.folder, name)).metadata()).toMatchObject({ width: 16, height: 16, ...facts });
  });

  test('EXR holds light brighter than white', async () => {
    const sq = user({ 'a.scene.json': card(glowing([4.5, 0, 0])) });
    sq.ok('render', 'a.scene.json', '-o', 'a.exr');
    const { pixels } = await decodeImage(readFileSync(join(sq.folder, 'a.exr')), 'a.exr', {
      role: 'color',
      maxSide: 16,
    });
    expect(pixels[4 * (8 * 16 + 8)]).toBeCloseTo(4.5, 1);
  });

  test.skipIf(!findProgram('ffmpeg'))('a sequence of images becomes a movie', async () => {
    const sq = user(
      Object.fromEntries([0, 1, 2].map((frame) => [`shot/shot.${frame}.png`, squarePng([100 * frame, 0, 0])])),
    );
    sq.ok('render', 'shot', '-o', 'a.mp4', '--size', 16);
    const reds = [];
    for await (const { pixels } of unpackMovie(join(sq.folder, 'a.mp4'))) reds.push(pixels[0]);
    expect(reds).toEqual([0, 100, 200].map((red) => expect.closeTo(red, -1)));
    expect(readdirSync(sq.folder).sort()).toEqual(['a.mp4', 'shot']);
  });
});

test.each([
  ['a.obj -o a.gif', 2, '.png, .jpg'],
  ['a.obj -o a.png --size 0', 2, 'is no size'],
  ['a.obj -o a.png --aov nromal', 2, 'Did you mean "normal"?'],
  ['a.obj -o a.png --size 8 --region 4,4,8,8', 2, 'reaches past'],
  ['a.obj -o a.png --samples 4 --quality draft', 2, '--quality final'],
  ['a.obj -o a.png --mode sketch', 2, 'image plane'],
  ['a.scene.json -o a.png --camera mian', 1, 'Did you mean "main"?'],
  ['gone.obj -o a.png', 1, 'gone.obj'],
  ['a.wav -o a.png', 1, 'cannot render a.wav'],
  ['b.png -o b.png', 1, 'being rendered'],
])('sq render %s is refused, and changes nothing', (line, status, reason) => {
  const files = {
    'a.obj': TRIANGLE,
    'a.scene.json': card({}, { camera: { name: 'main' } }),
    'a.wav': 'RIFF',
    'b.png': squarePng([1, 2, 3]),
  };
  const sq = user(files);
  expect(sq.run('render', ...line.split(' '))).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect(readdirSync(sq.folder).sort()).toEqual(Object.keys(files));
  expect(readFileSync(join(sq.folder, 'b.png'))).toEqual(files['b.png']);
});

test('a render does not replace frames of a sequence that it has yet to read', () => {
  const frames = (name) => [1, 2, 3].map((frame) => [`${name}.${frame}.png`, squarePng([frame, 0, 0])]);
  const scene = card({}, { camera: { imagePlanes: [{ image: '../plates/p.#.png' }] } });
  const sq = user({
    ...Object.fromEntries([...frames('shot/s'), ...frames('plates/p')]),
    'scenes/a.scene.json': scene,
  });
  expect(sq.fails('render', 'shot', '-o', 'shot/s.#.png', '--frames', 3)).toContain('being rendered');
  expect(sq.fails('render', 'scenes/a.scene.json', '-o', 'plates/p.#.png', '--frames', 3)).toContain('being rendered');
});

test('a render stops at a time limit if it is given one', () => {
  const sq = user({ 'a.obj': TRIANGLE });
  expect(sq.fails('render', 'a.obj', '-o', 'a.png', '--samples', 60000, '--noise', 0, '--time-limit', 1)).toContain(
    'time limit of 1 s',
  );
});
