import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkspace } from '../../dist/index.js';
import { openPicture, pixelAt, plainPng } from '../support/images.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const SMALL = ['--size', 32, '--frames', 1, '--quality', 'draft'];
/** A red sheet in front of a blue one. */
const SIGN = {
  'sign/sign.obj': `mtllib sign.mtl
v -1 0 1\nv 1 0 1\nv 1 2 1\nv -1 2 1\nv -1 0 -1\nv 1 0 -1\nv 1 2 -1\nv -1 2 -1
usemtl red\nf 1 2 3 4\nusemtl blue\nf 8 7 6 5\n`,
  'sign/sign.mtl': 'newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n',
};

async function middleOf(path) {
  const [red, , blue] = pixelAt(await openPicture(readFileSync(path)), 16, 16);
  return red > blue ? 'red' : 'blue';
}

test('the view that an artist sets is kept for later versions, until it is automatic again', async () => {
  const sq = user(SIGN);
  expect(await middleOf(sq.json('publish', 'sign', ...SMALL, '--remember').preview.poster)).toBe('red');
  expect(await middleOf(sq.json('preview', 'sign', '--view', 'Back').preview.poster)).toBe('blue');
  sq.write({ 'sign/sign.obj': `${SIGN['sign/sign.obj']}# changed\n` });
  expect(await middleOf(sq.json('publish', 'sign').preview.poster)).toBe('blue');
  sq.ok('render', 'sign@2', '-o', 'still.png', '--size', 32);
  expect(await middleOf(join(sq.folder, 'still.png'))).toBe('blue');

  const { preview } = await openWorkspace({ home: sq.home }).setPosterView('sign', 'auto');
  expect(await middleOf(preview.poster)).toBe('red');
  expect(sq.run('preview', 'sign', '--view', '0,100')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('AZIMUTH'),
  });
  expect(sq.json('preview', 'sign', '--view', 'camera:top').warnings).toEqual([expect.stringMatching(/camera/)]);
});

test('a browser sets the exact place of the camera', async () => {
  const sq = user(SIGN);
  const { uri, preview } = sq.json('publish', 'sign', ...SMALL, '--remember');
  const { call } = await serve(sq);
  const put = (view) => call('PUT', '/api/v1/asset/poster-view', { query: { uri }, json: { view } });
  expect((await put('0,1,0,0,1,-1,40')).json).toMatchObject({
    poster: expect.stringContaining('picture'),
    warnings: [],
  });
  expect(await middleOf(preview.poster)).toBe('blue');
  expect((await put('sideways')).status).toBe(400);
});

test('outdated previews are redrawn as they were asked for, and all other pictures stay', async () => {
  const sq = user({ ...SIGN, 'mine.png': await plainPng([0, 255, 0]) });
  const publish = (name, change) => {
    const { poster } = sq.json('publish', 'sign', '-u', name, ...SMALL, '--up', '-y').preview;
    const path = join(dirname(poster), '../preview.json');
    const read = () => JSON.parse(readFileSync(path, 'utf8'));
    writeFileSync(path, JSON.stringify({ ...read(), inputs: undefined, ...change }));
    return { poster, read };
  };
  const [old, replaced, newer] = [
    publish('old', { look: 2 }),
    publish('replaced', { look: 2 }),
    publish('newer', { look: 99 }),
  ];
  rmSync(replaced.poster);
  writeFileSync(replaced.poster, readFileSync(join(sq.folder, 'mine.png')));

  expect(sq.json('preview', '--outdated', '--dry-run')).toEqual([{ uri: expect.stringMatching(/#old$/), version: 1 }]);
  expect(old.read().look).toBe(2);
  expect(sq.json('preview', '--outdated')).toMatchObject([{ uri: expect.stringMatching(/#old$/) }]);
  expect(old.read().look).toBeGreaterThan(2);
  expect(old.read().settings).toMatchObject({ size: 32, frames: 1, up: '-y' });
  expect(readFileSync(replaced.poster)).toEqual(readFileSync(join(sq.folder, 'mine.png')));
  expect(newer.read().look).toBe(99);
  expect(sq.json('preview', '--outdated')).toEqual([]);
});

test('a poster that could now only be a card is kept', () => {
  const sq = user({ 'broken/broken.obj': 'v 0 0\n' });
  const { poster } = sq.json('publish', 'broken', ...SMALL).preview;
  const path = join(dirname(poster), '../preview.json');
  const record = { ...JSON.parse(readFileSync(path, 'utf8')), look: 2, status: 'rendered', inputs: undefined };
  writeFileSync(path, JSON.stringify(record));
  expect(sq.fails('preview', '--outdated')).toMatch(/keeps its pictures/);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ look: 2, status: 'rendered' });
});
