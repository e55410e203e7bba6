import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { writeTree } from '../support/folders.ts';
import { squarePng } from '../support/looks.ts';
import { SQ, user } from '../support/sq.ts';

const [RED, BLUE] = [squarePng([255, 0, 0]), squarePng([0, 0, 255])];
const SMALL = ['--size', 32, '--frames', 1, '--quality', 'draft'];
const WOOD = 'library:/texture#wood';

const obj = (library = 'a.mtl') =>
  `mtllib ${library}\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0.5 0.5\nusemtl a\nf 1/1 2/1 3/1 4/1\n`;
const mtl = (map) => `newmtl a\nKd 1 1 1\nmap_Kd ${map}\n`;
const crate = (map) => ({ 'crate/a.obj': obj(), 'crate/a.mtl': mtl(map) });
const scene = (...uses) => JSON.stringify({ uses });
const filesOf = (sq, uri) => sq.json('show', uri).files.map(({ path }) => path);
const usesOf = (sq, uri) => sq.json('deps', uri).map((use) => `${use.uri}@${use.version} ${use.status}`);

/** A user who has published a red texture, pinned as PREVIS. */
function withWood() {
  const sq = user({ 'wood/Bark.png': RED });
  sq.publish('wood', '--pin', 'previs');
  return { sq, wood: join(sq.library, 'texture/wood') };
}

function repaint(sq, ...args) {
  sq.write({ 'wood/Bark.png': BLUE });
  sq.publish('wood', ...args);
}

function colourOf({ preview, warnings }) {
  expect(warnings).toEqual([]);
  const { data } = PNG.sync.read(readFileSync(preview.poster));
  let redness = 0;
  for (let at = 0; at < data.length; at += 4) redness += ((data[at] - data[at + 2]) * data[at + 3]) / 255;
  return Math.abs(redness) < 2000 ? 'grey' : redness > 0 ? 'red' : 'blue';
}

