import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkspace, RuleError, SqError } from '../../src/index.ts';
import { leftovers, withFaults } from '../support/disk.ts';
import { openPicture, pixelAt, plainPng } from '../support/images.ts';
import { studio } from '../support/studio.ts';

function opened(files = { 'crate/a.txt': 'a' }, declared = '') {
  const sq = studio(files, declared);
  return { sq, library: openWorkspace({ home: sq.home, directory: sq.folder }) };
}
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test('it sees what the command does, and the other way round, even when calls overlap', async () => {
  const { sq, library } = opened();
  expect((await library.search('*')).total).toBe(0);
  sq.publish('crate', '-k', 'wood');
  expect((await library.search('wood')).hits).toMatchObject([{ name: 'crate', latest: 1 }]);
  const all = await Promise.all([1, 2, 3].map(() => library.publish('crate', { preview: 'none' })));
  expect(all.map(({ version }) => version).sort()).toEqual([2, 3, 4]);
  await library.pin('crate@3', 'final', { lock: true });
  expect(await library.resolve('crate@final')).toEqual(sq.json('path', 'crate@3'));
  expect(await library.describe('crate@final')).toEqual(sq.json('show', 'crate@3'));
  expect(await library.repositories()).toEqual([{ name: 'studio', root: sq.repository }]);
});

test('it renders an asset with progress, and stops when it is aborted', async () => {
  const { sq, library } = opened({ 'green.png': await plainPng([0, 200, 0, 255]) });
  await library.publish('green.png', { preview: 'none' });
  const progress = [];
  const { files } = await library.render('green@1', 'out.png', { size: 32, onProgress: (step) => progress.push(step) });
  expect(files).toMatchObject([{ path: join(sq.folder, 'out.png') }]);
  const [red, green] = pixelAt(await openPicture(readFileSync(files[0].path)), 16, 16);
  expect(green).toBeGreaterThan(red + 100);
  expect(progress.at(-1)).toMatchObject({ activity: 'rendering', done: progress[0].total });

  const stop = new AbortController();
  const options = { size: 64, turntable: true, frames: 300, signal: stop.signal, onProgress: () => stop.abort() };
  expect(await failure(library.render('green', 'turn.png', options))).toMatchObject({ code: 'interrupted' });
});

test('it tidies after a command that was killed while the program ran', async () => {
  const { sq, library } = opened();
  sq.publish('crate');
  sq.write({ 'crate/a.txt': 'b' });
  const steps = join(sq.root, 'steps');
  sq.publish('crate', withFaults({ stepsFile: steps }));
  sq.write({ 'crate/a.txt': 'c' });
  sq.run('publish', 'crate', '--preview', 'none', withFaults({ killAt: JSON.parse(readFileSync(steps)).length >> 1 }));
  expect(leftovers(sq.repository)).not.toEqual([]);
  await library.resolve('crate');
  expect(leftovers(sq.repository)).toEqual([]);
});

test('every failure is a typed error', async () => {
  const { library } = opened(undefined, '[rules]\npin_pattern = final');
  await library.publish('crate', { preview: 'none', ofTheCaller: true });
  const cases = [
    ['not-found', library.resolve('barrel')],
    ['not-found', library.openRepository('crate')],
    ['usage', library.resolve(undefined)],
    ['usage', library.publish([])],
    ['usage', library.publish('crate', { keywords: 'wood' })],
    ['usage', library.publish('crate', { metadata: { triangles: 5 } })],
    ['usage', library.publish('crate', { metadata: ['artist=me'] })],
    ['usage', library.publish('crate', { metadata: new Map([['artist', 'me']]) })],
    ['usage', library.publish('crate', { dry_run: true })],
    ['usage', library.publish('crate', { pin: 'final' })],
    ['usage', library.publish('crate', { preview: false })],
    ['usage', library.search('a', { limit: -1 })],
    ['io', library.openRepository('crate/a.txt/below', { create: true })],
    ['interrupted', library.search('a', { signal: AbortSignal.abort('any reason') })],
    ['conflict', library.pin('crate', 'wip')],
  ];
  const errors = await Promise.all(cases.map(([, promise]) => failure(promise)));
  expect(errors.map((error) => (error instanceof SqError ? error.code : error))).toEqual(cases.map(([code]) => code));
  expect(errors.at(-1)).toBeInstanceOf(RuleError);
  expect(errors.at(-1).failures).toEqual([{ rule: 'pin_pattern', message: expect.stringContaining('WIP') }]);
});
