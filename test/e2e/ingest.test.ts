import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { readTree, snapshot } from '../support/disk.ts';
import { plainPng } from '../support/images.ts';
import { zipFile } from '../support/models.ts';
import { serve } from '../support/server.ts';
import { user } from '../support/sq.ts';

const wedge = (height) =>
  `mtllib kit.mtl\nv 0 0 0\nv 2 0 0\nv 0 ${height} 0\nv 0 0 1\nvt 0 0\nusemtl m\nf 1/1 3/1 2/1\nf 1/1 2/1 4/1\nf 1/1 4/1 3/1\nf 2/1 3/1 4/1\n`;
const RED = await plainPng([200, 20, 20, 255]);
const KIT = {
  'obj/crate.obj': wedge(1),
  'obj/pillar.obj': wedge(2),
  'obj/slab.obj': wedge(3),
  'obj/kit.mtl': 'newmtl m\nmap_Kd C:\\art\\atlas.psd\n',
  'texture/atlas.png': RED,
  'License.txt': 'CC0',
};
const kitAt = (folder) =>
  Object.fromEntries(Object.entries(KIT).map(([path, content]) => [`${folder}/${path}`, content]));
const TINY = ['--size', 32, '--frames', 2];
const KILLER = join(import.meta.dirname, '../support/stop-at-step.cjs');

const ingest = (sq, ...args) => sq.json('ingest', '--preview', 'none', ...args);
const outcome = ({ assets }) => assets.map(({ uri, version, status }) => `${uri.split('#')[1]}@${version} ${status}`);
const inKit = (sq, ...path) => join(sq.library, 'model/castle', ...path);

function framesIn(asset) {
  const record = join(asset, '.v0001/preview.json');
  return existsSync(record) ? JSON.parse(readFileSync(record)).frames.length : 0;
}

test('a kit becomes red, labelled assets that share one texture, and its source stays as it was', () => {
  const sq = user(kitAt('castle'));
  const before = snapshot(sq.folder);
  expect(sq.ok('ingest', 'castle', '--dry-run')).toMatch(
    /would store +library:\/model\/castle#crate@1 +4 files, CC0-1.0/,
  );
  expect(existsSync(sq.library)).toBe(false);

  const result = sq.json('ingest', 'castle', '-k', 'bought', ...TINY);
  expect([outcome(result), result.warnings]).toEqual([['crate@1 new', 'pillar@1 new', 'slab@1 new'], []]);
  expect(result.bytesStored).toBe(Object.values(KIT).reduce((sum, content) => sum + content.length, 0));
  expect(Object.keys(readTree(inKit(sq, 'slab/v0001'))).sort()).toEqual([
    'License.txt',
    'obj/kit.mtl',
    'obj/slab.obj',
    'texture/atlas.png',
  ]);
  expect(statSync(inKit(sq, 'slab/v0001/texture/atlas.png')).nlink).toBe(3);
  const { keywords, metadata } = sq.json('show', 'pillar');
  const { frames } = JSON.parse(readFileSync(inKit(sq, 'pillar/.v0001/preview.json')));
  expect([keywords, metadata, frames.length]).toEqual([['BOUGHT', 'CASTLE'], { LICENSE: 'CC0-1.0' }, 2]);
  expect(sq.json('search', 'castle', 'color:red')).toHaveLength(3);
  expect(snapshot(sq.folder)).toEqual(before);
  sq.ok('verify');
});

test('renderers that go from one model to the next draw the same bytes as a publish of each', () => {
  const heights = [1, 2, 3, 4, 5, 6, 7, 8];
  const sq = user({
    ...kitAt('castle'),
    ...Object.fromEntries(heights.map((height) => [`castle/obj/w${height}.obj`, wedge(height / 7.5)])),
  });
  sq.write({ 'castle/obj/kit.mtl': 'newmtl m\nmap_Kd atlas.png\n' });
  sq.ok('ingest', 'castle', ...TINY);
  const picturesIn = (folder) => {
    const { poster, frames } = JSON.parse(readFileSync(join(folder, '.v0001/preview.json')));
    return [poster, ...frames];
  };
  for (const name of ['w7', 'w8']) {
    sq.ok('publish', inKit(sq, name, 'v0001'), '-u', `/alone#${name}`, ...TINY);
    expect(picturesIn(inKit(sq, name))).toEqual(picturesIn(join(sq.library, 'alone', name)));
  }
});

