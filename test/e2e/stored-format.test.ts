// The fixture is a repository as format 1 was first written. If a test here fails, users' repositories would too.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { readTree, sha256, snapshot } from '../support/disk.ts';
import { user } from '../support/sq.ts';

const URI = 'studio:/prop#crate';
const crate = (size) => ({
  'crate.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
  'docs/Maße und Gewicht.txt': `${size}\n`,
  'export.sh': 'echo export\n',
});
const EVERY_VERSION = {
  'look/paint/v0001': { 'red.shader.json': '{ "color": "#c03020" }\n' },
  'prop/crate/v0001': crate('one metre'),
  'prop/crate/.trash/v0002': crate('two metres'),
  'prop/crate/v0003': crate('three metres'),
  'set/yard/v0001': { 'yard.scene.json': `{ "objects": [{ "type": "model", "file": "${URI}@previs" }] }\n` },
};

function unpacked() {
  const sq = user({ 'more/label.txt': 'fragile' });
  execFileSync('tar', ['xzf', join(import.meta.dirname, '../fixtures/format-1.tar.gz')], { cwd: sq.folder });
  return { sq, root: join(sq.folder, 'studio') };
}

function registered() {
  const fixture = unpacked();
  fixture.sq.ok('add-repo', '-d', 'studio');
  return fixture;
}

describe('a repository in format 1', () => {
  test('opens whole, and reading it changes nothing', async () => {
    const { sq, root } = registered();
    const before = snapshot(root);
    expect(sq.json('verify')).toMatchObject({ ok: true, assets: 3, versions: 4, unhashed: 0 });
    const shown = sq.json('show', 'crate@previs');
    expect(shown).toMatchObject({
      kind: 'model',
      version: 1,
      author: 'artist',
      versions: [1, 3],
      trash: [2],
      pins: { PREVIS: 1, FINAL: 3, LATEST: 3 },
      lockedPins: ['PREVIS', 'LATEST'],
      keywords: ['WOOD'],
      metadata: { LOD: 'high' },
      notes: 'first pass',
      assetNotes: 'for the harbour',
      facts: { triangles: 1 },
      preview: { status: 'rendered', frames: { length: 2 } },
    });
    expect(await sharp(shown.poster).metadata()).toMatchObject({ format: 'png', width: 32 });
    expect(sq.json('show', 'paint').lock).toMatchObject({ user: 'artist', note: 'repainting' });
    expect(sq.ok('used-by', 'crate')).toContain('studio:/set#yard');
    expect(sq.ok('display-log', 'crate')).toContain('Set PREVIS pin');
    expect(sq.json('search', 'harbour')).toMatchObject([{ uri: URI }]);
    sq.ok('get', 'crate@final', '-o', 'out');
    expect(readTree(join(sq.folder, 'out'))).toEqual(crate('three metres'));
    expect(statSync(join(sq.folder, 'out/export.sh')).mode & 0o100).toBe(0o100);
    expect(snapshot(root)).toEqual(before);
  });

  test('takes a new version, and keeps its locks, settings and trash', async () => {
    const { sq, root } = registered();
    const { version, carried, path, preview } = sq.json('publish', 'more', '-u', URI);
    expect([version, carried]).toEqual([4, 3]);
    expect(readTree(path)).toEqual({ ...crate('three metres'), 'label.txt': 'fragile' });
    expect((await sharp(preview.poster).metadata()).width).toBe(32);
    expect(sq.fails('pin', 'previs', URI)).toContain('locked');
    expect(sq.fails('publish', 'more', '-u', 'studio:/look#paint')).toContain('repainting');
    sq.ok('restore', URI);
    expect(readTree(join(root, 'prop/crate/v0002'))).toEqual(crate('two metres'));
    expect(sq.json('verify')).toMatchObject({ ok: true, versions: 6 });
  });

  test('remembers its transfers', () => {
    const { sq } = registered();
    // The backup still has the version that was deleted here, and the pin where it was.
    sq.ok('pin', 'final', URI, '-v', 1);
    expect(sq.json('pull', 'backup')).toMatchObject({ bytes: 0, conflicts: [], renumbered: [] });
    expect(sq.json('show', URI)).toMatchObject({ versions: [1, 3], pins: { FINAL: 1 } });
    sq.publish('more', '-u', URI);
    expect(sq.json('push', 'backup')).toMatchObject({ conflicts: [], renumbered: [], failures: [] });
    expect(readTree(join(sq.folder, 'backup/prop/crate/v0004'))['label.txt']).toBe('fragile');
  });
});

