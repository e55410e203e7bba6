import { appendFileSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { user } from '../support/sq.ts';

const SMALL = ['--size', 48, '--frames', 2];
const MODEL = {
  'gem/gem.obj':
    'mtllib gem.mtl\nusemtl paint\nv 0 1 0\nv -1 0 1\nv 1 0 1\nv 0 0 -1\nf 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n',
  'gem/gem.mtl': 'newmtl paint\nKd 0.8 0.05 0.05\n',
};

test.skipIf(!hasCorpus)('publish a real model, pin it, find it, show it', async () => {
  const sq = user();
  const published = sq.json('publish', corpus('models/helmet'), '-k', 'scifi', 'helmet', '-n', 'first pass');
  const { status, poster, frames, turntable } = published.preview;
  expect([published.uri, published.kind, published.warnings, status]).toEqual([
    'library:/model#helmet',
    'model',
    [],
    'rendered',
  ]);
  expect(await sharp(poster).metadata()).toMatchObject({ format: 'png', width: 512, height: 512, hasAlpha: true });
  expect(frames.map((frame) => basename(frame))).toEqual(
    Array.from({ length: 24 }, (_, index) => `helmet.${index + 1}.jpg`),
  );
  expect(new Set(frames.map((frame) => realpathSync(frame))).size).toBe(24);
  expect(await sharp(frames[23]).metadata()).toMatchObject({ format: 'jpeg', width: 512, height: 512 });
  expect(await sharp(turntable).metadata()).toMatchObject({ format: 'webp', width: 256, pages: 24, loop: 0 });

  expect(sq.ok('pin', 'previs')).toContain('library:/model#helmet');
  expect(sq.json('search', 'scifi')).toMatchObject([
    { name: 'helmet', latest: 1, keywords: ['HELMET', 'SCIFI'], pins: { PREVIS: 1, LATEST: 1 }, poster },
  ]);
  expect(sq.ok('show', 'helmet')).toMatch(/first pass.*triangles=15452.*DamagedHelmet\.glb/s);
});

test('only a visible change renders again', () => {
  const sq = user(MODEL);
  const first = sq.json('publish', 'gem', ...SMALL);
  const pictures = () => readdirSync(join(dirname(first.path), '.thumbnaildata'));
  const stored = pictures();
  // Any render would run past this limit, and give a card.
  const cannotRender = { env: { SQ_RENDER_SECONDS: '0.001' } };
  expect(sq.json('publish', 'gem', ...SMALL, cannotRender)).toMatchObject({
    bytesStored: 0,
    preview: { status: 'rendered', reused: true },
  });
  sq.write({ 'gem/README.txt': 'hello' });
  const third = sq.json('publish', 'gem', ...SMALL, cannotRender);
  expect(third).toMatchObject({ bytesStored: 5, preview: { status: 'rendered', reused: true } });
  expect([realpathSync(third.preview.poster), pictures()]).toEqual([realpathSync(first.preview.poster), stored]);

  sq.write({ 'gem/gem.mtl': 'newmtl paint\nKd 0.05 0.05 0.8\n' });
  expect(sq.json('publish', 'gem', ...SMALL).preview.reused).toBe(false);
  expect([1, 4].map((version) => sq.json('show', `gem@${version}`).facts.colors[0])).toEqual(['red', 'blue']);
});

test('a card from a render that ran out of time is not passed on', () => {
  const sq = user(MODEL);
  const failed = sq.json('publish', 'gem', ...SMALL, { env: { SQ_RENDER_SECONDS: '0.001' } });
  expect([failed.preview.status, failed.warnings.length]).toEqual(['card', 1]);
  expect(sq.json('publish', 'gem', ...SMALL).preview.status).toBe('rendered');
});

test.for([
  ['a truncated GLB', 'broken.glb', Buffer.from('glTF\x02\0\0\0\0\x10\0\0\x00\x01\0\0JSON{"asset', 'latin1')],
  ['a picture named as a model', 'wrong.gltf', Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')],
])('%s is stored whole, with a card and a warning', ([, name, bytes]) => {
  const sq = user({ [name]: bytes });
  const { path, preview, warnings } = sq.json('publish', name, ...SMALL);
  expect(readFileSync(join(path, name))).toEqual(bytes);
  expect([preview.status, existsSync(preview.poster), warnings]).toEqual([
    'card',
    true,
    [expect.stringContaining(name)],
  ]);
});

test('settings come from the flag, then the asset, then the repository', async () => {
  const sq = user(MODEL);
  const sizeOf = async ({ preview }) => [(await sharp(preview.poster).metadata()).width, preview.frames.length];
  sq.publish('gem');
  appendFileSync(join(sq.library, '.repo_root'), '[preview]\nSize = 32\nframes = 3\n');
  expect(await sizeOf(sq.json('preview'))).toEqual([32, 3]);
  expect(await sizeOf(sq.json('preview', '--size', 40, '--remember'))).toEqual([40, 3]);
  expect(await sizeOf(sq.json('publish', 'gem', '--frames', 2))).toEqual([40, 2]);
  expect(sq.run('publish', 'gem', '--up', 'sideways')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('sideways'),
  });
  expect(sq.json('show').latest).toBe(2);
});

test('--preview-file is remembered, and --missing fills in what was skipped', () => {
  const sq = user({ ...MODEL, 'gem/lod/low.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' });
  expect(sq.fails('publish', 'gem', '--preview-file', 'absent.obj')).toContain('absent.obj');
  sq.publish('gem', '--preview-file', 'gem/lod/LOW.obj');
  sq.publish('gem');
  expect(sq.json('preview', '--missing', ...SMALL).map(({ version }) => version)).toEqual([1, 2]);
  expect(sq.json('show').facts.triangles).toBe(1);
  expect(sq.json('preview', '--missing')).toEqual([]);
});