test('running it again adds only what is new, wherever the assets have moved, and never on top of newer work', () => {
  const sq = user({ ...kitAt('castle'), 'mine/slab.obj': wedge(9) });
  ingest(sq, 'castle');
  sq.ok('move', 'crate', 'library:/props#box');
  sq.ok('delete-keywords', 'pillar', '-k', 'castle');
  sq.publish('mine/slab.obj', '-u', 'slab');
  sq.write({ 'castle/obj/crate.obj': wedge(4), 'castle/obj/slab.obj': wedge(5), 'castle/obj/arch.obj': wedge(6) });

  const again = ingest(sq, 'castle');
  expect(outcome(again)).toEqual(['arch@1 new', 'box@2 new', 'pillar@1 unchanged']);
  expect([again.skipped.map(({ reason }) => reason), again.warnings]).toEqual([
    ['worked-on'],
    [expect.stringContaining('newer version')],
  ]);
  expect(sq.json('show', 'pillar').keywords).toEqual([]);
  expect(outcome(ingest(sq, 'castle'))).toEqual(['arch@1 unchanged', 'box@2 unchanged', 'pillar@1 unchanged']);
});

test('content that the library has is reported, but a kit that was published whole is sorted all the same', () => {
  const sq = user({ ...kitAt('castle'), 'again.zip': zipFile(KIT) });
  expect(sq.publish('castle').warnings).toContainEqual(expect.stringMatching(/3 different models.*sq ingest/));
  expect(ingest(sq, 'castle').assets.map(({ uri, status }) => `${uri} ${status}`)[0]).toBe(
    'library:/model/castle_2#crate new',
  );
  const again = ingest(sq, 'again.zip');
  expect([outcome(again), again.bytesStored]).toEqual([
    ['crate@1 duplicate', 'pillar@1 duplicate', 'slab@1 duplicate'],
    0,
  ]);
  expect(again.files).toEqual({ total: 6, stored: 0, present: 5, skipped: 1 });
});

test('versions that turn up later go to the same asset, and the newest stays the latest', () => {
  const sq = user({ 'a/rock_v02.stl': 'two' });
  ingest(sq, 'a');
  sq.write({ 'a/rock_v03.stl': 'three' });
  expect(outcome(ingest(sq, 'a'))).toEqual(['rock@1 unchanged', 'rock@2 new']);
  sq.write({ 'a/rock_v01.stl': 'one' });
  expect(outcome(ingest(sq, 'a'))).toEqual(['rock@3 new', 'rock@1 unchanged', 'rock@4 new']);
  expect(readdirSync(sq.json('path', 'rock').path)).toEqual(['rock_v03.stl']);
});

test('a file that is given by itself brings what it names', () => {
  const sq = user({
    'crate.obj': wedge(1),
    'kit.mtl': 'newmtl m\nmap_Kd atlas.png\n',
    'atlas.png': RED,
    'other.png': 'x',
  });
  expect(ingest(sq, 'crate.obj').warnings).toEqual([]);
  expect(sq.json('show', 'crate').files.map(({ path }) => path.split('/').at(-1))).toEqual([
    'crate.obj',
    'atlas.png',
    'kit.mtl',
  ]);
});

test('a damaged entry, a broken model and a refusal by the rules cost only themselves', () => {
  const archive = zipFile({ ...KIT, 'obj/torn.obj': wedge(7), 'obj/junk.fbx': 'junk', 'obj/Bad Name.obj': wedge(8) });
  archive[archive.lastIndexOf('obj/torn.obj') - 30] ^= 1;
  const sq = user({ 'castle.zip': archive });
  sq.ok('make-repo', '-d', sq.library);
  writeFileSync(join(sq.library, '.repo_root'), '\n[rules]\nname_pattern = [a-z]+\n', { flag: 'a' });
  const { status, stdout } = sq.run('ingest', 'castle.zip', '--json', '--size', 32, '--frames', 1);
  const result = JSON.parse(stdout);
  expect([status, outcome(result)]).toEqual([1, ['crate@1 new', 'junk@1 new', 'pillar@1 new', 'slab@1 new']]);
  expect(result.failures.map(({ source }) => source.split('/').at(-1)).sort()).toEqual(['Bad Name.obj', 'torn.obj']);
  expect(result.files).toEqual({ total: 9, stored: 7, present: 0, skipped: 2 });
  expect(readdirSync(join(sq.home, 'cache/unpacked'))).toEqual([]);
});

