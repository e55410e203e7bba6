import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { animation } from '../support/clips.ts';
import { glbFile } from '../support/model-files.ts';
import { user } from '../support/sq.ts';

const TINY = ['--size', 48, '--frames', 2, '--quality', 'draft'];
const FUR = { on: 'ball', follicles: 40, hairWidth: 0.05 };
const SCENE = JSON.stringify({ objects: [{ type: 'sphere', name: 'ball' }], hair: [FUR, { ...FUR, selected: false }] });
const pixelsOf = (path) => PNG.sync.read(readFileSync(path)).data;

test('a groom is written, written again to the same bytes, and published by its content', () => {
  const sq = user({ 'fur.scene.json': SCENE });
  const { files } = sq.json('render', 'fur.scene.json', '--frames', '1,4', '-o', 'fur.pfxhair');
  const [first, later] = files.map(({ path }) => readFileSync(path, 'utf8'));
  expect(later).not.toBe(first);
  sq.write({ 'groom/export.dat': later });
  sq.ok('render', 'groom', '-o', 'again.pfxhair');
  expect(readFileSync(join(sq.folder, 'again.pfxhair'), 'utf8')).toBe(later);
  expect(sq.fails('render', 'again.pfxhair', '-o', 'again.pfxhair')).toContain('again.pfxhair');
  expect(sq.run('render', 'groom', '-o', 'a.pfxhair', '--size', 9).stderr).toContain('--size');

  const { kind, preview, warnings } = sq.json('publish', 'groom', ...TINY);
  expect([kind, preview.status, warnings]).toEqual(['model', 'rendered', []]);
  expect(sq.ok('search', 'hairs=400')).toContain('groom');
  expect(pixelsOf(preview.poster).filter((alpha, at) => at % 4 === 3 && alpha > 128).length).toBeGreaterThan(300);
  expect(readFileSync(preview.frames[0])).not.toEqual(readFileSync(preview.frames[1]));
});

test('a clip plays before a camera that stands still', () => {
  const model = glbFile(({ accessor, triangle }) => ({
    meshes: [triangle()],
    scenes: [{ nodes: [0, 1] }],
    nodes: [{ mesh: 0 }, { mesh: 0 }],
    animations: [
      animation(
        accessor,
        'rise',
        1,
        'translation',
        [0, 1],
        [
          [0, 2, 0],
          [0, 4, 0],
        ],
      ),
    ],
  }));
  const sq = user({ 'a.glb': model, 'a.scene.json': '{ "objects": [{ "type": "model", "file": "a.glb" }] }' });
  for (const source of ['a.glb', 'a.scene.json']) {
    const { files, warnings } = sq.json('render', source, '--frames', '1,25', '--size', 64, '-o', 'a.png');
    const [low, high] = files.map(({ path }) =>
      pixelsOf(path)
        .filter((_, at) => at % 4 === 3)
        .map((alpha) => Number(alpha > 240)),
    );
    expect(warnings).toEqual([]);
    expect(low.indexOf(1) - high.indexOf(1)).toBeGreaterThan(64 * 15);
    expect(high.subarray(64 * 42)).toEqual(low.subarray(64 * 42));
    expect(high.subarray(64 * 42)).toContain(1);
  }
  expect(sq.json('publish', 'a.glb', ...TINY).preview).toMatchObject({ status: 'rendered', frames: { length: 2 } });
});

test('sq filter-euler', () => {
  const table = 'Bild;Hüfte rx;Hüfte ry;Hüfte rz\r\n1;170,5;0;0\r\n2;-175,5;0;0\r\n';
  const sq = user({ 'a.csv': Buffer.from(`\ufeff${table}`, 'utf16le') });
  const cleaned = table.replace('-175,5', '184,5');
  expect(sq.ok('filter-euler', 'a.csv')).toBe(cleaned);
  expect(sq.ok('filter-euler', 'a.csv', '--smooth', 1)).toBe(table);
  expect(sq.ok('filter-euler', 'a.csv', '-o', 'b.csv')).toContain('changed 1 of 2 rows');
  expect(readFileSync(join(sq.folder, 'b.csv'), 'utf8')).toBe(`\ufeff${cleaned}`);
  expect(sq.fails('filter-euler', 'a.csv', '-o', 'a.csv')).toContain('left as it is');
  expect(sq.run('filter-euler', 'a.csv', '--smooth', 'wrap', '--weight', '1,2,3')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('does nothing'),
  });
});
