import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { AssetFiles } from '../../../../src/engine/base/asset-files.ts';
import { LookReader } from '../../../../src/engine/look/files/look-reader.ts';
import { refuse, refuseUnused } from '../../../../src/engine/look/files/place.ts';
import { mappedColor, mappedNumber } from '../../../../src/engine/look/values/mapped.ts';
import {
  choice,
  flag,
  integer,
  number,
  OPTIONAL,
  parameter,
  part,
  vector,
} from '../../../../src/engine/look/values/parameters.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { contextOver, squarePng } from '../../../support/looks.ts';

const PAINT = {
  name: 'shader',
  schema: z.strictObject({
    color: mappedColor('white', ''),
    gloss: mappedNumber(0.5, '', { min: 0, max: 1 }),
    depth: number(2, ''),
    coats: integer(1, ''),
    wet: flag(false, ''),
    finish: choice(['matte', 'glossy'], 'matte', ''),
    along: vector([0, 1, 0], ''),
    layers: parameter(z.array(part('shader', () => PAINT)), OPTIONAL, { description: '', takes: '' }),
  }),
};

const asText = (content) =>
  typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
function read(content, others = {}, frame = 1) {
  const files = Object.entries({ 'a.shader.json': content, ...others }).map(([path, each]) => [path, asText(each)]);
  return new LookReader(contextOver(scratchFolder(Object.fromEntries(files))).files, frame).read(
    'a.shader.json',
    PAINT,
  );
}

describe('values', () => {
  test('defaults, comments and trailing commas', () => {
    const paint = read('// note\n{ "$schema": "x", "version": 1, /* deep */ "depth": 3, }');
    expect(paint).toEqual({
      color: [1, 1, 1],
      gloss: 0.5,
      depth: 3,
      coats: 1,
      wet: false,
      finish: 'matte',
      along: [0, 1, 0],
    });
  });

  test.each([
    ['#ff8000', [1, 0.2159, 0]],
    ['#F80', [1, 0.2462, 0]],
    ['Blue', [0, 0, 1]],
    [0.18, [0.18, 0.18, 0.18]],
    [
      [0.5, 2, 0],
      [0.5, 2, 0],
    ],
  ])('the colour %j', (color, linear) => {
    expect(read({ color }).color).toEqual(linear.map((lane) => expect.closeTo(lane, 3)));
  });

  test('UTF-16 with CRLF reads the same, lines included', () => {
    const bytes = Buffer.from('\ufeff{\r\n// größe\r\n"dept": 3}', 'utf16le');
    expect(() => read(bytes)).toThrow('a.shader.json, line 3, dept: There is no such field. Did you mean "depth"?');
  });

  test.each([
    [{}, 0, 10],
    [{}, 3.5, 12.5],
    [{}, 11, 20],
    [{}, 99, 20],
    [{ interpolation: 'smooth' }, 3.5, 11.5625],
    [{ interpolation: 'step' }, 10.9, 10],
    [{ repeat: true }, 13.5, 12.5],
    [{ repeat: true }, -4, 15],
  ])('keyframes %j at frame %d', (options, frame, value) => {
    expect(
      read(
        {
          depth: {
            keys: [
              [1, 10],
              [11, 20],
            ],
            ...options,
          },
        },
        {},
        frame,
      ).depth,
    ).toBeCloseTo(value);
  });

  test('every type of parameter takes keyframes', () => {
    const keys = (from, to) => ({
      keys: [
        [0, from],
        [4, to],
      ],
    });
    const written = {
      color: keys('black', 1),
      coats: keys(0, 5),
      wet: keys(true, false),
      finish: keys('glossy', 'matte'),
    };
    expect(read({ ...written, along: keys([0, 0, 0], [4, 8, 0]) })).toMatchObject({
      color: [0.25, 0.25, 0.25],
      coats: 1,
      wet: true,
      finish: 'glossy',
      along: [1, 2, 0],
    });
  });
});

