import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assetAt, assetExists } from '../../src/repo/asset.ts';
import { verify } from '../../src/repo/integrity/verify.ts';
import { readPin } from '../../src/repo/records/pin-links.ts';
import { openWorkspace } from '../../src/repo/user/workspace.ts';
import { copyExactly, leftovers, readTree, withFaults } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const URI = 'library:/prop#crate';
const CONTENT = {
  1: { 'a.txt': 'one', 'tex/b.txt': 'shared' },
  2: { 'a.txt': 'two', 'tex/b.txt': 'shared' },
  3: { 'a.txt': 'three', 'tex/b.txt': 'shared' },
  new: { 'a.txt': 'new', 'tex/b.txt': 'shared', 'tex/deep/c.txt': 'from the barrel' },
};
const PUBLISH = ['publish', 'new', '-u', URI, '--preview', 'none', '-k', 'wood', '-n', 'a note'];
const MINUTES = 60_000;

/** `versions` lists what may be there afterwards: the state before the command, and the state after it. */
const SCENARIOS = {
  'a first publish': { isNew: true, command: PUBLISH, versions: [[], [1]] },
  'a later publish': {
    command: [...PUBLISH, '--pin', 'previs'],
    versions: [
      [1, 2, 3],
      [1, 2, 3, 4],
    ],
    pins: [1, 4],
  },
  'a pin': { command: ['pin', 'previs', URI, '-v', 2, '--lock'], versions: [[1, 2, 3]], pins: [1, 2] },
  'deleting the latest version': {
    command: ['delete-version', URI, '-v', 3],
    versions: [
      [1, 2, 3],
      [1, 2],
    ],
  },
  'a restore': {
    deleted: 3,
    command: ['restore', URI],
    versions: [
      [1, 2],
      [1, 2, 3],
    ],
  },
  gc: { deleted: 2, command: ['gc'], versions: [[1, 3]] },
  'a pin without symlinks': {
    disk: { noSymlinks: true },
    command: ['pin', 'previs', URI, '-v', 2],
    versions: [[1, 2, 3]],
    pins: [1, 2],
  },
};

test('the scenarios have 200 or more steps to kill at', () => {
  expect(Object.values(SCENARIOS).reduce((sum, scenario) => sum + prepare(scenario).steps, 0)).toBeGreaterThanOrEqual(
    200,
  );
});

test.for(Object.entries(SCENARIOS))('SIGKILL at every step of %s', { timeout: 10 * MINUTES }, async ([, scenario]) => {
  const { sq, reset, steps } = prepare(scenario);
  const outcomes = new Set();
  for (let step = 1; step <= steps; step++) {
    reset();
    expect(sq.run(...scenario.command, withFaults({ ...scenario.disk, killAt: step })).signal).toBe('SIGKILL');
    outcomes.add(await expectSound(sq, scenario, `killed at step ${step}`));
  }
  expect(outcomes.size).toBe(scenario.versions.length);
});

test.for(['a first publish', 'a later publish'])(
  'the disk fills up during %s',
  { timeout: 5 * MINUTES },
  async (name) => {
    const scenario = SCENARIOS[name];
    const { sq, reset, steps } = prepare(scenario);
    for (const step of new Set(fc.sample(fc.noBias(fc.integer({ min: 1, max: steps })), { seed: 7, numRuns: 16 }))) {
      reset();
      const { status, stderr } = sq.run(...scenario.command, withFaults({ failAt: step }));
      const versions = await expectSound(sq, scenario, `full at step ${step}`);
      if (status === 0) expect(versions).toBe(String(scenario.versions[1]));
      else expect([status, stderr]).toEqual([1, expect.stringContaining('The disk is full')]);
    }
  },
);

test('a version number that a killed publish took is not used again', () => {
  const { sq, reset, steps } = prepare(SCENARIOS['a later publish']);
  for (let step = steps; step > 0; step--) {
    reset();
    sq.run(...PUBLISH, withFaults({ killAt: step }));
    const folder = join(sq.library, 'prop/crate');
    if (existsSync(join(folder, '.v0004')) && !existsSync(join(folder, 'v0004'))) break;
    if (existsSync(join(folder, 'v0004'))) continue;
    throw new Error('No kill fell between the record and the commit point');
  }
  expect(sq.publish('new', '-u', URI).version).toBe(5);
  expect(sq.json('show', URI).versions).toEqual([1, 2, 3, 5]);
});

function prepare({ isNew, deleted, command, disk }) {
  const files = Object.entries(CONTENT).flatMap(([name, tree]) =>
    Object.entries(tree).map(([path, text]) => [`${name}/${path}`, text]),
  );
  const sq = user(Object.fromEntries(files), withFaults({ ...disk }));
  sq.publish('new/tex/deep', '-u', 'library:/other#barrel');
  for (const version of isNew ? [] : [1, 2, 3])
    sq.publish(version, '-u', URI, ...(version === 1 ? ['--pin', 'previs'] : []));
  if (deleted) sq.ok('delete-version', URI, '-v', deleted);

  const saved = join(sq.root, 'saved');
  const stepsFile = join(sq.root, 'steps.json');
  copyExactly(sq.home, saved);
  const reset = () => copyExactly(saved, sq.home);
  reset();
  sq.ok(...command, withFaults({ ...disk, stepsFile }));
  return { sq, reset, steps: JSON.parse(readFileSync(stepsFile, 'utf8')).length };
}

/** Checks the folders as a kill left them, then after one reading command. Returns the versions that there are. */
async function expectSound(sq, scenario, when) {
  const asset = assetAt({ name: 'library', root: sq.library }, 'prop/crate');
  const names = existsSync(asset.folder) ? readdirSync(asset.folder).filter((name) => /^v\d+$/.test(name)) : [];
  const versions = names.map((name) => Number(name.slice(1))).sort();
  const contentOf = (version) => (scenario.isNew || version === 4 ? CONTENT.new : CONTENT[version]);
  expect(scenario.versions, when).toContainEqual(versions);
  for (const version of versions)
    expect(readTree(join(asset.folder, `v000${version}`)), when).toEqual(contentOf(version));

  const listed = sq.json('list-assets').find(({ uri }) => uri === URI);
  expect(listed?.versions ?? [], when).toEqual(versions);
  expect(leftovers(sq.library), when).toEqual([]);
  expect(assetExists(asset), when).toBe(versions.length > 0);
  expect(existsSync(asset.folder), when).toBe(versions.length > 0);
  if (versions.length > 0) expect(readTree(join(asset.folder, 'LATEST')), when).toEqual(contentOf(versions.at(-1)));
  if (!scenario.isNew) {
    const pinned = readPin(asset, 'PREVIS');
    expect(scenario.pins ?? [1], when).toContain(pinned);
    expect(listed.pins.PREVIS, when).toBe(pinned);
    expect(readTree(join(asset.folder, 'PREVIS')), when).toEqual(contentOf(pinned));
  }
  expect((await verify(openWorkspace({ home: sq.home }), [{ asset }])).problems, when).toEqual([]);
  return String(versions);
}
