import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { getVersion } from '../../src/checkin/get.ts';
import { publish } from '../../src/checkin/publish/publish.ts';
import { listVersions, versionFolder } from '../../src/repo/asset.ts';
import { describeAsset } from '../../src/repo/details.ts';
import { actingAs } from '../../src/repo/user/author.ts';
import { person } from '../support/clones.ts';
import { copyExactly, readTree, sha256, snapshot } from '../support/disk.ts';
import { writeTree } from '../support/folders.ts';
import { checkedOut, workingCopyAt } from '../support/working-copies.ts';

const FILES = { 'a.txt': 'a', 'b.txt': 'b', 'maps/c.txt': 'c' };

/** One asset, and two working copies of it. */
async function twoCopies(files = FILES) {
  const me = person();
  await me.publish(files);
  const [mine, theirs] = [await checkedOut(me, 'mine'), await checkedOut(me, 'theirs')];
  const colleague = (changes) => {
    theirs.change(changes);
    return actingAs('ann', () => theirs.publish());
  };
  const stored = (version) => readTree(versionFolder(me.asset(), version));
  return { me, mine, theirs, colleague, stored };
}

describe('publishing', () => {
  test('deleted files are deleted, the record stays out, and the version knows its base', async () => {
    const { me, mine, stored } = await twoCopies();
    mine.change({ 'a.txt': 'A', maps: null, 'new.txt': 'n', 'a.blend1': 'backup', 'Thumbs.db': '' });
    const changes = { added: ['new.txt'], modified: ['a.txt'], removed: ['maps/c.txt'], carried: [], changed: true };
    expect(await mine.status()).toMatchObject(changes);
    expect(await mine.publish({ dryRun: true })).toMatchObject({ version: 2, files: 3 });
    expect(await mine.publish()).toMatchObject({ uri: 'library:/prop#crate', version: 2, base: 1, warnings: [] });
    expect(stored(2)).toEqual({ 'a.txt': 'A', 'b.txt': 'b', 'new.txt': 'n' });
    expect(await mine.status()).toMatchObject({ version: 2, changed: false, workingCopy: { upToDate: true } });
    expect([1, 2].map((version) => describeAsset({ asset: me.asset(), version }).base)).toEqual([null, 1]);
    await me.expectSound();
  });

  test('a stale one is refused with who changed what, unless forced', async () => {
    const { me, mine, colleague, stored } = await twoCopies();
    await colleague({ 'b.txt': 'B', 'd.txt': 'd', 'a.txt': null });
    await expect(mine.publish()).rejects.toThrow(/version 2, .*: ann changed "b.txt"; added "d.txt"; removed "a.txt"/);
    await expect(mine.publish({ uri: 'library:/prop/crate' })).rejects.toThrow(/lacks newer work/);
    await expect(mine.publish({ paths: [join(mine.root, 'a.txt')] })).rejects.toThrow(/lacks newer work/);
    expect(listVersions(me.asset())).toEqual([1, 2]);
    expect(await mine.publish({ force: true })).toMatchObject({ version: 3, base: 1 });
    expect(stored(3)).toEqual(FILES);
  });

  test('of two at once, one is refused', async () => {
    const { me, mine, theirs } = await twoCopies();
    mine.change({ 'a.txt': 'mine' });
    theirs.change({ 'b.txt': 'theirs' });
    const outcomes = await Promise.allSettled([mine.publish(), theirs.publish()]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(listVersions(me.asset())).toEqual([1, 2]);
  });

  test('named paths go alone, at their places', async () => {
    const { mine, stored } = await twoCopies();
    mine.change({ 'a.txt': 'A', 'b.txt': null, 'maps/c.txt': 'C' });
    await mine.publish({ paths: [join(mine.root, 'maps')] });
    await mine.publish({ paths: [join(mine.root, 'b.txt')] });
    expect(stored(3)).toEqual({ 'a.txt': 'a', 'maps/c.txt': 'C' });
    expect(await mine.status()).toMatchObject({ modified: ['a.txt'], removed: [], workingCopy: { upToDate: true } });
    await expect(mine.publish({ paths: [join(mine.root, 'typo')] })).rejects.toThrow(/does not exist/);
  });

  test('what is ignored, or was gathered, is not deleted', async () => {
    const { me, mine, stored } = await twoCopies();
    me.sq.write({ 'wood.png': 'wood' });
    mine.change({ '.sqignore': 'b.txt', 'm.mtl': 'newmtl m\nmap_Kd ../wood.png\n' });
    await mine.publish({ gather: true });
    expect(await mine.status()).toMatchObject({ changed: false, removed: [] });
    await mine.publish();
    expect(Object.values(stored(3))).toEqual(expect.arrayContaining(['b', 'wood']));
  });

  test('it can be moved and copied, and so can its asset', async () => {
    const { me, mine } = await twoCopies();
    fs.renameSync(mine.root, join(me.sq.folder, 'moved'));
    copyExactly(join(me.sq.folder, 'moved'), join(me.sq.folder, 'copied'));
    me.sq.ok('move', 'crate', 'library:/set/box');
    await me.publish('another asset in the old place');
    expect(await workingCopyAt(me, 'moved').publish()).toMatchObject({ uri: 'library:/set#box', version: 2 });
    await expect(workingCopyAt(me, 'copied').publish()).rejects.toThrow(/lacks newer work/);
  });

  test('to another asset, it says where it came from and stays what it was', async () => {
    const { mine } = await twoCopies();
    const copiedFrom = { uri: 'library:/prop#crate', version: 1 };
    expect(await mine.publish({ uri: 'barrel' })).toMatchObject({ version: 1, files: 3, copiedFrom });
    expect(await mine.status()).toMatchObject(copiedFrom);
  });
});

describe('updating', () => {
  test('takes changes file by file, around those of the user', async () => {
    const { mine, theirs, colleague } = await twoCopies();
    fs.mkdirSync(join(theirs.root, 'renders'));
    await colleague({ 'b.txt': 'B', maps: null, 'd.txt': 'd' });
    mine.change({ 'a.txt': 'mine', 'e.txt': 'e' });
    const taken = { added: ['d.txt'], modified: ['b.txt'], removed: ['maps/c.txt'] };
    expect(await mine.update()).toMatchObject({ from: 1, version: 2, ok: true, ...taken });
    expect(mine.files()).toEqual({ 'a.txt': 'mine', 'b.txt': 'B', 'd.txt': 'd', 'e.txt': 'e' });
    expect(['maps', 'renders'].map((name) => fs.existsSync(join(mine.root, name)))).toEqual([false, true]);
    expect(await mine.publish()).toMatchObject({ version: 3, base: 2 });
  });

  test.each([
    ['both changed it', { 'a.txt': 'mine' }, { 'a.txt': 'theirs' }],
    ['they deleted what I changed', { 'a.txt': 'mine' }, { 'a.txt': null }],
    ['I deleted what they changed', { 'a.txt': null }, { 'a.txt': 'theirs' }],
    ['both added it', { 'n.txt': 'mine' }, { 'n.txt': 'theirs' }],
    ['they made a folder of my file', { 'a.txt': 'mine' }, { 'a.txt': null, 'a.txt/x': 'theirs' }],
    ['they made a file of my folder', { 'maps/new': 'mine' }, { 'maps/': null, maps: 'theirs' }],
  ])('where %s, nothing of mine goes, and a publish waits for a decision', async (_, own, others) => {
    const { me, mine, theirs, colleague } = await twoCopies();
    await colleague(others);
    mine.change(own);
    const [path, content] = Object.entries(own)[0];
    expect(await mine.update()).toMatchObject({ ok: false, conflicts: [{ author: 'ann', version: 2 }] });
    expect(mine.files()[path] ?? null).toBe(content);
    await expect(mine.publish()).rejects.toThrow(/are waiting/);

    copyExactly(mine.root, join(me.sq.folder, 'second'));
    const second = workingCopyAt(me, 'second');
    const { ok, setAside } = await second.update({ prefer: 'theirs' });
    expect([ok, second.files()]).toEqual([true, theirs.files()]);
    await second.update();
    expect(Object.values(readTree(second.root)).includes('mine')).toBe(content !== null);
    expect(setAside).toHaveLength(content === null ? 0 : 1);

    expect(await mine.update({ prefer: 'mine' })).toMatchObject({ ok: true });
    await mine.publish();
    expect(readTree(versionFolder(me.asset(), 3))).toEqual(mine.files());
    expect(mine.files()[path] ?? null).toBe(content);
  });

  test('a preference holds only for the named paths, and a conflict outlasts further versions', async () => {
    const { mine, colleague } = await twoCopies();
    await colleague({ 'a.txt': 'A', 'b.txt': 'B' });
    mine.change({ 'a.txt': 'mine', 'b.txt': 'mine' });
    expect(await mine.update({ prefer: 'mine' }, ['a.txt'])).toMatchObject({ mine: ['a.txt'], ok: false });
    await colleague({ 'd.txt': 'd' });
    const { conflicts } = await mine.update();
    expect(conflicts).toMatchObject([{ path: 'b.txt', version: 2 }]);
    fs.writeFileSync(join(mine.root, 'b.txt'), fs.readFileSync(conflicts[0].theirs));
    expect(await mine.publish()).toMatchObject({ version: 4 });
  });

  test('follows changes of letter case, of kind and of mode, forwards and back to a packed version', async () => {
    const { me, mine, theirs, colleague } = await twoCopies({ ...FILES, 'big.txt': 'x'.repeat(50_000) });
    const first = mine.files();
    fs.chmodSync(join(theirs.root, 'big.txt'), 0o755);
    await colleague({ 'a.txt': null, 'A.txt': 'a', 'b.txt': null, 'b.txt/in': 'b', 'maps/': null, maps: 'file' });
    expect(await mine.update()).toMatchObject({ ok: true });
    expect(mine.files()).toEqual(theirs.files());
    expect(await mine.status()).toMatchObject({ changed: false });
    await colleague({ 'big.txt': `${'x'.repeat(50_000)}y` });
    await mine.update();
    expect(me.sq.json('pack', 'crate').versions).toBe(2);
    expect(await mine.update({ version: 1 })).toMatchObject({ ok: true, from: 3, version: 1 });
    expect(mine.files()).toEqual(first);
    expect((await checkedOut(me, 'old', 'crate@1')).files()).toEqual(first);
  });

  test('what a program writes to a replaced file that it still has open is kept', async () => {
    const { mine, colleague } = await twoCopies();
    const open = fs.openSync(join(mine.root, 'a.txt'), 'r+');
    await colleague({ 'a.txt': 'A', 'b.txt': 'B' });
    await mine.update();
    fs.writeSync(open, 'late');
    fs.closeSync(open);
    const { setAside } = await mine.update();
    expect(setAside.map(({ path, location }) => [path, fs.readFileSync(location, 'utf8')])).toEqual([
      ['a.txt', 'late'],
    ]);
    expect(fs.existsSync(join(mine.root, '.sq-checkout/replaced'))).toBe(false);
  });

  test('a file that is saved during the update stays', async () => {
    const { mine, colleague } = await twoCopies();
    await colleague({ 'a.txt': 'A' });
    const result = await mine.update({ onProgress: () => mine.change({ 'a.txt': 'just saved' }) });
    expect(result).toMatchObject({ ok: false, failures: [{ path: 'a.txt' }] });
    expect(mine.files()['a.txt']).toBe('just saved');
  });

  test('the last copy of a version that is gone for good is kept', async () => {
    const { me, mine } = await twoCopies();
    mine.change({ 'a.txt': 'only here' });
    await mine.publish();
    me.sq.ok('delete-version', 'crate@2');
    fs.rmSync(join(me.asset().folder, '.data', `${sha256('only here')}.txt`));
    await expect(mine.publish()).rejects.toThrow(/no longer in/);
    await mine.update();
    await mine.update();
    expect(mine.files()).toEqual(FILES);
    expect(Object.values(readTree(mine.root))).toContain('only here');
  });
});

describe('nothing is written outside', () => {
  test('through a link among the files', async () => {
    const { me, mine, colleague } = await twoCopies();
    const outside = writeTree(join(me.sq.folder, 'outside'), { 'c.txt': 'c', 'a.txt': 'a' });
    mine.change({ maps: null, 'a.txt': null });
    fs.symlinkSync(outside, join(mine.root, 'maps'));
    fs.symlinkSync(join(outside, 'a.txt'), join(mine.root, 'a.txt'));
    await colleague({ 'maps/c.txt': null, 'maps/d.txt': 'd', 'a.txt': 'A' });
    for (const prefer of [undefined, 'theirs']) expect(await mine.update({ prefer })).toMatchObject({ ok: false });
    expect(readTree(outside)).toEqual({ 'c.txt': 'c', 'a.txt': 'a' });
  });

  test('by what the record says, or by a link beside it', async () => {
    const { me, mine } = await twoCopies();
    const outside = writeTree(join(me.sq.folder, 'outside'), { victim: 'v' });
    const [before, file] = [snapshot(outside), join(mine.root, '.sq-checkout/checkout.json')];
    const record = JSON.parse(fs.readFileSync(file, 'utf8'));
    const had = { size: 1, sha256: sha256('v'), executable: false };
    for (const path of ['../outside/victim', join(outside, 'victim')]) {
      for (const lie of [
        { files: [{ path, ...had }] },
        { pending: [{ path, had, wants: null }] },
        { emptyFolders: [path] },
      ]) {
        fs.writeFileSync(file, JSON.stringify({ ...record, ...lie }));
        await expect(mine.update()).rejects.toThrow(/is damaged/);
      }
    }
    fs.writeFileSync(file, JSON.stringify(record));
    for (const name of ['lock', 'replaced', 'incoming', 'kept']) {
      fs.symlinkSync(outside, join(mine.root, '.sq-checkout', name));
      await expect(mine.update()).rejects.toThrow(/is damaged/);
      fs.unlinkSync(join(mine.root, '.sq-checkout', name));
    }
    expect(snapshot(outside)).toEqual(before);
  });
});

describe('checking out', () => {
  test('into a folder with files never replaces them, and can adopt them', async () => {
    const { me } = await twoCopies();
    me.sq.write({ 'old/a.txt': 'edited', 'old/b.txt': 'b', 'other/letter.txt': 'x' });
    await expect(checkedOut(me, 'old')).rejects.toThrow(/these differ.*"a.txt"/);
    await expect(checkedOut(me, 'other')).rejects.toThrow(/holds other files/);
    await expect(checkedOut(me, 'mine/inner')).rejects.toThrow(/is a working copy/);
    expect(fs.readdirSync(join(me.sq.folder, 'old'))).toEqual(['a.txt', 'b.txt']);
    const adopted = await checkedOut(me, 'old', 'crate', { prefer: 'mine' });
    expect(adopted.files()).toEqual({ ...FILES, 'a.txt': 'edited' });
    expect(await adopted.status()).toMatchObject({ modified: ['a.txt'], workingCopy: { upToDate: true } });
  });

  test("with a lock fails on a colleague's, and leaves nothing", async () => {
    const { me, mine } = await twoCopies();
    await actingAs('ann', () => checkedOut(me, 'anns', 'crate', { lock: true }));
    await expect(checkedOut(me, 'late', 'crate', { lock: true })).rejects.toThrow(/locked by ann/);
    await expect(mine.publish({ force: true })).rejects.toThrow(/locked by ann/);
    expect(fs.existsSync(join(me.sq.folder, 'late'))).toBe(false);
  });
});

test('the default folder of a get continues its asset, and another says where it came from', async () => {
  const { me, colleague } = await twoCopies();
  for (const folder of ['crate', 'work']) await getVersion(me.workspace, { asset: me.asset(), version: 1 }, folder);
  expect(readTree(join(me.sq.folder, 'crate'))).toEqual(FILES);
  await colleague({ 'a.txt': 'A' });
  const again = (folder) => publish(me.workspace, { paths: [folder], preview: 'none' });
  const superseding = expect.stringMatching(/copied from version 1.*supersede those of version 2/);
  expect(await again('crate')).toMatchObject({ uri: 'library:/prop#crate', version: 3, warnings: [superseding] });
  expect(await again('crate')).toMatchObject({ version: 4, warnings: [] });
  const copiedFrom = { uri: 'library:/prop#crate', version: 1 };
  const said = expect.stringMatching(/copied from library:\/prop#crate version 1/);
  expect(await again('work')).toMatchObject({ uri: 'library:/other#work', copiedFrom, warnings: [said] });
  expect(me.sq.ok('show', 'work')).toMatch(/made from +library:\/prop#crate@1/);
});
