import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openWorkspace } from '../../src/index.ts';
import { BACK_ENDS, noise, person } from '../support/clones.ts';
import { leftovers, sha256, snapshot, withFaults } from '../support/disk.ts';
import { edited, formatOf, hashesIn, hashesOf, packOf, plainObjects, savedFiles } from '../support/histories.ts';
import { CRATE, crateHistory, packedCrate, withCrate } from '../support/packed-crate.ts';
import { serve } from '../support/server.ts';

const used = (folder) => Number.parseInt(execFileSync('du', ['-sb', folder], { encoding: 'utf8' }), 10);
const expectPlain = (owner, version) =>
  expect(hashesIn(owner.folderOf(version))).toEqual(hashesOf(savedFiles(version)));
const material = (uri) => ({ 'm.mtl': `newmtl m\nmap_Kd ${uri}/model.bin\n` });

function setPolicy({ library }, lines) {
  writeFileSync(join(library, '.repo_root'), `[settings]\nrepo_name = library\n[pack]\n${lines}\n`);
}

function backdate({ crate }, version, days) {
  const file = join(crate, `.v000${version}/manifest.json`);
  const time = new Date(Date.now() - days * 86_400_000).toISOString();
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), time }));
}

describe('sq pack', () => {
  test('packs what is not the latest, pinned or referenced, and says what it saved', async () => {
    const owner = await crateHistory(6);
    const { sq, crate } = owner;
    sq.ok('pin', 'previs', `${CRATE}@2`);
    await owner.publish(material(`${CRATE}@4`), 'set/yard');
    const [before, size] = [snapshot(crate), used(join(crate, '.data'))];
    const [estimate, rehearsal] = [sq.json('stats'), sq.json('pack', '--dry-run')];
    expect(snapshot(crate)).toEqual(before);

    const result = sq.json('pack');
    expect(result).toMatchObject({ versions: 3, assets: [{ uri: CRATE, versions: [1, 3, 5] }], warnings: [] });
    expect(rehearsal).toEqual({ ...result, dryRun: true });
    expect(result.bytesSaved).toBeGreaterThan(390_000);
    expect(Math.abs(size - used(join(crate, '.data')) - result.bytesSaved)).toBeLessThan(10_000);
    expect(estimate.packableVersions).toBe(3);
    expect(Math.abs(estimate.packableBytes / result.bytesSaved - 1)).toBeLessThan(0.1);
    const stats = sq.json('stats');
    expect(stats).toMatchObject({ packedVersions: 3, packableVersions: 0, packableBytes: 0 });
    const notes = [1, 3, 5].map((version) => statSync(join(owner.folderOf(version), 'PACKED-BY-SQ.txt')).size);
    expect(stats.storedBytes).toBe(estimate.storedBytes - result.bytesSaved + notes[0] + notes[1] + notes[2]);

    expect(readdirSync(owner.folderOf(1))).toEqual(['PACKED-BY-SQ.txt']);
    expect(readFileSync(join(owner.folderOf(1), 'PACKED-BY-SQ.txt'), 'utf8')).toContain(`sq unpack "${CRATE}@1"`);
    for (const version of [2, 4, 6]) expectPlain(owner, version);
    expect([formatOf(crate), formatOf(owner.asset('set/yard').folder)]).toEqual([2, 1]);
    await owner.expectWhole([1, 2, 3, 4, 5, 6]);
    expect(sq.json('verify')).toMatchObject({ ok: true, unstored: [] });
    expect(sq.ok('pack')).toBe('Nothing to pack.\n');
    expect(sq.fails('pack', `${CRATE}@2`)).toContain('pinned');
  });

  test('keeps to --keep, --older-than and a version', async () => {
    const owner = await crateHistory(6);
    const { sq } = owner;
    expect(sq.ok('pack', `${CRATE}@2`)).toMatch(/crate: version 2, .*\nPacked 1 version/);
    backdate(owner, 1, 31);
    backdate(owner, 3, 29);
    sq.ok('pack', '--older-than', '30d');
    expect(owner.packed()).toEqual([1, 2]);
    sq.ok('pack', 'crate', '--keep', 2);
    expect(owner.packed()).toEqual([1, 2, 3, 4]);
    expect(sq.run('pack', '--keep', 0).status).toBe(2);
    expect(sq.run('pack', '--older-than', 'soon')).toMatchObject({ status: 2, stderr: expect.stringContaining('30d') });
  });

  test('sq gc packs only by a policy, and spares what was just unpacked', async () => {
    const owner = await crateHistory(4);
    const { sq } = owner;
    for (const version of [1, 2, 3]) backdate(owner, version, 40);
    sq.ok('gc');
    expect([owner.packed(), formatOf(owner.crate)]).toEqual([[], 1]);
    setPolicy(owner, 'kepe = 2');
    expect(sq.json('gc').warnings).toEqual([expect.stringContaining('kepe')]);
    setPolicy(owner, 'keep = 2\nolder_than = 30d');
    expect(sq.json('gc', '--dry-run').packed).toMatchObject({ versions: 2 });
    expect(owner.packed()).toEqual([]);
    expect(sq.ok('gc')).toContain('Packed 2 versions');
    sq.ok('path', `${CRATE}@1`);
    sq.ok('gc');
    expect(owner.packed()).toEqual([2]);
  });

  test('leaves a version plain that holds work saved by hand, or files linked in place', async () => {
    const owner = await crateHistory(3);
    const { sq } = owner;
    writeFileSync(join(owner.folderOf(1), 'tex/idea.txt'), 'only here');
    rmSync(join(owner.folderOf(2), 'model.bin'));
    writeFileSync(join(owner.folderOf(2), 'model.bin'), 'saved over the link');
    sq.write({ 'big/cache.bin': 'elsewhere' });
    sq.publish('big', '-u', CRATE, '-L');
    await owner.publish({ 'PACKED-BY-SQ.txt': 'a list of what was shipped' });
    await owner.publish(savedFiles(6));
    const before = [1, 2, 4, 5].map((version) => snapshot(owner.folderOf(version)));
    const { warnings } = sq.json('pack');
    expect(owner.packed()).toEqual([3]);
    expect(warnings.join('\n')).toMatch(/version 4.*linked in place.*version 5.*PACKED.*idea\.txt.*@2.*model\.bin/s);
    expect([1, 2, 4, 5].map((version) => snapshot(owner.folderOf(version)))).toEqual(before);
    await owner.expectWhole([1, 2, 3]);
  });

  test("leaves Squirrel's versions plain, and the objects that they share", async () => {
    const owner = await crateHistory(3, (version) => ({ ...savedFiles(version), 'old.txt': version < 3 ? 'old' : '' }));
    rmSync(join(owner.crate, '.v0001/manifest.json'));
    const before = hashesIn(owner.folderOf(1));
    expect(owner.sq.json('pack').warnings).toEqual([expect.stringContaining('Squirrel')]);
    expect([owner.packed(), hashesIn(owner.folderOf(1))]).toEqual([[2], before]);
  });

  test('keeps the objects of a version in the trash, until gc', async () => {
    const filesOf = (version) => savedFiles(version === 3 ? 1 : version);
    const owner = await crateHistory(4, filesOf);
    owner.sq.ok('delete-version', `${CRATE}@3`);
    await owner.pack();
    owner.sq.ok('restore', CRATE);
    expect(hashesIn(owner.folderOf(3))).toEqual(hashesOf(filesOf(3)));
    owner.sq.ok('delete-version', `${CRATE}@3`);
    owner.sq.ok('gc');
    expect(plainObjects(owner.crate)).toHaveLength(2);
    await owner.expectWhole([1, 2, 4]);
  });

  test('takes no more space for content that stays in use, here or in another asset', async () => {
    const filesOf = (version) => ({ 'own.bin': noise(300_000, version), 'shared.bin': noise(500_000, 9) });
    const owner = await crateHistory(3, filesOf);
    owner.sq.ok('copy', CRATE, 'twin');
    const before = used(owner.library);
    expect(owner.sq.json('pack')).toMatchObject({ versions: 4, bytesSaved: 0 });
    expect(used(owner.library)).toBeLessThan(1.02 * before);
    await owner.expectWhole([1, 2, 3]);
    await owner.expectSound();
  });

  test('frees the copies that a disk without links holds', async () => {
    const owner = withCrate(person());
    const disk = withFaults({ noSymlinks: true, noHardLinks: true });
    for (const version of [1, 2, 3]) {
      owner.sq.write(savedFiles(version));
      owner.sq.ok('publish', '.', '-u', CRATE, '--preview', 'none', { ...disk });
    }
    expect(owner.sq.json('pack', { ...disk }).bytesSaved).toBeGreaterThan(590_000);
    owner.sq.ok('pin', 'previs', `${CRATE}@1`, { ...disk });
    expect(hashesIn(join(owner.crate, 'PREVIS'))).toEqual(hashesOf(savedFiles(1)));
    await owner.expectWhole([1, 2, 3]);
  });
});

