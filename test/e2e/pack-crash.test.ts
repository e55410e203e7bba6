import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listVersions } from '../../src/repo/asset.ts';
import { recover } from '../../src/repo/change.ts';
import { collectGarbage } from '../../src/repo/integrity/gc.ts';
import { verify } from '../../src/repo/integrity/verify.ts';
import { digestOpened, openContent } from '../../src/repo/pack/content.ts';
import { unpack } from '../../src/repo/pack/unpack-versions.ts';
import { readPins } from '../../src/repo/pin.ts';
import { versionFiles } from '../../src/repo/records/version-files.ts';
import { copyExactly, damage, snapshot, withFaults } from '../support/disk.ts';
import { edited, formatOf, hashesIn, hashesOf, packOf, plainObjects, savedFiles } from '../support/histories.ts';
import { CRATE, crateHistory, packedCrate } from '../support/packed-crate.ts';
import { pausedAt } from '../support/paused.ts';

const small = (version) => savedFiles(version, 20_000);
const packAgain = (owner) => owner.pack();
const gcAgain = (owner) => collectGarbage(owner.workspace, [owner.asset()]);

/** `finish` is what the user would run afterwards. It must leave the store as if nothing had happened. */
const SCENARIOS = {
  pack: { command: ['pack'], finish: packAgain },
  'pack on a disk without links': {
    disk: { noSymlinks: true, noHardLinks: true },
    command: ['pack'],
    finish: packAgain,
  },
  unpack: { before: [['pack']], command: ['unpack', CRATE], finish: (owner) => unpack([{ asset: owner.asset() }]) },
  'a pin of a packed version': { before: [['pack']], command: ['pin', 'previs', `${CRATE}@2`] },
  'gc of a base': { before: [['pack'], ['delete-version', `${CRATE}@1`]], command: ['gc'], finish: gcAgain },
  'gc of the last pack': { before: [['pack'], ['collapse', CRATE, '--yes']], command: ['gc'], finish: gcAgain },
};

async function prepare({ before = [], command, disk }) {
  const owner = await crateHistory(0, small);
  const { sq } = owner;
  for (const version of [1, 2, 3]) {
    sq.write(small(version));
    sq.ok('publish', '.', '-u', CRATE, '--preview', 'none', withFaults({ ...disk }));
  }
  for (const words of before) sq.ok(...words);
  const [saved, stepsFile] = [join(sq.root, 'saved'), join(sq.root, 'steps.json')];
  copyExactly(owner.library, saved);
  sq.ok(...command, withFaults({ ...disk, stepsFile }));
  const outcome = () => [snapshot(join(owner.crate, '.data')), owner.packed(), formatOf(owner.crate)];
  const steps = JSON.parse(readFileSync(stepsFile, 'utf8'));
  return { owner, steps, outcome, wanted: outcome(), reset: () => copyExactly(saved, owner.library) };
}

/** First as the kill left it, with no tidying. */
async function expectNothingLost({ owner, outcome, wanted }, { finish }, when) {
  const versions = listVersions(owner.asset());
  await owner.expectWhole(versions, when);
  for (const version of versions.filter((each) => !owner.packed().includes(each))) {
    expect(hashesIn(owner.folderOf(version)), when).toMatchObject(hashesOf(small(version)));
  }
  if (owner.packed().length > 0) expect(formatOf(owner.crate), when).toBe(2);
  for (const version of Object.values(readPins(owner.asset()))) expect(owner.packed(), when).not.toContain(version);
  await recover(owner.repository);
  await owner.expectSound();
  if (!finish) return;
  await finish(owner);
  expect(outcome(), when).toEqual(wanted);
  for (const version of owner.packed())
    expect(readdirSync(owner.folderOf(version)), when).toEqual(['PACKED-BY-SQ.txt']);
}

test.for(Object.entries(SCENARIOS))('SIGKILL at every step of %s', { timeout: 900_000 }, async ([, scenario]) => {
  const prepared = await prepare(scenario);
  for (const [at, name] of prepared.steps.entries()) {
    // To a killed process, the disk is the same before a flush as after it.
    if (name.startsWith('fsync')) continue;
    prepared.reset();
    const faults = withFaults({ ...scenario.disk, killAt: at + 1 });
    expect(prepared.owner.sq.run(...scenario.command, faults).signal).toBe('SIGKILL');
    await expectNothingLost(prepared, scenario, `killed at step ${at + 1}`);
  }
});

test.for(['pack', 'unpack', 'gc of a base'])('the disk fills up during %s', { timeout: 900_000 }, async (name) => {
  const scenario = SCENARIOS[name];
  const prepared = await prepare(scenario);
  for (let step = 1; step <= prepared.steps.length; step += 4) {
    prepared.reset();
    const { status, stderr } = prepared.owner.sq.run(...scenario.command, withFaults({ failAt: step }));
    if (status !== 0 || stderr) expect(stderr).toContain('The disk is full');
    await expectNothingLost(prepared, scenario, `full at step ${step}`);
  }
});

