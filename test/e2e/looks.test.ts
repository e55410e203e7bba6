import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { user } from '../support/sq.ts';

const TINY = ['--size', 32, '--frames', 2, '--quality', 'draft'];
const EXAMPLES = resolve(import.meta.dirname, '../../examples');

test.each([
  ['shader', 'shader'],
  ['texture', 'texture'],
  ['light', 'light'],
  ['environment', 'light'],
  ['scene', 'scene'],
])('a new %s names its schema, and publishes as a %s with a picture that turns', (sort, kind) => {
  const sq = user();
  const { path } = sq.json('new', sort, 'my look');
  expect(path).toBe(join(sq.folder, `my look.${sort}.json`));
  const [, address] = /"\$schema": "(.*)"/.exec(readFileSync(path, 'utf8'));
  expect(JSON.parse(readFileSync(fileURLToPath(address), 'utf8')).title).toBe(`sq ${sort}`);

  const { preview, ...published } = sq.json('publish', path, ...TINY);
  expect(published).toMatchObject({ kind, warnings: [], uri: expect.stringMatching(/#my.look$/) });
  expect(preview.status).toBe('rendered');
  expect(new Set(PNG.sync.read(readFileSync(preview.poster)).data).size).toBeGreaterThan(40);
  expect(readFileSync(preview.frames[0])).not.toEqual(readFileSync(preview.frames[1]));
});

test('sq new never replaces a file, and suggests a sort', () => {
  const sq = user({ 'a.light.json': 'mine' });
  for (const name of ['a', 'a.light', 'a.light.json'])
    expect(sq.fails('new', 'light', name)).toContain('already there');
  expect(readFileSync(join(sq.folder, 'a.light.json'), 'utf8')).toBe('mine');
  expect(sq.run('new', 'shadre')).toMatchObject({ status: 2, stderr: expect.stringContaining('"shader"') });
});

test('the hair and the sparks of a new scene render once their slashes are gone, with a hint at frame 1', () => {
  const sq = user();
  const { path } = sq.json('new', 'scene', 'a');
  sq.write({ 'a.scene.json': readFileSync(path, 'utf8').replace(/\/\/ (?="(hair|particles)")/g, '') });
  const render = (...more) => sq.json('render', path, '-o', 'a.png', '--size', 16, ...more).warnings;
  expect(render()).toEqual([expect.stringContaining('frame 1 of a simulation')]);
  expect(render('--frames', 2)).toEqual([]);
});

test('a scene that is not named as one is shown as text, with a warning', () => {
  const sq = user({ 'scene.json': '{ "objects": [{ "type": "box" }] }' });
  expect(sq.json('render', 'scene.json', '-o', 'a.png', '--size', 16).warnings).toEqual([
    expect.stringContaining('.scene.json'),
  ]);
});

test.each([
  ['"far"', { cameras: [{ position: [0, 0, 400] }] }, { cameras: [{ position: [0, 0, 400], far: 500 }] }],
  [
    '"segments"',
    { softBodies: [{ object: 'a' }] },
    { softBodies: [{ object: 'a' }], objects: [{ type: 'plane', name: 'a', segments: [2, 2] }] },
  ],
])('a scene that lacks %s is rendered with a warning', (field, lacking, mended) => {
  const warningsOf = (scene) =>
    user({ 'a.scene.json': JSON.stringify({ objects: [{ type: 'plane', name: 'a' }], ...scene }) }).json(
      'render',
      'a.scene.json',
      '-o',
      'a.png',
      '--size',
      16,
      '--frames',
      2,
    ).warnings;
  expect(warningsOf(lacking)).toEqual([expect.stringContaining(field)]);
  expect(warningsOf(mended)).toEqual([]);
});

test('a mistake gives a card and a warning on publish, and an error on render', () => {
  const sq = user({ 'a.shader.json': '{\n  "model": "pbr",\n  "roughnes": 1,\n}' });
  const problem = 'a.shader.json, line 3, roughnes: There is no such field. Did you mean "roughness"?';
  expect(sq.json('publish', 'a.shader.json', ...TINY)).toMatchObject({
    kind: 'shader',
    preview: { status: 'card' },
    warnings: [expect.stringContaining(problem)],
  });
  expect(sq.fails('render', 'a', '-o', 'a.png')).toContain(problem);
});

test('the example scene renders from the examples that it uses by pin, also with the path tracer', () => {
  const sq = user();
  const shaders = ['marble', 'walnut', 'hammered-gold', 'sea-glass'].map((name) => `shaders/${name}.shader.json`);
  for (const look of [...shaders, 'textures/tartan', 'lights/window.light.json'])
    sq.publish(join(EXAMPLES, look), '--pin', 'previs');
  const published = sq.json(
    'publish',
    join(EXAMPLES, 'scenes/still-life.scene.json'),
    '--size',
    16,
    '--frames',
    1,
    '--quality',
    'final',
  );
  expect(published).toMatchObject({ warnings: [], preview: { status: 'rendered' } });
  expect(new Set(published.references.map(({ uri }) => uri)).size).toBe(6);
});

test.each(['look', 'motion'])(
  'docs/reference/%s-reference.md is current (node scripts/build-look-reference.mjs writes it)',
  (name) => {
    const page = execFileSync(process.execPath, ['scripts/build-look-reference.mjs', '--print', name], {
      encoding: 'utf8',
    });
    expect(readFileSync(`docs/reference/${name}-reference.md`, 'utf8')).toBe(page);
  },
);
