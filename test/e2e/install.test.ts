// Installs the package with npm, as a user does. It needs the registry, or npm's cache of it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/folders.ts';
import { PROJECT } from '../support/installed.ts';
import { packaged } from '../support/packaged.ts';

const TIMEOUT = { timeout: 15 * 60_000 };
/** As in scripts/install-sqlite.mjs. */
const OLDER_SQLITE = '12.11.1';
const TETRAHEDRON = 'v 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
const PROGRAM = `import { openWorkspace } from 'sq-assets';
  import { readText } from 'sq-assets/fileio';
  const sq = openWorkspace();
  const { version, path }: { version: number; path: string } = await sq.resolve('crate@previs');
  console.log(version, readText(path + '/crate.obj').length);
  // @ts-expect-error Keywords are a list.
  export const mistake = () => sq.publish('crate', { keywords: 'wood' });`;

test('the tarball of `npm pack` installs in under 80 MB, and works', TIMEOUT, async () => {
  const checkout = await copyOfCheckout();
  symlinkSync(join(PROJECT, 'node_modules'), join(checkout, 'node_modules'));
  const [{ filename }] = JSON.parse(await run(checkout, 'npm', ['pack', '--json']));
  const project = await installed(join(checkout, filename), await prebuiltSqlite());
  const entries = readdirSync(join(project, 'node_modules'), { recursive: true, withFileTypes: true });
  const sizes = entries
    .filter((entry) => entry.isFile())
    .map((file) => statSync(join(file.parentPath, file.name)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(80e6);
  await expectToWork(project);
});

test('on Node 22 it installs with no compiler in reach, and works', TIMEOUT, async ({ skip }) => {
  skip(process.platform !== 'linux' || process.arch !== 'x64', 'needs Linux on x64');
  const [tarballs, PATH] = [scratchFolder(), scratchFolder()];
  const npm = (await run(PROJECT, 'sh', ['-c', 'command -v npm'])).trim();
  for (const program of [packaged('linux-x64').node, npm, '/bin/sh'])
    symlinkSync(program, join(PATH, basename(program)));
  const packing = ['pack', '--json', '--ignore-scripts', '--pack-destination', tarballs];
  const [{ filename }] = JSON.parse(await run(PROJECT, 'npm', packing));

  const project = await installed(join(tarballs, filename), { PATH });
  const files = readdirSync(join(project, 'node_modules'), { recursive: true });
  // npm compiles a package that has a binding.gyp at its top.
  const compiled = /(^|node_modules\/)(@[^/]+\/)?[^/]+\/binding\.gyp$|^sq-assets\/native/;
  expect(files.filter((path) => compiled.test(path))).toEqual([]);
  const env = { PATH, SQ_HOME: join(project, 'home') };
  const { node } = JSON.parse(await run(project, join(project, 'node_modules/.bin/sq'), ['doctor', '--json'], env));
  expect(node).toMatch(/^22\./);
  await expectToWork(project, { PATH });
});

test('a Git URL installs and works', TIMEOUT, async () => {
  const checkout = await copyOfCheckout();
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((s) => ['-c', s]);
  for (const args of [['init'], ['add', '-A'], [...settings, 'commit', '-m', 'All']]) await run(checkout, 'git', args);
  await expectToWork(await installed(`git+${pathToFileURL(checkout)}`, await prebuiltSqlite()));
});

/** The user's own npm settings apply, but not those that `npm test` passes down, nor the checkout's programs. */
function environment(more) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|SQ_|NODE_PATH$)/.test(name));
  const PATH = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(inherited), PATH: PATH.join(':'), ...more };
}

async function run(cwd, program, args, env = {}) {
  const running = promisify(execFile)(program, args, { cwd, env: environment(env), maxBuffer: 1 << 26 });
  return (await running.catch((error) => expect.fail(error.message + error.stdout))).stdout;
}