describe('a packed version stays packed through', () => {
  test('get, diff, show, search, verify and freeze', async () => {
    const owner = await packedCrate(3, (version) => ({ ...savedFiles(version), [`only${version}.txt`]: 'x' }));
    const { sq } = owner;
    const before = snapshot(owner.crate);
    expect(sq.json('get', `${CRATE}@2`, '-o', 'out')).toMatchObject({ files: 3, warnings: [] });
    expect(sq.json('diff', `${CRATE}@1`, `${CRATE}@2`)).toMatchObject({ modified: ['model.bin'], unchanged: 1 });
    expect(sq.json('show', `${CRATE}@1`)).toMatchObject({ packed: true, packedVersions: [1, 2], files: { length: 3 } });
    expect(sq.ok('show', `${CRATE}@1`)).toMatch(/sq unpack.*v0002 .* packed/s);
    expect(sq.json('search', 'only1')).toMatchObject([{ uri: CRATE, versions: [1, 2, 3] }]);
    expect(sq.json('verify', `${CRATE}@2`, '--quick')).toMatchObject({ ok: true, files: 3 });
    expect(snapshot(owner.crate)).toEqual(before);

    sq.ok('freeze', 'latest', '-o', 'final.lock');
    await owner.publish(savedFiles(4));
    await owner.pack();
    const [{ path }] = sq.json('get', '--from', 'final.lock', '-o', 'frozen').assets;
    expect(hashesIn(path)).toMatchObject(hashesOf(savedFiles(3)));
    expect(owner.packed()).toEqual([1, 2, 3]);
  });

  test('preview, render and get --relink, and keeps its poster', { timeout: 180_000 }, async () => {
    const filesOf = (version) => ({
      'tri.obj': `mtllib C:\\work\\tri.mtl\nusemtl m\nv 0 0 0\nv ${version} 0 0\nv 0 1 0\nf 1 2 3\n`,
      'tri.mtl': `newmtl m\nKd 1 0 ${version / 4}\n`,
    });
    const owner = await crateHistory(2, filesOf);
    const { sq } = owner;
    const render = (name) => {
      sq.ok('render', `${CRATE}@1`, '-o', name, '--size', 32);
      return sha256(readFileSync(join(sq.folder, name)));
    };
    const plain = render('plain.png');
    await owner.pack();
    expect(render('packed.png')).toBe(plain);
    sq.ok('preview', `${CRATE}@1`, '--size', 32, '--frames', 1);
    const { poster, facts } = sq.json('show', `${CRATE}@1`);
    expect([facts.triangles, statSync(poster).size > 0]).toEqual([1, true]);
    expect(sq.json('get', `${CRATE}@1`, '-o', 'out', '--relink')).toMatchObject({ relinked: { length: 1 } });
    expect(readFileSync(join(sq.folder, 'out/tri.obj'), 'utf8')).toContain('mtllib tri.mtl');
    expect(owner.packed()).toEqual([1]);
    expect(readdirSync(join(sq.home, 'cache/borrowed'))).toEqual([]);
  });

  test('copy and move', async () => {
    const owner = await packedCrate(3);
    const { sq } = owner;
    sq.ok('make-repo', '-d', 'show');
    sq.ok('copy', CRATE, 'show:/prop#copied');
    sq.ok('move', CRATE, 'show:/prop#moved');
    for (const name of ['copied', 'moved']) {
      expect(sq.json('show', name).packedVersions).toEqual([1, 2]);
      expect(formatOf(join(sq.folder, 'show/prop', name))).toBe(2);
      expect(hashesIn(sq.json('get', `${name}@2`, '-o', name).path)).toEqual(hashesOf(savedFiles(2)));
    }
    expect(sq.json('verify').ok).toBe(true);
  });

  test.for(Object.entries(BACK_ENDS))('pull and push, by %s', async ([, locate]) => {
    const filesOf = (version) => savedFiles(version, 1_200_000);
    const hub = await packedCrate(3, filesOf);
    const ana = withCrate(person(), filesOf);
    await ana.clone(await locate(hub));
    expect(hashesIn(ana.folderOf(2))).toEqual(hashesOf(filesOf(2)));
    expect([hub.packed(), formatOf(ana.crate)]).toEqual([[1, 2], 1]);

    for (const version of [4, 5]) await ana.publish(filesOf(version));
    await ana.pack();
    const { bytes, failures } = await ana.push();
    expect([failures, bytes < 1_200_000, ana.packed()]).toEqual([[], true, [1, 2, 3, 4]]);
    await hub.expectWhole([1, 2, 3, 4, 5]);

    ana.sq.ok('pin', 'previs', `${CRATE}@1`);
    await ana.publish(material(`${CRATE}@2`), 'set/yard');
    await ana.push();
    expect(hub.packed()).toEqual([]);
    expect(hashesIn(join(hub.crate, 'PREVIS'))).toEqual(hashesOf(filesOf(1)));
    for (const each of [hub, ana]) await each.expectSound();
  });

  test('a renumbering', async () => {
    const hub = await crateHistory(1);
    const ana = withCrate(person(), (version) => savedFiles({ 1: 1, 2: 9, 4: 2, 5: 3 }[version]));
    await ana.clone(hub.library);
    await hub.publish(savedFiles(9));
    for (const version of [2, 3]) await ana.publish(savedFiles(version));
    await ana.pack();
    await ana.pull();
    expect(ana.packed()).toEqual([1, 4]);
    await ana.expectWhole([1, 2, 4, 5]);
    await ana.expectSound();
  });

  test('the server', async () => {
    const owner = await packedCrate(3, (version) => savedFiles(version, 1_200_000));
    const model = edited(2, 1_200_000);
    const server = await serve(owner.sq);
    const get = (route, query, headers) =>
      server.call('GET', `/api/v1/${route}`, { query: { uri: `${CRATE}@2`, ...query }, headers });
    expect((await get('asset')).json).toMatchObject({ packed: true, packedVersions: [1, 2] });
    const whole = await get('file', { path: 'model.bin' });
    expect([sha256(whole.body), whole.headers.etag]).toEqual([sha256(model), `"${sha256(model)}"`]);
    const range = await get('file', { path: 'model.bin' }, { range: 'bytes=500000-600000' });
    expect([range.status, sha256(range.body)]).toEqual([206, sha256(model.subarray(500_000, 600_001))]);
    expect((await get('file', { path: 'nothing.bin' })).status).toBe(404);
    writeFileSync(join(owner.sq.folder, 'crate.zip'), (await get('zip')).body);
    execFileSync('python3', ['-m', 'zipfile', '-e', 'crate.zip', '.'], { cwd: owner.sq.folder });
    expect(hashesIn(join(owner.sq.folder, 'crate_v0002'))).toEqual(hashesOf(savedFiles(2, 1_200_000)));
    expect(owner.packed()).toEqual([1, 2]);
  });
});

