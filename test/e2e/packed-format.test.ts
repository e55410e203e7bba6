// The fixture is a repository as format 2 was first written. If a test here fails, users' packed versions would too.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { statueFiles } from '../fixtures/statue.mjs';
import { noise } from '../support/clones.ts';
import { snapshot } from '../support/disk.ts';
import { formatOf, hashesIn, hashesOf, packOf, savedFiles } from '../support/histories.ts';
import { CRATE, packedCrate } from '../support/packed-crate.ts';
import { user } from '../support/sq.ts';

function fixture() {
  const sq = user();
  execFileSync('tar', ['xzf', join(import.meta.dirname, '../fixtures/format-2.tar.gz')], { cwd: sq.folder });
  return { sq, statue: join(sq.folder, 'studio/prop/statue') };
}

test('a repository with an asset in format 2 opens whole, and can be changed', () => {
  const { sq, statue } = fixture();
  sq.ok('add-repo', '-d', 'studio');
  const before = snapshot(statue);
  expect([statue, join(statue, '../crate')].map(formatOf)).toEqual([2, 1]);
  expect(sq.json('verify')).toMatchObject({ ok: true, assets: 4, unstored: [] });
  expect(sq.json('show', 'statue')).toMatchObject({ versions: [1, 3, 4], packedVersions: [1, 3], trash: [2] });
  expect(hashesIn(sq.json('get', 'statue@3', '-o', 'out').path)).toEqual(hashesOf(statueFiles(3)));
  expect(snapshot(statue)).toEqual(before);

  sq.ok('restore', 'statue');
  sq.ok('delete-version', 'statue@1');
  expect(sq.json('gc', 'statue')).toMatchObject({ versions: 1, warnings: [] });
  for (const { version, path } of sq.json('unpack', 'statue').versions)
    expect(hashesIn(path)).toEqual(hashesOf(statueFiles(version)));
  expect(sq.json('show', 'statue')).toMatchObject({ versions: [2, 3, 4], packedVersions: [] });
});

const hasTools = ['zstd', 'jq'].every((program) => !spawnSync(program, ['--version']).error);

describe.runIf(hasTools || process.env.SQ_REQUIRE_TOOLS)('the recipe in docs/format.md gets every file back', () => {
  function recover({ root }, asset, manifest) {
    const page = readFileSync(join(import.meta.dirname, '../../docs/format.md'), 'utf8');
    writeFileSync(join(root, 'recover.sh'), /```bash\n(.*?)```/s.exec(page)[1]);
    const out = join(root, 'recovered', manifest);
    const run = spawnSync('bash', [join(root, 'recover.sh'), manifest, out], { cwd: asset, encoding: 'utf8' });
    expect([run.status, run.stderr]).toEqual([0, '']);
    return out;
  }

  test('from the fixture: packed, deleted and plain', () => {
    const { sq, statue } = fixture();
    for (const [at, record] of ['.v0001', '.trash/.v0002', '.v0003', '.v0004'].entries()) {
      const out = recover(sq, statue, `${record}/manifest.json`);
      expect(hashesIn(out)).toEqual(hashesOf(statueFiles(at + 1)));
      expect(readdirSync(join(out, 'renders'))).toEqual([]);
      expect(statSync(join(out, 'export.sh')).mode & 0o100).toBe(0o100);
    }
  });

  test('from packs written now, of any bytes and under any names', async () => {
    const filesOf = (version) => ({
      ...savedFiles(version, 1_200_000),
      ' -a "b" $(c) {}\\n\n.bin': noise(700_000, 5),
    });
    const { sq, crate } = await packedCrate(5, filesOf);
    expect(hashesIn(recover(sq, crate, '.v0004/manifest.json'))).toEqual(hashesOf(filesOf(4)));
    const first = filesOf(1)['model.bin'];
    const input = readFileSync(packOf(crate, first));
    expect(execFileSync('zstd', ['-d'], { input, maxBuffer: 1 << 24 }).equals(first)).toBe(true);
  });
});

// SQ_FORMAT_1_RELEASE is the dist/sq.cjs of a release that knows no packs.
describe.runIf(process.env.SQ_FORMAT_1_RELEASE)('a release that knows only format 1', () => {
  test('refuses a packed asset by name, harms nothing, and uses the others', { timeout: 900_000 }, async () => {
    const material = (version) => ({ ...savedFiles(version), 'm.mtl': 'map_Kd library:/prop#barrel@1/a.txt\n' });
    const owner = await packedCrate(1);
    for (const content of ['one', 'two']) await owner.publish(content, 'prop/barrel');
    await owner.publish(material(2));
    for (const version of [3, 4]) await owner.publish(savedFiles(version));
    owner.sq.ok('make-repo', '-d', 'backup');
    owner.sq.ok('push', 'backup', 'library:');
    await owner.pack();
    owner.sq.ok('delete-version', `${CRATE}@3`);

    const old = user({ 'more/b.txt': 'b' }, { command: [process.execPath, process.env.SQ_FORMAT_1_RELEASE] });
    const backup = join(owner.sq.folder, 'backup');
    for (const root of [owner.library, backup]) old.ok('add-repo', '-d', root);
    const before = [snapshot(owner.crate), snapshot(join(backup, 'prop/crate'))];
    const naming = ['show', 'path', 'get -o out', 'diff', 'verify', 'repair', 'gc', 'preview', 'lock', 'restore'];
    const refused = [
      ...naming.map((command) => `${command} ${CRATE}`),
      ...['pin review', 'revert', 'delete-version', 'render -o x.png', 'deps'].map(
        (command) => `${command} ${CRATE}@1`,
      ),
      ...[`push ${backup}`, `pull ${backup}`, 'collapse --yes', 'freeze latest'].map(
        (command) => `${command} ${CRATE}`,
      ),
      ...['copy', 'move'].map((command) => `${command} ${CRATE} library:/prop#box`),
      ...[
        `push ${backup} library:`,
        `pull ${backup} library:`,
        'gc',
        'verify',
        'repair',
        `clone ${owner.library} twin`,
      ],
      `publish more -u ${CRATE} --preview none`,
      `add-keywords ${CRATE} -k oak`,
    ];
    for (const command of refused) {
      const { stdout, stderr } = old.run(...command.split(' '));
      expect.soft(stdout + stderr, command).toMatch(/crate.*has format 2.*Install a newer sq/);
    }
    for (const command of ['rebuild-repo library', 'stats', 'search crate']) old.run(...command.split(' '));

    const barrel = 'library:/prop#barrel';
    expect(old.fails('delete-version', `${barrel}@1`)).toContain(`${CRATE}@2`);
    old.publish('more', '-u', barrel);
    for (const command of ['pin previs', 'get -o barrel', 'verify', 'repair', `push ${backup}`])
      old.ok(...command.split(' '), barrel);
    old.ok('delete-version', `${barrel}@2`);
    expect(old.json('gc').versions).toBe(1);
    expect([snapshot(owner.crate), snapshot(join(backup, 'prop/crate'))]).toEqual(before);

    owner.sq.ok('gc', CRATE);
    owner.sq.ok('unpack', CRATE);
    expect(hashesIn(old.json('get', `${CRATE}@1`, '-o', 'again').path)).toEqual(hashesOf(savedFiles(1)));
  });
});
