import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listOutdated } from '../../../src/checkin/references/reports.ts';
import { versionFolder } from '../../../src/repo/asset.ts';
import { describeAsset } from '../../../src/repo/details.ts';
import { actingAs } from '../../../src/repo/user/author.ts';
import { person, team, using } from '../../support/clones.ts';
import { readTree } from '../../support/disk.ts';
import { checkedOut } from '../../support/working-copies.ts';

const uri = 'library:/prop#crate';

/** Ana has pushed version 2 from a working copy. Ben has a version 2 of his own, from his. */
async function sideBySide(own = { 'b.txt': 'ben' }) {
  const people = await team();
  const [anas, bens] = [await checkedOut(people.ana), await checkedOut(people.ben)];
  anas.change({ 'a.txt': 'ana' });
  await actingAs('ana', () => anas.publish());
  bens.change(own);
  await actingAs('ben', () => bens.publish());
  expect(await people.ana.push()).toMatchObject({ superseded: [], failures: [] });
  return { ...people, anas, bens };
}

test("a push from an old version says whose work it lacks, and so does the colleague's pull", async () => {
  const { ana, ben } = await team();
  await actingAs('ana', () => ana.publish('ana'));
  await actingAs('ben', () => ben.publish('ben'));
  await ana.push();
  const superseded = [{ uri, version: 3, author: 'ben', lacks: { version: 2, author: 'ana' }, refused: false }];
  expect(await ben.push()).toMatchObject({ superseded, failures: [] });
  expect(ana.sq.ok('pull')).toMatch(/LATEST of .* is now version 3 by ben, which was made without version 2 by ana/);
  for (const each of [ana, ben]) expect((await each.push()).superseded).toEqual([]);
  await ana.publish('both');
  expect((await ana.push()).superseded).toEqual([]);
  expect((await ben.pull()).superseded).toEqual([]);
});

test("a working copy's push is refused, and goes through after pull, update and publish", async () => {
  const { hub, ana, ben, anas, bens } = await sideBySide();
  const refused = await ben.push();
  expect(refused).toMatchObject({ renumbered: [], superseded: [{ lacks: { author: 'ana' }, refused: true }] });
  expect(refused.failures).toHaveLength(1);
  expect(hub.texts()).toEqual({ 1: 'one', 2: 'ana' });

  expect(await ben.pull()).toMatchObject({ renumbered: [{ from: 2, to: 3 }], superseded: [{ version: 3 }] });
  expect((await ben.push()).failures).toHaveLength(1);
  await expect(bens.publish()).rejects.toThrow(/version 3 lacks newer work:\n.*version 2.*ana changed "a.txt"/);
  expect(await bens.update()).toMatchObject({ from: 3, version: 3, merged: [2], modified: ['a.txt'], ok: true });
  await expect(bens.publish({ paths: [join(bens.root, 'b.txt')] })).rejects.toThrow(/Publish all of it/);
  expect(await bens.publish()).toMatchObject({ version: 4, base: 3 });
  // What uses the unmerged version comes first, and takes the merge along.
  await ben.publish(using(3), 'a/user');
  expect(await ben.push()).toMatchObject({ superseded: [], failures: [] });

  expect((await ana.pull()).superseded).toEqual([]);
  expect(await anas.update()).toMatchObject({ version: 4, merged: [], ok: true });
  for (const files of [anas.files(), readTree(versionFolder(hub.asset(), 4))]) {
    expect(files).toEqual({ 'a.txt': 'ana', 'b.txt': 'ben' });
  }
  expect(describeAsset({ asset: hub.asset(), version: 4 }).base).toBe(3);
  await hub.expectSound();
});

test('a file that both have published waits for a decision', async () => {
  const { ben, bens } = await sideBySide({ 'a.txt': 'ben' });
  await ben.pull();
  for (let round = 0; round < 2; round++) {
    const { conflicts } = await bens.update();
    expect(conflicts).toMatchObject([{ path: 'a.txt', author: 'ana', version: 2, theirs: expect.any(String) }]);
  }
  await expect(bens.publish()).rejects.toThrow(/are waiting/);
  await bens.update({ prefer: 'mine' });
  await bens.publish();
  expect((await ben.push()).failures).toEqual([]);
});