test('after each of many kills the next run goes on, with all posters before any turntable', () => {
  const sq = user({ 'castle.zip': zipFile(KIT) });
  const names = ['crate', 'pillar', 'slab'];
  const framesOf = (name) => framesIn(inKit(sq, name));
  let kills = 0;
  for (let step = 9; ; step += 9, kills++) {
    const env = { NODE_OPTIONS: `--require ${KILLER}`, KILL_AT_STEP: step, SQ_THREADS: 1 };
    const { status, signal, stderr } = sq.run('ingest', 'castle.zip', ...TINY, { env });
    if (signal === null) {
      expect(status, stderr).toBe(0);
      break;
    }
    const frames = names.map(framesOf);
    if (frames.includes(2)) expect(frames).not.toContain(0);
    if (frames.includes(1)) for (const name of names) expect(existsSync(inKit(sq, name, 'v0001'))).toBe(true);
  }
  expect([kills > 2, names.map(framesOf)]).toEqual([true, [2, 2, 2]]);
  expect(
    sq
      .json('list-assets')
      .map(({ name, versions, keywords, metadata }) => [name, versions, keywords, metadata.LICENSE]),
  ).toEqual(names.map((name) => [name, [1], ['CASTLE'], 'CC0-1.0']));
  expect(readdirSync(join(sq.home, 'cache/unpacked'))).toEqual([]);
  sq.ok('verify');
});

