import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { collectGarbage } from '../../../src/repo/integrity/gc.ts';
import { deletePin, setPin } from '../../../src/repo/pin.ts';
import { editKeywords, editMetadata, editNotes } from '../../../src/repo/records/annotations.ts';
import { readLog } from '../../../src/repo/records/log.ts';
import { readManifest } from '../../../src/repo/records/manifest.ts';
import { addThumbnails } from '../../../src/repo/records/own-thumbnails.ts';
import { isPinLocked } from '../../../src/repo/records/pin-links.ts';
import { deleteVersion, restoreVersion } from '../../../src/repo/trash.ts';
import { BACK_ENDS, noise, person, team, using } from '../../support/clones.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { damage, readTree, sha256 } from '../../support/disk.ts';
import { writeTree } from '../../support/folders.ts';

const QUIET = { assets: [], bytes: 0, renumbered: [], conflicts: [], failures: [], warnings: [] };
const CRATE = 'library:/prop#crate';
const trash = (who, version, path) => deleteVersion(who.workspace, { asset: who.asset(path), version });

describe.each(Object.entries(BACK_ENDS))('with %s', (_, locate) => {
  test('a clone has the files, annotations, pins, previews and log, and then nothing more travels', async () => {
    const [hub, ana] = [person(), person()];
    const files = { 'a.txt': 'one', 'deep/ü b/empty': '', 'deep/twin.txt': 'one' };
    await hub.publish(files, undefined, { keywords: ['wood'], metadata: { a: 'b=c' }, notes: 'first\n\nof all' });
    writeTree(hub.sq.folder, { 'tool/run.sh': 'echo', 'shot.png': 'a picture' });
    fs.chmodSync(join(hub.sq.folder, 'tool/run.sh'), 0o755);
    fs.mkdirSync(join(hub.sq.folder, 'tool/renders'));
    hub.sq.ok('publish', 'tool', '-u', CRATE, '--size', 16, '--frames', 2, '--remember');
    await addThumbnails({ asset: hub.asset(), version: 1 }, [join(hub.sq.folder, 'shot.png')]);
    await hub.edit(setPin, 'previs', 1, true);
    await hub.edit(editNotes, 'About the crate');

    expect(await ana.clone(await locate(hub))).toMatchObject({
      assets: [{ uri: CRATE, versions: [1, 2] }],
      failures: [],
    });
    expect(ana.state()).toEqual(hub.state());
    const [ours, theirs] = [ana.asset(), hub.asset()];
    expect(readManifest(ours, 2)).toEqual({ ...readManifest(theirs, 2), sources: [] });
    expect(readLog(ours)).toEqual(readLog(theirs));
    expect(isPinLocked(ours, 'PREVIS')).toBe(true);
    for (const [path, count] of Object.entries({ '.v0001/thumbnails': 2, '.v0002/thumbnails': 3 })) {
      expect(fs.readdirSync(join(ours.folder, path))).toHaveLength(count);
      expect(readTree(join(ours.folder, path))).toEqual(readTree(join(theirs.folder, path)));
    }
    const identity = ({ folder }) => JSON.parse(fs.readFileSync(join(folder, '.metadata/asset.json')));
    expect(identity(ours)).toEqual(identity(theirs));
    expect(fs.readdirSync(join(ana.library, '.sync/incoming'))).toEqual([]);
    await ana.expectSound();
    expect(await ana.pull()).toMatchObject(QUIET);
    expect(await ana.push()).toMatchObject(QUIET);
  });

  test('only content that the other repository lacks travels, and of a large file only changed chunks', async () => {
    const { hub, ana, ben } = await team(locate);
    const big = noise(9 << 20);
    await ana.publish({ 'big.bin': big, 'a.txt': 'one' });
    expect((await ana.push()).bytes).toBe(big.length);
    await ben.pull();
    const edited = Buffer.concat([big.subarray(0, 3_000_001), noise(1000, 1), big.subarray(3_000_001)]);
    await ana.publish({ 'big.bin': edited });
    await ana.publish({ 'other.dat': big }, 'prop/barrel');
    for (const { bytes } of [await ana.push(), await ben.pull()]) {
      expect(bytes).toBeGreaterThan(1000);
      expect(bytes).toBeLessThan(600_000);
    }
    for (const { library } of [hub, ben]) {
      expect(sha256(fs.readFileSync(join(library, 'prop/crate/v0003/big.bin')))).toBe(sha256(edited));
      expect(sha256(fs.readFileSync(join(library, 'prop/barrel/v0001/other.dat')))).toBe(sha256(big));
    }
  });

  test('a category, an asset, a version or a pin brings only itself and what it uses', async () => {
    const hub = person();
    for (const content of ['one', 'two', 'three']) await hub.publish(content);
    await hub.publish(using(2), 'set/room', { pins: ['previs'] });
    await hub.publish('later', 'set/room');
    await hub.publish('unpinned', 'set/hall');
    const location = await locate(hub);
    const versions = (who) =>
      Object.fromEntries(who.paths().map((path) => [path, Object.keys(who.texts(path)).join()]));

    const ana = person();
    await ana.clone(location, { pin: 'previs' });
    await ana.pull();
    expect(versions(ana)).toEqual({ 'prop/crate': '2', 'set/room': '1' });
    await ana.pull({ uri: 'crate@1' });
    await ana.pull({ uri: '/set' });
    expect(versions(ana)).toEqual({ 'prop/crate': '1,2', 'set/hall': '1', 'set/room': '1,2' });
    // The number of a version that was left behind is not given out again.
    expect((await ana.publish('mine')).version).toBe(4);
    await ana.publish('stays here', 'set/hall');
    expect(await ana.push({ uri: 'crate' })).toMatchObject({ assets: [{ uri: CRATE, versions: [4] }], renumbered: [] });
    await ana.pull({ all: true });
    expect(ana.texts()).toEqual(hub.texts());
    await expect(ana.pull({ uri: 'chair' })).rejects.toThrow(/no asset or category "chair"/);
    await expect(ana.pull({ pin: 'final' })).rejects.toThrow(/the pin "final"/);
  });

  test.for(['push', 'pull'])('a %s renumbers local versions, and their pins, notes and users follow', async (first) => {
    const { hub, ana, ben } = await team(locate);
    await ana.publish('ana 2');
    await ana.publish(using(2), 'set/hall');
    await ana.push();
    await ben.publish('ben 2', undefined, { pins: ['look'], notes: 'by ben' });
    await ben.publish('ben 3');
    await ben.publish(using(2), 'set/room');
    await ben.publish(using(3), 'set/room');
    await ben.publish('empty', 'set/room');
    await trash(ben, 2, 'set/room');

    expect((await ben[first]()).renumbered).toEqual([
      { uri: CRATE, from: 2, to: 4, side: 'local' },
      { uri: CRATE, from: 3, to: 5, side: 'local' },
    ]);
    await restoreVersion(ben.asset('set/room'), 2);
    for (const step of [ben.push, ben.pull, ana.pull])
      expect(await step()).toMatchObject({ renumbered: [], failures: [] });
    expect(hub.texts()).toEqual({ 1: 'one', 2: 'ana 2', 4: 'ben 2', 5: 'ben 3' });
    expect(hub.state()).toMatchObject({
      'prop/crate': { pins: { LOOK: 4, LATEST: 5 }, versions: [{}, { notes: '' }, { notes: 'by ben' }, {}] },
      'set/hall': { versions: [{ uses: [`${CRATE}@2`] }] },
      'set/room': { versions: [{ uses: [`${CRATE}@4`] }, { uses: [`${CRATE}@5`] }, {}] },
    });
    for (const each of [ana, ben]) expect(each.state()).toEqual(hub.state());
    expect(ben.sq.json('used-by', 'crate@4')).toHaveLength(1);
    await ben.expectSound();
  });

  test('edits merge three-way, and a conflict stays until somebody decides', async () => {
    const start = { keywords: ['old', 'kept'], metadata: { a: '0', b: '0', c: '0' }, notes: 'base', pins: ['x', 'y'] };
    const { hub, ana, ben } = await team(locate, start);
    await ana.edit(editKeywords, { add: ['ana'], remove: ['old'] });
    await ana.edit(editMetadata, { set: { a: 'ana', c: 'ana', same: '1' } });
    await ana.edit(editNotes, 'from ana', { version: 1 });
    await ana.publish('ana 2', undefined, { pins: ['x'] });
    await ana.edit(deletePin, 'y');
    await ana.push();
    await ben.edit(editKeywords, { add: ['ben'] });
    await ben.edit(editMetadata, { set: { c: 'ben', same: '1' }, remove: ['b'] });
    await ben.edit(editNotes, 'from ben', { version: 1 });
    await ben.publish('ben 2', undefined, { pins: ['x'] });

    const conflicts = [
      { uri: CRATE, kind: 'metadata', name: 'C', local: 'ben', remote: 'ana' },
      { uri: CRATE, kind: 'pin', name: 'X', local: 'v0003', remote: 'v0002' },
    ];
    for (const step of [ben.pull, ben.push, ben.pull]) expect((await step()).conflicts).toEqual(conflicts);
    expect(hub.state()['prop/crate']).toMatchObject({ metadata: { C: 'ana' }, pins: { X: 2 } });
    expect(ben.state()['prop/crate']).toMatchObject({ metadata: { C: 'ben' }, pins: { X: 3 } });

    await ben.edit(setPin, 'x', 2);
    for (const report of [await ben.pull({ prefer: 'local' }), await ben.push(), await ana.pull()]) {
      expect(report.conflicts).toEqual([]);
    }
    const { keywords, metadata, pins, versions } = hub.state()['prop/crate'];
    expect({ keywords, metadata, pins, notes: versions[0].notes }).toEqual({
      keywords: ['ANA', 'BEN', 'KEPT'],
      metadata: { A: 'ana', C: 'ben', SAME: '1' },
      pins: { X: 2, LATEST: 3 },
      notes: 'base\nfrom ana\nfrom ben',
    });
    for (const each of [ana, ben]) expect(each.state()).toEqual(hub.state());
  });

  test('a deletion neither travels nor is undone, unless that is asked for', async () => {
    const { hub, ana, ben } = await team(locate);
    await ana.publish('two', undefined, { notes: 'kept' });
    await ana.publish('barrel', 'prop/barrel');
    await ana.push();
    await ben.pull();
    await trash(ana, 2);
    await collectGarbage(ana.workspace, [ana.asset()]);
    fs.rmSync(ana.asset('prop/barrel').folder, { recursive: true });
    for (const step of [ana.pull, ana.push, ana.pull]) expect(await step()).toMatchObject(QUIET);
    expect([ana.paths(), ana.texts()]).toEqual([['prop/crate'], { 1: 'one' }]);
    expect((await ana.pull({ uri: 'barrel' })).warnings[0]).toContain('--restore');

    await trash(hub, 1);
    for (const step of [ben.push, ben.pull]) expect(await step()).toMatchObject(QUIET);
    expect([hub.texts(), ben.texts()]).toEqual([{ 2: 'two' }, { 1: 'one', 2: 'two' }]);

    await ben.push({ restore: true });
    await ana.pull({ restore: true });
    expect(hub.state()['prop/crate'].versions).toMatchObject([{ version: 1 }, { notes: 'kept' }]);
    for (const each of [ana, ben]) expect(each.state()).toEqual(hub.state());
  });

  test('a version in the trash makes way, and can still be restored', async () => {
    const { ana, ben } = await team(locate);
    await ana.publish('ana 2');
    await ana.push();
    await ben.publish('ben 2');
    await trash(ben, 2);
    await ben.pull();
    expect(await restoreVersion(ben.asset())).toBe(3);
    expect(ben.texts()).toEqual({ 1: 'one', 2: 'ana 2', 3: 'ben 2' });
    await ben.expectSound();
  });

  test('assets are known by id after a move, merge if begun twice, and are not confused by a name', async () => {
    const { hub, ana, ben } = await team(locate);
    await ana.publish('by ana', 'prop/lamp');
    await ben.publish('by ben', 'prop/lamp');
    await ana.push();
    expect((await ben.push()).warnings).toEqual([expect.stringContaining('begun on both sides')]);
    expect(hub.texts('prop/lamp')).toEqual({ 1: 'by ana', 2: 'by ben' });

    ben.sq.ok('move', 'crate', 'box');
    await ben.publish('two', 'prop/box');
    await ben.publish('another thing', 'prop/crate');
    expect((await ben.push()).failures).toEqual([{ uri: CRATE, message: expect.stringContaining('different assets') }]);
    expect([hub.paths(), hub.texts()]).toEqual([['prop/crate', 'prop/lamp'], { 1: 'one', 2: 'two' }]);
  });

  test('damaged content is refused, the rest arrives, and a spoiled partial file is fetched again', async () => {
    const { hub, ana } = await team(locate);
    await hub.publish('two');
    await hub.publish('three');
    await hub.publish('barrel', 'prop/barrel');
    damage(fs.realpathSync(join(hub.asset().folder, 'v0002/a.txt')));
    writeTree(join(ana.library, '.sync/incoming'), { [sha256('barrel')]: 'XX' });
    expect((await ana.pull()).failures).toEqual([{ uri: CRATE, message: expect.stringContaining('"a.txt"') }]);
    expect([ana.texts(), ana.texts('prop/barrel')]).toEqual([{ 1: 'one', 3: 'three' }, { 1: 'barrel' }]);
    await ana.expectSound();
  });

  test('a version that is linked in place stays behind, whichever side has it', async () => {
    const { hub, ana } = await team(locate);
    await hub.publish('on the hub', 'prop/far', { linkInPlace: true });
    await ana.publish('at home', undefined, { linkInPlace: true, pins: ['look'] });
    for (const step of [ana.pull, ana.push]) {
      expect(await step()).toMatchObject({
        assets: [],
        bytes: 0,
        failures: [],
        warnings: [expect.stringContaining('in place')],
      });
    }
    expect([ana.paths(), hub.texts(), hub.state()['prop/crate'].pins]).toEqual([
      ['prop/crate'],
      { 1: 'one' },
      { LATEST: 1 },
    ]);
  });

  test.for(['v0001/a.txt', '.metadata/notes'])('a link at %s that leaves the asset is not followed', async (path) => {
    const [hub, ana] = [person(), person()];
    await hub.publish('one');
    writeTree(hub.sq.folder, { private: 'key' });
    const link = path.startsWith('v')
      ? fs.realpathSync(join(hub.asset().folder, path))
      : join(hub.asset().folder, path);
    fs.rmSync(link, { force: true });
    fs.symlinkSync(join(hub.sq.folder, 'private'), link);
    expect(await ana.clone(await locate(hub))).toMatchObject({ bytes: 0, failures: [{ uri: CRATE }] });
    expect(ana.paths()).toEqual([]);
  });

  test("a push respects a colleague's claim", async () => {
    const { hub, ana } = await team(locate);
    const claim = { format: 1, user: 'colleague', host: 'h', time: '2026-01-01T00:00:00Z' };
    writeTree(hub.asset().folder, { '.metadata/claim.json': JSON.stringify(claim) });
    await ana.publish('two');
    expect((await ana.push()).failures[0].message).toContain('colleague');
    expect(hub.texts()).toEqual({ 1: 'one' });
  });

  test('two people who push at once both keep their version', async () => {
    const { hub, ana, ben } = await team(locate);
    await Promise.all([ana.publish('ana'), ben.publish('ben')]);
    for (const { failures } of await Promise.all([ana.push(), ben.push()])) expect(failures).toEqual([]);
    expect(Object.values(hub.texts()).sort()).toEqual(['ana', 'ben', 'one']);
    await hub.expectSound();
  });

  test.skipIf(!hasCorpus)("Squirrel's versions travel, and copies of its repository know each other", async () => {
    const [hub, ana, ben] = [person(), person(), person()];
    for (const each of [hub, ben]) {
      fs.mkdirSync(each.library, { recursive: true });
      execFileSync('tar', ['xzf', corpus('squirrel-repo.tar.gz'), '--strip-components=1', '-C', each.library]);
      await each.create();
    }
    const [remote, before, path] = [await locate(hub), hub.state(), 'asset/prop/crate'];
    expect(await ana.clone(remote, { name: 'library' })).toMatchObject({ failures: [], warnings: [] });
    expect(ana.state()).toEqual(before);
    const pictures = (who) => readTree(join(who.asset(path).folder, '.v0002/thumbnails'));
    expect(pictures(ana)).toEqual(pictures(hub));
    expect(await ben.pull({ remote })).toMatchObject(QUIET);
    await ana.expectSound();
  });
});