describe('a packed version is unpacked by', () => {
  test.for([
    ['unpack', ['unpack', `${CRATE}@2`]],
    ['path', ['path', `${CRATE}@2`]],
    ['pin', ['pin', 'previs', `${CRATE}@2`]],
    ['revert', ['revert', `${CRATE}@2`]],
    ['deleting the version after it', ['delete-version', `${CRATE}@3`]],
  ])('%s', async ([, command]) => {
    const owner = await packedCrate(3);
    owner.sq.ok(...command);
    expect(owner.packed()).toEqual([1]);
    expectPlain(owner, 2);
    await owner.expectSound();
  });

  test.for(['a URI', 'a path'])('a new reference by %s, but not by its rehearsal', async (kind) => {
    const owner = await packedCrate(3);
    const files = material(kind === 'a URI' ? `${CRATE}@2` : owner.folderOf(2));
    await owner.publish(files, 'set/yard', { dryRun: true });
    expect(owner.packed()).toEqual([1, 2]);
    await owner.publish(files, 'set/yard');
    expectPlain(owner, 2);
  });

  test('being the latest after a restore, or after a deletion by hand', async () => {
    const owner = await packedCrate(4);
    for (const version of [3, 4]) owner.sq.ok('delete-version', `${CRATE}@${version}`);
    owner.sq.ok('restore', `${CRATE}@3`);
    expectPlain(owner, 3);
    execFileSync('rm', ['-r', 'v0002', '.v0002', 'v0003', '.v0003'], { cwd: owner.crate });
    expect(await owner.publish({ 'new.txt': 'new' }, undefined, { clean: false })).toMatchObject({ carried: 2 });
    expectPlain(owner, 1);
  });

  test('the library, which also packs', async () => {
    const owner = await crateHistory(3);
    const sq = openWorkspace({ home: owner.sq.home });
    const activities = new Set();
    const onProgress = ({ activity }) => activities.add(activity);
    expect(await sq.pack('crate', { onProgress })).toMatchObject({ versions: 2 });
    expect(await sq.describe('crate@1')).toMatchObject({ packed: true });
    expect(hashesIn((await sq.resolve('crate@1')).path)).toEqual(hashesOf(savedFiles(1)));
    expect(await sq.unpack('crate', { onProgress })).toMatchObject({ versions: [{ version: 2 }] });
    expect([...activities]).toEqual(['packing', 'unpacking']);
  });

  test('sq unpack of the asset, which is then format 1 as it was, with what was saved there meanwhile', async () => {
    const owner = await crateHistory(2);
    const { sq, crate } = owner;
    sq.write({ 'tools/run.sh': 'echo' });
    mkdirSync(join(sq.folder, 'tools/renders/final'), { recursive: true });
    chmodSync(join(sq.folder, 'tools/run.sh'), 0o755);
    sq.publish('tools', '-u', CRATE);
    await owner.publish(savedFiles(4));
    const state = () => ['.data', 'v0001', 'v0002', 'v0003'].map((name) => snapshot(join(crate, name)));
    const before = state();
    await owner.pack();
    writeFileSync(join(owner.folderOf(1), 'model.bin'), 'saved into the empty folder');
    expect(sq.json('verify').unstored).toMatchObject([{ version: 1, path: 'model.bin' }]);
    sq.ok('gc');
    const { stderr } = sq.run('unpack', 'crate');
    expect(readFileSync(/now at (.*)/.exec(stderr)[1], 'utf8')).toBe('saved into the empty folder');
    expect([state(), formatOf(crate), leftovers(crate)]).toEqual([before, 1, []]);
    expect(statSync(join(owner.folderOf(3), 'run.sh')).mode & 0o100).toBe(0o100);
  });
});

