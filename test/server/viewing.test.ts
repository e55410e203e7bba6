import { realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { validateBytes } from 'gltf-validator';
import { expect, test } from 'vitest';
import { exrFile, openPicture, pixelAt, plainPng } from '../support/images.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const WEDGE = 'v 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';

async function served(files, ...names) {
  const sq = user(files);
  for (const name of names) sq.publish(name);
  const server = await serve(sq);
  return { sq, get: (path, query, more) => server.call('GET', `/api/v1/${path}`, { query, ...more }) };
}

test('a picture comes at an exposure, and one channel at a time', async () => {
  const { get } = await served({ 'plate/a.exr': exrFile({ R: 4, G: 0.5, B: 0 }) }, 'plate');
  const colorOf = async (more) =>
    pixelAt(await openPicture((await get('flat', { uri: 'plate', path: 'a.exr', ...more })).body), 1, 1);
  expect(await colorOf({})).toEqual([255, 188, 0, 255]);
  expect(await colorOf({ exposure: -3 })).toEqual([188, 71, 0, 255]);
  expect(await colorOf({ exposure: -3, channel: 'g' })).toEqual([71, 71, 71, 255]);
  expect((await get('flat', { uri: 'plate', path: '../a.exr' })).status).toBe(400);
  expect((await get('flat', { uri: 'plate', path: 'b.exr' })).status).toBe(404);
});

test('concept art is a picture, a square is a texture, and frames are a sequence', async () => {
  const [wide, square] = [await plainPng([9, 9, 9, 255], 30, 20), await plainPng([9, 9, 9, 255], 30)];
  const frames = ['shot.0001.png', 'shot.0002.png', 'shot.0003.png'];
  const files = {
    'art/a.png': wide,
    'tile/a.png': square,
    ...Object.fromEntries(frames.map((name) => [`shot/${name}`, wide])),
  };
  const { sq, get } = await served(files, 'shot');
  const framesOf = (name) => sq.json('publish', name, '--size', 32, '--frames', 2).preview.frames.length;
  expect([framesOf('art'), framesOf('tile')]).toEqual([1, 2]);
  const subjects = await Promise.all(['art', 'tile', 'shot'].map(async (uri) => (await get('subject', { uri })).json));
  expect(subjects).toEqual([
    { type: 'picture', files: ['a.png'] },
    { type: 'texture', files: ['a.png'] },
    { type: 'sequence', files: frames },
  ]);
});

test('a model comes as valid glTF, and is not sent twice', async () => {
  const { get } = await served({ 'wedge/a.obj': WEDGE, 'note/a.txt': 'a' }, 'wedge', 'note');
  const { body, headers } = await get('model', { uri: 'wedge' });
  expect(await validateBytes(body)).toMatchObject({ issues: { numErrors: 0 }, info: { totalTriangleCount: 4 } });
  expect((await get('model', { uri: 'wedge' }, { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  expect((await get('model', { uri: 'note' })).json.error.message).toContain('no model');
  expect((await get('comparison', { uri: 'wedge', from: 'note' })).status).toBe(400);
});

test('nothing is made from a file that a link has led out of its asset', async () => {
  const png = await plainPng([1, 2, 3, 255]);
  const { sq, get } = await served({ 'wedge/a.obj': WEDGE, 'tile/a.png': png }, 'wedge', 'tile');
  for (const [name, file] of [
    ['wedge', 'a.obj'],
    ['tile', 'a.png'],
  ]) {
    const stored = realpathSync(join(sq.ok('path', name).trim(), file));
    rmSync(stored);
    symlinkSync(join(sq.folder, name, file), stored);
  }
  expect((await get('model', { uri: 'wedge' })).status).toBe(404);
  expect((await get('comparison', { uri: 'wedge', from: 'wedge' })).status).toBe(404);
  expect((await get('flat', { uri: 'tile', path: 'a.png' })).status).toBe(404);
});