describe('errors', () => {
  test.each([
    ['{\n"finish": "glosy"}', 'line 2, finish: "glosy" is not known. Did you mean "glossy"?'],
    ['{"layers": [{},\n{\n"gloss": 2}]}', 'line 3, layers[1].gloss: It must be at most 1, not 2.'],
    ['{"gloss": "0.5"}', 'gloss: This takes a number, keyframes or a texture, not "0.5".'],
    ['{"coats": 1.5}', 'coats: This takes a whole number'],
    ['{"depth": {"type": "file"}}', 'depth: This takes a number or keyframes'],
    ['{"color": "#12"}', 'color: This takes a colour such as'],
    ['{"color": [0, 150, 255]}', 'write "#0096ff"'],
    ['{"along": [1, 2]}', 'along: Its length must be at least 3'],
    ['{"color": {"type": "fiel"}}', 'color.type: "fiel" is not known. Did you mean "file"?'],
    ['{"color": {}}', 'color.type: This field is needed. Choose from:'],
    ['{"gloss": {"keys": [[1, 0],\n[2, 7]]}}', 'line 2, gloss.keys[1][1]: It must be at most 1'],
    ['{"gloss": {"keys": [[2, 0], [2, 1]]}}', 'later frame'],
    ['{"gloss": {"keys": [[2, 0]], "repaet": true}}', 'Did you mean "repeat"?'],
    ['{"depth": 1,\n"depth": 2}', 'line 2, depth: This field is already given on line 1.'],
    ['{"depth": 1\n"wet": true}', 'line 2: A comma is missing before "wet"'],
    ['{"depth": 1e999}', 'depth: This takes a number'],
    ['{"color": "maps\\wood.png"}', 'forward slashes'],
    ['{“depth”: 1}', 'straight double quote'],
    ['{"__proto__": {"depth": 1}}', 'no such field'],
    ['{"depth": 1', 'ends too early'],
    ['', 'ends too early'],
    ['[]', 'one definition in braces'],
    ['{"version": 2, "new": 1}', 'version: The file is of version 2'],
    ['{"color": "gone.png"}', 'color: "gone.png" was not found'],
    ['{"color": "a.shader.json"}', 'a *.texture.json is needed'],
    ['{"layers": ["a.shader.json"]}', 'cannot use itself: a.shader.json -> a.shader.json'],
    ['{"use": "a.shader.json"}', 'cannot use itself'],
    ['['.repeat(100_000), 'nested more than 64 deep'],
  ])('%#', (content, message) => expect(() => read(content)).toThrow(message));

  test('checks made after reading name the place too', () => {
    const [layer] = read('{"layers": [{\n"depth": 1}]}').layers;
    expect(refuse(layer, 'wet', 'No.').message).toBe('a.shader.json, line 1, layers[0].wet: No.');
    expect(() => refuseUnused(layer, ['wet', 'depth'], 'rain')).toThrow(
      'line 2, layers[0].depth: This has no effect without rain.',
    );
  });

  test('a file that is too large', () => expect(() => read(' '.repeat(17 * 2 ** 20))).toThrow('at most 16.8 MB'));
});

describe('references', () => {
  const chain = (length, link) =>
    Object.fromEntries(
      Array.from({ length }, (_, at) => [`${at}.shader.json`, at === length - 1 ? {} : link(`${at + 1}.shader.json`)]),
    );

  test('each field of `use` finds files from its own folder', () => {
    const png = squarePng([0, 0, 0]);
    const others = { 'lib/b.shader.json': { color: 'x.png', depth: 5, coats: 3 }, 'lib/x.png': png, 'x.png': png };
    const paint = read({ use: 'lib/b.shader.json', depth: 7, gloss: 'x.png' }, others);
    expect([paint.depth, paint.coats, paint.color.texture.image.path, paint.gloss.texture.image.path]).toEqual([
      7,
      3,
      'lib/x.png',
      'x.png',
    ]);
  });

  test('a file used twice is read once, so doubling at every step costs nothing', () => {
    const { layers } = read(
      { layers: ['0.shader.json'] },
      chain(30, (next) => ({ layers: [next, next] })),
    );
    expect(layers[0].layers[0]).toBe(layers[0].layers[1]);
  });

  test('a chain that is too long', () => {
    expect(() =>
      read(
        { use: '0.shader.json' },
        chain(40, (use) => ({ use })),
      ),
    ).toThrow('More than 32 files');
  });

  test('a whole asset leads to its file of the wanted sort, and a named file only to itself', () => {
    const [uri, folder] = ['library:/scene#room@previs', 'library:/scene#room@2/'];
    const stored = {
      a: `{"layers": ["${uri}"]}`,
      b: `{"layers": ["${uri}/room.scene.json"]}`,
      room: '{}',
      wall: '{"depth": 9}',
    };
    const disk = scratchFolder(stored);
    const paths = {
      a: 'a.shader.json',
      b: 'b.shader.json',
      room: `${folder}room.scene.json`,
      wall: `${folder}looks/wall.shader.json`,
    };
    const files = new AssetFiles(
      Object.entries(paths).map(([name, path]) => ({ path, location: join(disk, name), size: stored[name].length })),
      [
        { from: paths.a, written: uri, path: paths.room },
        { from: paths.b, written: `${uri}/room.scene.json`, path: paths.room },
      ],
    );
    expect(new LookReader(files).read(paths.a, PAINT).layers[0].depth).toBe(9);
    expect(() => new LookReader(files).read(paths.b, PAINT)).toThrow('a *.shader.json is needed');
  });
});
