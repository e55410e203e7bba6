import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { squarePng } from '../support/looks.ts';
import { SQ, user } from '../support/sq.ts';

const SMALL = ['--size', 32, '--frames', 1];
const frames = (...numbers) =>
  Object.fromEntries(numbers.map((number) => [`crate/shot.000${number}.dat`, `${number}`]));

describe('status', () => {
  test('says what a publish would change, and that a removed file would stay', () => {
    const sq = user({ 'crate/a.txt': 'a', 'crate/b.txt': 'b', 'crate/c.txt': 'c' });
    expect(sq.json('status', 'crate')).toMatchObject({ version: null, added: ['a.txt', 'b.txt', 'c.txt'] });
    expect(readdirSync(sq.root)).toEqual(['work']);
    const edited = join(sq.folder, 'crate/a.txt');
    utimesSync(edited, 1000, 1000);
    sq.publish('crate');
    expect(sq.ok('status')).toContain('Nothing has changed');

    sq.write({ 'crate/a.txt': 'A', ...frames(0, 1, 3) });
    utimesSync(edited, 1000, 1000);
    rmSync(join(sq.folder, 'crate/b.txt'));
    const expected = { version: 1, modified: ['a.txt'], removed: ['b.txt'], carried: ['b.txt'], unchanged: 1 };
    expect(sq.json('status', { cwd: join(sq.folder, 'crate') })).toMatchObject({ ...expected, changed: true });
    mkdirSync(join(sq.folder, 'crate/inner'));
    expect(sq.json('status', { cwd: join(sq.folder, 'crate/inner') })).toMatchObject(expected);
    expect(sq.ok('status')).toMatch(/added\s+shot\.####\.dat \(3 frames, 0-3; missing 2\)[\s\S]*carried forward/);
    expect(sq.ok('status', '--language', 'german')).toMatch(/geändert\s+a\.txt/);
    expect(sq.publish('crate').warnings).toEqual(['Frames are missing from shot.####.dat: 2.']);
  });
});

describe('diff', () => {
  test('compares versions, and assets', () => {
    const sq = user({ 'crate/a.txt': 'a', 'crate/b.txt': 'b', 'box/a.txt': 'A', 'box/c.txt': 'c' });
    sq.publish('crate', '-n', 'first', '-k', 'wood', '-M', 'size=1');
    expect(sq.fails('diff', 'crate')).toContain('no version before 1');
    sq.publish('box', '-u', 'crate', '-C');
    sq.publish('box', '-u', 'box', '-k', 'metal', '-M', 'size=2');
    expect(sq.json('diff', 'crate')).toMatchObject({
      ...{ added: ['c.txt'], modified: ['a.txt'], removed: ['b.txt'], metadata: [] },
      fields: [{ name: 'notes', before: 'first', after: null }],
    });
    expect(sq.ok('diff', 'crate', 'box')).toMatch(/keywords\s+\+METAL, -WOOD\n\s+metadata\s+SIZE: 1 -> 2\n$/);
    expect(sq.json('diff', 'crate@2', 'crate@latest').identical).toBe(true);
  });

  test('--image draws both posters and the difference', () => {
    const sq = user({ 'a.png': squarePng([255, 0, 0]) });
    sq.ok('publish', 'a.png', ...SMALL);
    sq.write({ 'a.png': squarePng([0, 0, 255], 4) });
    sq.ok('publish', 'a.png', ...SMALL);
    const { image, facts } = sq.json('diff', 'a@1', 'a@2', '--image');
    expect(facts).not.toEqual([]);
    const { width, height, data } = PNG.sync.read(readFileSync(image));
    const middleOf = (panel) => data.subarray(4 * ((height >> 1) * width + Math.floor(((panel + 0.5) * width) / 3)));
    expect([middleOf(0)[0], middleOf(1)[2], middleOf(2)[0]].map((value) => value > 200)).toEqual([true, true, true]);
    expect(sq.json('diff', 'a', '--image', 'out.png').image).toBe(join(sq.folder, 'out.png'));
    expect(sq.run('diff', 'a', '-o', 'out.jpg').status).toBe(2);
  });
});

describe('revert', () => {
  test('brings back files, references and previews, and stores nothing', () => {
    const sq = user({ 'wood.txt': 'w', 'crate/a.scene.json': '["library:/other#wood"]', 'crate/run.sh': 'a' });
    chmodSync(join(sq.folder, 'crate/run.sh'), 0o755);
    sq.publish('wood.txt');
    const first = sq.json('publish', 'crate', ...SMALL);
    sq.write({ 'crate/a.scene.json': '[]', 'crate/new.txt': 'n' });
    sq.publish('crate');
    const stored = () => ['.data', '.thumbnaildata'].map((store) => readdirSync(join(first.path, '..', store)));
    const before = stored();

    const reverted = sq.json('revert', 'crate@1', '--pin', 'final');
    expect(reverted).toMatchObject({ version: 3, from: 1, bytesStored: 0, warnings: [] });
    expect(stored()).toEqual(before);
    expect(realpathSync(reverted.preview.poster)).toBe(realpathSync(first.preview.poster));
    const [old, now] = [sq.json('show', 'crate@1'), sq.json('show', 'crate@final')];
    expect(old.references).toHaveLength(1);
    expect(now).toMatchObject({ files: old.files, references: old.references, notes: 'Reverted to version 1' });
    expect(sq.json('revert', 'crate', '-v', 1)).toMatchObject({ version: 3, unchanged: true });
    expect(sq.run('revert', 'crate').status).toBe(2);
  });

  test('refuses to pass damaged content off as good', () => {
    const sq = user({ 'a.txt': 'one' });
    const object = realpathSync(join(sq.publish('a.txt').path, 'a.txt'));
    sq.write({ 'a.txt': 'two' });
    sq.publish('a.txt');
    chmodSync(object, statSync(object).mode | 0o200);
    writeFileSync(object, 'bad');
    expect(sq.fails('revert', 'a@1')).toContain('sq repair');
    expect(sq.json('show', 'a').latest).toBe(2);
  });
});

test('output waits for a slow reader, and a reader that leaves early is no failure', () => {
  const sq = user(Object.fromEntries(Array.from({ length: 1500 }, (_, at) => [`many/${at}x.txt`, 'same'])));
  sq.publish('many');
  const piped = (reader) =>
    spawnSync(
      'bash',
      ['--norc', '-o', 'pipefail', '-c', `"$0" "$1" show many --json | ${reader}`, process.execPath, SQ],
      {
        encoding: 'utf8',
        env: { PATH: process.env.PATH, SQ_HOME: sq.home },
      },
    );
  expect(JSON.parse(piped('(sleep 0.5; cat)').stdout).files).toHaveLength(1500);
  expect(piped('head -c 1')).toMatchObject({ status: 0, stdout: '{', stderr: '' });
});