/** The files as they are now, committed or not, and nothing that was built. */
async function copyOfCheckout() {
  const copy = scratchFolder();
  const listing = await run(PROJECT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of listing.split('\0').filter((path) => path && existsSync(join(PROJECT, path)))) {
    cpSync(join(PROJECT, path), join(copy, path), { verbatimSymlinks: true });
  }
  return copy;
}

/** On Node 20, offers the checkout's addon to better-sqlite3's installer as a prebuilt one: compiling takes minutes. */
async function prebuiltSqlite() {
  const { platform, arch, versions } = process;
  const addon = join(PROJECT, `native/sqlite-abi${versions.modules}-${platform}-${arch}.node`);
  if (!existsSync(addon)) return {};
  const [folder, inside] = [scratchFolder(), 'build/Release/better_sqlite3.node'];
  cpSync(addon, join(folder, inside));
  const name = `better-sqlite3-v${OLDER_SQLITE}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  await run(folder, 'tar', ['czf', name, inside]);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}

async function installed(specifier, env) {
  const project = scratchFolder({ 'package.json': '{}', 'crate/crate.obj': TETRAHEDRON, 'program.mts': PROGRAM });
  await run(project, 'npm', ['install', '--prefer-offline', specifier], env);
  return project;
}

async function expectToWork(project, more = {}) {
  const [command, env] = [join(project, 'node_modules/.bin/sq'), { SQ_HOME: join(project, 'home'), ...more }];
  const sq = async (line) => JSON.parse(await run(project, command, [...line.split(' '), '--json'], env));

  const { preview, warnings } = await sq('publish crate -k wood --size 64 --frames 3');
  expect([preview.status, warnings]).toEqual(['rendered', []]);
  expect(await sharp(preview.turntable, { animated: true }).metadata()).toMatchObject({ format: 'webp', pages: 3 });
  expect(await sq('pin previs')).toMatchObject({ pin: 'PREVIS', version: 1 });
  expect(await sq('search wood')).toMatchObject([{ name: 'crate', kind: 'model', pins: { PREVIS: 1 } }]);
  await expectToServe(spawn(command, ['serve', '--json', '--port', '0'], { cwd: project, env: environment(env) }));

  const dist = join(project, 'node_modules/sq-assets/dist');
  expect(readdirSync(join(dist, 'schemas'))).toEqual(expect.arrayContaining([expect.stringMatching(/^shader\b/)]));
  expect(existsSync(join(dist, 'THIRD-PARTY-NOTICES.txt'))).toBe(true);
  expect(existsSync(join(project, 'node_modules/esbuild'))).toBe(false);

  // The compiler and Node's types are the user's to bring.
  const nodeTypes = join(project, 'node_modules/@types/node');
  mkdirSync(dirname(nodeTypes), { recursive: true });
  if (!existsSync(nodeTypes)) symlinkSync(join(PROJECT, 'node_modules/@types/node'), nodeTypes);
  const flags = '--strict --module nodenext --target es2022 --lib es2022 --types node program.mts'.split(' ');
  await run(project, process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc'), ...flags]);
  expect(await run(project, 'node', ['program.mjs'], env)).toBe(`1 ${TETRAHEDRON.length}\n`);
}

async function expectToServe(server) {
  onTestFinished(() => void server.kill('SIGKILL'));
  const failure = server.stderr.toArray().then((chunks) => [JSON.stringify({ problem: chunks.join('') })]);
  const { url, problem } = JSON.parse((await Promise.race([once(server.stdout, 'data'), failure]))[0]);
  expect(problem).toBeUndefined();
  const get = async (path) => {
    const response = await fetch(new URL(path, url));
    expect(response.status, path).toBe(200);
    return response.text();
  };
  const parts = (await get('/')).match(/\/ui\/[\w.-]+/g);
  expect(parts).toEqual(expect.arrayContaining([expect.stringMatching(/\.js$/), expect.stringMatching(/\.css$/)]));
  for (const part of parts) await get(part);
  expect(await get('/api/v1/search?q=wood')).toContain('library:/model#crate');
  server.kill();
  await once(server, 'close');
}