describe('sq gc', () => {
  test('frees what only a deleted version had, though others were built on it', async () => {
    const [kept, dropped] = [edited(0, 600_000), noise(600_000, 7)];
    const filesOf = (version) => ({
      'model.bin': version === 1 ? Buffer.concat([kept, dropped]) : edited(version, 600_000),
    });
    const owner = await packedCrate(4, filesOf);
    const { sq, crate } = owner;
    sq.ok('delete-version', `${CRATE}@1`);
    sq.ok('restore', CRATE);
    await owner.expectWhole([1]);
    sq.ok('delete-version', `${CRATE}@1`);
    const before = used(join(crate, '.data'));
    const result = sq.json('gc');
    expect(result).toMatchObject({ versions: 1, warnings: [], bytesFreed: before - used(join(crate, '.data')) });
    expect(result.bytesFreed).toBeGreaterThan(590_000);
    expect(existsSync(packOf(crate, filesOf(1)['model.bin']))).toBe(false);
    await owner.expectWhole([2, 3, 4]);

    sq.ok('collapse', CRATE, '--yes');
    sq.ok('gc');
    expect([readdirSync(join(crate, '.data')).length, formatOf(crate)]).toEqual([1, 1]);
    expect(existsSync(join(crate, '.metadata/found'))).toBe(false);
  });
});