describe('a saved plan', () => {
  test('is run as a German Excel saves it: renamed, relabelled, sorted, and with an asset less', () => {
    const sq = user({ 'Burg.zip': zipFile({ ...KIT, 'obj/=Tür.obj': wedge(4) }), 'real/note.pdf': 'x' });
    symlinkSync('real', join(sq.folder, 'docs'));
    sq.ok('ingest', 'Burg.zip', 'docs', '--save-plan', 'plan.csv');
    expect(existsSync(sq.library)).toBe(false);
    const [headings, ...rows] = readFileSync(join(sq.folder, 'plan.csv'), 'utf8').slice(1).trimEnd().split('\r\n');
    expect(rows.filter((row) => /(^|,)"?[=+@-]/.test(row))).toEqual([]);

    const edited = rows
      .filter((row) => !row.includes('#slab'))
      .map((row) =>
        row
          .replace(/(\/Burg)?#crate(.*),burg,(.*)/, '/props#007$2,wood,$3,ana')
          .replace(/^,(,,.*note\.pdf)/, ',manual$1'),
      );
    const csv = ['Mein Plan', `${headings},artist`, ...edited.reverse()].join('\r\n').replaceAll(',', ';');
    sq.write({ 'edited.csv': Buffer.from(csv, 'latin1') });
    const result = ingest(sq, '--plan', 'edited.csv');
    expect(result.assets.map(({ uri }) => uri).sort()).toEqual([
      'library:/model/Burg#=Tür',
      'library:/model/Burg#pillar',
      'library:/model/props#007',
      'library:/other#manual',
    ]);
    expect(result.skipped.map(({ source, reason }) => [source.split('/').at(-1), reason])).toEqual([
      ['slab.obj', 'unplanned'],
    ]);
    const { keywords, metadata, files } = sq.json('show', '007');
    expect([keywords, metadata, files.length]).toEqual([['WOOD'], { ARTIST: 'ana', LICENSE: 'CC0-1.0' }, 4]);
    expect(new Set(ingest(sq, '--plan', 'edited.csv').assets.map(({ status }) => status))).toEqual(
      new Set(['unchanged']),
    );
  });

  test('is never overwritten, and its mistakes are named', () => {
    const sq = user({ ...kitAt('castle'), 'taken/a.txt': 'a', 'other.csv': 'name,size\na,1\n' });
    sq.ok('ingest', 'castle', '--save-plan', 'plan.csv');
    expect(sq.fails('ingest', 'castle', '--save-plan', 'plan.csv')).toContain('exists already');
    expect(sq.fails('ingest', '--plan', 'other.csv')).toContain('is not a plan');
    sq.write({ 'bad.csv': readFileSync(join(sq.folder, 'plan.csv'), 'utf8').replace('#pillar,1', '#pillar,first') });
    expect(sq.fails('ingest', '--plan', 'bad.csv')).toMatch(/row 6: The version "first"/);

    sq.publish('taken', '-u', '/model/castle#crate');
    rmSync(join(sq.folder, 'castle/obj/slab.obj'));
    expect(sq.fails('ingest', '--plan', 'plan.csv', '--preview', 'none')).toMatch(
      /slab\.obj.*\n.*#crate exists and came from elsewhere/,
    );
    expect(sq.json('list-assets').map(({ name, latest }) => `${name}@${latest}`)).toEqual(['crate@1', 'pillar@1']);
  });
});

test('bad usage is refused before anything is read', () => {
  const sq = user(kitAt('castle'));
  for (const args of [
    [],
    ['castle', '--plan', 'a.csv'],
    ['castle', '--size', 3],
    ['castle', '--encoding', 'klingon'],
    ['castle', '-u', 'a#b'],
  ])
    expect(sq.run('ingest', ...args).status, args.join(' ')).toBe(2);
  expect(sq.fails('ingest', 'nowhere')).toContain('nowhere');
  expect(existsSync(sq.library)).toBe(false);
});

test('a program can stop an ingest between the posters and the turntables, and finish it later', async () => {
  const sq = user(kitAt('castle'));
  const { openWorkspace } = await import('../../dist/index.js');
  const workspace = openWorkspace({ home: sq.home, directory: sq.folder });
  const [stop, activities] = [new AbortController(), new Set()];
  const onProgress = ({ activity }) => activities.add(activity).has('rendering') && stop.abort();
  const previewSettings = { size: 32, frames: 2 };
  const frames = () => ['crate', 'pillar', 'slab'].map((name) => framesIn(inKit(sq, name)));

  const stopped = workspace.ingest('castle', { previewSettings, signal: stop.signal, onProgress });
  await expect(stopped).rejects.toMatchObject({ code: 'interrupted' });
  expect([[...activities].filter((each) => each !== 'indexing'), frames()]).toEqual([
    ['planning', 'verifying', 'storing', 'posters', 'rendering'],
    [1, 1, 1],
  ]);
  const { files } = await workspace.ingest('castle', { previewSettings });
  expect([files.present, frames()]).toEqual([6, [2, 2, 2]]);
  await expect(workspace.ingest('castle', { dry_run: true })).rejects.toMatchObject({ code: 'usage' });
});

test('queued previews are drawn by the worker', () => {
  const sq = user(kitAt('castle'));
  sq.ok('ingest', 'castle', '--preview', 'queue', '--size', 32, '--frames', 1);
  sq.ok('jobs', 'wait');
  expect(sq.json('search', 'color:red')).toHaveLength(3);
});

test('import skips system folders, and points to ingest for a kit', () => {
  const sq = user({
    'in/box/box.stl': 'a',
    'in/@eaDir/a': 'b',
    'in/__MACOSX/box/._box.stl': 'c',
    'in/#recycle/a': 'd',
    ...kitAt('castle'),
  });
  const imported = sq.json('import', 'in', '--preview', 'none');
  expect([imported.assets.map(({ uri }) => uri), imported.warnings.join()]).toEqual([
    ['library:/model#box'],
    expect.not.stringContaining('ingest'),
  ]);
  expect(sq.json('import', 'castle', '--dry-run').warnings.join()).toContain('sq ingest');
  renameSync(join(sq.folder, 'castle'), join(sq.folder, 'in/castle'));
  expect(sq.json('import', 'in', '--dry-run').warnings.join()).toContain('sq ingest');
});

test('the server ingests an upload, and does not say where it waited', async () => {
  const sq = user();
  sq.ok('make-repo', '-d', sq.library);
  const { call } = await serve(sq);
  const { id } = (await call('POST', '/api/v1/uploads')).json;
  for (const [path, bytes] of Object.entries({ 'castle.zip': zipFile(KIT), 'cut.zip': 'PK' }))
    await call('PUT', `/api/v1/uploads/${id}/file`, { query: { path }, bytes });
  const ask = (json) => call('POST', `/api/v1/uploads/${id}/ingest`, { json });
  expect(outcome((await ask({ dryRun: true })).json)).toHaveLength(3);
  expect(sq.json('list-assets')).toEqual([]);

  const { json, body } = await ask({ uri: 'library:/bought', preview: 'none' });
  expect(json.assets[0]).toMatchObject({
    uri: 'library:/bought/castle#crate',
    source: 'castle.zip/obj/crate.obj',
    license: 'CC0-1.0',
  });
  expect([json.failures.map(({ source }) => source), String(body).includes(sq.root)]).toEqual([['cut.zip'], false]);
  expect(JSON.parse(readFileSync(join(sq.library, 'bought/castle/crate/.v0001/manifest.json'))).sources).toEqual([]);
  expect((await ask({})).status).toBe(404);
});

test.skipIf(!hasCorpus)('three real packs hold forty models, and lack nothing that they name', () => {
  const { assets, skipped, warnings } = ingest(user(), corpus('packs'));
  const models = assets.filter(({ kind }) => kind === 'model');
  expect([models.length, models.filter(({ license }) => license === 'CC0-1.0').length, skipped, warnings]).toEqual([
    40,
    27,
    [],
    [],
  ]);
});
