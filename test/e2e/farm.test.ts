import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { waitForJobs } from '../../src/checkin/queue/jobs.ts';
import { LocalQueue } from '../../src/checkin/queue/local-queue.ts';
import { openQueue } from '../../src/checkin/queue/open-queue.ts';
import { acquireLock, listFolder, makeFolder, readOwner } from '../../src/fileio/index.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { snapshot } from '../support/disk.ts';
import { hasRedis, startRedis } from '../support/redis.ts';
import { user } from '../support/sq.ts';

const WEDGE = { 'wedge/wedge.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n' };
const QUEUE = ['publish', 'wedge', '--preview', 'queue', '--size', 32, '--frames', 2];

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const localQueue = (sq) => new LocalQueue(openWorkspace({ home: sq.home }));
const previewOf = (sq, uri = 'wedge') => sq.json('show', uri).preview;

/** Until it is released, a worker renders the wedge and then waits, in the middle of its job. */
const holdWedge = (sq) => acquireLock(join(sq.library, 'model/wedge/.metadata/.lock'));

async function withoutBackgroundWorker(sq) {
  const queue = localQueue(sq);
  makeFolder(queue.location);
  const lock = await acquireLock(queue.backgroundLock);
  onTestFinished(() => lock[Symbol.dispose]());
  return lock;
}

function startWorker(sq, ...flags) {
  const worker = sq.start(['worker', '--lease', 2, ...flags]);
  onTestFinished(() => worker.child.kill('SIGKILL'));
  return worker;
}

const untilJobs = (sq, jobs) => until(() => expect(sq.json('jobs')).toMatchObject(jobs));

/** A user whose jobs wait for the workers that the test starts. */
const BACK_ENDS = {
  'the local queue': async () => {
    const sq = user(WEDGE);
    await withoutBackgroundWorker(sq);
    return sq;
  },
  Redis: async () => user(WEDGE, { env: { SQ_QUEUE: (await startRedis()).url } }),
};