describe('docs/format.md is enough to get every file back', () => {
  const named = (root, name) =>
    readdirSync(root, { recursive: true })
      .filter((path) => basename(path) === name)
      .map(dirname);

  test('by copying a version or a pin', () => {
    const { sq, root } = unpacked();
    execFileSync('mv', ['.trash/v0002', '.trash/.v0002', '.'], { cwd: join(root, 'prop/crate') });
    const folders = Object.entries({ ...EVERY_VERSION, 'prop/crate/PREVIS': crate('one metre') });
    for (const [at, [folder, files]] of folders.entries()) {
      execFileSync('cp', ['-rL', join(root, folder.replace('.trash/', '')), `out${at}`], { cwd: sq.folder });
      expect(readTree(join(sq.folder, `out${at}`))).toEqual(files);
    }
  });

  test.for(['the fixture', 'a repository written now'])('from the manifests of %s, with every link lost', (which) => {
    const { sq, root } = registered();
    const expected = { ...EVERY_VERSION };
    if (which !== 'the fixture') {
      sq.ok('publish', 'more', '-u', URI);
      expected['prop/crate/v0004'] = { ...crate('three metres'), 'label.txt': 'fragile' };
    }
    execFileSync('find', [root, '-type', 'l', '-delete']);

    const recovered = {};
    for (const record of named(root, 'manifest.json')) {
      const asset = join(root, dirname(record).replace('/.trash', ''));
      const read = (name) => JSON.parse(readFileSync(join(root, record, name), 'utf8'));
      const version = join(dirname(record), basename(record).slice(1));
      const out = join(sq.folder, 'out', version);
      for (const folder of read('manifest.json').emptyFolders) mkdirSync(join(out, folder), { recursive: true });
      for (const file of read('manifest.json').files) {
        const content = readFileSync(join(asset, '.data', file.object));
        expect([content.length, sha256(content)]).toEqual([file.size, file.sha256]);
        mkdirSync(dirname(join(out, file.path)), { recursive: true });
        writeFileSync(join(out, file.path), content, { mode: file.executable ? 0o755 : 0o644 });
      }
      recovered[version] = readTree(out);
      if (!existsSync(join(root, record, 'preview.json'))) continue;
      const { poster, turntable, frames } = read('preview.json');
      for (const name of [poster, turntable, ...frames]) {
        expect(sha256(readFileSync(join(asset, '.thumbnaildata', name)))).toBe(name.slice(0, 64));
      }
    }
    expect(recovered).toEqual(expected);
    expect(readdirSync(join(sq.folder, 'out/prop/crate/v0003/renders'))).toEqual([]);
    expect(statSync(join(sq.folder, 'out/prop/crate/v0003/export.sh')).mode & 0o100).toBe(0o100);
  });
});

describe('a newer format is refused by name, and left as it is', () => {
  const READING = [`show ${URI}`, `get ${URI} -o out`, `diff ${URI}@1 ${URI}@3`, `verify ${URI}`];
  const WRITING = [
    `publish more -u ${URI}`,
    `publish more -u ${URI} --clean-publish`,
    `preview ${URI}`,
    `revert ${URI}@1`,
    `copy ${URI} studio:/prop#box`,
    `repair ${URI}`,
  ];
  const WITHOUT_MANIFEST = [
    'path crate',
    `pin review ${URI}`,
    `add-keywords ${URI} -k oak`,
    `lock ${URI}`,
    `restore ${URI}`,
    `collapse ${URI}`,
    `move ${URI} studio:/prop#box`,
    `push backup ${URI}`,
    `pull backup ${URI}`,
  ];

  test.for([
    ['.metadata/asset.json', [...READING, ...WRITING, ...WITHOUT_MANIFEST]],
    ['.v0003/manifest.json', [...READING, ...WRITING]],
  ])('in %s', ([record, commands]) => {
    const { sq, root } = registered();
    const file = join(root, 'prop/crate', record);
    writeFileSync(file, readFileSync(file, 'utf8').replace('"format": 1', '"format": 3'));
    const before = snapshot(join(root, 'prop'));
    for (const command of commands) {
      const { status, stdout, stderr } = sq.run(...command.split(' '));
      expect.soft(stdout + stderr, command).toMatch(new RegExp(`${record}. has format 3.*Install a newer sq`));
      expect.soft(status, command).toBe(1);
    }
    expect(sq.json('gc').warnings).toEqual([expect.stringContaining('has format 3')]);
    expect(snapshot(join(root, 'prop'))).toEqual(before);
    expect(sq.json('show', 'paint').version).toBe(1);
  });
});