test("after a forced push, the colleague's update keeps their work", async () => {
  const { ana, ben, anas } = await sideBySide();
  expect(await ben.push({ force: true })).toMatchObject({ superseded: [{ refused: false }], failures: [] });
  await ana.pull();
  expect(await anas.update()).toMatchObject({ version: 3, merged: [2] });
  expect(anas.files()).toEqual({ 'a.txt': 'ana', 'b.txt': 'ben' });
});

test('of two pushes at once, neither supersedes the other unsaid', async () => {
  const { ana, ben } = await team();
  for (const each of [ana, ben]) await (await checkedOut(each)).publish();
  const reports = await Promise.all([ana.push(), ben.push()]);
  expect(reports.flatMap(({ superseded }) => superseded).length).toBeGreaterThan(0);
});

test('a repository that asks refuses every such push, forced or not', async () => {
  const { hub, ana, ben } = await team();
  appendFileSync(join(hub.library, '.repo_root'), 'refuse_stale_pushes = yes\n');
  for (const each of [ana, ben]) await each.publish('two');
  await ana.push();
  expect((await ben.push({ force: true })).failures[0].message).toMatch(/takes no such push/);
  await ben.pull();
  expect((await ben.push()).failures).toHaveLength(1);
  await ben.publish('merged by hand');
  expect(await ben.push()).toMatchObject({ superseded: [], failures: [] });
});

test('filling a gap, or pushing past a deleted version, supersedes nothing', async () => {
  const { hub, ana, location } = await team();
  const anas = await checkedOut(ana);
  await anas.publish();
  await ana.push();
  ana.sq.ok('delete-version', 'crate@2');
  await anas.update();
  await anas.publish();
  expect(await ana.push()).toMatchObject({ superseded: [], failures: [] });
  await hub.publish('four');
  const late = person();
  await late.clone(location, { uri: 'crate@4' });
  expect((await late.pull({ all: true })).superseded).toEqual([]);
});

test.each([
  ['a URI', () => 'library:/prop#crate@2/a.txt'],
  ['a path', (ben) => join(versionFolder(ben.asset(), 2), 'a.txt')],
])('a file that spells out a renumbered version in %s is named, listed and warned of', async (_, write) => {
  const { ana, ben } = await team();
  await ana.publish('ana');
  await ben.publish('ben');
  const written = write(ben);
  const user = (path) => ben.publish({ 'm.mtl': `newmtl m\nmap_Kd ${path}\n` }, 'prop/user');
  await user(written);
  await ana.push();
  const named = {
    uri: 'library:/prop#user',
    version: 1,
    file: 'm.mtl',
    written,
    spelled: 2,
    means: { uri, version: 3 },
  };
  expect((await ben.pull()).oldNumbers).toEqual([named]);
  expect(ben.sq.ok('outdated')).toMatch(/user@1 .*crate@3 +m.mtl: still written as version 2/);
  const warnings = [expect.stringMatching(/"m.mtl" spells out version 2 .* renumbered as 3/)];
  expect(await user(written)).toMatchObject({ references: [{ version: 3 }], warnings });
  expect(await user('library:/prop#crate@3/a.txt')).toMatchObject({ warnings: [] });
  expect(await listOutdated(ben.workspace, [{ repository: ben.repository, path: '' }])).toEqual([]);
});

test('a registered backup leaves a bare name unique except for deleting, and a copy does not', async () => {
  const { sq, publish } = person();
  await publish('one');
  sq.ok('make-repo', '-d', 'backup');
  sq.ok('push', './backup');
  expect(sq.json('path', 'crate').uri).toBe(uri);
  expect(sq.fails('delete-asset', 'crate')).toContain('backup:/');
  sq.ok('copy', 'crate', 'library:/set/crate');
  expect(sq.fails('path', 'crate')).toContain('library:/set#crate');
});