for (const [name, setUp] of Object.entries(BACK_ENDS)) {
  describe.skipIf(name === 'Redis' && !hasRedis)(`with ${name}`, () => {
    test('a publish returns before its previews, and workers render what a publish would have', async () => {
      const sq = await setUp();
      expect(sq.json(...QUEUE)).toMatchObject({
        version: 1,
        preview: { status: 'queued', job: '1', poster: null },
        warnings: [],
      });
      expect(sq.ok(...QUEUE, '-u', 'second')).toContain('queued as job 2');
      expect(sq.ok('jobs')).toMatch(/^1 +waiting .* library:\/model#wedge@1, previews\n2 +waiting /);
      // A job outlasts a move.
      sq.ok('move', 'second', 'renamed');
      const ends = await Promise.all([1, 2].map(() => startWorker(sq, '--drain', '--json').ended));
      expect(ends.reduce((sum, { stdout }) => sum + JSON.parse(stdout).done, 0)).toBe(2);
      expect(sq.json('jobs', 'wait', 1, 2)).toMatchObject([1, 2].map(() => ({ state: 'done', attempts: 1 })));

      const direct = sq.json(...QUEUE.with(3, 'now'), '-u', 'direct').preview;
      for (const uri of ['wedge', 'renamed']) {
        const { status, frames, poster } = previewOf(sq, uri);
        expect([status, frames.length]).toEqual(['rendered', 2]);
        expect(fs.readFileSync(poster)).toEqual(fs.readFileSync(direct.poster));
      }
    });

    test.for(['SIGKILL', 'SIGTERM'])('a worker that gets %s mid-job loses nothing', async (signal) => {
      const sq = await setUp();
      sq.ok(...QUEUE);
      const lock = await holdWedge(sq);
      const first = startWorker(sq);
      await untilJobs(sq, [{ state: 'running' }]);
      await until(() => expect(listFolder(join(sq.library, '.journal/open'))).toHaveLength(1));
      first.child.kill(signal);
      await first.ended;
      lock[Symbol.dispose]();
      if (signal === 'SIGTERM') expect(sq.json('jobs')).toMatchObject([{ state: 'waiting' }]);
      expect(previewOf(sq).status).toBe('skipped');

      const second = startWorker(sq, '--drain');
      expect((await second.ended).status).toBe(0);
      expect(sq.json('jobs')).toMatchObject([
        { state: 'done', worker: expect.stringContaining(`-${second.child.pid}`) },
      ]);
      expect(previewOf(sq).status).toBe('rendered');
      sq.ok('verify');
    });

    test('frames from the farm are those of one machine, and a render that was stopped resumes', async () => {
      const sq = await setUp();
      sq.publish('wedge');
      const render = (folder) => [
        'render',
        'wedge@1',
        '--turntable',
        '--frames',
        5,
        '--size',
        24,
        '--matte',
        '-o',
        `${folder}/f.##.png`,
      ];
      const direct = sq.json(...render('direct'));
      const stopped = sq.start([...render('farm'), '--farm']);
      onTestFinished(() => stopped.child.kill('SIGKILL'));
      await untilJobs(
        sq,
        [[1, 2], [3, 4], [5]].map((frames) => ({ work: { frames } })),
      );
      sq.ok('jobs', 'cancel', 2);
      await Promise.all([1, 2].map(() => startWorker(sq, '--drain').ended));
      expect(await stopped.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Job 2 was not done') });

      startWorker(sq);
      const farmed = sq.json(...render('farm'), '--farm');
      expect(sq.json('jobs').slice(3)).toMatchObject([{ state: 'done', work: { frames: [3, 4] } }]);
      expect(JSON.stringify(farmed).replaceAll('/farm/', '/direct/')).toBe(JSON.stringify(direct));
      expect(Object.keys(snapshot(join(sq.folder, 'farm')))).toHaveLength(10);
      expect(snapshot(join(sq.folder, 'farm'))).toEqual(snapshot(join(sq.folder, 'direct')));
      expect(fs.existsSync(join(sq.library, '.farm'))).toBe(false);
    });

    test('a job that outlives three workers fails, and can be retried', async () => {
      const sq = await setUp();
      sq.ok(...QUEUE);
      const lock = await holdWedge(sq);
      for (const attempts of [1, 2, 3]) {
        const { child, ended } = startWorker(sq);
        await untilJobs(sq, [{ state: 'running', attempts }]);
        child.kill('SIGKILL');
        await ended;
      }
      lock[Symbol.dispose]();
      await startWorker(sq, '--drain').ended;
      expect(sq.ok('jobs')).toContain('Every worker that took this job died');
      sq.ok('jobs', 'retry');
      // The count starts anew, so one more death does not fail it.
      const again = await holdWedge(sq);
      const fourth = startWorker(sq);
      await untilJobs(sq, [{ state: 'running', attempts: 1 }]);
      fourth.child.kill('SIGKILL');
      await fourth.ended;
      again[Symbol.dispose]();
      await startWorker(sq, '--drain').ended;
      expect(previewOf(sq).status).toBe('rendered');
    });

    test('jobs are cancelled while running or waiting, fail with their cause, and are retried', async () => {
      const sq = await setUp();
      for (let count = 0; count < 3; count++) sq.ok(...QUEUE);
      sq.ok('delete-version', 'wedge@3');
      const lock = await holdWedge(sq);
      const worker = startWorker(sq, '--drain');
      await untilJobs(sq, [{ state: 'running' }, { state: 'waiting' }, { state: 'waiting' }]);
      sq.ok('jobs', 'cancel', 2, 1);
      expect((await worker.ended).stdout).toContain('0 jobs done, 1 failed');
      lock[Symbol.dispose]();
      expect(sq.json('jobs').map(({ state }) => state)).toEqual(['cancelled', 'cancelled', 'failed']);
      expect(sq.run('jobs', 'wait', 3)).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('has been deleted'),
      });
      expect(sq.fails('jobs', 'cancel', 3)).toContain('failed');
      expect(sq.ok('jobs', 'wait')).toBe('No job is waiting or running.\n');
      expect(sq.fails('jobs', 'retry', 9)).toContain('no job 9');
      expect(sq.run('jobs', 'cancel').status).toBe(2);

      sq.ok('restore', 'wedge');
      expect(sq.json('jobs', 'retry')).toMatchObject([{ id: '3', state: 'waiting' }]);
      sq.ok('jobs', 'retry', 1);
      await startWorker(sq, '--drain').ended;
      expect([1, 2, 3].map((version) => previewOf(sq, `wedge@${version}`).status)).toEqual([
        'rendered',
        'skipped',
        'rendered',
      ]);
    });
  });
}

test('the background worker needs no service, comes back after a kill, and ends when it is done', async () => {
  const sq = user(WEDGE);
  const pause = await withoutBackgroundWorker(sq);
  sq.ok(...QUEUE);
  const lock = await holdWedge(sq);
  pause[Symbol.dispose]();
  await untilJobs(sq, [{ state: 'running' }]);
  const { backgroundLock } = localQueue(sq);
  process.kill(readOwner(join(backgroundLock, listFolder(backgroundLock)[0].name)).pid, 'SIGKILL');
  lock[Symbol.dispose]();
  expect(sq.json('jobs', 'wait', 1)).toMatchObject([{ state: 'done', attempts: 2 }]);

  sq.ok(...QUEUE, '-u', 'second');
  await until(() => expect(previewOf(sq, 'second').status).toBe('rendered'));
  await until(() => expect(fs.existsSync(backgroundLock)).toBe(false));
});

test('a farm render refuses an unpublished file, and Ctrl-C cancels its jobs', async () => {
  const sq = await BACK_ENDS['the local queue']();
  sq.publish('wedge');
  expect(sq.run('render', 'wedge/wedge.obj', '-o', 'a.png', '--farm').stderr).toContain('Publish');
  const { child, ended } = sq.start(['render', 'wedge@1', '--size', 24, '-o', 'a.png', '--farm']);
  await untilJobs(sq, [{ state: 'waiting' }]);
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(sq.json('jobs')).toMatchObject([{ state: 'cancelled' }]);
});

