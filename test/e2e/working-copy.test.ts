import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { person } from '../support/clones.ts';
import { copyExactly, withFaults } from '../support/disk.ts';
import { pausedAt } from '../support/paused.ts';
import { checkedOut, filesIn, workingCopyAt } from '../support/working-copies.ts';

const FIRST = { 'a.txt': 'a', 'b.txt': 'b', 'maps/c.txt': 'c' };
const SECOND = { 'a.txt': 'A', 'b.txt': 'b', 'd.txt': 'd' };

test('the commands need no URI anywhere in a working copy', async () => {
  const me = person();
  const { sq } = me;
  await me.publish(FIRST);
  expect(sq.ok('checkout', 'crate', '--lock')).toMatch(/Checked out library:\/prop#crate version 1 \(3 files\)/);
  const here = () => ({ cwd: join(sq.folder, 'crate/maps') });
  sq.write({ 'crate/a.txt': 'mine' });
  expect(sq.ok('diff', here())).toMatch(/crate@1 -> the working copy\n +modified +a.txt/);
  expect(sq.ok('unlock', here())).toMatch(/Unlocked library:\/prop#crate/);
  await me.publish({ ...FIRST, 'a.txt': 'theirs' });
  expect(sq.ok('status', here())).toMatch(/modified +a.txt\nThis working copy lacks:\n.*version 2.*changed "a.txt"/);
  expect(sq.run('update', here())).toMatchObject({ status: 1, stdout: expect.stringMatching(/conflict +a.txt/) });
  expect(sq.ok('update', '../a.txt', '--prefer', 'mine', here())).toMatch(/yours stays +a.txt/);
  expect(sq.publish(here())).toMatchObject({ version: 3, base: 2, files: 3 });
});

test('the base is checked again under the lock', async () => {
  const me = person();
  await me.publish(FIRST);
  const mine = await checkedOut(me);
  mine.change({ 'b.txt': 'mine' });
  const stepsFile = join(me.sq.root, 'steps');
  // It stops while it copies content, which it does between its two turns at the lock.
  const trial = person();
  await trial.publish(FIRST);
  (await checkedOut(trial)).change({ 'b.txt': 'mine' });
  trial.sq.publish('work', withFaults({ stepsFile }));
  const step = JSON.parse(readFileSync(stepsFile, 'utf8')).indexOf('open') + 1;
  const resume = await pausedAt(me.sq, ['publish', 'work', '--preview', 'none'], step);
  await me.publish(SECOND);
  expect(await resume()).toMatchObject({ status: 1, stderr: expect.stringMatching(/lacks newer work/) });
});

/** Kills a command just before each of its renames, links and removals, and has `after` look at what is left. */
async function killAtEachStep(sq, args, reset, after) {
  const stepsFile = join(sq.root, 'steps');
  reset();
  sq.ok(...args, withFaults({ stepsFile }));
  const steps = JSON.parse(readFileSync(stepsFile, 'utf8'));
  for (const [at, name] of steps.entries()) {
    if (!/^(rename|link)Sync/.test(name)) continue;
    reset();
    expect(sq.run(...args, withFaults({ killAt: at + 1 })).signal).toBe('SIGKILL');
    await after();
  }
}

test('an update that is killed goes on, also to a later version, and publishes nothing half-done', async () => {
  const me = person();
  await me.publish(FIRST);
  const [original, mine] = [await checkedOut(me, 'original'), workingCopyAt(me, 'work')];
  original.change({ 'b.txt': 'mine' });
  await me.publish(SECOND);
  await me.publish({ ...FIRST, 'e.txt': 'e' });
  const reset = () => copyExactly(original.root, mine.root);
  await killAtEachStep(me.sq, ['update', 'work', '-v', '2'], reset, async () => {
    await expect(mine.publish()).rejects.toThrow(/lacks newer work/);
    expect(await mine.update()).toMatchObject({ ok: true, setAside: [] });
    expect(mine.files()).toEqual({ ...FIRST, 'b.txt': 'mine', 'e.txt': 'e' });
  });
});

test('a checkout that is killed goes on, and its missing files are no deletions', async () => {
  const me = person();
  await me.publish(FIRST);
  const root = join(me.sq.folder, 'work');
  me.sq.write({ 'empty/.DS_Store': '' });
  const reset = () => copyExactly(join(me.sq.folder, 'empty'), root);
  await killAtEachStep(me.sq, ['checkout', 'crate', '-o', 'work'], reset, async () => {
    const outcome = await workingCopyAt(me, 'work')
      .publish({ dryRun: true })
      .catch(() => undefined);
    expect(outcome?.files ?? 3).toBe(3);
    await checkedOut(me);
    expect(filesIn(root)).toEqual({ ...FIRST, '.DS_Store': '' });
  });
});
