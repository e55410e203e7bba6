import { basename, dirname } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { expect } from 'vitest';
import { loadModel } from '../../src/engine/formats/load-model.ts';
import { transformPoint } from '../../src/engine/math/matrix.ts';
import { scratchFolder } from './folders.ts';
import { contextOver } from './looks.ts';

/** Loads the first of `files` (path to content), and adds the warnings to the scene. */
export const load = (files) => loadIn(scratchFolder(files), Object.keys(files)[0]);
export const loadFile = (path) => loadIn(dirname(path), basename(path));

async function loadIn(folder, path) {
  const context = contextOver(folder);
  return { ...(await loadModel(path, context)), warnings: context.warnings };
}

export const refusal = (code, message) => ({ name: 'SqError', code, message: expect.stringMatching(message) });

const rounded = (numbers) => [...numbers].map((number) => Number(number.toFixed(4)) + 0);

/** One of a geometry's arrays, corner by corner. */
export function corners(geometry, name = 'positions') {
  const count = geometry.positions.length / 3;
  const width = geometry[name].length / count;
  const order = geometry.indices ?? Array(count).keys();
  return Array.from(order, (vertex) => rounded(geometry[name].subarray(vertex * width, (vertex + 1) * width)));
}

/** Every corner of the scene in world space. */
export function worldCorners({ instances }) {
  return instances.flatMap(({ geometry: { positions, indices }, worldFromObject }) =>
    Array.from(indices ?? Array(positions.length / 3).keys(), (vertex) =>
      rounded(transformPoint(worldFromObject, positions.subarray(3 * vertex, 3 * vertex + 3))),
    ),
  );
}

/** Each triangle's area as seen from +Z: negative if it faces away. */
export function signedAreas(scene) {
  const points = worldCorners(scene);
  return Array.from({ length: points.length / 3 }, (_, triangle) => {
    const [a, b, c] = points.slice(3 * triangle);
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  });
}

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** An L of area 3, listed from a corner that cannot see all of it, so that a fan would be wrong. */
export const L_SHAPE = [
  [2, 0, 0],
  [2, 1, 0],
  [1, 1, 0],
  [1, 2, 0],
  [0, 2, 0],
  [0, 0, 0],
];
export const TRIANGLE = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

/** Little-endian fields, each `[bytes, value]`. */
export function packed(...fields) {
  const parts = fields.map(([size, value]) => Buffer.from(new BigInt64Array([BigInt(value)]).buffer, 0, size));
  return Buffer.concat(parts);
}

/** A deflated archive. `statedSize` makes it lie about what each entry expands to. `spell` encodes a name. */
export function zipFile(files, { statedSize, zip64 = false, flags = 0, spell = Buffer.from } = {}) {
  const [locals, centrals] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, body] = [spell(path), deflateRawSync(content)];
    const size = statedSize ?? Buffer.byteLength(content);
    const extra = zip64 ? packed([2, 1], [2, 8], [8, size]) : Buffer.alloc(0);
    const sizes = packed([4, body.length], [4, zip64 ? 0xffffffff : size], [2, name.length], [2, extra.length]);
    const common = Buffer.concat([packed([2, 20], [2, flags], [2, 8], [4, 0], [4, crc32(content)]), sizes]);
    locals.push(Buffer.concat([packed([4, 0x04034b50]), common, name, extra, body]));
    centrals.push(packed([4, 0x02014b50], [2, 20]), common, packed([6, 0], [4, 0], [4, offset]), name, extra);
    offset += locals.at(-1).length;
  }
  const directory = Buffer.concat(centrals);
  const end = packed(
    [4, 0x06054b50],
    [4, 0],
    [2, locals.length],
    [2, locals.length],
    [4, directory.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...locals, directory, end]);
}