describe('a way into a published asset', () => {
  test('is recorded and not copied, however it is written', () => {
    const { sq, wood } = withWood();
    const [object] = readdirSync(join(wood, '.data'));
    const ways = [
      [`${wood}/v0001/Bark.png`, undefined],
      ['..\\..\\home\\library\\Texture\\wood\\previs\\bark.PNG', 'PREVIS'],
      [`file://${wood}/LATEST/Bark.png`, 'LATEST'],
      [`${wood}/.data/${object}`, undefined],
      ['maps/Bark.png', 'PREVIS'],
      ['linked.png', undefined],
      [`${WOOD}@previs/Bark.png`, 'PREVIS'],
    ];
    sq.write({ 'crate/a.mtl': ways.map(([way]) => mtl(way)).join('') });
    symlinkSync(join(wood, 'PREVIS'), join(sq.folder, 'crate/maps'));
    symlinkSync(join(wood, 'v0001/Bark.png'), join(sq.folder, 'crate/linked.png'));
    const { references, warnings } = sq.publish('crate', '--strict');
    expect(warnings).toEqual([]);
    expect(references.map(({ written, pin }) => [written, pin])).toEqual(ways);
    for (const reference of references) expect(reference).toMatchObject({ uri: WOOD, version: 1, path: 'Bark.png' });
    expect(filesOf(sq, 'crate')).toEqual(['a.mtl']);
  });

  test('shows in the preview, and an old version keeps its look when the pin moves', () => {
    const { sq, wood } = withWood();
    sq.write(crate(`${wood}/PREVIS/Bark.png`));
    expect(colourOf(sq.json('publish', 'crate', ...SMALL))).toBe('red');
    expect(sq.publish('crate', '--if-changed').unchanged).toBe(true);
    repaint(sq, '--pin', 'previs');
    expect(sq.json('outdated')).toMatchObject([{ uri: WOOD, version: 1, pin: 'PREVIS', current: 2 }]);
    expect(sq.ok('status', 'crate')).toContain('v0001 (PREVIS) -> v0002 (PREVIS)');
    expect(colourOf(sq.json('publish', 'crate', '--if-changed', ...SMALL))).toBe('blue');
    expect(sq.json('outdated')).toEqual([]);
    expect(colourOf(sq.json('preview', 'crate@1', ...SMALL))).toBe('red');
  });

  test('survives both assets being moved by hand, and is carried forward', () => {
    const { sq, wood } = withWood();
    sq.write({ ...crate(`${wood}/v0001/Bark.png`), 'notes.txt': 'n' });
    sq.publish('crate');
    renameSync(wood, join(sq.library, 'model/timber'));
    renameSync(join(sq.library, 'model/crate'), join(sq.library, 'texture/box'));
    const moved = ['library:/model#timber@1 current'];
    expect(usesOf(sq, 'box')).toEqual(moved);
    expect(sq.json('used-by', 'timber')).toMatchObject([{ uri: 'library:/texture#box', version: 1, latest: true }]);
    expect(colourOf(sq.json('publish', 'crate', ...SMALL))).toBe('red');
    sq.publish('notes.txt', '-u', 'box');
    expect(usesOf(sq, 'box@3')).toEqual(moved);
    sq.publish('notes.txt', '-u', 'box', '-C');
    expect(usesOf(sq, 'box@4')).toEqual([]);
  });

  test('keeps its version from being deleted, across repositories too', () => {
    const { sq } = withWood();
    sq.ok('make-repo', '-d', join(sq.root, 'shots'));
    sq.write({ 'set.scene.json': scene(`${WOOD}@1`) });
    sq.publish('set.scene.json', '-u', 'shots:/set#kitchen');
    repaint(sq, '--pin', 'previs');
    expect(sq.fails('delete-version', WOOD, '-v', 1, { input: 'y\n' })).toContain('shots:/set#kitchen@1');
    expect(sq.json('used-by', 'wood@2')).toEqual([]);
    expect(sq.ok('outdated', 'shots:')).toMatch(/kitchen@1\s+uses library:\/texture#wood@1\s+the latest is 2/);
  });

  test('that no longer leads anywhere is reported', () => {
    const { sq, wood } = withWood();
    sq.write(crate(WOOD));
    sq.publish('crate');
    rmSync(wood, { recursive: true });
    expect(usesOf(sq, 'crate')).toEqual([`${WOOD}@1 missing`]);
    expect(sq.json('get', 'crate', '--with-deps', '-o', 'out').warnings).toEqual([
      expect.stringContaining(`${WOOD}@1`),
    ]);
  });

  test('is followed through other assets, and back to an earlier version of its own', () => {
    const { sq } = withWood();
    sq.write({ ...crate(`${WOOD}@previs`), 'set/set.scene.json': scene('library:/model#crate') });
    sq.publish('crate');
    sq.publish('set', '-u', 'library:/scene#set');
    sq.write({ 'wood/in.scene.json': scene('library:/scene#set') });
    sq.publish('wood');
    expect(sq.ok('deps', 'wood')).toMatch(/\n {2}\S+set@1.*\n {4}\S+crate@1.*\n {6}\S+wood@1 \(PREVIS\)\s+in a.mtl\n$/);
  });

  test('is copied when the source is itself a published version', () => {
    const sq = user({ ...crate('red.png'), 'crate/red.png': RED });
    const copy = sq.publish(sq.publish('crate').path, '-u', 'library:/model#copy');
    expect(copy).toMatchObject({ files: 3, references: [], warnings: [] });
  });
});

describe('an asset that only Squirrel has written', () => {
  function withOldAsset() {
    const { sq } = withWood();
    const old = writeTree(join(sq.library, 'texture/old'), {
      '.asset': '',
      '.metadata/log': '01/02/2020 10:00:00 artist: Stored files\n',
      'v0001/a.png': RED,
      'v0002/a.png': BLUE,
    });
    sq.write(crate(`${old}/v0001/a.png`));
    return { sq, old, identity: join(old, '.metadata/asset.json') };
  }

  test('gets its id when it is first referenced, but not in a dry run', () => {
    const { sq, identity } = withOldAsset();
    sq.publish('crate', '--dry-run');
    expect(existsSync(identity)).toBe(false);
    const [{ assetId }] = sq.publish('crate').references;
    expect(JSON.parse(readFileSync(identity, 'utf8'))).toMatchObject({ id: assetId, highestVersion: 2 });
  });

  test('is referenced without one where it cannot be written', () => {
    const { sq, old, identity } = withOldAsset();
    // Permissions do not stop root, so the test gives up the power to override them.
    chmodSync(join(old, '.metadata'), 0o555);
    const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    const [program, ...args] = [...asUser, process.execPath, SQ, 'publish', 'crate', '--preview', 'none'];
    const env = { PATH: process.env.PATH, SQ_HOME: sq.home };
    const { status, stderr } = spawnSync(program, args, { cwd: sq.folder, env, encoding: 'utf8' });
    chmodSync(join(old, '.metadata'), 0o755);
    expect([status, stderr, existsSync(identity)]).toEqual([0, '', false]);
    renameSync(old, join(sq.library, 'model/old'));
    expect(usesOf(sq, 'crate')).toEqual(['library:/model#old@1 outdated']);
    expect(sq.fails('delete-version', 'old', '-v', 1, { input: 'y\n' })).toContain('crate@1');
  });
});

describe('files that are missing or outside', () => {
  test.each([
    ['gone.png', 'gone.png'],
    ['../red.png', '--gather'],
    ['library:/texture#nothing', 'no asset'],
  ])('%s is one warning, or with --strict an error', (map, words) => {
    const { sq } = withWood();
    sq.write({ ...crate(map), 'red.png': RED });
    expect(sq.fails('publish', 'crate', '--strict')).toContain(map);
    expect(existsSync(join(sq.library, 'model'))).toBe(false);
    expect(sq.json('publish', 'crate', ...SMALL).warnings).toEqual([expect.stringContaining(words)]);
  });

  test('are no trouble if the source has them under another spelling or folder', () => {
    const maps = ['C:\\My Maps\\wood 1.png', 'MAPS/gru\u0308n.png', '../elsewhere/same.png', 'D:\\t.<UDIM>.png'];
    const own = ['wood 1.png', 'Grün.png', 'same.png', 't.1001.png', 't.1101.png'];
    const sq = user({
      'crate/a.mtl': maps.map(mtl).join(''),
      'elsewhere/same.png': RED,
      ...Object.fromEntries(own.map((name) => [`crate/maps/${name}`, RED])),
    });
    sq.publish('crate', '--strict');
    sq.ok('get', 'crate', '--relink', '-o', 'out');
    const relinked = ['maps/wood 1.png', 'maps/Grün.png', 'maps/same.png', 'maps/t.<UDIM>.png'];
    expect(readFileSync(join(sq.folder, 'out/a.mtl'), 'utf8')).toBe(relinked.map(mtl).join(''));
    sq.write({ 'elsewhere/same.png': BLUE });
    expect(sq.fails('publish', 'crate', '--strict')).toContain('../elsewhere/same.png');
  });

  test('--gather brings them in, with what they name, and keeps namesakes apart', () => {
    const files = { 'crate/a.obj': obj('../looks/a.mtl'), 'crate/a.png': BLUE, 'looks/a.mtl': mtl('../maps/a.png') };
    const sq = user({ ...files, 'maps/a.png': RED });
    const published = sq.json('publish', 'crate', '--gather', '--strict', ...SMALL);
    expect(published.gathered.map(({ source }) => source)).toEqual(
      ['looks/a.mtl', 'maps/a.png'].map((path) => join(sq.folder, path)),
    );
    expect(colourOf(published)).toBe('red');
    expect(readFileSync(join(published.path, 'a.obj'), 'utf8')).toBe(files['crate/a.obj']);
    expect(sq.json('status', 'crate')).toMatchObject({ changed: false, removed: [], warnings: [] });
    expect(colourOf(sq.json('publish', 'crate', ...SMALL))).toBe('red');
    sq.write({ 'maps/a.png': BLUE });
    const again = sq.json('publish', 'crate', '--gather', ...SMALL);
    expect([colourOf(again), again.files]).toEqual(['blue', 4]);
  });

  test('--gather takes every tile, and no file of a type that assets are not made of', () => {
    const sq = user({
      'crate/a.mtl': mtl('../maps/t.<UDIM>.png') + mtl('../diary.txt'),
      ...{ 'maps/t.1001.png': RED, 'maps/t.1101.png': BLUE, 'maps/other.png': RED, 'diary.txt': 'private' },
    });
    const { stdout, stderr } = sq.run('publish', 'crate', '--gather', '--preview', 'none');
    expect(stdout).toMatch(/gathered\s+\S+t\.<UDIM>\.png \(2 tiles/);
    expect(stderr).toContain('diary.txt');
    expect(filesOf(sq, 'crate')).toHaveLength(3);
  });

  test('bad content and odd paths never fail a publish', () => {
    const odd = ['x'.repeat(3000), 'loop/a.png', '../folder.png', '/', 'http://example.com/a.png', 'nowhere:/a#b'];
    const noise = Buffer.from(Array.from({ length: 5000 }, (_, index) => (index * 7919) % 251));
    const types = ['obj', 'mtl', 'gltf', 'glb', 'usd', 'mtlx', 'ma', 'scene.json'];
    const sq = user({
      'crate/a.mtl': odd.map(mtl).join(''),
      'crate/cut.usdc': 'PXR-USDC',
      ...Object.fromEntries(
        types.flatMap((type) => [
          [`crate/noise.${type}`, noise],
          [`crate/empty.${type}`, ''],
        ]),
      ),
    });
    mkdirSync(join(sq.folder, 'folder.png'));
    symlinkSync('loop', join(sq.folder, 'crate/loop'));
    const { files, warnings } = sq.publish('crate', '--gather');
    expect(files).toBe(18);
    expect(warnings.filter((warning) => warning.includes('cannot be found'))).toHaveLength(odd.length);
  });
});

describe('get --with-deps --relink', () => {
  test('writes a copy that needs no repository', () => {
    const { sq, wood } = withWood();
    sq.write({
      'look/a.mtl': mtl(`${wood}/PREVIS/bark.png`),
      'crate/a.obj': obj(`${sq.library}/shader/look/LATEST/a.mtl`),
    });
    sq.publish('look');
    sq.publish('crate');
    expect(sq.json('get', 'crate', '-o', 'plain').warnings).toEqual([expect.stringContaining('--with-deps')]);
    const got = sq.json('get', 'crate', '--with-deps', '--relink', '-o', 'out');
    expect(got).toMatchObject({ files: 3, warnings: [] });
    expect(readFileSync(join(got.path, 'a.obj'), 'utf8')).toBe(obj('deps/look_v0001/a.mtl'));
    expect(readFileSync(join(got.path, 'deps/look_v0001/a.mtl'), 'utf8')).toBe(mtl('../wood_v0001/Bark.png'));
    sq.ok('get', 'crate', '--with-deps', '--relink', '-o', 'out');
    sq.write({ 'out/a.obj': 'edited' });
    expect(sq.fails('get', 'crate', '--with-deps', '--relink', '-o', 'out')).toContain('--force');
    sq.ok('get', 'crate', '--with-deps', '--relink', '-o', 'out', '--force');
    sq.ok('verify');

    sq.ok('get', 'look', '--relink', '-o', 'alone');
    expect(readFileSync(join(sq.folder, 'alone/a.mtl'), 'utf8')).toBe(mtl(`${wood}/v0001/Bark.png`));
    rmSync(sq.home, { recursive: true });
    expect(colourOf(user().json('publish', got.path, '--strict', ...SMALL))).toBe('red');
  });
});

test('get --from reproduces a lock file, and takes nothing that would change it', () => {
  const { sq } = withWood();
  sq.ok('freeze', 'previs', '-o', 'previs.json');
  repaint(sq, '--pin', 'previs');
  const [{ path }] = sq.json('get', '--from', 'previs.json', '-o', 'farm').assets;
  expect(readFileSync(join(path, 'Bark.png'))).toEqual(RED);
  expect(sq.run('get', '--from', 'previs.json', '-o', 'farm', '--relink').status).toBe(2);
});