test('a version without a manifest is renumbered like any other', async () => {
  const { hub, ana } = await team();
  await hub.publish('hub 2');
  const { folder } = ana.asset();
  writeTree(folder, { '.data/a.sqv0002.txt': 'by squirrel', '.v0002/notes': 'old tool' });
  fs.mkdirSync(join(folder, 'v0002'));
  fs.symlinkSync('../.data/a.sqv0002.txt', join(folder, 'v0002/a.txt'));
  await ana.push();
  await ana.pull();
  expect(ana.texts()).toEqual({ 1: 'one', 2: 'hub 2', 3: 'by squirrel' });
  expect(hub.state()).toEqual(ana.state());
});

test('with its bookkeeping damaged, an asset still knows its versions', async () => {
  const { hub, ana } = await team();
  await hub.publish('two');
  writeTree(ana.asset().folder, { '.metadata/sync.json': '{"format":' });
  expect(await ana.pull()).toMatchObject({ failures: [], renumbered: [] });
  expect(ana.state()).toEqual(hub.state());
});

test('a publish fails if a pull gives away the number of a version that it uses', async () => {
  const { hub, ana } = await team();
  await hub.publish('hub 2');
  await ana.publish('ana 2');
  const pullOnce = vi.fn().mockImplementationOnce(() => ana.sq.ok('pull'));
  await expect(ana.publish(using(2), 'set/room', { onProgress: pullOnce })).rejects.toThrow(/crate@2.* was replaced/);
  expect(ana.paths()).toEqual(['prop/crate']);
});

test('assets that use each other, and themselves, arrive with their references', async () => {
  const [hub, ana] = [person(), person()];
  await hub.publish('one');
  await hub.publish(using(1), 'set/room');
  await hub.publish({ 'a.txt': 'two', 'm.mtl': 'newmtl m\nmap_Kd library:/set#room@1/a.txt\n' });
  await hub.publish(using(2));
  await hub.publish(using(3), 'set/room');
  expect(await ana.clone(hub.library, { uri: 'room' })).toMatchObject({ failures: [], warnings: [] });
  expect(ana.state()).toEqual(hub.state());
});

test('a copy of an asset, by command or by hand, stays an asset of its own', async () => {
  const { hub, ana } = await team();
  hub.sq.ok('copy', 'crate', 'box');
  execFileSync('cp', ['-a', hub.asset().folder, hub.asset('prop/twin').folder]);
  for (const path of ['prop/box', 'prop/twin']) await hub.publish(path, path);
  await ana.pull();
  expect(ana.state()).toEqual(hub.state());
});
