// Builds the archives as `npm run package` does, and uses them as an artist would. It needs the registry, or npm's
// cache of it.
import { execFileSync } from 'node:child_process';
import { accessSync, constants, copyFileSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { scratchFolder } from '../support/folders.ts';
import { PROJECT } from '../support/installed.ts';
import { lacksPrograms, skipReason } from '../support/machines/needs.mjs';
import { user } from '../support/sq.ts';
import { noWine, startWine, unixPath, windowsPath, windowsUser } from '../support/wine.ts';

const TIMEOUT = { timeout: 15 * 60_000 };
const noUnzip = skipReason('ZIP files', lacksPrograms('unzip'));
const notLinux = process.platform === 'linux' && process.arch === 'x64' ? undefined : 'needs Linux on x64';
/** Without the corpus, an example of our own stands in. */
const MODEL = hasCorpus ? corpus('models/helmet') : join(PROJECT, 'examples/shaders/marble.shader.json');

test('the Linux archive works with no Node on the PATH', TIMEOUT, async ({ skip }) => {
  skip(Boolean(notLinux), notLinux);
  const folder = unpacked('linux-x64');
  const sq = user({}, { command: [join(folder, 'sq')], env: { PATH: '/nowhere' } });
  await expectToPublishPinAndFind(sq, (path) => path);
  expect(sq.ok('integration', 'blender')).toContain('sq-blender.zip');

  const link = join(sq.folder, 'linked');
  symlinkSync(join(folder, 'sq'), link);
  expect(user({}, { command: [link] }).json('doctor').node).toMatch(/^22\./);

  // Bytecode that is cut short, or was saved for another bundle or by another Node, is passed over.
  const bytecode = (dist, name) =>
    join(
      dist,
      filesIn(dist).find((file) => file.startsWith(`${name}-v`)),
    );
  const dist = join(folder, 'app/dist');
  truncateSync(bytecode(dist, 'search'), 5000);
  copyFileSync(bytecode(dist, 'set-pin'), bytecode(dist, 'path'));
  copyFileSync(bytecode(join(PROJECT, 'dist'), 'show'), bytecode(dist, 'show'));
  for (const command of ['search', 'path', 'show']) expect(sq.ok(command, 'hero')).toContain('hero');
});

test('the Windows archive works under Wine', TIMEOUT, async ({ skip }) => {
  skip(Boolean(noWine ?? noUnzip), noWine ?? noUnzip);
  const folder = unpacked('windows-x64');
  const wine = startWine();
  onTestFinished(wine.stop);
  const sq = windowsUser(wine, ['cmd', '/c', 'sq'], {}, { env: { WINEPATH: windowsPath(folder) } });
  await expectToPublishPinAndFind(sq, unixPath);
  expect(sq.run('no-such-command').status).toBe(2);
});

test('the macOS archive holds programs for Apple silicon, and no others', TIMEOUT, () => {
  const folder = unpacked('macos-arm64');
  const binaries = filesIn(folder).filter((path) => /(\.(node|dylib|dll|exe|so[.\d]*)|^runtime\/node)$/.test(path));
  for (const part of ['runtime/node', 'sqlite/darwin-arm64', 'sharp-darwin-arm64', 'libvips-cpp']) {
    expect(binaries).toContainEqual(expect.stringContaining(part));
  }
  // The magic number of a 64-bit Mach-O file, then its processor.
  for (const path of binaries)
    expect(readFileSync(join(folder, path)).toString('hex', 0, 8), path).toBe('cffaedfe0c000001');
  for (const path of ['sq', 'runtime/node']) accessSync(join(folder, path), constants.X_OK);
  expect(filesIn(folder).filter((path) => path.endsWith('.bytecode'))).toEqual([]);
});

const filesIn = (folder) => readdirSync(folder, { recursive: true });

/** Where people unpack things, names have spaces and accents. */
function unpacked(platform) {
  const [out, place] = [scratchFolder(), join(scratchFolder({ 'Meine Größen/.keep': '' }), 'Meine Größen')];
  const script = join(PROJECT, 'scripts/package.mjs');
  const archive = execFileSync(process.execPath, [script, platform, '--out', out], { encoding: 'utf8' }).trim();
  if (archive.endsWith('.zip')) execFileSync('unzip', ['-q', archive], { cwd: place });
  else execFileSync('tar', ['-xzf', archive], { cwd: place });
  const folder = join(
    place,
    readdirSync(place).find((name) => name.endsWith(platform)),
  );

  const needed = ['LICENSE', 'runtime/LICENSE', 'app/integrations/python/sq_client.py', 'app/dist/web/index.html'];
  expect(filesIn(folder)).toEqual(expect.arrayContaining(needed));
  const notices = readFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['Node.js', '==== better-sqlite3', '==== sharp', 'libvips', 'LGPL'])
    expect(notices).toContain(name);
  return folder;
}

async function expectToPublishPinAndFind(sq, localPath) {
  const { preview, warnings } = sq.json('publish', MODEL, '-u', 'props/hero', '-k', 'scifi');
  expect([preview.status, warnings]).toEqual(['rendered', []]);
  expect(await sharp(localPath(preview.turntable)).metadata()).toMatchObject({ format: 'webp', pages: 24 });
  expect(sq.json('pin', 'previs')).toMatchObject({ pin: 'PREVIS', version: 1 });
  expect(sq.json('search', 'scifi')).toMatchObject([{ name: 'hero', pins: { PREVIS: 1 }, poster: preview.poster }]);

  const fromCheckout = user().json('publish', MODEL, '--frames', '1').preview.poster;
  const pixelsOf = (file) => sharp(file).raw().toBuffer();
  const [ours, expected] = [await pixelsOf(localPath(preview.poster)), await pixelsOf(fromCheckout)];
  expect(ours.length).toBe(expected.length);
  expect(ours.reduce((sum, value, at) => sum + Math.abs(value - expected[at]), 0) / ours.length).toBeLessThan(1);
}
