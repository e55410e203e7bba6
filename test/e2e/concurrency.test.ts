import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { leftovers, readTree, withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const URI = 'library:/prop#crate';
const WRITERS = Array.from({ length: 16 }, (_, index) => index);

async function together(sq, commands) {
  const results = await Promise.all(commands.map((command) => sq.start([...command, '--json']).ended));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  return results.map(({ stdout }) => JSON.parse(stdout));
}

test('16 first publishes at once, with no repository yet, get 16 versions and lose no file', async () => {
  const sq = user(
    Object.fromEntries(
      WRITERS.flatMap((n) => [
        [`w${n}/own${n}.txt`, `own ${n}`],
        [`w${n}/same.txt`, 'same'],
      ]),
    ),
  );
  const published = await together(
    sq,
    WRITERS.map((n) => ['publish', `w${n}`, '-u', URI, '--preview', 'none', '-k', `k${n}`]),
  );

  expect(published.map(({ version }) => version).sort((a, b) => a - b)).toEqual(WRITERS.map((n) => n + 1));
  for (const [n, { path }] of published.entries()) expect(readTree(path)[`own${n}.txt`]).toBe(`own ${n}`);
  const shown = sq.json('show', URI);
  expect(shown.files).toHaveLength(17);
  expect(shown.keywords).toHaveLength(16);
  expect(sq.json('verify').ok).toBe(true);
  expect(leftovers(sq.library)).toEqual([]);
});

test('keyword and metadata edits made at once are all kept', async () => {
  const sq = user({ 'crate/a.txt': 'a' });
  sq.publish('crate', '-u', URI);
  await together(
    sq,
    WRITERS.map((n) =>
      n % 2 ? ['add-keywords', '-u', URI, '-k', `k${n}`] : ['add-metadata', '-u', URI, '-m', `m${n}=${n}`],
    ),
  );
  const [{ keywords, metadata }] = sq.json('list-assets');
  expect(keywords.sort()).toEqual(
    WRITERS.filter((n) => n % 2)
      .map((n) => `K${n}`)
      .sort(),
  );
  expect(metadata).toEqual(Object.fromEntries(WRITERS.filter((n) => n % 2 === 0).map((n) => [`M${n}`, `${n}`])));
});

test('two sources of one name cannot both take it', async () => {
  const sq = user({ 'one/crate/a.txt': '1', 'two/crate/a.txt': '2' });
  const starts = ['one', 'two'].map((folder) => sq.start(['publish', `${folder}/crate`, '--preview', 'none']).ended);
  expect((await Promise.all(starts)).map(({ status }) => status).sort()).toEqual([0, 1]);
  expect(sq.json('show', 'crate').versions).toEqual([1]);
});

test.skipIf(process.platform !== 'linux')('gc spares garbage that a running publish has decided to reuse', async () => {
  const sq = user({ 'old/a.txt': 'old', 'new/a.txt': 'new' });
  sq.publish('old', '-u', URI);
  sq.publish('new', '-u', URI);
  sq.ok('delete-version', URI, '-v', 1);

  // Its second lock is the one for the commit, by when it has found its content in the store and staged none.
  const { child, ended } = sq.start(
    ['publish', 'old', '-u', URI, '--preview', 'none', '--json'],
    withFaults({ pauseAt: '\\.lock\\.' }),
  );
  const paused = () =>
    vi.waitFor(() => expect(readFileSync(`/proc/${child.pid}/stat`, 'utf8')).toMatch(/\) T /), 60_000);
  await paused();
  child.kill('SIGCONT');
  await vi.waitFor(() => expect(leftovers(sq.library).join()).toContain('.staging-'), 60_000);
  await paused();
  const collected = sq.json('gc');
  const waker = setInterval(() => child.kill('SIGCONT'), 10);
  const { stdout } = await ended.finally(() => clearInterval(waker));

  expect(collected).toMatchObject({ files: 0, warnings: [expect.stringContaining('A publish to it is running')] });
  expect(JSON.parse(stdout)).toMatchObject({ version: 3, bytesStored: 0 });
  expect(sq.json('gc')).toMatchObject({ versions: 1, files: 0 });
  expect(readTree(join(sq.library, 'prop/crate/v0003'))).toEqual({ 'a.txt': 'old' });
});

test('publishes, deletions and gc racing on shared content leave every version whole', async () => {
  const sq = user({ 's0/a.txt': 'zero', 's1/a.txt': 'one', 's2/a.txt': 'two' });
  sq.publish('s0', '-u', URI);
  const expected = new Map([[1, 'zero']]);
  const repeat = async (times, command, then = () => {}) => {
    for (let round = 0; round < times; round++) {
      const { status, stdout, stderr } = await sq.start([...command(round), '--json']).ended;
      expect(status, stderr).toBe(0);
      then(JSON.parse(stdout), round);
    }
  };
  const publishing = (offset) =>
    repeat(
      6,
      (round) => ['publish', `s${(round + offset) % 3}`, '-u', URI, '--preview', 'none'],
      ({ version }, round) => expected.set(version, ['zero', 'one', 'two'][(round + offset) % 3]),
    );
  await Promise.all([
    publishing(0),
    publishing(1),
    repeat(5, () => ['collapse', URI, '--yes']),
    repeat(8, () => ['gc']),
  ]);

  expect(expected.size).toBe(13);
  const { versions, path } = sq.json('show', URI);
  expect(versions).toContain(13);
  for (const version of versions)
    expect(readTree(join(path, `v${String(version).padStart(4, '0')}`))).toEqual({ 'a.txt': expected.get(version) });
  expect(sq.json('verify').ok).toBe(true);
});
