// What the built command shows of archives, videos, paintings, pointers and folders of many models.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../src/engine/image/codecs/decode-image.ts';
import { expectCutsRefused } from '../support/damage.ts';
import { writeTree } from '../support/folders.ts';
import { openPicture, pixelAt, plainPng } from '../support/images.ts';
import { zipFile } from '../support/models.ts';
import { hasProgram } from '../support/programs.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const painted = (name, color) => ({
  [`${name}.obj`]: `mtllib ${name}.mtl\nusemtl a\n${TRIANGLE}`,
  [`${name}.mtl`]: `newmtl a\n${color}\n`,
});
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'4d'.repeat(32)}\nsize 12345\n`;

function publish(sq, path, { frames = 1, ...options } = {}) {
  const result = JSON.parse(sq.ok('publish', path, '--size', 48, '--frames', frames, '--json', options));
  return { ...result, facts: JSON.parse(sq.ok('show', result.uri, '--json')).facts };
}
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

test('a folder of many models shows several, and a broken one costs only itself', () => {
  const kit = { ...painted('a', 'Kd 1 0 0'), ...painted('b', 'Kd 0 1 0'), ...painted('c', 'Kd 0 0 1'), 'd.stl': 'x' };
  const { facts, warnings } = publish(user(under('kit', kit)), 'kit');
  expect([facts.models, facts.triangles, facts.colors.toSorted()]).toEqual([4, 1, ['blue', 'green', 'red']]);
  expect(warnings).toContainEqual(expect.stringContaining('d.stl'));
});

test('a deleted model stays out of the picture in later versions too', () => {
  const sq = user({ 'part/old.obj': `${TRIANGLE}f 3 2 1\n` });
  sq.publish('part');
  rmSync(join(sq.folder, 'part/old.obj'));
  writeTree(sq.folder, { 'part/parts/new.obj': TRIANGLE, 'notes.txt': 'later' });
  const { uri, facts } = publish(sq, 'part');
  sq.ok('publish', 'notes.txt', '-u', uri, '--size', 48, '--frames', 1);
  expect([facts.triangles, JSON.parse(sq.ok('show', uri, '--json')).facts.triangles]).toEqual([1, 1]);
});

describe('a zip', () => {
  test('shows a model from a zip in it, with the textures beside that, and leaves nothing unpacked', async () => {
    const inner = zipFile({ ...painted('../../a', 'map_Kd wood.png'), '__MACOSX/._a.obj': 'x' });
    const sq = user({
      'download.zip': zipFile({ 'source/a.zip': inner, 'textures/wood.png': await plainPng([0, 0, 255]) }),
    });
    const TMPDIR = join(sq.folder, 'tmp/deep');
    mkdirSync(TMPDIR, { recursive: true });
    const { kind, facts, warnings } = publish(sq, 'download.zip', { env: { TMPDIR } });
    expect([kind, facts.colors, warnings]).toEqual(['model', ['blue'], []]);
    expect(readdirSync(join(sq.folder, 'tmp'), { recursive: true })).toEqual(['deep']);
  });

  test.each([
    ['of text', zipFile({ 'a.txt': 'a' }), []],
    ['that is cut short', zipFile({ 'a.obj': TRIANGLE }).subarray(0, 60), [/a\.zip is truncated/]],
    ['that claims too much', zipFile({ 'a.png': 'x' }, { statedSize: 3e9 }), [/more than 2,000,000,000 bytes/]],
    ['nested too deep', [1, 2, 3, 4].reduce((inner) => zipFile({ 'a.zip': inner }), 'x'), [/more than 3 levels/]],
  ])('%s gets a card', (_, bytes, reasons) => {
    const { preview, warnings } = publish(user({ 'a.zip': bytes }), 'a.zip');
    expect([preview.status, warnings]).toEqual(['card', reasons.map((reason) => expect.stringMatching(reason))]);
  });
});

test('a painting shows its flattened picture, or else its thumbnail', async () => {
  const [red, blue] = await Promise.all([plainPng([255, 0, 0], 32), plainPng([0, 0, 255])]);
  const kra = zipFile({ mimetype: 'application/x-krita', 'preview.png': blue, 'mergedimage.png': red });
  const { kind, facts } = publish(user({ 'a.kra': kra }), 'a.kra');
  expect([kind, facts.colors, facts.width]).toEqual(['texture', ['red'], 32]);
  const read = (bytes) => decodeImage(bytes, 'a.ora', { role: 'color', maxSide: 8 });
  const old = await read(zipFile({ mimetype: 'image/openraster', 'Thumbnails/thumbnail.png': blue }));
  expect(pixelAt(old, 0, 0)).toEqual([0, 0, 255, 255]);
  await expectCutsRefused(kra, 'a.ora', read, 2);
});

describe('a Git LFS pointer is named once', () => {
  test.each([
    [{ 'a.blend': POINTER.replaceAll('\n', '\r\n') }, 'a.blend', 'card'],
    [{ 'a.wav': POINTER }, 'a.wav', 'card'],
    [{ ...painted('a', 'map_Kd wood.png'), 'wood.png': POINTER }, 'wood.png', 'rendered'],
    [{ 'a.obj': TRIANGLE, 'a.spp': POINTER }, 'a.spp', 'rendered'],
  ])('%# as $1', (files, name, status) => {
    const { preview, warnings } = publish(user(under('a', files)), 'a');
    expect([preview.status, warnings]).toEqual([status, [expect.stringContaining(`${name} is a Git LFS pointer`)]]);
  });
});

describe.skipIf(!hasProgram('ffmpeg'))('a video', () => {
  /** Red, green and blue for a third each. */
  function film(sq, name, seconds) {
    const parts = ['red', 'lime', 'blue'].map((color) => `color=${color}:s=32x16:r=25:d=${seconds / 3}[${color}];`);
    const graph = `${parts.join('')}[red][lime][blue]concat=3`;
    execFileSync('ffmpeg', ['-loglevel', 'error', '-filter_complex', graph, '-c:v', 'mpeg4', name], { cwd: sq.folder });
  }
  const strongestLane = async (path) => {
    const color = pixelAt(await openPicture(readFileSync(path)), 24, 24).slice(0, 3);
    return color.indexOf(Math.max(...color));
  };

  test.each([
    ['short.mp4', 3],
    ['long.mkv', 900],
  ])('%s is shown from end to end', async (name, seconds) => {
    const sq = user({ 'a.txt': '' });
    film(sq, name, seconds);
    const { preview, facts, warnings } = publish(sq, name, { frames: 3 });
    expect([facts, warnings]).toMatchObject([{ width: 32, height: 16, frames: 25 * seconds, seconds, fps: 25 }, []]);
    expect(await Promise.all([preview.poster, ...preview.frames].map(strongestLane))).toEqual([1, 0, 1, 2]);
  });

  test('says what to install, is drawn once that is there, and is served to be played', async () => {
    const sq = user({ 'a.txt': '' });
    film(sq, 'a.mp4', 3);
    expect(publish(sq, 'a.mp4', { env: { PATH: '' } }).warnings).toEqual([expect.stringMatching(/install ffmpeg/)]);
    const { uri, preview } = publish(sq, 'a.mp4');
    expect(preview.status).toBe('rendered');
    const { call } = await serve(sq);
    const answer = await call('GET', '/api/v1/file', {
      query: { uri, path: 'a.mp4' },
      headers: { range: 'bytes=4-7' },
    });
    expect(answer).toMatchObject({ status: 206, body: Buffer.from('ftyp'), headers: { 'content-type': 'video/mp4' } });
  });

  test('that is cut short, or is a list of other files, gets a card', () => {
    const sq = user({ 'list.mp4': 'ffconcat version 1.0\nfile a.mp4\n' });
    film(sq, 'a.mp4', 3);
    writeTree(sq.folder, { 'cut.mp4': readFileSync(join(sq.folder, 'a.mp4')).subarray(0, 300) });
    for (const name of ['cut.mp4', 'list.mp4'])
      expect(publish(sq, name).warnings).toEqual([expect.stringMatching(/no video that ffmpeg/)]);
  });
});