describe('between the proving of packs and their commit', () => {
  /** The packs are flushed together, and read back. The second step after that begins to take the lock. */
  async function packPaused(owner, after = 2) {
    const stepsFile = join(owner.sq.root, 'steps.json');
    const saved = join(owner.sq.root, 'saved');
    copyExactly(owner.library, saved);
    owner.sq.ok('pack', withFaults({ stepsFile }));
    copyExactly(saved, owner.library);
    const steps = JSON.parse(readFileSync(stepsFile, 'utf8'));
    return pausedAt(owner.sq, ['pack', '--json'], steps.lastIndexOf('fsync') + after);
  }

  test('a version that is pinned or referenced stays plain', async () => {
    const owner = await crateHistory(4);
    const resume = await packPaused(owner);
    owner.sq.ok('pin', 'previs', `${CRATE}@1`);
    await owner.publish({ 'm.mtl': `newmtl m\nmap_Kd ${CRATE}@3/model.bin\n` }, 'set/yard');
    expect(JSON.parse((await resume()).stdout).assets).toMatchObject([{ versions: [2] }]);
    for (const version of [1, 3]) expect(hashesIn(owner.folderOf(version))).toEqual(hashesOf(savedFiles(version)));
    await owner.expectSound();
  });

  test('a version that is published, or deleted, keeps its objects', async () => {
    const owner = await crateHistory(4);
    const resume = await packPaused(owner);
    await owner.publish(savedFiles(1));
    owner.sq.ok('delete-version', `${CRATE}@2`);
    expect(owner.sq.json('gc').warnings).toHaveLength(1);
    expect((await resume()).status).toBe(0);
    owner.sq.ok('restore', CRATE);
    expect(hashesIn(owner.folderOf(5))).toEqual(hashesOf(savedFiles(1)));
    expect(hashesIn(owner.folderOf(2))).toEqual(hashesOf(savedFiles(2)));
    await owner.expectSound();
  });

  test('what somebody saves is kept', async () => {
    const owner = await crateHistory(3);
    const resume = await packPaused(owner);
    writeFileSync(join(owner.folderOf(1), 'tex/idea.txt'), 'new');
    chmodSync(join(owner.folderOf(2), 'model.bin'), 0o644);
    writeFileSync(join(owner.folderOf(2), 'model.bin'), 'through the link');
    const { warnings } = JSON.parse((await resume()).stdout);
    expect(readFileSync(join(owner.folderOf(1), 'tex/idea.txt'), 'utf8')).toBe('new');
    expect(readFileSync(/now at (.*)/.exec(warnings[0])[1], 'utf8')).toBe('through the link');
    await owner.expectWhole([1, 2, 3]);
  });

  test('another pack comes first', async () => {
    const owner = await crateHistory(4);
    const resume = await packPaused(owner);
    const { ended } = owner.sq.start(['pack']);
    await expect.poll(owner.packed, { timeout: 60_000 }).toEqual([1, 2, 3]);
    expect((await Promise.all([resume(), ended])).map(({ status }) => status)).toEqual([0, 0]);
    expect(plainObjects(owner.crate)).toHaveLength(2);
    await owner.expectWhole([1, 2, 3, 4]);
  });

  test('a pack that the disk has written wrongly is noticed, and nothing changes', async () => {
    const owner = await crateHistory(3);
    const before = snapshot(join(owner.crate, '.data'));
    const resume = await packPaused(owner, 1);
    const [staging] = readdirSync(join(owner.crate, '.metadata')).filter((name) => name.startsWith('.staging-'));
    damage(packOf(owner.crate, edited(2)).replace('.data', `.metadata/${staging}`));
    expect((await resume()).status).toBe(1);
    expect([snapshot(join(owner.crate, '.data')), owner.packed(), formatOf(owner.crate)]).toEqual([before, [], 1]);
  });
});

test('a publish under way keeps the objects that it has found', { timeout: 120_000 }, async () => {
  const owner = await crateHistory(3);
  owner.sq.write({ 'again/model.bin': edited(1), 'again/more.bin': edited(0, 300_000, 5) });
  const resume = await pausedAt(
    owner.sq,
    ['publish', 'again', '-u', CRATE, '--preview', 'none'],
    'staging-[^/]*/\\d+$',
  );
  const packing = owner.sq.start(['pack']).ended;
  await expect.poll(owner.packed, { timeout: 60_000 }).toEqual([1, 2]);
  expect((await resume()).status).toBe(0);
  expect((await packing).status).toBe(0);
  expect(hashesIn(owner.folderOf(4))).toMatchObject(hashesOf(savedFiles(1)));
  await owner.expectSound();
});

test('a reader finds content that was packed, rebuilt or unpacked since it looked', async () => {
  const owner = await crateHistory(4);
  const listed = () => versionFiles(owner.asset(), 3).find(({ path }) => path === 'model.bin');
  const expectReadable = async (content) => expect((await digestOpened(content, {})).sha256).toBe(listed().sha256);
  const asPlain = listed();
  await owner.pack();
  const asPacked = listed();
  using opened = await openContent(asPlain);
  for (const version of [1, 2]) owner.sq.ok('delete-version', `${CRATE}@${version}`);
  owner.sq.ok('gc');
  await expectReadable(opened);
  owner.sq.ok('unpack', CRATE);
  using reopened = await openContent(asPacked);
  await expectReadable(reopened);
});

test('verify sees no problem while a colleague packs and unpacks', { timeout: 120_000 }, async () => {
  const owner = await packedCrate(4);
  let isRunning = true;
  const colleague = (async () => {
    for (const words of Array(3)
      .fill([['unpack', CRATE], ['pack']])
      .flat()) {
      expect((await owner.sq.start(words).ended).status).toBe(0);
    }
  })().finally(() => (isRunning = false));
  while (isRunning) {
    expect((await verify(owner.workspace, [{ asset: owner.asset() }])).problems).toEqual([]);
    await owner.expectWhole([3]);
    await new Promise(setImmediate);
  }
  await colleague;
});