describe.skipIf(!hasRedis)('Redis', () => {
  test('a worker may know the repository under another name and path', async () => {
    const env = { SQ_QUEUE: (await startRedis()).url };
    const [sq, host] = [user(WEDGE, { env }), user({}, { env })];
    sq.ok(...QUEUE);
    expect(host.fails('worker')).toContain('repository');
    fs.renameSync(sq.library, join(host.folder, 'mount'));
    host.ok('make-repo', '-d', 'mount');
    fs.writeFileSync(join(host.home, 'config/repos.ini'), `[repos]\nnas = ${join(host.folder, 'mount')}\n`);
    host.ok('worker', '--drain');
    expect(previewOf(host, 'nas:/model#wedge').status).toBe('rendered');

    fs.symlinkSync(join(host.folder, 'mount'), sq.library);
    startWorker(host);
    const { files } = sq.json(
      'render',
      'wedge@1',
      '--turntable',
      '--frames',
      3,
      '--size',
      24,
      '-o',
      'loop.webp',
      '--farm',
    );
    expect(files.map(({ path }) => fs.readFileSync(path).includes('ANIM'))).toEqual([true]);
  });

  test.for(['is down', 'says nothing', 'refuses the password'])('a publish goes on when Redis %s', async (trouble) => {
    const redis = await startRedis('--requirepass', trouble.startsWith('refuses') ? 'other' : 's3cret');
    const sq = user(WEDGE, { env: { SQ_QUEUE: redis.url.replace('//', '//:s3cret@') } });
    if (trouble === 'is down') await redis.stop();
    if (trouble === 'says nothing') redis.signal('SIGSTOP');
    const published = sq.json(...QUEUE);
    expect(published).toMatchObject({ preview: { status: 'queued' }, warnings: [expect.stringContaining(redis.url)] });
    expect(JSON.stringify(published) + sq.fails('jobs')).not.toContain('s3cret');
    sq.ok('jobs', 'wait', '--local');
    expect(previewOf(sq).status).toBe('rendered');
    await until(() => expect(fs.existsSync(localQueue(sq).backgroundLock)).toBe(false));
  });

  test.for(['unused', 'given to another job'])(
    'a wait fails when Redis loses the job, and its id is %s',
    async (id) => {
      const redis = await startRedis();
      const sq = user(WEDGE, { env: { SQ_QUEUE: redis.url } });
      sq.publish('wedge');
      const { child, ended } = sq.start(['render', 'wedge@1', '--size', 24, '-o', 'a.png', '--farm']);
      onTestFinished(() => child.kill('SIGKILL'));
      await untilJobs(sq, [{ id: '1', state: 'waiting' }]);
      await using queue = await openQueue(undefined, redis.url);
      const waiting = waitForJobs(queue, ['1'], {});
      // By the time this is answered, the waiter has seen the job too.
      const [{ work }] = await queue.list();

      child.kill('SIGSTOP');
      redis.loseData();
      if (id !== 'unused') expect(await queue.add([{ ...work, kind: 'preview' }])).toMatchObject([{ id: '1' }]);
      child.kill('SIGCONT');
      expect(await waiting).toMatchObject([{ state: 'failed', work: { kind: 'frames' } }]);
      expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('has lost this job') });
      expect(sq.json('jobs')).toMatchObject(id === 'unused' ? [] : [{ state: 'waiting', work: { kind: 'preview' } }]);
    },
  );

  test('a database that does not exist is refused, and never taken for database 0', async () => {
    const { url } = await startRedis('--databases', '4');
    const sq = user(WEDGE);
    const at = (path) => ({ env: { SQ_QUEUE: url + path } });
    expect(sq.json(...QUEUE, at('/3')).warnings).toEqual([]);
    expect(sq.json('jobs', at('/3'))).toHaveLength(1);
    await withoutBackgroundWorker(sq);
    expect(sq.json(...QUEUE, at('/4')).warnings).toEqual([expect.stringContaining('refuses database 4')]);
    for (const path of ['/4', '?db=4']) expect(sq.fails('worker', at(path))).toContain('refuses database 4');
    for (const path of ['/studio', '/1x', '/-1', '?db=two']) {
      expect(sq.run('jobs', at(path))).toMatchObject({ status: 2, stderr: expect.stringContaining('number of a') });
    }
    expect(sq.json('jobs', at(''))).toEqual([]);
  });

  test('a worker outlasts a restart of Redis, and can be stopped during one', async () => {
    const redis = await startRedis();
    const sq = user(WEDGE, { env: { SQ_QUEUE: redis.url } });
    sq.ok(...QUEUE);
    const worker = startWorker(sq);
    await untilJobs(sq, [{ state: 'done' }]);
    await redis.stop();
    await redis.start();
    sq.ok(...QUEUE);
    await untilJobs(sq, [{ state: 'done' }, { state: 'done' }]);
    await redis.stop();
    worker.child.kill('SIGTERM');
    expect(await worker.ended).toMatchObject({
      stdout: '2 jobs done, 0 failed\n',
      stderr: expect.stringContaining('again'),
    });
  });
});
